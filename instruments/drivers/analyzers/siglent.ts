import { type AnalyzerDialect, blind, doubtful, sure } from '../dialect.ts';

function cleanSlate(traceModeHeader: string): AnalyzerDialect['cleanSlate'] {
  return [
    sure(':INIT:CONT OFF'),
    doubtful(':DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 0'),
    sure(':UNIT:POW DBM'),
    doubtful(`${traceModeHeader} WRIT`),
    blind(':SWE:COUN 1'),
    blind(':FREQ:OFFS 0'),
    blind(':CORR:OFF'),
    // Its average detector is not known to be true RMS even so, and is recorded as `average`.
    blind(':AVER:TYPE POW'),
    // The layout of its binary traces differs between models.
    blind(':FORM:TRAC:DATA ASC'),
  ];
}

export const SIGLENT_SSA: AnalyzerDialect = {
  id: 'siglent-ssa',
  name: 'Siglent SSA, SVA, SHA',
  make: /siglent/i,
  model: /^S[SVH]A/i,
  variant: ({ model }) =>
    /^(?:SSA5|SHA)/i.test(model)
      ? {
          cleanSlate: [
            blind(':INST:MEAS SA'),
            blind(':TRAC1:MODE WRIT'),
            // Here a trace is frozen by a setting apart from its type.
            blind(':TRAC1:DISP ACTI'),
            ...cleanSlate(':TRAC1:TYPE'),
            blind(':FORM ASC'),
          ],
          trace: { queries: [{ text: ':TRAC1:DATA?' }, { text: ':TRAC:DATA? 1' }], format: 'text' },
          points: { ...doubtful(':SWE:POIN'), min: 201, max: 10_001 },
        }
      : {},
  maxInputDbm: 20,
  modes: [{ ask: doubtful(':INST'), expect: /^SA$/i, select: ':INST SA', changeS: 20 }],
  sourceOff: blind(':OUTP:STAT OFF'),
  cleanSlate: cleanSlate(':TRAC1:MODE'),
  rbw: sure(':BWID:RES'),
  vbw: sure(':BWID:VID'),
  preamp: doubtful(':POW:GAIN'),
  attenuation: { ...sure(':POW:ATT'), maxDb: 50 },
  referenceLevel: sure(':DISP:WIND:TRAC:Y:RLEV'),
  detector: { ...sure(':DET:TRAC1:FUNC'), words: { rms: 'AVER', peak: 'POS', sample: 'SAMP' } },
  points: { fixed: [751] },
  sweepTime: { ...sure(':SWE:TIME'), kind: 'exact' },
  completion: 'opc-and-time',
  trace: { queries: [{ text: ':TRAC:DATA? 1' }], format: 'text' },
};
