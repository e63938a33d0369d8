import { blind, type GeneratorDialect, sure } from '../dialect.ts';

export const RIGOL_DSG: GeneratorDialect = {
  id: 'rigol-dsg',
  name: 'Rigol DSG800',
  make: /rigol/i,
  model: /^DSG/i,
  minLevelDbm: -110,
  maxLevelDbm: 13,
  // The same maker's analyzer hangs on an unknown query, so the unit is set and not asked for.
  cleanSlate: [blind(':UNIT:POW DBM'), sure(':MOD:STAT OFF'), sure(':SWE:STAT OFF')],
  frequency: ':FREQ',
  level: ':LEV',
  output: ':OUTP',
};
