import type { CaptureSettings, IqOrigin, IqSlice } from '../spectrum/capture.ts';
import { hertzPerUnit, NO_MARKS, parseQuantity, toHertz } from './numbers.ts';
import { lineError, plainName, quoted, type Row, type Table } from './table.ts';
import { detectorNamed, traceModeNamed } from './traces/levels.ts';

// The `# key: value` lines of our own CSV.

const FORMAT = 'bdacheck-capture';
const VERSION = 1;

export type HeaderSettings = Partial<CaptureSettings> & { points?: number };
type Field = Exclude<keyof HeaderSettings, 'iq' | 'notes'>;

/** Gives the value that a text stands for, or undefined if it is none. */
type Reading = (text: string) => unknown;

const decibels: Reading = (text) => parseQuantity(text, NO_MARKS)?.value;
const text: Reading = (written) => written;
const flag: Reading = (written) => ({ true: true, yes: true, false: false, no: false })[plainName(written)];
const amount: Reading = (written) => {
  const found = parseQuantity(written, { point: true, comma: false });
  const scale = found?.unit ? hertzPerUnit(found.unit) : 1;
  return found && scale && found.value >= 0 ? toHertz(found.value, scale) : undefined;
};
const bandwidth: Reading = (written) => amount(written) || undefined;

const FIELDS: Record<Field, [key: string, read: Reading]> = {
  points: ['points', amount],
  unit: ['unit', text],
  response: ['response', flag],
  reflection: ['reflection', flag],
  rbwHz: ['rbw_hz', bandwidth],
  noiseBandwidthHz: ['noise_bandwidth_hz', bandwidth],
  vbwHz: ['vbw_hz', amount],
  detector: ['detector', detectorNamed],
  traceMode: ['trace_mode', traceModeNamed],
  attenuationDb: ['attenuation_db', decibels],
  referenceLevelDbm: ['reference_level_dbm', decibels],
  preamp: ['preamp', flag],
  appliedOffsetDb: ['applied_offset_db', decibels],
  overloaded: ['overloaded', flag],
  watchedS: ['watched_s', amount],
  segments: ['segments', amount],
  instrument: ['instrument', text],
  takenAt: ['taken_at', text],
  simulated: ['simulated', flag],
};
const IQ_FIELDS: Record<Exclude<keyof IqOrigin, 'slices'>, string> = {
  sampleRateHz: 'iq_sample_rate_hz',
  centerHz: 'iq_center_hz',
  sliceS: 'iq_slice_s',
  spectraPerSlice: 'iq_spectra_per_slice',
  dcOffsetDbfs: 'iq_dc_offset_dbfs',
};

export function headerLines(settings: HeaderSettings): string[] {
  const { iq, notes = [] } = settings;
  const entries: [string, unknown][] = [
    ['format', `${FORMAT} ${VERSION}`],
    ...Object.entries(FIELDS).map(([field, [key]]): [string, unknown] => [key, settings[field as Field]]),
    ...Object.entries(IQ_FIELDS).map(([field, key]): [string, unknown] => [key, iq?.[field as keyof IqOrigin]]),
    ...(iq?.slices ?? []).map((slice): [string, unknown] => ['iq_slice', sliceText(slice)]),
    ...notes.map((note): [string, unknown] => ['note', note]),
  ];
  return entries
    .filter(([, value]) => value !== undefined && (typeof value !== 'number' || Number.isFinite(value)))
    .map(([key, value]) => `# ${key}: ${escaped(String(value))}`);
}

/** Reads the settings among the comments. Any other comment is left alone. */
export function readHeader(table: Table, comments: Row[]): HeaderSettings {
  const entries = comments.flatMap((row) => entryOf(table, row) ?? []);
  const all = <T>(key: string, read: (written: string) => T | undefined): T[] =>
    entries
      .filter((entry) => entry.key === plainName(key))
      .map(({ line, value }) => {
        const found = read(value);
        if (found === undefined) throw lineError(table, line, `${quoted(value)} is no value for ${key}.`);
        return found;
      });
  const one = (key: string, read: Reading): unknown => {
    const [first, ...others] = all(key, read);
    if (others.every((other) => other === first)) return first;
    const line = entries.findLast((entry) => entry.key === plainName(key))?.line ?? 1;
    throw lineError(table, line, `${key} is given twice, with different values.`);
  };
  const defined = (pairs: [string, unknown][]): object =>
    Object.fromEntries(pairs.filter(([, value]) => value !== undefined));

  const newer = entries.find(({ key, value }) => key === 'format' && Number(value.split(`${FORMAT} `)[1]) > VERSION);
  if (newer) throw lineError(table, newer.line, 'a newer bdacheck wrote this file. Update bdacheck to read it.');

  const settings: HeaderSettings = defined(Object.entries(FIELDS).map(([field, how]) => [field, one(...how)]));
  const iq: Partial<IqOrigin> = defined(Object.entries(IQ_FIELDS).map(([field, key]) => [field, one(key, decibels)]));
  const slices = all('iq_slice', sliceOf);
  const notes = all('note', (note) => note);
  if (isWhole(iq)) settings.iq = { ...iq, ...(slices.length > 0 && { slices }) };
  if (notes.length > 0) settings.notes = notes;
  return settings;
}

function isWhole(iq: Partial<IqOrigin>): iq is IqOrigin {
  return [iq.sampleRateHz, iq.centerHz, iq.sliceS, iq.spectraPerSlice].every((value) => value !== undefined);
}

function entryOf(table: Table, row: Row): { line: number; key: string; value: string } | undefined {
  // A spreadsheet pads the line with separators, and may put it in quotation marks.
  const written = row.cells.length === 1 || row.text.startsWith('"') ? row.cells.join(',') : row.text;
  const [, key, rest] = /^\s*#([\w ()-]{1,40})[:=](.*)$/s.exec(written) ?? [];
  if (key === undefined || rest === undefined) return undefined;
  const pieces = rest.split(table.separator);
  while (pieces.at(-1)?.trim() === '') pieces.pop();
  while (pieces[0]?.trim() === '') pieces.shift();
  return { line: row.line, key: plainName(key), value: unescaped(pieces.join(table.separator).trim()) };
}

function sliceText({ startS, durationS, spectra, burst }: IqSlice): string {
  return `${startS} ${durationS} ${spectra}${burst ? ' burst' : ''}`;
}

function sliceOf(written: string): IqSlice | undefined {
  const words = written.split(/\s+/);
  const [startS = Number.NaN, durationS = Number.NaN, spectra = Number.NaN] = words.map(Number);
  if (!Number.isFinite(startS + durationS + spectra)) return undefined;
  return { startS, durationS, spectra, ...(words[3] === 'burst' && { burst: true }) };
}

/** Hides what would end the line, be trimmed off, or open a formula in a spreadsheet's next cell. */
function escaped(value: string): string {
  return value.replace(
    /[\\"\p{Cc}\u2028\u2029\uFEFF\u200B]|[,;](?=\s*[=+\-@])|^[\s,]|[\s,]$/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function unescaped(value: string): string {
  return value.replace(/\\u([0-9a-f]{4})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
