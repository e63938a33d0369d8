import { type AnalyzerDialect, blind, checked, doubtful, sure } from '../dialect.ts';

const CLEAN_SLATE = [sure(':INIT:CONT OFF'), sure(':UNIT:POW DBM'), blind(':SWE:COUN 1'), blind(':FORM:TRAC:DATA ASC')];

const FAMILY = {
  make: /rigol/i,
  maxInputDbm: 20,
  sourceOff: blind(':OUTP:STAT OFF'),
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  attenuation: { ...sure(':POW:RF:ATT'), maxDb: 30 },
  // On the RSA, AVER would average voltage.
  detector: { ...sure(':DET'), words: { rms: 'RMS', peak: 'POS', sample: 'SAMP' } },
  sweepTime: { ...sure(':SWE:TIME'), kind: 'exact' },
  completion: 'opc',
  trace: { query: ':TRAC:DATA? TRACE1', format: 'text' },
} satisfies Partial<AnalyzerDialect>;

const DSA_CLEAN_SLATE = [...CLEAN_SLATE, sure(':TRAC1:MODE WRIT'), checked(':DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 0')];

/** One unanswered query hangs its raw socket until it is switched off, so nothing here is `doubtful`. */
export const RIGOL_DSA: AnalyzerDialect = {
  ...FAMILY,
  id: 'rigol-dsa',
  name: 'Rigol DSA800',
  model: /^DSA/i,
  // The DSA815 does not know the points command, and the others may have been left at any count.
  variant: ({ model }) => (/^DSA815/i.test(model) ? {} : { cleanSlate: [...DSA_CLEAN_SLATE, blind(':SWE:POIN 601')] }),
  modes: [],
  cleanSlate: DSA_CLEAN_SLATE,
  preamp: blind(':POW:RF:GAIN:STAT'),
  referenceLevel: sure(':DISP:WIN:TRAC:Y:SCAL:RLEV'),
  points: { fixed: [601] },
  longestSweepS: 120,
};

export const RIGOL_RSA: AnalyzerDialect = {
  ...FAMILY,
  id: 'rigol-rsa',
  name: 'Rigol RSA3000, RSA5000',
  model: /^RSA/i,
  modes: [{ ask: sure(':INST:SEL'), expect: /^(?:SA|1)$/i, select: ':INST:SEL SA', changeS: 20 }],
  cleanSlate: [
    ...CLEAN_SLATE,
    sure(':TRAC1:TYPE WRIT'),
    // It is not known whether it shortens "window" as the DSA does, so both are sent.
    blind(':DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 0'),
    doubtful(':DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 0'),
  ],
  preamp: doubtful(':POW:RF:GAIN:STAT'),
  referenceLevel: doubtful(':DISP:WIND:TRAC:Y:SCAL:RLEV'),
  points: { ...sure(':SWE:POIN'), min: 101, max: 10_001 },
};
