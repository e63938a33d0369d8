import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

/** The commonest spelling of each command. It presets nothing, selects no mode, and trusts `*OPC?` only with the time. */
export const GENERIC: AnalyzerDialect = {
  id: 'generic',
  name: 'Any other SCPI analyzer',
  make: /(?:)/,
  model: /(?:)/,
  maxInputDbm: 10,
  modes: [],
  sourceOff: blind(':OUTP OFF'),
  cleanSlate: [
    sure(':INIT:CONT OFF'),
    doubtful(':DISP:WIND:TRAC:Y:RLEV:OFFS 0'),
    doubtful(':UNIT:POW DBM'),
    blind(':TRAC1:TYPE WRIT'),
    blind(':DISP:TRAC1:MODE WRIT'),
    doubtful(':TRAC1:MODE WRIT'),
    blind(':FREQ:OFFS 0'),
    blind(':FORM ASC'),
  ],
  rbw: sure(':BAND:RES'),
  vbw: doubtful(':BAND:VID'),
  preamp: blind(':POW:GAIN:STAT'),
  attenuation: { ...doubtful(':POW:ATT'), maxDb: 50 },
  referenceLevel: doubtful(':DISP:WIND:TRAC:Y:RLEV'),
  // Makers disagree on what their averaging detectors do, and every analyzer can sample.
  detector: { ...doubtful(':DET'), words: { rms: 'SAMP', peak: 'POS', sample: 'SAMP' } },
  points: { ...doubtful(':SWE:POIN'), min: 101, max: 1001 },
  sweepTime: { ...doubtful(':SWE:TIME'), kind: 'exact' },
  completion: 'opc-and-time',
  trace: {
    queries: [{ text: ':TRAC:DATA? TRACE1' }, { text: ':TRAC:DATA? 1' }, { text: ':TRAC:DATA?' }],
    format: 'text',
  },
};
