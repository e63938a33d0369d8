import type { Analysis, Finding, LimitResult } from '../checks/analysis-schema.ts';
import { counted, listed } from '../checks/signals/wording.ts';
import type { Capture } from '../spectrum/capture.ts';
import { formatFrequency, rounded } from '../spectrum/units.ts';
import { remarkLine, table } from './output.ts';

/** Of each kind, so that one oscillation's lines and products do not fill the screen. */
const MOST_SHOWN: Record<Finding['kind'], number> = {
  oscillation: 4,
  spurious: 6,
  unexplained: 8,
  intermodulation: 3,
  carrier: 12,
  ambient: 6,
};

export function analysisLines(name: string, capture: Capture, analysis: Analysis): string[] {
  const check = (id: keyof Analysis['checks'], title: string): string[] => [
    '',
    `${title}: ${analysis.checks[id].toUpperCase()}`,
    ...analysis.remarks.filter((remark) => remark.check === id).map(remarkLine),
  ];
  return [
    `${name}: ${analysis.verdict.toUpperCase()}${analysis.simulated ? ' (simulated data)' : ''}`,
    `  ${watchedText(capture, analysis)}`,
    ...(capture.notes ?? []).map((note) => `  Note: ${note}`),
    ...check('oscillation', 'Oscillation'),
    ...check('emissions', 'Emissions'),
    ...findingLines(analysis),
    ...limitLines(analysis.limits),
  ];
}

function watchedText(capture: Capture, { bands, watched }: Analysis): string {
  const held = capture.traceMode === 'max-hold' ? ' in max hold' : '';
  const time = watched.seconds === null ? '' : `${rounded(watched.seconds, 2)} s`;
  const extent = capture.iq ? `${time} of IQ` : `${counted(watched.sweeps, 'sweep')}${held}${time && ` over ${time}`}`;
  const rbw =
    capture.rbwHz === undefined ? 'an unknown RBW' : `an RBW of ${formatFrequency(Math.round(capture.rbwHz))}`;
  return `Judged ${listed(bands) || 'no band'} on ${extent}, at ${rbw}. It cannot show what happened at other times.`;
}

function findingLines({ findings, unit }: Analysis): string[] {
  if (findings.length === 0) return [];
  const rows: string[][] = [];
  const more: string[] = [];
  for (const [kind, most] of Object.entries(MOST_SHOWN)) {
    const ofKind = findings.filter((finding) => finding.kind === kind).sort((a, b) => b.level - a.level);
    for (const { frequencyHz, level, reason, seenS } of ofKind
      .slice(0, most)
      .sort((a, b) => a.frequencyHz - b.frequencyHz)) {
      const when = seenS ? ` Seen from ${seenS.from} s to ${seenS.to} s.` : '';
      rows.push([
        kind,
        `${(frequencyHz / 1e6).toFixed(4)} MHz`,
        `${level.toFixed(1).padStart(6)} ${unit}`,
        reason + when,
      ]);
    }
    if (ofKind.length > most) more.push(`${ofKind.length - most} weaker of kind ${kind}`);
  }
  return ['', 'Signals', ...table(rows), ...(more.length > 0 ? [`  And ${listed(more)}; --json lists them all.`] : [])];
}

function limitLines(limits: readonly LimitResult[]): string[] {
  const outcome = ({ status, measured, marginDb, why, force }: LimitResult): string => {
    if (status === 'not-evaluated') return `not evaluated: ${why}`;
    if (measured === null) return 'met: none was found';
    const margin = marginDb === null ? '' : `, by ${Math.abs(marginDb).toFixed(1)} dB`;
    const exceeded = force === 'must' ? 'EXCEEDED' : 'exceeded (advice)';
    return `${status === 'met' ? 'met' : exceeded} at ${measured.toFixed(1)}${margin}`;
  };
  return ['', 'Limits', ...table(limits.map((row) => [row.name, `${row.limit} ${row.unit}`, outcome(row)]))];
}

export type FileOutcome = { file: string } & (Analysis | { error: string });

export function summaryLines(files: readonly FileOutcome[]): string[] {
  const outcomeOf = (outcome: FileOutcome): string => ('error' in outcome ? 'not judged' : outcome.verdict);
  const rows = files.map((outcome) =>
    'error' in outcome
      ? [outcome.file, 'NOT JUDGED', '', causeOf(outcome)]
      : [
          outcome.file,
          outcome.verdict.toUpperCase(),
          `${outcome.bands.join(' ')}${outcome.simulated ? ' (simulated)' : ''}`,
          gist(outcome),
        ],
  );
  const tally = ['pass', 'fail', 'inconclusive', 'not judged'].flatMap((name) => {
    const count = files.filter((outcome) => outcomeOf(outcome) === name).length;
    return count > 0 ? `${count} ${name}` : [];
  });
  return [
    ...table(rows),
    '',
    `${counted(files.length, 'file')}: ${tally.join(', ')}. Analyze one by itself for the evidence.`,
    'The oscillation check assumes a closed loop: both antennas connected, and the booster at its working gain.',
  ];
}

/** The row names the file already. */
function causeOf({ file, error }: { file: string; error: string }): string {
  return error.startsWith(file) ? `The file${error.slice(file.length)}` : error;
}

/** What decided the verdict. */
function gist({ bands, findings, stability, remarks, verdict }: Analysis): string {
  const lines = findings.filter(({ kind }) => kind === 'oscillation').sort((a, b) => b.level - a.level);
  if (lines[0]) return `Oscillates at ${formatFrequency(lines[0].frequencyHz)}.`;
  if (bands.length === 0 && verdict === 'inconclusive') return 'It covers no band of the rules.';
  if (verdict === 'pass') return stability ? `Stability margin about ${Math.round(stability.marginDb)} dB.` : '';
  return remarks.find((remark) => remark.verdict === verdict)?.seen ?? '';
}
