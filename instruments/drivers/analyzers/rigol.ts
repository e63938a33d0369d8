import { type AnalyzerDialect, blind, checked, sure } from '../dialect.ts';

const CLEAN_SLATE = [
  sure(':INIT:CONT OFF'),
  checked(':DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 0'),
  sure(':UNIT:POW DBM'),
  sure(':TRAC1:MODE WRIT'),
  blind(':SWE:COUN 1'),
  blind(':FORM:TRAC:DATA ASC'),
];

/** One unanswered query hangs a DSA's raw socket until it is switched off, so nothing here is `doubtful`. */
const FAMILY = {
  make: /rigol/i,
  maxInputDbm: 20,
  sourceOff: blind(':OUTP:STAT OFF'),
  cleanSlate: CLEAN_SLATE,
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  preamp: blind(':POW:RF:GAIN:STAT'),
  attenuation: { ...sure(':POW:RF:ATT'), maxDb: 30 },
  referenceLevel: sure(':DISP:WIN:TRAC:Y:SCAL:RLEV'),
  // On the RSA, AVER would average voltage.
  detector: { ...sure(':DET'), words: { rms: 'RMS', peak: 'POS', sample: 'SAMP' } },
  sweepTime: { ...sure(':SWE:TIME'), kind: 'exact' },
  completion: 'opc',
  trace: { queries: [{ text: ':TRAC:DATA? TRACE1' }], format: 'text' },
} satisfies Partial<AnalyzerDialect>;

export const RIGOL_DSA: AnalyzerDialect = {
  ...FAMILY,
  id: 'rigol-dsa',
  name: 'Rigol DSA800',
  model: /^DSA/i,
  // The DSA815 does not know the points command, and the others may have been left at any count.
  variant: ({ model }) => (/^DSA815/i.test(model) ? {} : { cleanSlate: [...CLEAN_SLATE, blind(':SWE:POIN 601')] }),
  modes: [],
  points: { fixed: [601] },
  longestSweepS: 120,
  toLocal: ':SYST:COMM:BRMT OFF',
};

export const RIGOL_RSA: AnalyzerDialect = {
  ...FAMILY,
  id: 'rigol-rsa',
  name: 'Rigol RSA3000, RSA5000',
  model: /^RSA/i,
  modes: [{ ask: sure(':INST:SEL'), expect: /^(?:SA|1)$/i, select: ':INST:SEL SA', changeS: 20 }],
  points: { ...sure(':SWE:POIN'), min: 101, max: 10_001 },
};
