import { detectorNamed, traceModeNamed } from '../levels.ts';
import type { TraceFormat } from '../trace-format.ts';

/** RSA analyzers and SignalVu. */
export const TEKTRONIX: TraceFormat = {
  id: 'tektronix-rsa-csv',
  signature: /^\[Global Parameters\]/im,
  opens: /^\[Trace\],/i,
  // The line after [Trace] holds the trace's name and unit, so the two become one.
  reshape: (table) => {
    const rows = table.rows.map((row, at) =>
      row.cells[0] === '[Trace]' ? { ...row, cells: ['[Trace]', ...(table.rows[at + 1]?.cells ?? [''])] } : row,
    );
    return [{ ...table, rows }];
  },
  ownSettings: (opener) => opener.cells[1] ?? '',
  describe: ({ settings, opener }) => {
    const [, startUnit] = settings.cells('XStart');
    const mode = traceModeNamed(settings.text('Function', 'Trace Processing Function'));
    const detector = detectorNamed(settings.text('Detection', 'Detector Type'));
    // The Spectrum view, which states XStart, puts the level first. The EMC view puts it second.
    return {
      columns: [{ at: startUnit ? 0 : 1, mode, detector }],
      frequencyColumn: startUnit ? 1 : 0,
      frequencyUnit: startUnit ?? settings.text('XUnits'),
      unit: opener.cells[3],
      points: settings.number('NumberPoints'),
      // A scan of several ranges lists an RBW for each, and the widest decides what the data can show.
      rbwHz: settings.hertz('Resolution Bandwidth') ?? widest(settings.cells('RBW')),
      noiseBandwidthHz: settings.hertz('Marker Power ENBW') || undefined,
      attenuationDb: settings.number('RF Attenuation'),
    };
  },
};

function widest(cells: string[]): number {
  return cells.reduce((widestHz, cell) => Math.max(widestHz, Number(cell) || 0), 0);
}
