// Single values of a site file, as people type them. Each throws an Error that says how to write the value.
import { hertzPerUnit, NO_MARKS, parseQuantity, type Quantity, toHertz } from '../formats/numbers.ts';
import { contains } from '../spectrum/capture.ts';
import { rounded, toDb } from '../spectrum/units.ts';

/** Land mobile radio lies within this, so a bare number's size tells megahertz from hertz, and a slip shows. */
const RADIO = { startHz: 25e6, stopHz: 6e9 };
const DIPOLE_GAIN_DBI = 2.15;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

type Conversions = Record<string, (value: number) => number>;
const same = (value: number): number => value;

/** By the unit that ends a field's name: the units that may be typed for it. */
const UNITS: [ending: RegExp, example: string, conversions: Conversions][] = [
  [/Dbm$/, '30 dBm', { '': same, dbm: same, w: (w) => rounded(toDb(w * 1e3)), mw: (mw) => rounded(toDb(mw)) }],
  [/Dbi$/, '11 dBi', { '': same, dbi: same, db: same, dbd: (dbd) => rounded(dbd + DIPOLE_GAIN_DBI) }],
  [/Db$/, '30 dB', { '': same, db: same }],
  [/Us$/, '5 us', { '': same, us: same, μs: same, usec: same, ns: (ns) => ns / 1e3 }],
];

function quantityOf(text: string): Quantity | undefined {
  return parseQuantity(text.normalize('NFKC'), NO_MARKS);
}

/** A number in the unit that the field's name ends in. */
export function readNumber(text: string, field: string): number {
  if (field.endsWith('Hz')) return readFrequency(text);
  const [, example, conversions] = UNITS.find(([ending]) => ending.test(field)) ?? [undefined, '30', { '': same }];
  const quantity = quantityOf(text);
  const convert = Object.entries(conversions).find(([unit]) => unit === quantity?.unit.toLowerCase())?.[1];
  const value = quantity && convert ? convert(quantity.value) : Number.NaN;
  if (!Number.isFinite(value)) throw new Error(`"${text}" is not a value like ${example}`);
  return value;
}

function readFrequency(text: string): number {
  const quantity = quantityOf(text);
  const bareUnit = quantity && quantity.value * 1e6 <= RADIO.stopHz ? 1e6 : 1;
  const hertzPer = quantity?.unit ? hertzPerUnit(quantity.unit.replace(/^([kmg])$/i, '$1hz')) : bareUnit;
  if (!quantity || !hertzPer) throw new Error(`"${text}" is not a frequency like 851.0125 MHz`);
  const hz = toHertz(quantity.value, hertzPer);
  if (!contains(RADIO, hz)) throw new Error(`"${text}" is no radio channel. Write it like 851.0125 MHz`);
  return hz;
}

/** A date as YYYY-MM-DD. One whose day and month could be swapped is refused, not guessed. */
export function readDate(text: string): string {
  const words = text.replace(/(?<=\d)[T ]\d\d?:\d\d.*$/, '').match(/\d+(?:st|nd|rd|th)?|\p{L}+/giu) ?? [];
  const monthName = words.find((word) => /^\p{L}/u.test(word));
  const numbers = words.filter((word) => word !== monthName).map((word) => Number.parseInt(word, 10));
  const yearAt = numbers.findIndex((number) => number >= 1900 && number <= 9999);
  const [first = 0, second = 0] = numbers.filter((_, at) => at !== yearAt);
  const iso = (month: number, day: number): string | undefined => {
    const date = new Date(Date.UTC(numbers[yearAt] ?? Number.NaN, month - 1, day));
    return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : undefined;
  };

  const readings = monthName
    ? [iso(MONTHS.indexOf(monthName.slice(0, 3).toLowerCase()) + 1, first)]
    : [iso(first, second), yearAt === 2 ? iso(second, first) : undefined];
  const [date, other] = new Set(words.length === 3 ? readings.filter((reading) => reading !== undefined) : []);
  if (other) throw new Error(`"${text}" could be ${date} or ${other}. Write the one that you mean`);
  if (!date) throw new Error(`"${text}" is not a date like 2026-03-25`);
  return date;
}
