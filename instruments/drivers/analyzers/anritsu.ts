import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

/** Thousandths of a dBm do not depend on the unit on the screen, and are always little-endian. */
const FAMILY = {
  make: /anritsu/i,
  maxInputDbm: 13,
  preamp: sure(':POW:RF:GAIN:STAT'),
  attenuation: { ...sure(':POW:RF:ATT'), maxDb: 65 },
  completion: 'status',
  trace: { queries: [{ text: ':TRAC:DATA? 1' }], format: 'int32le' },
} satisfies Partial<AnalyzerDialect>;

/** `*RST` would wipe its network settings and restart it. It may know neither `*OPC?` nor an error queue. */
export const ANRITSU_MASTER: AnalyzerDialect = {
  ...FAMILY,
  id: 'anritsu-master',
  name: 'Anritsu LMR Master, Spectrum Master',
  model: /^(?:S412|S3[36]2|MS27[12]\d[A-Z]|MS203\d|MT82)/i,
  modes: [{ ask: sure(':INST:SEL'), expect: /^SPA$/i, select: ':INST:SEL "SPA"', changeS: 120 }],
  sourceOff: blind(':INIT:TGEN OFF'),
  cleanSlate: [
    sure(':INIT:CONT OFF'),
    sure(':DISP:WIND:TRAC:Y:RLEV:OFFS 0'),
    sure(':UNIT:POW DBM'),
    // The older firmware's way to end a hold, and then the newer one's.
    blind(':AVER:TYPE NONE'),
    doubtful(':TRAC1:OPER NORM'),
    blind(':FORM INT,32'),
  ],
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  referenceLevel: sure(':DISP:WIND:TRAC:Y:RLEV'),
  detector: { ...sure(':DET'), words: { rms: 'RMS', peak: 'POS', sample: 'SAMP' } },
  points: { fixed: [551] },
  sweepTime: { ...blind(':SWE:TIME'), kind: 'minimum' },
};

export const ANRITSU_FIELD_MASTER: AnalyzerDialect = {
  ...FAMILY,
  id: 'anritsu-field-master',
  name: 'Anritsu Field Master',
  model: /^(?:MS20[789]\d|MS2710\d)/i,
  modes: [{ ask: sure(':MODE'), expect: /^SPEC/i, select: ':MODE SPEC', changeS: 60 }],
  cleanSlate: [
    sure(':INIT:CONT OFF'),
    blind(':ABOR'),
    doubtful(':DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 0'),
    doubtful(':UNIT:POW DBM'),
    blind(':FREQ:OFFS 0'),
    sure(':TRAC1:TYPE NORM'),
    blind(':FORM INT,32'),
  ],
  rbw: sure(':BWID'),
  vbw: sure(':BWID:VID'),
  referenceLevel: doubtful(':DISP:WIND:TRAC:Y:SCAL:RLEV'),
  detector: { ...doubtful(':TRAC1:DET'), words: { rms: 'RMS', peak: 'POS', sample: 'RMS' } },
  points: { ...sure(':DISP:POIN'), min: 101, max: 10_001 },
};
