import type { Row, Table } from '../../table.ts';
import { isPoint } from '../blocks.ts';
import { detectorNamed, traceModeNamed } from '../levels.ts';
import { isOn, type TraceFormat } from '../trace-format.ts';

/** Frequency, level, and the auto-peak detector's minimum. A list of peaks has more. */
const MOST_CELLS_OF_POINT = 3;

export const RS_DAT: TraceFormat = {
  id: 'rs-ascii-dat',
  // The export can be set to leave out the instrument's settings, and then has only its units to show.
  signature: /^(?:% ?,?)?Type[, ].*\n(?:% ?,?)?Version[, ]|^x-Unit,.*\ny-Unit,/im,
  opens: /^Values,/i,
  spectrogram: /^Frames,(?!1$)/i,
  reshape: (table) => [table.separator === ';' ? table : { ...table, rows: table.rows.map(unedited) }],
  describe: ({ settings, first }) => {
    const mode = traceModeNamed(settings.text('Trace Mode'));
    const detector = detectorNamed(settings.text('Detector'));
    return {
      // The auto-peak detector adds each point's minimum as a third column. It is the same trace, and the maximum counts.
      columns: first.length > 0 ? [{ at: 1, mode, detector }] : [],
      frequencyUnit: settings.text('x-Unit'),
      unit: settings.text('y-Unit'),
      points: settings.number('Values'),
      rbwHz: settings.hertz('RBW'),
      vbwHz: settings.hertz('VBW'),
      attenuationDb: settings.number('Rf Att'),
      preamp: isOn(settings.text('Preamplifier')),
      appliedOffsetDb: settings.number('Level Offset'),
      instrument: settings.text('Type'),
      refusal:
        (settings.text('SubSweep', 'Signal Frequency') && 'this is a phase-noise plot, not a spectrum') ??
        (first.length > MOST_CELLS_OF_POINT ? 'this is a table of results, not a trace' : undefined),
    };
  },
};

/** People put % before the settings and spaces for the semicolons, to suit other programs. */
function unedited(row: Row): Row {
  if (!row.text.startsWith('%')) return row;
  const words = row.text
    .slice(1, 200)
    .trim()
    .split(/[\s;]+/);
  const inName = /^(?:Trace|Level|Rf|Signal)$/.test(words[0] ?? '') ? 2 : 1;
  return { ...row, cells: [words.slice(0, inName).join(' '), ...words.slice(inName)] };
}

/** FSH, FPC and FPH. */
export const RS_HANDHELD: TraceFormat = {
  id: 'rs-handheld-csv',
  signature: /^Name,.*\nDate,.*\nTime,/im,
  opens: /^(?:Freq|Time|Dist)[^,]*\[[^,]*\],[^,]*\[/i,
  spectrogram: /^Timestamp \(Relative\),/i,
  reshape: sideBySide,
  describe: ({ settings, opener }) => ({
    // A third column is the auto-peak minimum, or a phase.
    columns: [
      {
        at: 1,
        mode: traceModeNamed(settings.text('Trace Mode')),
        detector: detectorNamed(settings.text('Trace Detector')),
        title: settings.text('Meas Mode'),
      },
    ],
    frequencyUnit: inBrackets(opener.cells[0]),
    unit: inBrackets(opener.cells[1]),
    ohms: settings.text('RF Input')?.startsWith('75') ? 75 : undefined,
    spanHz: settings.hertz('Span'),
    rbwHz: settings.hertz('RBW'),
    vbwHz: settings.hertz('VBW'),
    attenuationDb: settings.number('RF Attenuator'),
    preamp: isOn(settings.text('Preamplifier')),
    appliedOffsetDb: settings.number('Ref Offset'),
    instrument: settings.text('Instrument'),
  }),
};

function inBrackets(title: string | undefined): string | undefined {
  return /\[([^[\]]*)\]/.exec(title ?? '')?.[1];
}

/** Several traces lie side by side, each under its own `Name` with its own settings and frequencies. */
function sideBySide(table: Table): Table[] {
  const top = table.rows.find((row) => row.cells[0]?.toLowerCase() === 'name')?.cells ?? [];
  const starts = top.flatMap((cell, at) => (cell.toLowerCase() === 'name' ? [at] : [])).slice(0, 16);
  return starts.map((start, index) => {
    const rows = table.rows.map((row) => ({ ...row, cells: row.cells.slice(start, starts[index + 1]) }));
    const filled = rows.filter((row) => row.cells.some((cell) => cell !== ''));
    return { ...table, rows: filled.map((row) => (isPoint(row) ? { ...row, cells: row.cells.slice(0, 2) } : row)) };
  });
}
