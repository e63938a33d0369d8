import type { Capture } from '../../spectrum/capture.ts';
import { lineError, type Table } from '../table.ts';
import { isPoint, spelled } from './blocks.ts';
import { convertLevels, withMissingCounted } from './levels.ts';
import { ascending, checkLastRow, checkSize, cutOffError, frequencyIn, levelIn } from './points.ts';

/** Sweep, date, time and milliseconds. */
const LEADING_CELLS = 4;

export const RF_EXPLORER_SIGNATURE = /^RF Explorer CSV data file/im;

/** RF Explorer's file of many sweeps: the frequencies in MHz across the heading, and a sweep in each row. */
export function readRfExplorer(table: Table): Capture {
  const at = table.rows.findIndex((row) => row.cells[0]?.toLowerCase() === 'sweep');
  const heading = table.rows[at];
  const rows = table.rows.slice(at + 1);
  const unheaded = heading ? undefined : table.rows.find(isPoint);
  if (unheaded)
    throw lineError(table, unheaded.line, 'no heading gives the frequencies. Export it with a newer client.');
  if (!heading || rows.length === 0) throw cutOffError(table, 'it has no sweeps');
  const top = table.rows.slice(0, at).map(spelled).join('\n');
  const stated = (name: string): number => Number(new RegExp(`^${name}: *(\\d+)`, 'im').exec(top)?.[1] ?? 0);
  const [sweepCount, pointCount] = [stated('Total data entries'), stated('Data points per entry')];
  if (rows.length < sweepCount) throw cutOffError(table, `it has ${rows.length} of its ${sweepCount} sweeps`);
  if (heading.cells.length - LEADING_CELLS < Math.max(2, pointCount)) {
    throw lineError(table, heading.line, 'the heading lacks some of its frequencies.');
  }
  checkSize(table, heading.cells.length - LEADING_CELLS, rows.length);
  checkLastRow(table, rows, heading.cells.length);

  const frequenciesHz = Float64Array.from(heading.cells.slice(LEADING_CELLS), (cell) =>
    frequencyIn(table, heading, cell, 1e6),
  );
  const sweeps = rows.map((row) => {
    if (row.cells.length !== heading.cells.length) {
      throw lineError(
        table,
        row.line,
        `this sweep is cut off or damaged: it lacks its ${frequenciesHz.length} levels.`,
      );
    }
    return { levels: Float64Array.from(row.cells.slice(LEADING_CELLS), (cell) => levelIn(table, row, cell)) };
  });
  const settings = convertLevels(table.name, sweeps, 'dBm');
  const points = ascending(
    table,
    heading.cells.map(() => heading),
    { frequenciesHz, columns: sweeps.map(({ levels }) => levels) },
  );
  const capture = {
    ...settings,
    instrument: 'RF Explorer',
    frequenciesHz: points.frequenciesHz,
    sweeps: points.columns,
  };
  return withMissingCounted(table.name, capture);
}
