import { isPoint } from '../blocks.ts';
import { detectorNamed, traceModeNamed } from '../levels.ts';
import { isOn, levelColumns, spanBetween, type TraceFormat } from '../trace-format.ts';

/** A Gaussian filter that is 1 wide at -6 dB is this wide at -3 dB. */
const HALF_POWER_OF_6_DB = Math.SQRT1_2;
const GAUSSIAN_NOISE_BANDWIDTH = 1.064;

export const X_SERIES: TraceFormat = {
  id: 'keysight-xseries-csv',
  signature: /^(?:All)?Traces?\n.*\n.*,[NEM]\d{4}/im,
  opens: /^DATA$/i,
  reshape: (table) => {
    const named = table.rows.findIndex((row) => /^(?:All)?Traces?$/i.test(row.cells[0] ?? '')) + 2;
    // The model has no name before it, only the number of the firmware.
    const rows = table.rows.map((row, at) =>
      at === named ? { ...row, cells: ['Model', ...row.cells.slice(1)] } : row,
    );
    return [{ ...table, rows }];
  },
  describe: ({ settings, first }) => {
    const rbwHz = settings.hertz('RBW');
    const at6Db = rbwHz !== undefined && /^6/.test(settings.text('RBW Filter BW') ?? '');
    return {
      columns: levelColumns(first).map((at) => ({
        at,
        mode: traceModeNamed(settings.cells('Trace Type')[at - 1]),
        detector: detectorNamed(settings.cells('Detector')[at - 1]),
      })),
      frequencyUnit: settings.text('X Axis Units'),
      unit: settings.text('Y Axis Units'),
      points: settings.number('Number of Points'),
      response: isOn(settings.text('Normalize')),
      rbwHz,
      noiseBandwidthHz: at6Db ? rbwHz * HALF_POWER_OF_6_DB * GAUSSIAN_NOISE_BANDWIDTH : undefined,
      vbwHz: settings.hertz('VBW'),
      attenuationDb: settings.number('Attenuation'),
      preamp: isOn(settings.text('PreAmp State')),
      appliedOffsetDb: (settings.number('Ref Level Offset') ?? 0) - (settings.number('External Gain') ?? 0),
      instrument: settings.text('Model'),
    };
  },
};

export const FIELDFOX: TraceFormat = {
  id: 'fieldfox-csv',
  signature: /^! ?FILETYPE CSV/im,
  opens: /^BEGIN$/i,
  closes: /^END$/i,
  endsWith: /^END$/i,
  reshape: (table) => {
    const rows = table.rows.map((row) => {
      const [, name, value] = /^! ?(DATA UNIT|FREQ UNIT|DATA|MODEL) (.*)/i.exec(row.cells[0] ?? '') ?? [];
      return name && value ? { ...row, cells: [name, value.trim(), ...row.cells.slice(1)] } : row;
    });
    return [{ ...table, rows }];
  },
  describe: ({ settings }) => {
    const [axis = '', ...titles] = settings.cells('DATA');
    const unit = settings.text('DATA UNIT');
    return {
      columns: titles
        .map((title, index) => ({ title, at: index + 1 }))
        .filter(({ title }) => !/blank/i.test(title))
        .map(({ title, at }) => ({ at, title, mode: traceModeNamed(title) })),
      frequencyUnit: /^freq/i.test(axis) ? settings.text('FREQ UNIT') : axis,
      unit,
      instrument: settings.text('MODEL'),
      refusal: /^deg/i.test(unit ?? '') ? 'this trace is a phase in degrees, not a level' : undefined,
    };
  },
};

export const N9340: TraceFormat = {
  id: 'keysight-n9340-csv',
  signature: /^File:.*\nSystem Parameter/im,
  opens: /^(?:Frequency|Time) ?\(/i,
  reshape: (table) => {
    const rows = table.rows.map((row) => {
      const unit = /^Trace Data: ?\(Unit:(.*)\)/i.exec(row.cells[0] ?? '')?.[1];
      return unit ? { ...row, cells: ['Unit', unit] } : row;
    });
    return [{ ...table, rows }];
  },
  describe: ({ settings, opener }) => ({
    columns: levelColumns(opener.cells)
      .filter((at) => /^trace(?!.*blank)/i.test(opener.cells[at] ?? ''))
      .map((at) => ({ at, mode: traceModeNamed(opener.cells[at]) })),
    frequencyUnit: opener.cells[0],
    unit: isOn(settings.text('PSD Mode')) ? 'dBm/Hz' : settings.text('Unit'),
    spanHz: spanBetween(settings.hertz('Start Freq'), settings.hertz('Stop Freq')),
    rbwHz: settings.hertz('RBW'),
    vbwHz: settings.hertz('VBW'),
    attenuationDb: settings.number('Attenuation'),
    preamp: isOn(settings.text('Preamp')),
    appliedOffsetDb: settings.number('Ref Offset'),
    instrument: 'N9340',
  }),
};

export const ESA: TraceFormat = {
  id: 'keysight-esa-csv',
  signature: /^Title:.*\nModel:/im,
  opens: /^,Trace ?\d/i,
  reshape: (table) => {
    const units = table.rows.findIndex((row) => /^Trace ?\d/i.test(row.cells[1] ?? '') && row.cells[0] === '') + 1;
    const rows = table.rows.map((row, at) =>
      at === units && at > 0 && !isPoint(row) ? { ...row, cells: ['Column units', ...row.cells] } : row,
    );
    return [{ ...table, rows }];
  },
  describe: ({ settings, opener }) => ({
    columns: levelColumns(opener.cells).map((at) => ({ at })),
    frequencyUnit: settings.text('Column units'),
    unit: settings.cells('Column units')[1] ?? settings.cells('Reference Level')[1],
    points: settings.number('Num Points'),
    rbwHz: settings.hertz('Resolution Bandwidth'),
    vbwHz: settings.hertz('Video Bandwidth'),
    instrument: settings.text('Model'),
  }),
};
