import { rounded } from '../../spectrum/units.ts';
import { isComment, lineError, numberIn, type Row, type Table } from '../table.ts';
import { convertLevels, UNKNOWN_UNIT, withMissingCounted } from './levels.ts';
import type { OpenedCapture } from './plain-table.ts';
import { checkLastRow, checkSize, cutOffError, frequencyIn, levelIn } from './points.ts';

// rtl_power, hackrf_sweep and soapy_power. A row is one tuning: date, time, low Hz, high Hz, step Hz, samples, levels.

interface Tuning {
  row: Row;
  lowHz: number;
  highHz: number;
  stepHz: number;
  bins: number;
}

/** Where a tuning's bins go in a sweep. */
interface Place {
  tuning: Tuning;
  firstPoint: number;
  /** The bins that the tuning below it covers already. */
  skipped: number;
}

const LEADING_CELLS = 6;
/** rtl_power writes its last level twice, and cropping rounds by a bin at each end. */
const MAX_SPARE_LEVELS = 3;
const HACKRF_TUNING_HZ = 5e6;

/** By its time, since a spreadsheet may respell the date in any way. */
function isLogRow({ cells }: Row): boolean {
  return /^\d\d?:\d\d/.test(cells[1] ?? '');
}

export function isSweepLog(table: Table): boolean {
  const numbers = table.rows
    .slice(0, 6)
    .find(isLogRow)
    ?.cells.slice(2, 5)
    .map((cell) => numberIn(table, cell) ?? 0);
  const [lowHz = 0, highHz = 0, stepHz = 0] = numbers ?? [];
  return highHz > lowHz && stepHz > 0;
}

export function readSweepLog(table: Table): OpenedCapture {
  const rows = table.rows.slice(table.rows.findIndex(isLogRow)).filter((row) => !isComment(row));
  if (rows.length === 1 && table.endsMidLine) throw cutOffError(table, 'its only row has no end');
  checkLastRow(table, rows, (rows[0] as Row).cells.length);
  const tunings = rows.map((row) => tuningOf(table, row));
  const format = programOf(tunings[0] as Tuning);
  const grouped = sweepsOf(tunings);
  const { frequenciesHz, places } = axisOf(table, tunings, format === 'hackrf_sweep-csv' ? 0.5 : 0, grouped.length);

  const sweeps = grouped.map((sweep) => {
    const levels = new Float64Array(frequenciesHz.length).fill(Number.NaN);
    for (const { row, lowHz, bins } of sweep) {
      const { firstPoint, skipped } = places.get(lowHz) as Place;
      for (let bin = skipped; bin < bins; bin++) {
        levels[firstPoint + bin - skipped] = levelIn(table, row, row.cells[LEADING_CELLS + bin]);
      }
    }
    return { levels };
  });
  const isShort = (grouped.at(-1)?.length ?? 0) < places.size;
  const capture = {
    ...convertLevels(table.name, sweeps, UNKNOWN_UNIT),
    ...(isShort && { notes: [`The last sweep is cut off at line ${rows.at(-1)?.line}, as when the log is stopped.`] }),
    frequenciesHz,
    sweeps: sweeps.map(({ levels }) => levels),
  };
  return { format, capture: withMissingCounted(table.name, capture) };
}

function tuningOf(table: Table, row: Row): Tuning {
  const levels = row.cells.length - LEADING_CELLS;
  const isLast = row === table.rows.at(-1);
  if (isLast && levels < 1) throw cutOffError(table, 'its last row is incomplete');
  const [lowHz, highHz, stepHz] = [2, 3, 4].map((at) => frequencyIn(table, row, row.cells[at], 1)) as [
    number,
    number,
    number,
  ];
  const bins = Math.round((highHz - lowHz) / stepHz);
  // The step is written to 0.01 Hz, which leaves the count of very fine bins in doubt.
  const doubt = Math.floor((bins * 0.005) / stepHz);
  if (isLast && levels < bins - doubt) throw cutOffError(table, 'its last row is incomplete');
  if (!(stepHz > 0 && bins >= 1 && levels >= Math.max(1, bins - doubt) && levels <= bins + doubt + MAX_SPARE_LEVELS)) {
    throw lineError(
      table,
      row.line,
      `this row's frequencies call for ${bins} levels, and it has ${Math.max(0, levels)}.`,
    );
  }
  return { row, lowHz, highHz, stepHz, bins: Math.min(bins, levels) };
}

function programOf({ row, lowHz, highHz, bins }: Tuning): string {
  if (row.cells.length - LEADING_CELLS > bins) return 'rtl_power-csv';
  // soapy_power can tune in steps of 5 MHz too, but writes its frequencies with a fraction.
  const isWhole = !/[.,]\d$/.test(row.cells[2] ?? '');
  return highHz - lowHz === HACKRF_TUNING_HZ && isWhole ? 'hackrf_sweep-csv' : 'soapy_power-csv';
}

/** A sweep ends when a tuning comes round again. The time moves on within a sweep, and the tunings are in no order. */
function sweepsOf(tunings: Tuning[]): Tuning[][] {
  const sweeps: Tuning[][] = [];
  let seen = new Set<number>();
  for (const tuning of tunings) {
    if (sweeps.length === 0 || seen.has(tuning.lowHz)) {
      sweeps.push([]);
      seen = new Set();
    }
    sweeps.at(-1)?.push(tuning);
    seen.add(tuning.lowHz);
  }
  return sweeps;
}

function axisOf(
  table: Table,
  tunings: Tuning[],
  binShift: number,
  sweeps: number,
): { frequenciesHz: Float64Array; places: Map<number, Place> } {
  const frequenciesHz: number[] = [];
  const places = new Map<number, Place>();
  for (const tuning of tunings.toSorted((a, b) => a.lowHz - b.lowHz)) {
    const { row, lowHz, stepHz, bins } = tuning;
    const earlier = places.get(lowHz)?.tuning;
    if (earlier && (earlier.stepHz !== stepHz || earlier.bins !== bins)) {
      throw lineError(
        table,
        row.line,
        `the bins differ from those of line ${earlier.row.line}. Keep one run in a file.`,
      );
    }
    if (earlier) continue;
    const firstPoint = frequenciesHz.length;
    for (let bin = 0; bin < bins; bin++) {
      const hz = rounded(lowHz + (bin + binShift) * stepHz, 3);
      if (hz > (frequenciesHz.at(-1) ?? -Infinity) + stepHz / 2) frequenciesHz.push(hz);
    }
    places.set(lowHz, { tuning, firstPoint, skipped: bins - (frequenciesHz.length - firstPoint) });
  }
  checkSize(table, frequenciesHz.length, sweeps);
  if (frequenciesHz.length < 2) throw cutOffError(table, 'it has only one point');
  return { frequenciesHz: Float64Array.from(frequenciesHz), places };
}
