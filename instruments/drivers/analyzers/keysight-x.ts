import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

export const KEYSIGHT_X: AnalyzerDialect = {
  id: 'keysight-x',
  name: 'Keysight X-Series (CXA, EXA, MXA, PXA)',
  make: /keysight|agilent/i,
  model: /^N90[0-4]\d/i,
  takesBatches: true,
  maxInputDbm: 20,
  modes: [
    { ask: sure(':INST:SEL'), expect: /^SA$/i, select: ':INST:SEL SA', changeS: 30 },
    { ask: sure(':CONF'), expect: /^SAN/i, select: ':CONF:SAN', changeS: 10 },
  ],
  sourceOff: blind(':OUTP OFF'),
  cleanSlate: [
    sure(':INIT:CONT OFF'),
    blind(':ABOR'),
    sure(':DISP:WIND:TRAC:Y:RLEV:OFFS 0'),
    // External gain is a second offset, and a preset does not clear it.
    doubtful(':CORR:SA:GAIN 0'),
    doubtful(':UNIT:POW DBM'),
    sure(':TRAC1:TYPE WRIT'),
    // A hold trace in any other slot would make each start run 100 sweeps.
    blind(':AVER:COUN 1'),
    blind(':CORR:CSET:ALL OFF'),
    blind(':FREQ:OFFS 0'),
    blind(':TRIG:SOUR IMM'),
    blind(':FORM REAL,32'),
    // In the other byte order, half of the points would still pass for levels.
    sure(':FORM:BORD SWAP'),
  ],
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  preamp: doubtful(':POW:GAIN:STAT'),
  attenuation: { ...sure(':POW:ATT'), maxDb: 70 },
  referenceLevel: doubtful(':DISP:WIND:TRAC:Y:RLEV'),
  detector: { ...sure(':DET:TRAC1'), words: { rms: 'AVER', peak: 'POS', sample: 'SAMP' } },
  powerAverage: sure(':AVER:TYPE RMS'),
  points: { ...sure(':SWE:POIN'), min: 101, max: 20_001 },
  sweepTime: { ...sure(':SWE:TIME'), kind: 'exact' },
  completion: 'opc',
  aligning: sure(':STAT:OPER:COND'),
  trace: {
    queries: [{ text: ':TRAC:DATA? TRACE1' }, { text: ':FETC:SAN1?', withFrequencies: true }],
    format: 'real32le',
  },
  status: [
    { ask: sure(':STAT:QUES:INT:COND'), overloadBits: 16 | 32, spoiledBits: 8 | 4096 },
    { ask: doubtful(':STAT:QUES:INT'), overloadBits: 16 | 32, latches: true },
    { ask: sure(':STAT:QUES:POW:COND'), overloadBits: 64 },
  ],
};
