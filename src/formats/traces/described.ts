import { BdacheckError } from '../../errors.ts';
import type { Capture, CaptureSettings } from '../../spectrum/capture.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import { hertzPerUnit } from '../numbers.ts';
import { lineError, quoted, type Row, type Table } from '../table.ts';
import { type Block, blocksOf, isPoint, spelled } from './blocks.ts';
import { convertLevels, UNKNOWN_UNIT, withMissingCounted } from './levels.ts';
import { ascending, cutOffError, readPoints } from './points.ts';
import type { BlockDescription, Column, TraceFormat } from './trace-format.ts';
import { isReflection, transmissionsOf } from './transmission.ts';

/** One trace, with the settings of the block that it came from. */
interface ReadTrace extends Column {
  settings: CaptureSettings;
  frequenciesHz: Float64Array;
  levels: Float64Array;
}

/** Six significant digits are off by at most this share. */
const COARSEST_ROUNDING = 1e-5;

/** Reads an instrument's file by its description. With `transmission`, reflections are passed over. */
export function readDescribed(format: TraceFormat, whole: Table, transmission: boolean): Capture {
  refuseSpectrogram(format, whole);
  const tables = format.reshape?.(whole) ?? [whole];
  const blocks = tables.flatMap((table) =>
    blocksOf(table, format.opens, format.ownSettings).map((block) => ({ table, block, said: format.describe(block) })),
  );
  const usable = blocks.filter(({ said }) => !refusalOf(said));
  if (!blocks[0]) throw cutOffError(whole, 'it has settings but no trace');
  if (usable.length === 0) throw lineError(whole, blocks[0].block.opener.line, `${refusalOf(blocks[0].said)}.`);

  const traces = usable.flatMap(({ table, block, said }) => tracesOf(format, table, block, said));
  const last = whole.rows.at(-1) as Row;
  if (whole.endsMidLine && format.endsWith && !isPoint(last) && !format.endsWith.test(spelled(last))) {
    throw cutOffError(whole, 'it ends in the middle of a line');
  }
  return captureOf(whole.name, transmission ? transmissionsOf(whole.name, traces) : traces);
}

function refuseSpectrogram({ spectrogram }: TraceFormat, table: Table): void {
  const row = spectrogram && table.rows.find((found) => !isPoint(found) && spectrogram.test(spelled(found)));
  if (row) throw lineError(table, row.line, 'this is a spectrogram, which is not read. Save one trace in max hold.');
}

function refusalOf({ refusal, frequencyUnit }: BlockDescription): string | undefined {
  const isSpectrum = frequencyUnit === undefined || hertzPerUnit(frequencyUnit) !== undefined;
  return refusal ?? (isSpectrum ? undefined : `this trace runs over ${quoted(frequencyUnit)}, not over frequency`);
}

function tracesOf(format: TraceFormat, table: Table, block: Block, said: BlockDescription): ReadTrace[] {
  const {
    columns,
    frequencyColumn = 0,
    frequencyUnit,
    unit,
    ohms,
    points,
    spanHz,
    evenSteps,
    refusal: _,
    ...told
  } = said;
  const rows = pointRows(block, points !== undefined);
  if (points === 0 && rows.length === 0) return [];
  const read = readPoints(table, rows, {
    frequencyColumn,
    levelColumns: columns.map(({ at }) => at),
    hertzPer: hertzPerUnit(frequencyUnit ?? '') ?? 1,
    declaredPoints: points,
  });
  const after = block.rest[rows.length];
  if (format.closes && !(after && format.closes.test(spelled(after)))) {
    throw lineError(
      table,
      (after ?? (rows.at(-1) as Row)).line,
      'the trace is cut off: the line that ends it is missing.',
    );
  }
  const { frequenciesHz, columns: levels } = ascending(table, rows, {
    ...read,
    frequenciesHz: evened(read.frequenciesHz, evenSteps),
  });
  if (points === undefined && spanHz !== undefined) checkSpan(table, frequenciesHz, spanHz);

  const traces = columns.map((column, index) => ({ ...column, levels: levels[index] as Float64Array }));
  const converted = convertLevels(table.name, traces, unit || UNKNOWN_UNIT, ohms && ohms > 0 ? ohms : undefined);
  const notes = [
    ...(told.notes ?? []),
    ...(unit ? [] : ['The file names no level unit, so no absolute limit applies.']),
  ];
  const settings: CaptureSettings = {
    ...told,
    ...converted,
    rbwHz: told.rbwHz && told.rbwHz > 0 ? told.rbwHz : undefined,
    // An analyzer shows plain dB only for a sweep that is normalised to another.
    response: told.response || unit?.toLowerCase() === 'db' || undefined,
    notes,
  };
  return traces
    .filter(({ levels }) => !levels.every(Number.isNaN))
    .map((trace) => ({ ...trace, settings, frequenciesHz }));
}

/** Where no count would show it, a damaged row must not end the run unnoticed. */
function pointRows({ rest }: Block, counted: boolean): Row[] {
  const end = counted ? rest.findIndex((row) => !isPoint(row)) : rest.findLastIndex(isPoint) + 1;
  return end < 0 ? rest : rest.slice(0, end);
}

function evened(frequenciesHz: Float64Array, { startHz, stopHz }: BlockDescription['evenSteps'] = {}): Float64Array {
  if (startHz === undefined || stopHz === undefined) return frequenciesHz;
  const even = frequenciesHz.map((_, at) =>
    rounded(startHz + ((stopHz - startHz) * at) / (frequenciesHz.length - 1), 3),
  );
  const agrees = even.every((hz, at) => Math.abs(hz - (frequenciesHz[at] as number)) <= COARSEST_ROUNDING * stopHz);
  return agrees ? even : frequenciesHz;
}

function checkSpan(table: Table, frequenciesHz: Float64Array, spanHz: number): void {
  const [firstHz, beforeHz, lastHz] = [0, -2, -1].map((at) => frequenciesHz.at(at)) as [number, number, number];
  if (lastHz - firstHz < spanHz - (lastHz - beforeHz) / 2) {
    throw cutOffError(table, `it ends at ${formatFrequency(lastHz)}, before ${formatFrequency(firstHz + spanHz)}`);
  }
}

/** The first trace is the sweep. The others cover the same time, and are kept beside it if they share its axes. */
function captureOf(name: string, [main, ...rest]: ReadTrace[]): Capture {
  if (!main) throw new BdacheckError('format', `${name} holds no levels: every trace in it is blank.`);
  const { settings, frequenciesHz } = main;
  const others = rest.filter(
    (trace) =>
      trace.settings.unit === settings.unit &&
      trace.settings.rbwHz === settings.rbwHz &&
      trace.settings.appliedOffsetDb === settings.appliedOffsetDb &&
      trace.frequenciesHz.length === frequenciesHz.length &&
      trace.frequenciesHz.every((hz, at) => hz === frequenciesHz[at]),
  );
  const left = rest.length - others.length;
  const notes = [
    ...(settings.notes ?? []),
    ...(left > 0 ? [`${left} more traces have other settings, and were not read.`] : []),
  ];
  const all: Capture = {
    ...settings,
    reflection: (settings.response && isReflection(main.title)) || undefined,
    detector: main.detector,
    traceMode: main.mode,
    notes: notes.length > 0 ? notes : undefined,
    frequenciesHz,
    sweeps: [main.levels],
    otherTraces: others.length > 0 ? others.map(({ mode, levels }) => ({ mode, levels })) : undefined,
  };
  const known = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  return withMissingCounted(name, known as unknown as Capture);
}
