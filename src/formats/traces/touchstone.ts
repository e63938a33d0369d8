import { BdacheckError } from '../../errors.ts';
import { toDb } from '../../spectrum/units.ts';
import { hertzPerUnit } from '../numbers.ts';
import { lineError, numberIn, type Row, readTable, type Table } from '../table.ts';
import { isPoint } from './blocks.ts';
import { convertLevels, withMissingCounted } from './levels.ts';
import type { OpenedCapture } from './plain-table.ts';
import { ascending, checkLastRow, readPoints } from './points.ts';
import { reflectionError } from './transmission.ts';

const OPTION = /^(?:[kmg]?hz|[syzgh]|db|ma|ri|r|[\d.,]+)$/i;
const ONE_PORT_CELLS = 3;
const TWO_PORT_CELLS = 9;
const NOISE_CELLS = 5;

export function isTouchstone(text: string, name: string): boolean {
  const first = /^[ \t]*([^!\s][^!\n]*)/m.exec(text)?.[1]?.trim() ?? '';
  const options = first.slice(1).trim().split(/\s+/, 12);
  const isOptionLine = first.startsWith('#') && options.length > 1 && options.every((word) => OPTION.test(word));
  // Every option has a default, so a file may leave the line out. Only its name tells then.
  return (
    isOptionLine ||
    /^\[version\]/i.test(first) ||
    (/\.s[12]p$/i.test(name) && /^[#\d.+]/.test(first) && !/[,;:]/.test(first))
  );
}

/** S21 of a two-port file, or S11 of a one-port file, in dB. */
export function readTouchstone(text: string, name: string, transmission: boolean): OpenedCapture {
  const table = readTable(text.replace(/!.*/g, ''), name, ' ');
  const keyword = (key: string): string | undefined =>
    table.rows
      .find((row) => row.text.trim().toLowerCase().startsWith(`[${key}]`))
      ?.text.split(']')[1]
      ?.trim();
  const options = table.rows.find((row) => row.text.trim().startsWith('#'))?.text.toLowerCase() ?? '';
  const words = options.split(/[#\s]+/);
  if (words.some((word) => /^[yzgh]$/.test(word))) {
    throw new BdacheckError('format', `${name} holds other parameters than S. Export it with S-parameters.`);
  }

  const ports = keyword('number of ports') ?? /\.s(\d+)p$/i.exec(name)?.[1];
  if (Number(ports) > 2)
    throw new BdacheckError('format', `${name} has ${ports} ports. Export the two of the gain as .s2p.`);

  const rows = networkRows(table);
  const isTwoPort = rows[0]?.cells.length === TWO_PORT_CELLS;
  const at = !isTwoPort ? 1 : keyword('two-port data order') === '12_21' ? 5 : 3;
  const declared = keyword('number of frequencies');
  const layout = {
    frequencyColumn: 0,
    levelColumns: [at, at + 1],
    hertzPer: hertzPerUnit(options) ?? 1e9,
    declaredPoints: declared === undefined ? undefined : numberIn(table, declared),
  };
  const { frequenciesHz, columns } = ascending(table, rows, readPoints(table, rows, layout));
  if (transmission && !isTwoPort) throw reflectionError(name);

  const [first, second] = columns as [Float64Array, Float64Array];
  const levels = words.includes('db')
    ? first
    : first.map((value, point) => toDb(value ** 2 + (words.includes('ri') ? (second[point] as number) ** 2 : 0)));
  const capture = {
    ...convertLevels(name, [{ levels }], 'dB'),
    response: true,
    ...(!isTwoPort && { reflection: true }),
    frequenciesHz,
    sweeps: [levels],
  };
  return { format: isTwoPort ? 'touchstone-s2p' : 'touchstone-s1p', capture: withMissingCounted(name, capture) };
}

/** The rows of S-parameters, without the noise parameters that may follow them from a low frequency again. */
function networkRows(table: Table): Row[] {
  const start = table.rows.findIndex((row) => /^\s*\[network data\]/i.test(row.text)) + 1;
  const all = table.rows.slice(start).filter((row) => !/^[#[]/.test(row.cells[0] ?? ''));
  const frequency = (row: Row | undefined): number => numberIn(table, row?.cells[0]) ?? Number.NaN;
  const noise = all.findIndex(
    (row, at) => row.cells.length === NOISE_CELLS && frequency(row) <= frequency(all[at - 1]),
  );
  const rows = noise < 0 ? all : all.slice(0, noise);
  const width = rows[0]?.cells.length === ONE_PORT_CELLS ? ONE_PORT_CELLS : TWO_PORT_CELLS;
  checkLastRow(table, rows, width);
  const odd = rows.find((row) => row.cells.length !== width || !isPoint(row));
  if (odd) {
    throw lineError(
      table,
      odd.line,
      `this row lacks its ${width} numbers: the file is cut off, or has more than two ports.`,
    );
  }
  return rows;
}
