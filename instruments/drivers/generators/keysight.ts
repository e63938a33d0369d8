import { blind, doubtful, type GeneratorDialect } from '../dialect.ts';

export const KEYSIGHT: GeneratorDialect = {
  id: 'keysight',
  name: 'Keysight EXG, MXG, ESG',
  make: /keysight|agilent/i,
  model: /^(?:N51[678]\d|E44[23]\d|E82[56]7)/i,
  minLevelDbm: -110,
  maxLevelDbm: 13,
  cleanSlate: [
    doubtful(':OUTP:MOD OFF'),
    // It may answer CW or FIX, which mean the same.
    blind(':FREQ:MODE CW'),
    blind(':POW:MODE FIX'),
    doubtful(':UNIT:POW DBM'),
    doubtful(':POW:OFFS 0'),
  ],
  frequency: ':SOUR:FREQ',
  level: ':SOUR:POW',
  output: ':OUTP:STAT',
  toLocal: ':SYST:COMM:GTL',
  fault: { ask: doubtful(':STAT:QUES:POW:COND'), bits: 1 | 2 },
};
