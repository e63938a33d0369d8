import { toHertz } from '../../numbers.ts';
import type { Row } from '../../table.ts';
import { isOn, type TraceFormat } from '../trace-format.ts';

/** Spectrum Master .spa and CSV. Its detector and trace mode are codes that no source explains, so they stay unknown. */
export const ANRITSU: TraceFormat = {
  id: 'anritsu-spa',
  signature: /^<ANRITSU>|^# Begin TRACE . Setup/im,
  opens: /^# Begin TRACE . Data/i,
  closes: /^# Data Done/i,
  endsWith: /^<APP_\w*END>$|Done$/i,
  reshape: (table) => [{ ...table, rows: table.rows.map(asCells) }],
  ownSettings: (opener) => (opener.cells[0] ?? '').replace(/Data/i, 'Setup'),
  describe: ({ settings, first }) => {
    const megahertz = (name: string): number | undefined => {
      const value = settings.number(name);
      return value && toHertz(value, 1e6);
    };
    const offsetDb = settings.number('REF_LEVEL_OFFSET');
    return {
      columns: [{ at: 0 }],
      frequencyColumn: 1,
      frequencyUnit: first[2] ?? 'MHz',
      unit: settings.number('UNITS') === 0 ? 'dBm' : undefined,
      points: /^# Data Done/i.test(first[0] ?? '') ? 0 : settings.number('UI_DATA_POINTS'),
      response: isOn(settings.text('TG_S21_NORMALIZE_ON_OFF')),
      rbwHz: megahertz('RBW'),
      vbwHz: megahertz('VBW'),
      attenuationDb: settings.number('INPUT_ATTEN'),
      preamp: isOn(settings.text('PREAMP_SET')),
      instrument: settings.text('MODEL'),
      // Counting an offset twice errs towards a fail; leaving it out could pass an emission.
      notes: offsetDb
        ? [`The analyzer had an offset of ${offsetDb} dB set. Check on its screen whether the levels include it.`]
        : [],
    };
  },
};

/** `RBW=0.003` becomes two cells, and a point loses its number: `P_0=-75.6 , 851.0 MHz` is a level and a frequency. */
function asCells(row: Row): Row {
  const [head = '', ...rest] = row.cells;
  const equals = head.indexOf('=');
  const cells = equals < 0 ? row.cells : [head.slice(0, equals), head.slice(equals + 1).trim(), ...rest];
  return { ...row, cells: /^P_\d+$/.test(cells[0] ?? '') && cells.length > 1 ? cells.slice(1) : cells };
}
