import type { Capture } from '../../spectrum/capture.ts';
import { resolutionOf } from '../../spectrum/resolution.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { Identified } from '../analysis-options.ts';
import type { Analysis, Finding } from '../analysis-schema.ts';
import { analyze } from '../analyze.ts';
import { type Remark, worst } from '../verdict.ts';
import type { Statement } from '../watch-schema.ts';
import { asMeasured } from './as-measured.ts';
import { conditionRemarks } from './conditions.ts';
import { falseCarriers } from './loud-carriers.ts';
import { analyzerHarmonicRemarks, searchRemarks, withCloserLooks } from './searches.ts';
import { isOpen, samePeak, settle } from './settle.ts';
import type { Clues, Watched, WatchSetting } from './watched.ts';

/** The technician's word counts only where the measurements left a peak open. */
function stated(finding: Finding, statements: readonly Statement[]): Identified | undefined {
  const statement = statements.findLast((each) => samePeak(each, finding));
  if (!statement || !isOpen(finding)) return undefined;
  const { frequencyHz, kind, reason } = finding;
  return { frequencyHz, kind, verdict: 'pass', reason, statement: statement.reason };
}

function falseCarrierRemark(finding: Finding, { options }: WatchSetting): Remark {
  const seen = `The signal at ${formatFrequency(finding.frequencyHz)}, ${finding.level.toFixed(1)} dBm: ${finding.reason}`;
  if (finding.statement) return { verdict: 'note', seen: `${seen} The technician states: ${finding.statement}` };
  const next =
    finding.verdict === 'fail'
      ? 'Lower the gain or raise the isolation, and watch again.'
      : 'Lower the gain by 10 dB: an oscillation stops, and a carrier only falls. If it is the test radio, move it away from the antennas, speak into it and watch again.';
  return { verdict: finding.verdict, seen, clause: options.rules.oscillation.clause, next };
}

/** A check can only get worse by what is added. */
function withRemarks(analysis: Analysis, check: keyof Analysis['checks'], remarks: readonly Remark[]): Analysis {
  const verdict = worst([analysis.checks[check], ...remarks.map((remark) => remark.verdict)]);
  return {
    ...analysis,
    verdict: worst([analysis.verdict, verdict]),
    checks: { ...analysis.checks, [check]: verdict },
    remarks: [...analysis.remarks, ...remarks.map((remark) => ({ ...remark, check }))],
  };
}

/** A fault counts whichever watch shows it. */
function withSecondWatch(first: Analysis, second: Analysis): Analysis {
  const told = new Set(first.remarks.map((remark) => remark.seen));
  const remarks = second.remarks
    .filter(({ verdict, seen }) => verdict !== 'pass' && verdict !== 'note' && !told.has(seen))
    .map((remark) => ({ ...remark, seen: `In the second watch: ${remark.seen}` }));
  const findings = second.findings.filter(
    (finding) =>
      (finding.verdict !== 'pass' || finding.statement) &&
      !first.findings.some((known) => samePeak(known, finding) && known.verdict === finding.verdict),
  );
  const margin = ({ stability }: Analysis): number => stability?.marginDb ?? Infinity;
  const [firstS, secondS] = [first.watched.seconds, second.watched.seconds];
  return {
    ...first,
    verdict: worst([first.verdict, second.verdict]),
    checks: {
      oscillation: worst([first.checks.oscillation, second.checks.oscillation]),
      emissions: worst([first.checks.emissions, second.checks.emissions]),
    },
    stability: margin(second) < margin(first) ? second.stability : first.stability,
    findings: [...first.findings, ...findings].toSorted((a, b) => a.frequencyHz - b.frequencyHz),
    watched: {
      sweeps: first.watched.sweeps + second.watched.sweeps,
      seconds: firstS === null || secondS === null ? firstS : firstS + secondS,
    },
    remarks: [...first.remarks, ...remarks],
  };
}

function withFalseCarriers(analysis: Analysis, clues: Clues, statements: readonly Statement[]): Analysis {
  const exposed = falseCarriers(clues).map((finding) => ({ ...finding, ...stated(finding, statements) }));
  const findings = analysis.findings.map(
    (finding) => exposed.find((each) => each.frequencyHz === finding.frequencyHz) ?? finding,
  );
  return withRemarks(
    { ...analysis, findings },
    'oscillation',
    exposed.map((finding) => falseCarrierRemark(finding, clues.setting)),
  );
}

/** The verdict on one band from all that its watch captured. It depends on nothing else, so a replay reaches it too. */
export function judgeWatch(watched: Watched, setting: WatchSetting, statements: readonly Statement[] = []): Analysis {
  const { watch, secondWatch, looks, searches } = watched;
  const { options } = setting;
  const first = asMeasured(watch, { ...options, searches });
  const second = secondWatch && asMeasured(secondWatch, options);
  const clues: Clues = {
    setting,
    looks,
    watchRbwHz: resolutionOf(watch).rbwHz,
    analyses: second ? [first, second] : [first],
  };

  const settled = (capture: Capture, unsettled: Analysis, closer?: Capture[]): Analysis => {
    const identified = unsettled.findings
      .filter(isOpen)
      .flatMap((finding) => settle(finding, clues) ?? stated(finding, statements) ?? []);
    if (identified.length === 0 && !closer) return unsettled;
    return analyze(capture, { ...options, identified, searches: capture === watch ? (closer ?? searches) : [] });
  };
  const closely = settled(watch, first, withCloserLooks(searches, clues));
  const ownHarmonics = analyzerHarmonicRemarks(closely, clues, searches);
  const once = ownHarmonics.length > 0 ? settled(watch, first, withCloserLooks(searches, clues, true)) : closely;
  const both = secondWatch && second ? withSecondWatch(once, settled(secondWatch, second)) : once;
  const analysis = withFalseCarriers(both, clues, statements);
  const conditions = conditionRemarks(watched, setting, analysis.checks.oscillation === 'fail');
  return withRemarks(withRemarks(analysis, 'oscillation', conditions), 'emissions', [
    ...ownHarmonics,
    ...searchRemarks(analysis, setting),
  ]);
}
