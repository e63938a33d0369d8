import { type AnalyzerDialect, blind, checked, sure } from '../dialect.ts';

const CLEAN_SLATE = [
  sure(':INIT:CONT OFF'),
  checked(':DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 0'),
  sure(':UNIT:POW DBM'),
  sure(':TRAC1:MODE WRIT'),
  blind(':SWE:COUN 1'),
  blind(':FREQ:OFFS 0'),
  blind(':CORR:CSET:ALL OFF'),
  blind(':FORM:TRAC:DATA ASC'),
];

/** A logarithmic axis would put every point but the ends at another frequency. */
const DSA_CLEAN_SLATE = [...CLEAN_SLATE, blind(':DISP:WIN:TRAC:X:SCAL:SPAC LIN')];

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
  variant: ({ model }) => (/^DSA815/i.test(model) ? {} : { cleanSlate: [...DSA_CLEAN_SLATE, blind(':SWE:POIN 601')] }),
  cleanSlate: DSA_CLEAN_SLATE,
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
