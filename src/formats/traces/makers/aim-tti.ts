import type { Row } from '../../table.ts';
import { isPoint } from '../blocks.ts';
import { traceModeNamed } from '../levels.ts';
import { isOn, spanBetween, type TraceFormat } from '../trace-format.ts';

/** The PSA handhelds. */
export const AIM_TTI: TraceFormat = {
  id: 'aim-tti-csv',
  signature: /^Model Type: ?PSA/im,
  opens: /^Points$/,
  // Settings are `Key: value`, and no line announces the points, so one is put in.
  reshape: (table) => {
    const rows = table.rows.map(asCells);
    const first = rows.findIndex(isPoint);
    const opener = { line: rows[first]?.line ?? 1, text: '', cells: ['Points'] };
    return [{ ...table, rows: first < 0 ? rows : rows.toSpliced(first, 0, opener) }];
  },
  describe: ({ settings }) => ({
    columns: [{ at: 1, mode: traceModeNamed(settings.text('Trace Type')) }],
    frequencyUnit: 'MHz',
    unit: /^abs/i.test(settings.text('Prefs Trace CSV') ?? 'Absolute')
      ? /db.*/i.exec(settings.text('Reference Level') ?? '')?.[0]
      : undefined,
    spanHz: spanBetween(settings.hertz('Start Frequency'), settings.hertz('Stop Frequency')),
    rbwHz: settings.hertz('RBW'),
    appliedOffsetDb: isOn(settings.text('Fixed Offset')) ? settings.number('Fixed Offset value') : 0,
    instrument: settings.text('Model Type'),
  }),
};

function asCells(row: Row): Row {
  const [head = '', ...rest] = row.cells;
  const colon = head.indexOf(':');
  if (colon < 0) return row;
  const name = head.slice(0, colon);
  // The offset's value follows its switch, and is shown even when that is off.
  return {
    ...row,
    cells: [name, head.slice(colon + 1).trim(), ...(rest.length > 0 ? [`${name} value`, ...rest] : [])],
  };
}
