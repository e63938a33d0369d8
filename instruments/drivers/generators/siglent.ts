import { blind, doubtful, type GeneratorDialect, sure } from '../dialect.ts';

export const SIGLENT_SSG: GeneratorDialect = {
  id: 'siglent-ssg',
  name: 'Siglent SSG3000X, SSG5000X',
  make: /siglent/i,
  model: /^SSG/i,
  minLevelDbm: -110,
  maxLevelDbm: 13,
  cleanSlate: [
    // While it sweeps, what it reads back is not what it sends.
    doubtful(':SOUR:SWE:STAT OFF'),
    blind(':OUTP:MOD OFF'),
    doubtful(':UNIT:POW DBM'),
    doubtful(':POW:OFFS 0'),
  ],
  frequency: ':FREQ',
  level: ':POW',
  output: ':OUTP',
};

/** In zero span a tracking generator stands still. The unit cannot sweep meanwhile, so it takes a second analyzer. */
export const SIGLENT_TRACKING: GeneratorDialect = {
  id: 'siglent-ssa',
  name: "A second Siglent analyzer's tracking generator",
  make: /siglent/i,
  model: /^S[SV]A/i,
  minLevelDbm: -20,
  maxLevelDbm: 0,
  cleanSlate: [blind(':FREQ:SPAN:ZERO'), sure(':FREQ:SPAN 0')],
  frequency: ':FREQ:CENT',
  level: ':SOUR:POW',
  output: ':OUTP:STAT',
};
