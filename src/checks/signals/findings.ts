import type { Capture } from '../../spectrum/capture.ts';
import { middleOf } from '../../spectrum/resolution.ts';
import { best } from '../../spectrum/statistics.ts';
import { rounded } from '../../spectrum/units.ts';
import type { Finding } from '../analysis-schema.ts';
import type { EmissionsResult } from '../emissions/judge.ts';
import { unitOf } from '../emissions/limits.ts';
import { channelWidthHz, powerAround } from '../emissions/out-of-band.ts';
import type { Judged } from '../emissions/spurious.ts';
import type { Verdict } from '../verdict.ts';
import type { Explained, Explanation } from './explain.ts';
import type { Picture } from './picture.ts';
import { bandAt, type Port } from './port.ts';
import type { Signal } from './signals.ts';
import { isBurstSlice } from './survey.ts';

/** Every explained signal and every emission, by frequency, with levels at the booster's port. */
export function findingsOf(picture: Picture, port: Port, { emissions, parts }: EmissionsResult): Finding[] {
  const { capture, resolution } = picture.survey;
  const finding = (frequencyHz: number, level: number, is: Explanation): Finding => ({
    kind: is.kind,
    frequencyHz: Math.round(frequencyHz),
    level: rounded(level + port.offsetDb),
    verdict: is.verdict ?? verdictOf(is, bandAt(port.judged, frequencyHz, resolution.stepHz / 2) !== undefined),
    reason: is.reason,
    ...(is.statement !== undefined && { statement: is.statement }),
  });
  const ofEmission = (emission: Judged): Finding => finding(emission.frequencyHz, emission.level, asEmission(emission));
  const byLine = new Map<Explained | undefined, Judged[]>();
  for (const emission of emissions) byLine.set(emission.line, [...(byLine.get(emission.line) ?? []), emission]);

  const ofSignal = (entry: Explained): Finding[] => {
    const { signal } = entry;
    // A narrow RBW shows only a slice of a modulated carrier's power.
    const level =
      signal.modulated && picture.explained.includes(entry)
        ? powerAround(picture.survey, signal, channelWidthHz(picture.survey))
        : signal.level;
    const plain = finding(signal.frequencyHz, level, entry);
    const emission = best(byLine.get(entry) ?? [], severity);
    if (!emission) return [entry.kind === 'spurious' && !entry.verdict ? { ...plain, verdict: 'inconclusive' } : plain];
    // An oscillation in the filter's skirt is a fault twice over.
    if (entry.kind === 'oscillation') return emission.status === 'met' ? [plain] : [plain, ofEmission(emission)];
    return [emission.status === 'met' && entry.kind !== 'spurious' ? plain : ofEmission(emission)];
  };
  const timed = (entry: Explained): Finding[] =>
    ofSignal(entry).map((found) => ({ ...found, ...timeOf(capture, entry.signal) }));
  return [
    ...picture.explained.flatMap(timed),
    ...picture.blocks.map(({ block, ...is }) => finding(middleOf(block), block.level, is)),
    ...parts.slice(1).flatMap(({ lines }) => lines.flatMap(ofSignal)),
    ...(byLine.get(undefined) ?? []).filter(({ atFloor }) => !atFloor).map(ofEmission),
  ].sort((a, b) => a.frequencyHz - b.frequencyHz);
}

function verdictOf({ kind }: Explanation, inJudgedBand: boolean): Verdict {
  if (kind === 'oscillation') return 'fail';
  return kind === 'unexplained' && inJudgedBand ? 'inconclusive' : 'pass';
}

function emissionVerdict({ status, limit }: Judged): Verdict {
  if (status === 'met' || limit.force === 'advice') return 'pass';
  return status === 'exceeded' ? 'fail' : 'inconclusive';
}

function severity(emission: Judged): number {
  return (
    1000 * ['pass', 'inconclusive', 'fail'].indexOf(emissionVerdict(emission)) +
    emission.measured -
    emission.limit.limit
  );
}

function asEmission(emission: Judged): Explanation {
  const { line, harmonic, limit, measured, doubt } = emission;
  const source = line?.reason ?? 'Noise outside the bands that the booster is meant to pass.';
  const overDb = measured - limit.limit;
  const against = `${Math.abs(overDb).toFixed(1)} dB ${overDb > 0 ? 'over' : 'under'} the limit of ${limit.limit}`;
  const reason =
    `${source}${harmonic ? ` It is a harmonic: ${harmonic}.` : ''} ` +
    `It measures ${measured.toFixed(1)} ${unitOf(limit)}, ${against} (${limit.clause})${doubt ? `, but ${doubt.why}` : ''}.`;
  return { kind: 'spurious', verdict: emissionVerdict(emission), reason };
}

/** When a signal that comes and goes was in an IQ recording. The slices cut around a burst time it best. */
function timeOf(capture: Capture, { sweeps }: Signal): Pick<Finding, 'seenS'> {
  const { iq } = capture;
  if (!iq || !sweeps) return {};
  const ordinary = [...capture.sweeps.keys()].filter((sweep) => !isBurstSlice(capture, sweep));
  if (ordinary.every((sweep) => sweeps.includes(sweep))) return {};
  const timeAt = (sweep: number): { from: number; to: number } => {
    const { startS = sweep * iq.sliceS, durationS = iq.sliceS } = iq.slices?.[sweep] ?? {};
    return { from: startS, to: startS + durationS };
  };
  const bursts = sweeps.filter((sweep) => isBurstSlice(capture, sweep)).map(timeAt);
  const slices = sweeps.filter((sweep) => !isBurstSlice(capture, sweep)).map(timeAt);
  const times = [
    ...bursts,
    ...slices.filter((slice) => !bursts.some(({ from, to }) => from < slice.to && to > slice.from)),
  ];
  const [from, to] = [Math.min(...times.map((time) => time.from)), Math.max(...times.map((time) => time.to))];
  return { seenS: { from: rounded(from, 3), to: rounded(to, 3) } };
}
