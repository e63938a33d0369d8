import { levelsIn, middleOf } from '../../spectrum/resolution.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { LimitResult } from '../analysis-schema.ts';
import type { Picture } from '../signals/picture.ts';
import type { Port } from '../signals/port.ts';
import type { Remark } from '../verdict.ts';

/** The output stage of a Class A booster makes wide noise too, but less than this over a usual analyzer's. */
const PASSBAND_RISE_DB = 20;
const PASSBAND_EDGE_DB = 6;
/** A floor's reach: narrower stretches of noise may be several windows side by side. */
const NARROWEST_PROVEN_HZ = 1e6;

/** Holds a booster that is said to be of Class A to that class's widest passband. */
export function classWidth(picture: Picture, port: Port): { row: LimitResult; remarks: Remark[] } | undefined {
  if (port.options.boosterClass !== 'A') return undefined;
  const { clause, classAWidestHz } = port.options.rules.boosters;
  const { capture, floor, resolution } = picture.survey;
  const row = {
    id: 'class-a-passband',
    name: 'Passband of a Class A booster',
    clause,
    force: 'must',
    limit: classAWidestHz / 1e3,
    unit: 'kHz',
    marginDb: null,
  } as const;

  for (const passband of picture.passbands.filter(({ band }) => port.judged.includes(band))) {
    const { band, level, outsideLevel } = passband;
    if (picture.windows.length > 0 || passband.quiet || level < outsideLevel + PASSBAND_RISE_DB) continue;
    const widthHz =
      levelsIn(capture, floor, band).filter((at) => at > level - PASSBAND_EDGE_DB).length * resolution.stepHz;
    if (widthHz < NARROWEST_PROVEN_HZ) continue;
    const seen = `The booster is given as Class A, but its noise fills ${formatFrequency(Math.round(widthHz / 1e5) * 1e5)} of the ${band.name}, and Class A has no passband wider than ${formatFrequency(classAWidestHz)}.`;
    return {
      row: { ...row, status: 'exceeded', measured: Math.round(widthHz / 1e3), frequencyHz: middleOf(band) },
      remarks: [{ verdict: 'fail', seen, clause, next: 'Program its channel filters, or register it as Class B.' }],
    };
  }
  const unmeasured = { ...row, measured: null, frequencyHz: null };
  const why = 'no wide passband was seen, but the width of each window takes a swept response';
  return { row: { ...unmeasured, status: 'not-evaluated', why }, remarks: [] };
}
