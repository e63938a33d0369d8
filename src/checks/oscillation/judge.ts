import { middleOf } from '../../spectrum/resolution.ts';
import { best } from '../../spectrum/statistics.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { Finding, Stability } from '../analysis-schema.ts';
import type { Picture } from '../signals/picture.ts';
import { bandAt, type Port } from '../signals/port.ts';
import { counted, listed } from '../signals/wording.ts';
import type { Remark } from '../verdict.ts';
import { oscillationDoubts } from './doubts.ts';
import { longestDelayS } from './feedback.ts';
import { SKIRT_HZ } from './masks.ts';

export interface OscillationResult {
  stability: Stability | null;
  longestDelayUs: number | null;
  remarks: Remark[];
}

export function judgeOscillation(picture: Picture, port: Port, findings: readonly Finding[]): OscillationResult {
  const stability = stabilityOf(picture, port);
  const canShowRipple =
    !picture.channelised && picture.survey.capture.rbwHz !== undefined && picture.feedbacks.length > 0;
  const longestDelayUs = canShowRipple ? rounded(longestDelayS(picture.survey) * 1e6, 1) : null;
  const lines = findings.filter(({ kind }) => kind === 'oscillation');

  const faults = [
    ...oscillating(picture, port, lines),
    ...(stability && lines.length === 0 ? shortOfMargin(picture, port, stability) : []),
    ...unexplained(port, findings, lines.length > 0),
    ...(lines.length === 0 ? inSkirt(picture, port, findings) : []),
    ...oscillationDoubts(picture, port),
  ];
  const clear: Remark = {
    verdict: 'pass',
    seen: 'No oscillation was found.',
    clause: port.options.rules.oscillation.clause,
  };
  const notes = [
    ...(lines.length === 0 ? marginNote(picture, port, stability, longestDelayUs) : []),
    ...statements(findings),
    ...(port.options.loop === undefined && port.options.terminatedGainDb === undefined ? [ASSUMES_CLOSED] : []),
  ];
  return { stability, longestDelayUs, remarks: [...(faults.length > 0 ? faults : [clear]), ...notes] };
}

const ASSUMES_CLOSED: Remark = {
  verdict: 'note',
  seen: 'This assumes a closed loop: both antennas connected, and the booster at its working gain.',
};

function stabilityOf({ feedbacks, channelised }: Picture, port: Port): Stability | null {
  const loops = feedbacks.flatMap(({ passband, worst }) => (worst && port.judged.includes(passband.band) ? worst : []));
  const loop = best(loops, ({ marginDb }) => -marginDb);
  if (!loop || channelised) return null;
  return {
    marginDb: rounded(loop.marginDb, 1),
    loopDelayUs: rounded(loop.delayS * 1e6),
    frequencyHz: Math.round(middleOf(loop.span) / 1e4) * 1e4,
  };
}

/** One remark for the whole oscillation, however many lines and products it has. */
function oscillating({ survey, explained }: Picture, port: Port, lines: readonly Finding[]): Remark[] {
  const top = best(lines, ({ level }) => level);
  if (!top) return [];
  const own = explained.filter(({ kind }) => kind === 'oscillation').map(({ signal }) => signal);
  const products = explained.filter(({ parents }) => parents?.some((parent) => own.includes(parent))).length;
  const others = [
    ...(lines.length > 1 ? [counted(lines.length - 1, 'more line')] : []),
    ...(products > 0 ? [counted(products, 'product')] : []),
  ];
  const sweeps = new Set(own.flatMap((signal) => signal.sweeps ?? [])).size;
  const total = survey.capture.sweeps.length;
  const inSweeps = sweeps > 0 && sweeps < total && !survey.capture.iq ? `, in ${sweeps} of ${total} sweeps` : '';
  const when = top.seenS ? `, from ${top.seenS.from} s to ${top.seenS.to} s` : inSweeps;
  const { oscillation, isolation } = port.options.rules;
  return [
    {
      verdict: 'fail',
      seen:
        `The booster oscillates at ${formatFrequency(top.frequencyHz)}, at ${top.level.toFixed(1)} ${port.unit}` +
        `${others.length > 0 ? `, with ${listed(others)}` : ''}${when}. ${top.reason}`,
      clause: oscillation.clause,
      next: `It can jam the agency's radios: turn it off or down now. Then lower the gain or raise the isolation by at least ${isolation.marginDb} dB, and measure the isolation.`,
    },
  ];
}

function marginText({ marginDb, loopDelayUs, frequencyHz }: Stability): string {
  const place = `near ${formatFrequency(frequencyHz)}, with a loop delay of ${rounded(loopDelayUs, 1)} µs`;
  return `The ripple on the noise puts the stability margin at about ${Math.round(marginDb)} dB, ${place}.`;
}

/** A brief comb is put down to the products of traffic only where traffic is the strongest thing there is. */
function isLedByUnknown({ explained }: Picture): boolean {
  return best(explained, ({ signal }) => signal.level)?.kind === 'unexplained';
}

function shortOfMargin(picture: Picture, port: Port, stability: Stability): Remark[] {
  const { oscillation, isolation } = port.options.rules;
  if (stability.marginDb >= oscillation.inconclusiveUnderDb) return [];
  const fails = picture.feedbacks.some(
    ({ passband, worst }) =>
      worst &&
      !worst.onCarriers &&
      (!worst.brief || isLedByUnknown(picture)) &&
      port.judged.includes(passband.band) &&
      rounded(worst.marginDb, 1) < oscillation.failUnderDb,
  );
  const meaning = fails
    ? `Under ${oscillation.failUnderDb} dB the booster is about to oscillate.`
    : `That is an estimate, and under ${oscillation.inconclusiveUnderDb} dB it casts doubt on the isolation.`;
  const shortDb = Math.max(
    1,
    Math.round(Math.max(isolation.marginDb, oscillation.inconclusiveUnderDb) - stability.marginDb),
  );
  return [
    {
      verdict: fails ? 'fail' : 'inconclusive',
      seen: `${marginText(stability)} ${meaning}`,
      clause: oscillation.source,
      next: `Measure the isolation, and lower the gain or raise the isolation by about ${shortDb} dB.`,
    },
  ];
}

function unexplained(port: Port, findings: readonly Finding[], oscillates: boolean): Remark[] {
  const open = findings.filter(({ verdict, frequencyHz, kind }) => {
    return (
      kind !== 'oscillation' && kind !== 'spurious' && verdict !== 'pass' && bandAt(port.judged, frequencyHz, 50e3)
    );
  });
  const peaks = open.sort((a, b) => b.level - a.level);
  if (peaks.length === 0) return [];
  const places = listed(
    peaks.map((peak) => `${formatFrequency(peak.frequencyHz)} (${peak.level.toFixed(1)} ${port.unit})`),
  );
  const gather = [
    ...(port.channelsHz.length === 0 ? ["Give the agency's channel list."] : []),
    ...(port.ambient ? [] : ["Take an ambient capture at the booster's input with the booster off."]),
    'Look at what remains with an RBW of 1 kHz or less: a radio is modulated, and an oscillation is a bare line.',
  ];
  return [
    {
      verdict: 'inconclusive',
      seen: `Nothing explains ${counted(peaks.length, 'signal')} in the band: ${places}.`,
      clause: port.options.rules.oscillation.clause,
      next: oscillates ? 'Test again once the oscillation is cured.' : gather.join(' '),
    },
  ];
}

/** The booster still has gain just outside its band, so it can oscillate there, and a long loop shows no comb. */
function inSkirt({ explained, survey }: Picture, port: Port, findings: readonly Finding[]): Remark[] {
  const isLine = ({ frequencyHz }: Finding): boolean =>
    explained.some(
      ({ kind, signal }) =>
        kind === 'spurious' &&
        !signal.modulated &&
        Math.abs(signal.frequencyHz - frequencyHz) <= survey.resolution.cellHz,
    );
  const loud = findings.filter(
    (finding) => finding.verdict === 'fail' && bandAt(port.judged, finding.frequencyHz, SKIRT_HZ) && isLine(finding),
  );
  const top = best(loud, ({ level }) => level);
  if (!top) return [];
  return [
    {
      verdict: 'inconclusive',
      seen: `The line at ${formatFrequency(top.frequencyHz)} is so near the band that the booster has gain there, so it may be an oscillation.`,
      clause: port.options.rules.oscillation.clause,
      next: 'Lower the gain by 10 dB and capture again: an oscillation stops, and anything else only falls.',
    },
  ];
}

function marginNote(
  picture: Picture,
  port: Port,
  stability: Stability | null,
  longestDelayUs: number | null,
): Remark[] {
  const note = (seen: string, next?: string): Remark[] => [{ verdict: 'note', seen, ...(next && { next }) }];
  const { inconclusiveUnderDb } = port.options.rules.oscillation;
  if (picture.channelised) {
    return note(
      'A Class A booster hides the ripple, so no estimate of the stability margin is possible.',
      'Measure the isolation.',
    );
  }
  if (stability) {
    const estimate = `${marginText(stability)} It is an estimate, and does not stand for the isolation measurement.`;
    return stability.marginDb < inconclusiveUnderDb ? [] : note(estimate);
  }
  const judged = picture.feedbacks.filter(({ passband }) => port.judged.includes(passband.band));
  if (longestDelayUs === null || judged.length === 0) return [];
  if (judged.some(({ passband }) => !passband.raised || passband.quiet)) {
    return note(
      "The booster's noise was not seen to stand over the analyzer's, so the stability margin could not be estimated.",
    );
  }
  const visibleDb = Math.floor(Math.min(...judged.map(({ visibleMarginDb }) => visibleMarginDb)));
  const seen = `No feedback ripple was found. The capture could show a margin of up to about ${visibleDb} dB, and a loop delay of up to ${longestDelayUs} µs.`;
  return note(seen, visibleDb < inconclusiveUnderDb ? 'More sweeps or a narrower RBW would show more.' : undefined);
}

function statements(findings: readonly Finding[]): Remark[] {
  return findings.flatMap(({ statement, frequencyHz }) =>
    statement === undefined
      ? []
      : {
          verdict: 'note',
          seen: `The technician identifies the signal at ${formatFrequency(frequencyHz)}: "${statement}"`,
        },
  );
}
