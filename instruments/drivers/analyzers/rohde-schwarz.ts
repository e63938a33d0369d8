import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

const CLEAN_SLATE = [
  sure(':INIT:CONT OFF'),
  blind(':ABOR'),
  doubtful(':DISP:TRAC:Y:RLEV:OFFS 0'),
  doubtful(':UNIT:POW DBM'),
  sure(':DISP:TRAC1:MODE WRIT'),
  blind(':SWE:COUN 1'),
  blind(':FREQ:OFFS 0Hz'),
  blind(':FORM ASC'),
];

const FAMILY = {
  make: /rohde|r&s/i,
  maxInputDbm: 20,
  modes: [{ ask: doubtful(':INST'), expect: /^SAN/i, select: ':INST SAN', changeS: 20 }],
  hertzSuffix: true,
  toLocal: '@LOC',
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  preamp: doubtful(':INP:GAIN:STAT'),
  referenceLevel: sure(':DISP:TRAC:Y:RLEV'),
  // Auto peak is never chosen: on some models it doubles the points.
  detector: { ...sure(':DET'), words: { rms: 'RMS', peak: 'POS', sample: 'SAMP' } },
  sweepTime: { ...sure(':SWE:TIME'), kind: 'exact' },
  completion: 'opc',
  trace: { queries: [{ text: ':TRAC:DATA? TRACE1' }], format: 'text' },
} satisfies Partial<AnalyzerDialect>;

/** Bit 1 of the power register is underload, which does no harm. */
const OVERLOAD_BITS = 1 | 4 | 8;

export const RS_FSV: AnalyzerDialect = {
  ...FAMILY,
  id: 'rs-fsv',
  name: 'Rohde & Schwarz FSV, FSVA, FSV3000, FPL1000',
  model: /^(?:FSV|FPL|FSW)/i,
  takesBatches: true,
  sourceOff: blind(':OUTP OFF'),
  cleanSlate: [...CLEAN_SLATE, blind(':SYST:DISP:UPD ON')],
  attenuation: { ...sure(':INP:ATT'), maxDb: 75 },
  variant: ({ model }) => (/^FPL/i.test(model) ? { attenuation: { ...sure(':INP:ATT'), maxDb: 45 } } : {}),
  points: { ...sure(':SWE:POIN'), min: 101, max: 32_001 },
  status: [
    { ask: sure(':STAT:QUES:POW:COND'), overloadBits: OVERLOAD_BITS },
    { ask: doubtful(':STAT:QUES:POW'), overloadBits: OVERLOAD_BITS, latches: true },
  ],
};

export const RS_FPH: AnalyzerDialect = {
  ...FAMILY,
  id: 'rs-fph',
  name: 'Rohde & Schwarz FPC, FPH Spectrum Rider, FSH',
  model: /^(?:FPC|FPH|FSH)/i,
  sourceOff: blind(':SOUR:TG OFF'),
  cleanSlate: CLEAN_SLATE,
  attenuation: { ...sure(':INP:ATT'), maxDb: 40 },
  points: { fixed: [711, 631, 1183] },
  variant({ model }) {
    if (/^FPC/i.test(model)) return { points: { fixed: [1183, 631, 711] } };
    return /^FSH/i.test(model) ? { points: { fixed: [631, 711, 1183] } } : {};
  },
};
