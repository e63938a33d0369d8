import { BdacheckError } from '../../errors.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { type HeaderSettings, readHeader } from '../capture-header.ts';
import { hertzPerUnit, parseQuantity } from '../numbers.ts';
import { isComment, lineError, plainName, quoted, type Row, type Table } from '../table.ts';
import { convertLevels, isLevelUnit, type Trace, traceModeNamed, withMissingCounted } from './levels.ts';
import { ascending, readPoints } from './points.ts';
import { bodyOf, namesFrequency } from './table-body.ts';
import { isReflection, transmissionsOf } from './transmission.ts';

// Our own CSV, and every table of frequency and level that names no instrument: tinySA, RF Explorer's single sweep,
// Signal Hound's Spike, or one typed into a spreadsheet.

export interface OpenedCapture {
  format: string;
  capture: Capture;
}

interface LevelColumn {
  at: number;
  title: string;
}

const SWEEP_TITLE = /^sweep(\d+)/;
const RESPONSE_TITLE = /^(?:s[12][12]|gain|(?:insertion|return)loss)/;
const NOT_A_LEVEL =
  /^(?:index|no|n|point|bin|id|row|time|date|notes?|comments?|phase.*|.*(?:deg|degrees|real|imag|imaginary)|limit.*)$/;
/** Where nothing sets the unit apart, as in `LevelDbuV`. */
const UNIT_AT_END = /db(?:m|mv|[uμ]vm?|fs)$/;
const TIME_TITLE = /^(?:time|seconds?)(?:in)?(?:[mμun]?s|sec|seconds)?$/;
/** Headings of a channel list and of a coverage grid. */
const OF_OTHER_LISTS = /^(?:name|floor|talktest)$/;
/** With no unit named, a table that ends below this is in MHz: no radio trace ends under 100 kHz, nor over 100 GHz. */
const MEGAHERTZ_BELOW = 1e5;

export function readPlainTable(table: Table, transmission = false): OpenedCapture {
  const header = readHeader(table, table.rows.filter(isComment));
  const { preamble, heading, rows } = bodyOf(table);
  const { points: declaredPoints, ...settings } = { ...preamble, ...header };
  const titles = heading?.cells ?? [];
  const frequencyColumn = frequencyColumnOf(table, titles, rows);
  if (heading && TIME_TITLE.test(plainName(titles[frequencyColumn] ?? ''))) {
    throw lineError(table, heading.line, 'this trace runs over time, not over frequency.');
  }
  const found = levelColumnsOf(table, heading, rows, frequencyColumn);
  const columns = transmission ? transmissionsOf(table.name, found) : found;
  const hertzPer = hertzPerUnit(titles[frequencyColumn] ?? '') ?? hertzBySize(table, rows, frequencyColumn);
  const layout = { frequencyColumn, levelColumns: columns.map(({ at }) => at), hertzPer, declaredPoints };
  const { frequenciesHz, columns: levels } = ascending(table, rows, readPoints(table, rows, layout));

  const traces = columns.map(({ title }, index) => ({ levels: levels[index] as Float64Array, title }));
  const response = settings.response ?? columns.some(({ title }) => RESPONSE_TITLE.test(plainName(title)));
  const stated = header.unit ?? unitOf(table, columns, rows) ?? preamble.unit ?? (response ? 'dB' : undefined);
  const capture: Capture = {
    ...settings,
    ...convertLevels(table.name, traces, stated ?? 'dBm'),
    ...(!stated && { notes: [...(settings.notes ?? []), 'The file names no level unit, so it is read as dBm.'] }),
    ...(response && { response }),
    ...(response && isReflection(columns[0]?.title) && { reflection: true }),
    frequenciesHz,
    ...arrange(traces, settings),
  };
  if (capture.iq?.slices && capture.iq.slices.length !== capture.sweeps.length) {
    throw lineError(table, heading?.line ?? 1, 'the iq_slice lines do not match the sweep columns.');
  }
  const ours = columns.some(({ title }) => SWEEP_TITLE.test(plainName(title)));
  // A file that states its points was written by bdacheck, and has all its notes already.
  return {
    format: ours ? 'bdacheck-csv' : 'plain-table',
    capture: header.points === undefined ? withMissingCounted(table.name, capture) : capture,
  };
}

function frequencyColumnOf(table: Table, titles: string[], rows: Row[]): number {
  const [named, again] = titles.flatMap((title, at) => (namesFrequency(title) ? [at] : []));
  if (again !== undefined) {
    throw new BdacheckError('format', `${table.name} has two frequency columns. Keep one trace in a file.`);
  }
  if (named !== undefined) return named;
  const sample = rows.slice(0, 50);
  const runsOneWay = (column: number): boolean => {
    const values = sample.map((row) => parseQuantity(row.cells[column] ?? '', table.marks)?.value ?? Number.NaN);
    const steps = values.slice(1).map((value, at) => value - (values[at] as number));
    const counts = (values[0] as number) <= 1 && steps.every((step) => step === 1);
    return !counts && values.every((value) => value >= 0) && (steps.every((s) => s > 0) || steps.every((s) => s < 0));
  };
  return [0, 1, 2].find(runsOneWay) ?? 0;
}

function levelColumnsOf(table: Table, heading: Row | undefined, rows: Row[], frequencyColumn: number): LevelColumn[] {
  const cells = heading?.cells ?? (rows[0] as Row).cells;
  const wider = rows.find((row) => row.cells.length > cells.length);
  if (wider) {
    throw lineError(
      table,
      wider.line,
      `this row has ${wider.cells.length} cells and the table has ${cells.length} columns. Is a comma both separator and decimal mark?`,
    );
  }
  const all = cells.map((cell, at) => ({ at, title: heading ? cell : '' })).filter(({ at }) => at !== frequencyColumn);
  const sweepNumber = ({ title }: LevelColumn): number => Number(SWEEP_TITLE.exec(plainName(title))?.[1] ?? Infinity);
  const holdsNumbers = ({ at }: LevelColumn): boolean =>
    rows.some((row) => parseQuantity(row.cells[at] ?? '', table.marks) !== undefined);
  const columns = all
    .filter((column) => /^(?:sweep|trace)\d/.test(plainName(column.title)) || holdsNumbers(column))
    .filter(({ at, title }) => (title ? !NOT_A_LEVEL.test(plainName(title)) : !heading && isLevelAt(at)))
    .sort((a, b) => sweepNumber(a) - sweepNumber(b) || a.at - b.at);
  if (columns.length === 0 || cells.some((title) => OF_OTHER_LISTS.test(plainName(title)))) {
    throw lineError(table, (heading ?? (rows[0] as Row)).line, 'this is not a trace: it has no column of levels.');
  }
  if (!heading && table.separator === ',' && cells.length === 4 && rows.every(hasBareFractions)) {
    throw lineError(table, (rows[0] as Row).line, 'a comma is both the decimal mark and the separator.');
  }
  return columns;

  /** Before the frequency comes either the only level or a row number. */
  function isLevelAt(at: number): boolean {
    return at > frequencyColumn || cells.length === 2;
  }
}

function hasBareFractions(row: Row): boolean {
  return /^\d+,\d+,-\d+,\d+$/.test(row.text);
}

function hertzBySize(table: Table, rows: Row[], column: number): number {
  const unitCell = hertzPerUnit(rows[0]?.cells[column + 1] ?? '');
  const ends = [rows[0], rows.at(-1)].map((row) => parseQuantity(row?.cells[column] ?? '', table.marks)?.value ?? 0);
  return unitCell ?? (Math.max(...ends) < MEGAHERTZ_BELOW ? 1e6 : 1);
}

/** The level unit in the headings, as in `Level (dBuV)` or `power_mw`, or beside the first levels. */
function unitOf(table: Table, columns: LevelColumn[], rows: Row[]): string | undefined {
  const units = columns.flatMap(({ at, title }) => {
    const inTitle = title
      .normalize('NFKC')
      .split(/[\s_()[\]]+/)
      .findLast((word) => /^db|^m?w$|^m?v$/i.test(word) && isLevelUnit(word));
    const endOfTitle = UNIT_AT_END.exec(plainName(title))?.[0];
    const inCell = parseQuantity(rows[0]?.cells[at] ?? '', table.marks)?.unit;
    const beside = rows[0]?.cells[at + 1];
    return inTitle ?? endOfTitle ?? (inCell || (beside && isLevelUnit(beside) ? beside : []));
  });
  const other = units.find((unit) => plainName(unit) !== plainName(units[0] as string));
  if (other) {
    throw new BdacheckError('format', `${table.name} mixes levels in ${quoted(units[0] ?? '')} and ${quoted(other)}.`);
  }
  return units[0];
}

/** Only columns headed as sweeps follow each other in time. Any others are traces of the same moment. */
function arrange(
  traces: (Trace & { title: string })[],
  settings: HeaderSettings,
): Pick<Capture, 'sweeps' | 'otherTraces' | 'traceMode'> {
  const modeOf = (title: string): Trace['mode'] => traceModeNamed(title.replace(/(max|min)(?:imum)?/i, '$1hold'));
  const sweeps = traces.filter(({ title }) => SWEEP_TITLE.test(plainName(title)));
  const main = traces.find(({ title }) => modeOf(title) !== 'min-hold') ?? (traces[0] as Trace & { title: string });
  const chosen = sweeps.length > 0 ? sweeps : [main];
  const taken = new Set(chosen);
  const others = traces.filter((trace) => !taken.has(trace));
  const traceMode = settings.traceMode ?? (sweeps.length > 0 ? undefined : modeOf(main.title));
  return {
    sweeps: chosen.map(({ levels }) => levels),
    ...(traceMode && { traceMode }),
    ...(others.length > 0 && { otherTraces: others.map(({ title, levels }) => ({ mode: modeOf(title), levels })) }),
  };
}
