import { fieldMaster, lmrMaster } from './analyzers/anritsu.ts';
import { fieldFox } from './analyzers/fieldfox.ts';
import { plainAnalyzer } from './analyzers/plain.ts';
import { dsa815, rsa } from './analyzers/rigol.ts';
import { fph, fsv } from './analyzers/rohde-schwarz.ts';
import { ssa } from './analyzers/siglent.ts';
import { xSeries } from './analyzers/x-series.ts';
import { dsg, mxg, smb, ssg } from './generators.ts';
import type { DeviceSetup, SimulatedDevice } from './scpi-device.ts';
import { tinySa } from './tinysa.ts';

/** By the id of the driver that speaks to each. */
export type Catalog = Record<string, (setup: DeviceSetup) => SimulatedDevice>;

export const SIMULATED_ANALYZERS: Catalog = {
  'keysight-x': xSeries,
  'keysight-fieldfox': fieldFox,
  'rs-fsv': fsv,
  'rs-fph': fph,
  'anritsu-master': lmrMaster,
  'anritsu-field-master': fieldMaster,
  'siglent-ssa': ssa,
  'rigol-dsa': dsa815,
  'rigol-rsa': rsa,
  tinysa: tinySa,
  generic: plainAnalyzer,
};

export const SIMULATED_GENERATORS: Catalog = {
  keysight: mxg,
  'rs-smb': smb,
  'siglent-ssg': ssg,
  'siglent-ssa': ssa,
  'rigol-dsg': dsg,
  tinysa: tinySa,
};
