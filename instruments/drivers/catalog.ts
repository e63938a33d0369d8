import { ANRITSU_FIELD_MASTER, ANRITSU_MASTER } from './analyzers/anritsu.ts';
import { GENERIC } from './analyzers/generic.ts';
import { KEYSIGHT_FIELDFOX } from './analyzers/keysight-fieldfox.ts';
import { KEYSIGHT_X } from './analyzers/keysight-x.ts';
import { RIGOL_DSA, RIGOL_RSA } from './analyzers/rigol.ts';
import { RS_FPH, RS_FSV } from './analyzers/rohde-schwarz.ts';
import { SIGLENT_SSA } from './analyzers/siglent.ts';
import type { AnalyzerDialect, Family, GeneratorDialect } from './dialect.ts';
import { KEYSIGHT } from './generators/keysight.ts';
import { RIGOL_DSG } from './generators/rigol.ts';
import { RS_SMB } from './generators/rohde-schwarz.ts';
import { SIGLENT_SSG, SIGLENT_TRACKING } from './generators/siglent.ts';

export interface DriverName {
  id: string;
  name: string;
}

/** The first that fits an identity is taken, so the generic one is last. */
export const ANALYZER_DIALECTS: readonly AnalyzerDialect[] = [
  KEYSIGHT_X,
  KEYSIGHT_FIELDFOX,
  RS_FSV,
  RS_FPH,
  ANRITSU_MASTER,
  ANRITSU_FIELD_MASTER,
  SIGLENT_SSA,
  RIGOL_DSA,
  RIGOL_RSA,
  GENERIC,
];

export const GENERATOR_DIALECTS: readonly GeneratorDialect[] = [
  KEYSIGHT,
  RS_SMB,
  SIGLENT_SSG,
  SIGLENT_TRACKING,
  RIGOL_DSG,
];

/** It speaks a shell of its own, and so has no dialect. */
export const TINYSA: DriverName = { id: 'tinysa', name: 'tinySA Ultra' };

export const ANALYZER_DRIVERS: readonly DriverName[] = [...ANALYZER_DIALECTS, TINYSA].map(({ id, name }) => ({
  id,
  name,
}));
export const GENERATOR_DRIVERS: readonly DriverName[] = [...GENERATOR_DIALECTS, TINYSA].map(({ id, name }) => ({
  id,
  name,
}));

export function dialectFor<Dialect extends Family>(
  dialects: readonly Dialect[],
  identity: { make: string; model: string },
): Dialect | undefined {
  return dialects.find(({ make, model }) => make.test(identity.make) && model.test(identity.model));
}
