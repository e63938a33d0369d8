import { blind, doubtful, type GeneratorDialect } from '../dialect.ts';

export const RS_SMB: GeneratorDialect = {
  id: 'rs-smb',
  name: 'Rohde & Schwarz SMB, SMC',
  make: /rohde|r&s/i,
  model: /^SM[ABC]/i,
  minLevelDbm: -120,
  maxLevelDbm: 13,
  cleanSlate: [
    doubtful(':SOUR:MOD:ALL:STAT OFF'),
    blind(':SOUR:FREQ:MODE CW'),
    doubtful(':UNIT:POW DBM'),
    doubtful(':SOUR:POW:OFFS 0'),
  ],
  frequency: ':SOUR:FREQ',
  level: ':SOUR:POW',
  output: ':OUTP:STAT',
  toLocal: '&GTL',
};
