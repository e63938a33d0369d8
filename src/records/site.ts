import { z } from 'zod';
import { portNames } from '../checks/hookup.ts';
import type { Link } from '../rules/rule-set.ts';

const text = z.string().max(500);
const name = text.trim().min(1);
const lossDb = z.number().min(0).max(120);
const gainDb = z.number().min(0).max(130);

const portSchema = z.strictObject({
  /** The pad after the generator, when this port is the input of a gain test. */
  inputPadDb: lossDb,
  /** The pad before the analyzer, when this port is the output of a gain test. */
  outputPadDb: lossDb,
  /** The loss from this port to the analyzer during the watch: the coupler and any pad on it. */
  couplerDb: lossDb,
  /** From the port to its antenna. Without it, ERP and EIRP limits are not evaluated. */
  antenna: z.strictObject({ cableLossDb: lossDb, gainDbi: z.number().min(-30).max(40) }).optional(),
});
export type Port = z.infer<typeof portSchema>;

const amplifierBandSchema = z.strictObject({
  band: name,
  setGainDb: gainDb,
  maxGainDb: gainDb,
  /** The composite power at which level control holds the output. */
  outputPowerDbm: z.number().min(-20).max(50),
  /** Where test tones go. Left out, they are chosen clear of the channels in use. */
  testFrequenciesHz: z.array(z.number().positive()).max(64).optional(),
});
export type AmplifierBand = z.infer<typeof amplifierBandSchema>;

const amplifierSchema = z.strictObject({
  /** Its name on the drawings, such as BDA-1. It stays with the place when the unit is replaced. */
  id: name.max(80),
  place: text.optional(),
  make: text.optional(),
  model: text.optional(),
  serial: text.optional(),
  fccId: text.optional(),
  class: z.enum(['A', 'B']),
  delayUs: z.number().positive().max(1000).optional(),
  /** The most that the maker allows at an input. */
  inputLimitDbm: z.number().min(-80).max(30),
  bands: z.array(amplifierBandSchema).min(1).max(16),
  ports: z.strictObject({ donor: portSchema, service: portSchema }),
});
export type Amplifier = z.infer<typeof amplifierSchema>;

const siteInstrumentSchema = z.strictObject({
  role: z.enum(['analyzer', 'generator', 'radio']),
  make: text.optional(),
  model: text.optional(),
  serial: text.optional(),
  calibratedOn: z.iso.date().optional(),
  calibrationDue: z.iso.date().optional(),
  /** A VISA resource or a host name. For a generator also `manual` (set by hand) or `analyzer` (its own source). */
  resource: text.optional(),
  /** Overrides the driver that the identity reply would pick. */
  driver: text.optional(),
});
export type SiteInstrument = z.infer<typeof siteInstrumentSchema>;

export const channelSchema = z.strictObject({ frequencyHz: z.number().positive(), name: text.optional() });
export type Channel = z.infer<typeof channelSchema>;

export const siteSchema = z.strictObject({
  /** Ties the years' records together, so it never changes. */
  id: z.string().regex(/^[a-z0-9][a-z0-9-]{0,63}$/, 'use lower-case letters, digits and hyphens'),
  building: z.strictObject({ name, address: text.optional() }),
  owner: text.optional(),
  authority: text.optional(),
  permit: text.optional(),
  /** The id of a built-in rule set, or the path of a rule-set file. */
  rules: name,
  channels: z.array(channelSchema).max(2000),
  technician: z.strictObject({
    name: text,
    company: text.optional(),
    licence: text.optional(),
    certificate: text.optional(),
  }),
  instruments: z.array(siteInstrumentSchema).max(20),
  amplifiers: z.array(amplifierSchema).max(200),
});
export type Site = z.infer<typeof siteSchema>;

export function inputPort(amplifier: Amplifier, link: Link): Port {
  return amplifier.ports[portNames(link).input];
}

export function outputPort(amplifier: Amplifier, link: Link): Port {
  return amplifier.ports[portNames(link).output];
}
