import { BdacheckError } from '../../errors.ts';
import type { Capture, CaptureSettings, Detector, TraceMode } from '../../spectrum/capture.ts';
import { toDb } from '../../spectrum/units.ts';
import { plainName } from '../table.ts';

/** One column of levels, as the file holds it. */
export interface Trace {
  levels: Float64Array;
  mode?: TraceMode;
  detector?: Detector;
}

/** The unit of a file that names none and comes from no known instrument. No absolute limit applies to it. */
export const UNKNOWN_UNIT = 'dB';

/** Instruments fill unused traces with such values as -893 and -2147; no measured level comes near. */
const FILLER_BELOW_DB = -400;
const HIGHEST_DB = 400;
/** SCPI's "not a number" is 9.91E37, and its overload 9.9E37. */
const SCPI_SPECIAL = 9.8e37;
const SCPI_NO_VALUE = 9.905e37;

/** To dBm, from each unit of power, and of voltage or current at a given impedance. */
const TO_DBM: Record<string, (level: number, ohms: number) => number> = {
  dbm: (level) => level,
  dbmw: (level) => level,
  dbw: (level) => level + 30,
  dbpw: (level) => level - 90,
  dbv: (level, ohms) => level + 30 - toDb(ohms),
  dbmv: (level, ohms) => level - 30 - toDb(ohms),
  dbuv: (level, ohms) => level - 90 - toDb(ohms),
  dbma: (level, ohms) => level - 30 + toDb(ohms),
  dbua: (level, ohms) => level - 90 + toDb(ohms),
  w: (level) => toDb(level) + 30,
  mw: (level) => toDb(level),
  v: (level, ohms) => toDb(level ** 2 / ohms) + 30,
  mv: (level, ohms) => toDb(level ** 2 / ohms) - 30,
  a: (level, ohms) => toDb(level ** 2 * ohms) + 30,
};
const KEPT_UNITS: Record<string, string> = { db: 'dB', dbfs: 'dBFS', dbuvm: 'dBµV/m', dbuvpermeter: 'dBµV/m' };

function unitKey(unit: string): string {
  // A micro sign that went through the wrong code page comes out as one or two other characters.
  const key = plainName(unit.replace(/^db[^ -~]{1,2}(?=[va])|^db\?(?=[va])/i, 'dbu'));
  return key.replace(/^(w)atts?$|^(v)olts?$/, '$1$2');
}

export function isLevelUnit(unit: string): boolean {
  return /^db[^\s\d]{0,12}$/i.test(unit) || Object.hasOwn(TO_DBM, unitKey(unit));
}

/** Converts traces to dBm where their unit allows, and turns filler values into missing bins. */
export function convertLevels(
  name: string,
  traces: Trace[],
  unit: string,
  ohms = 50,
): Pick<CaptureSettings, 'unit' | 'overloaded'> {
  const key = unitKey(unit);
  const toDbm = Object.hasOwn(TO_DBM, key) ? TO_DBM[key] : undefined;
  if (!toDbm && !key.startsWith('db')) {
    throw new BdacheckError('format', `${name} holds values in "${unit}", which is no unit of level. Save it in dBm.`);
  }
  let overloaded = false;
  for (const { levels } of traces) {
    for (let point = 0; point < levels.length; point++) {
      const written = levels[point] as number;
      const level = toDbm ? toDbm(written, ohms) : written;
      if (written > SCPI_SPECIAL) overloaded ||= written < SCPI_NO_VALUE;
      else if (level > HIGHEST_DB) {
        throw new BdacheckError('format', `${name}: point ${point + 1} is ${written} ${unit}, which is no level.`);
      }
      levels[point] = level > FILLER_BELOW_DB && written < SCPI_SPECIAL ? level : Number.NaN;
    }
  }
  return { unit: toDbm ? 'dBm' : (KEPT_UNITS[key] ?? unit), ...(overloaded && { overloaded }) };
}

/** Refuses a capture with no level at all, and counts the missing bins of any other in a note. */
export function withMissingCounted(name: string, capture: Capture): Capture {
  let missing = 0;
  for (const levels of capture.sweeps) for (const level of levels) if (Number.isNaN(level)) missing++;
  const all = capture.sweeps.length * capture.frequenciesHz.length;
  if (missing === all) throw new BdacheckError('format', `${name} holds no levels: every trace in it is blank.`);
  if (missing === 0) return capture;
  return { ...capture, notes: [...(capture.notes ?? []), `${missing} of ${all} bins have no value.`] };
}

const DETECTORS: [RegExp, Detector][] = [
  [/quasi|^qp|cispra/, 'average'],
  [/^neg|^min/, 'min'],
  [/rms/, 'rms'],
  [/^norm|rosenfell/, 'normal'],
  [/peak|^pos|pk$/, 'peak'],
  [/^samp|^smp/, 'sample'],
  [/av(?:er|g)/, 'average'],
];
const TRACE_MODES: [RegExp, TraceMode][] = [
  [/max(?:imum)?h/, 'max-hold'],
  [/min(?:imum)?h/, 'min-hold'],
  [/aver|avg/, 'average'],
  [/write|clear|^normal$/, 'write'],
];

/** The detector that a maker's word stands for. */
export function detectorNamed(word: string | undefined): Detector | undefined {
  return DETECTORS.find(([pattern]) => pattern.test(plainName(word ?? '')))?.[1];
}

export function traceModeNamed(word: string | undefined): TraceMode | undefined {
  return TRACE_MODES.find(([pattern]) => pattern.test(plainName(word ?? '')))?.[1];
}
