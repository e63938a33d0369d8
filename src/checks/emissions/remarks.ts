import type { Limit } from '../../rules/rule-set.ts';
import { contains } from '../../spectrum/capture.ts';
import { best } from '../../spectrum/statistics.ts';
import { formatFrequency, formatSpan } from '../../spectrum/units.ts';
import type { LimitResult } from '../analysis-schema.ts';
import { settingDoubts } from '../oscillation/doubts.ts';
import type { Picture } from '../signals/picture.ts';
import { bandAt, formatLevel, type Port } from '../signals/port.ts';
import { counted, listed } from '../signals/wording.ts';
import type { Remark } from '../verdict.ts';
import type { EmissionsResult } from './judge.ts';
import { limitsFor } from './limits.ts';
import type { Judged } from './spurious.ts';

const CURES: Record<Limit['quantity'], string> = {
  spurious: 'Lower the gain or the output power and test again. If it stays, the booster needs a filter or repair.',
  line: 'Fit a low-pass filter at the output, or have the booster repaired.',
  channel: "Lower the gain or the booster's output power.",
  intermodulation: 'Lower the gain: products fall three times as fast as the carriers.',
  'noise-in-band': 'Lower the gain, or turn on the squelch.',
  'noise-out-of-band': 'Lower the gain, or fit a sharper filter.',
  'noise-figure': 'Check the gain that was given, then have the booster serviced.',
};

const NOTHING_MEASURED: Remark = {
  verdict: 'inconclusive',
  seen: 'No limit on emissions could be evaluated.',
  next: 'See the table of limits for what each one lacks.',
};

type Evidence = Omit<EmissionsResult, 'remarks'>;

export function emissionRemarks(evidence: Evidence, picture: Picture, port: Port): Remark[] {
  const limits = limitsFor(port);
  const remarks = [
    ...limits.flatMap((limit) => exceeded(limit, evidence)),
    ...limits.flatMap((limit) => doubtful(limit, evidence, port)),
    ...cannotTell(evidence, port),
    ...inOtherBands(picture, port),
  ];
  const searched = `Searched ${listed(evidence.searched.map(formatSpan))}.`;
  const tightest = best(
    evidence.limits.filter((row) => row.force === 'must' && row.marginDb !== null && row.unit !== 'dB'),
    (row) => -(row.marginDb ?? 0),
  );
  if (!tightest && remarks.every(({ verdict }) => verdict === 'note')) remarks.unshift(NOTHING_MEASURED);
  if (!tightest || remarks.some(({ verdict }) => verdict !== 'note')) {
    return evidence.searched.length > 0 ? [...remarks, { verdict: 'note', seen: searched }] : remarks;
  }
  const seen = `No emission is over its limit; the nearest is ${tightest.marginDb?.toFixed(1)} dB under. ${searched}`;
  return [{ verdict: 'pass', seen, clause: tightest.clause }, ...remarks];
}

function exceeded(limit: Limit, { limits, emissions }: Evidence): Remark[] {
  const row = limits.find(({ id }) => id === limit.id);
  if (row?.status !== 'exceeded') return [];
  const over = emissions.filter((emission) => emission.limit === limit && emission.status === 'exceeded');
  const fromOscillation = over.some(({ line }) => line?.kind === 'oscillation');
  const more = over.length > 1 ? ` It is exceeded at ${counted(over.length - 1, 'more place')}.` : '';
  return [
    {
      verdict: limit.force === 'must' ? 'fail' : 'note',
      seen: `${limit.name}: ${excess(row)}${limit.force === 'must' ? '' : ', which the rule only advises'}.${more}`,
      clause: limit.clause,
      next: fromOscillation ? 'Cure the oscillation, and test again.' : CURES[limit.quantity],
    },
  ];
}

function excess({ measured, unit, frequencyHz, marginDb, limit }: LimitResult): string {
  const place = formatFrequency(frequencyHz ?? 0);
  return `${measured?.toFixed(1)} ${unit} at ${place} is ${(-(marginDb ?? 0)).toFixed(1)} dB over the limit of ${limit}`;
}

function doubtful(limit: Limit, { limits, emissions }: Evidence, port: Port): Remark[] {
  const row = limits.find(({ id }) => id === limit.id);
  if (limit.quantity === 'noise-figure' && port.options.terminatedGainDb !== undefined && row?.why) {
    const next = 'Capture the band and a few megahertz to each side with the RMS detector and little attenuation.';
    return [
      { verdict: 'inconclusive', seen: `The noise figure cannot be told: ${row.why}.`, clause: limit.clause, next },
    ];
  }
  const open = emissions.filter((emission) => emission.limit === limit && emission.doubt);
  const top = best<Judged>(open, ({ measured, atFloor }) => measured - (atFloor ? 1000 : 0));
  if (!top?.doubt || row?.status === 'exceeded') return [];
  // A limit at the antenna is often under an analyzer's floor. It is then not evaluated, as when the path is not known.
  const counts = limit.force === 'must' && !(top.atFloor && limit.plane !== 'port');
  const reading = `${top.measured.toFixed(1)} ${row?.unit} at ${formatFrequency(top.frequencyHz)}`;
  const seen = `${limit.name}: ${reading} may be over the limit of ${limit.limit}, but ${top.doubt.why}.`;
  return [{ verdict: counts ? 'inconclusive' : 'note', seen, clause: limit.clause, next: top.doubt.next }];
}

function cannotTell({ parts, limits }: Evidence, port: Port): Remark[] {
  const doubt = (seen: string, next: string): Remark[] => [{ verdict: 'inconclusive', seen, next }];
  if (!port.calibrated) {
    const next = 'Capture in dBm, or give the calibration with --calibration-db.';
    return doubt(`The levels are in ${port.unit}, so no limit on power can be applied.`, next);
  }
  if (port.judged.length === 0) {
    return doubt("The booster's band is not known, so neither is what lies outside it.", 'Name it with --band.');
  }
  const doubts = parts.flatMap(({ survey }) => settingDoubts(survey));
  const distinct = [...new Map(doubts.map((remark) => [remark.seen, remark])).values()];
  const general = limitsFor(port).filter(({ quantity, startHz }) => quantity === 'spurious' && startHz === undefined);
  const searched = parts.some(({ counts, lines }) => lines.length > 0 || counts.includes(1));
  if (searched || !limits.some(({ id }) => general.some((limit) => limit.id === id))) return distinct;
  return [
    ...distinct,
    ...doubt('Nothing outside the band was captured.', 'Take in at least 5 MHz to each side of it.'),
  ];
}

/** A strong signal in a band that the port may or may not pass is an emission only if it does not. */
function inOtherBands({ explained, passbands }: Picture, port: Port): Remark[] {
  const limit = limitsFor(port).find(
    ({ quantity, plane, startHz }) => quantity === 'spurious' && plane === 'port' && !startHz,
  );
  return passbands
    .filter(({ band }) => !port.judged.includes(band))
    .flatMap(({ band, raised }): Remark | [] => {
      const here = explained.filter(
        ({ signal }) => contains(band, signal.frequencyHz) && !bandAt(port.judged, signal.frequencyHz),
      );
      const open = here.filter(({ kind }) => kind === 'unexplained');
      const top = best(open, ({ signal }) => signal.level)?.signal;
      if (!top) return [];
      const passes = port.options.passedBands || raised || here.some(({ kind }) => kind === 'carrier');
      const seen = `The ${band.name} was not judged, and holds ${counted(open.length, 'unexplained signal')}, up to ${formatLevel(port, top.level)} at ${formatFrequency(top.frequencyHz)}.`;
      if (passes || !limit || !port.calibrated || top.level + port.offsetDb <= limit.limit)
        return { verdict: 'note', seen };
      return {
        verdict: 'inconclusive',
        seen: `${seen} Unless this port passes that band too, that is an emission over the limit of ${limit.limit} dBm.`,
        clause: limit.clause,
        next: 'Say which bands the port passes with --passes.',
      };
    });
}
