import type { Site, SiteInstrument } from './site.ts';

/** The instrument that a test uses in a role: the first that has an address, or else the first. */
export function instrumentIn(site: Site, role: SiteInstrument['role']): SiteInstrument | undefined {
  const listed = site.instruments.filter((instrument) => instrument.role === role);
  return listed.find((instrument) => instrument.resource?.trim()) ?? listed[0];
}

/** Serial numbers are written with and without their part number, spaces and leading zeros. */
export function isListedSerial(listed: string, reported: string): boolean {
  const plain = (serial: string): string =>
    serial
      .toUpperCase()
      .replace(/[^A-Z0-9]/g, '')
      .replace(/^0+/, '');
  return plain(reported).endsWith(plain(listed));
}

/** What an instrument says of itself. */
type Reported = Pick<SiteInstrument, 'make' | 'model' | 'serial'> & { simulated?: boolean };

/** An entry as the instrument itself tells it. A calibration date does not pass from one unit to another. */
export function asConnected(entry: SiteInstrument, { make, model, serial, simulated }: Reported): SiteInstrument {
  if (simulated || !serial) return entry;
  if (entry.serial && !isListedSerial(entry.serial, serial))
    return { role: entry.role, resource: entry.resource, driver: entry.driver, make, model, serial };
  return { ...entry, make: entry.make || make, model: entry.model || model, serial: entry.serial || serial };
}

/** The site with that instrument changed, or added if it lists none in the role. */
export function withInstrument(site: Site, role: SiteInstrument['role'], change: Omit<SiteInstrument, 'role'>): Site {
  const used = instrumentIn(site, role);
  const changed = site.instruments.map((instrument) =>
    instrument === used ? { ...instrument, ...change } : instrument,
  );
  return { ...site, instruments: used ? changed : [...changed, { role, ...change }] };
}
