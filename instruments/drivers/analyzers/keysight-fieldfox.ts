import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

/** Its network and cable modes transmit, and a preset can select them, so it is never preset. */
export const KEYSIGHT_FIELDFOX: AnalyzerDialect = {
  id: 'keysight-fieldfox',
  name: 'Keysight FieldFox',
  make: /keysight|agilent/i,
  model: /^N99\d\d/i,
  maxInputDbm: 20,
  modes: [{ ask: sure(':INST:SEL'), expect: /^SA$/, select: ':INST:SEL "SA"', changeS: 30 }],
  sourceOff: doubtful(':SOUR:ENAB OFF'),
  cleanSlate: [
    sure(':INIT:CONT OFF'),
    sure(':POW:EXTG 0'),
    blind(':AMPL:SCAL LOG'),
    sure(':AMPL:UNIT DBM'),
    sure(':TRAC1:TYPE CLRW'),
    // Reports of its byte order differ, so the trace comes as text.
    blind(':FORM ASC,0'),
  ],
  rbw: sure(':BAND:RES'),
  vbw: sure(':BAND:VID'),
  preamp: doubtful(':POW:GAIN:STAT'),
  attenuation: { ...sure(':POW:ATT'), maxDb: 30 },
  referenceLevel: sure(':DISP:WIND:TRAC1:Y:RLEV'),
  detector: { ...sure(':DET:FUNC'), words: { rms: 'AVER', peak: 'POS', sample: 'SAMP' } },
  powerAverage: sure(':AVER:TYPE POW'),
  points: { ...sure(':SWE:POIN'), min: 101, max: 10_001 },
  sweepTime: { ...doubtful(':SWE:MTIM'), kind: 'last' },
  completion: 'opc',
  trace: { queries: [{ text: ':TRAC1:DATA?' }], format: 'text' },
  toLocal: ':INST:GTL',
  source: {
    minLevelDbm: -45,
    maxLevelDbm: 0,
    cleanSlate: [sure(':SOUR:MODE CW')],
    frequency: ':SOUR:FREQ:CW',
    level: ':SOUR:POW',
    output: ':SOUR:ENAB',
  },
};
