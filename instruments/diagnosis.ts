import { BdacheckError, throwIfStopped } from '../src/errors.ts';
import { GENERIC } from './drivers/analyzers/generic.ts';
import { ANALYZER_DIALECTS, dialectFor, GENERATOR_DIALECTS, TINYSA } from './drivers/catalog.ts';
import { introduce } from './drivers/open.ts';
import type { Identity } from './instrument.ts';
import { ScpiSession } from './scpi/session.ts';
import type { LinkOptions } from './transports/link.ts';
import { type Address, parseResource } from './transports/resource.ts';

export interface DiagnosisStep {
  name: string;
  ok: boolean;
  detail: string;
}

export interface Diagnosis {
  /** They end with the first that fails. */
  steps: DiagnosisStep[];
  /** The link that answered. */
  resource?: string;
  identity?: Identity;
}

export interface DiagnosisOptions extends LinkOptions {
  onStep?(step: DiagnosisStep): void;
}

/** Tries a connection step by step. It asks only who is there, and changes no setting. It throws only when stopped. */
export async function diagnose(resource: string, options: DiagnosisOptions = {}): Promise<Diagnosis> {
  const { signal } = options;
  const diagnosis: Diagnosis = { steps: [] };

  /** Gives undefined if the step failed. */
  async function step<T>(name: string, work: () => Promise<T>, describe: (done: T) => string): Promise<T | undefined> {
    const note = (ok: boolean, detail: string): void => {
      diagnosis.steps.push({ name, ok, detail });
      options.onStep?.({ name, ok, detail });
    };
    try {
      const done = await work();
      note(true, describe(done));
      return done;
    } catch (error) {
      throwIfStopped(signal);
      if (!(error instanceof BdacheckError)) throw error;
      note(false, error.message);
      return undefined;
    }
  }

  if (!(await step('Resource', async () => parseResource(resource), addressText))) return diagnosis;
  const open = (): Promise<ScpiSession> => ScpiSession.open(resource, options);
  const session = await step('Connection', open, ({ link }) => link.resource);
  if (!session) return diagnosis;
  try {
    diagnosis.resource = session.link.resource;
    const identify = async (): Promise<Identity> => (await introduce(session, undefined, signal)).identity;
    const identity = await step('Identity', identify, ({ text }) => text);
    if (!identity) return diagnosis;

    const driver = driverFor(identity);
    diagnosis.identity = { ...identity, driver: driver.id };
    await step('Driver', async () => driver.text, String);
    const cleared = session.link.clear ? ' and cleared' : '';
    const recovered = (): string => `The link can be reopened${cleared}, as it is after a time-out.`;
    await step('Recovery', () => session.recover(signal), recovered);
    return diagnosis;
  } finally {
    await session.close();
  }
}

function addressText(address: Address): string {
  switch (address.kind) {
    case 'host':
      return `The host ${address.host}, by the first link that answers`;
    case 'socket':
      return `A raw socket to ${address.host}, port ${address.port}`;
    case 'vxi11':
      return `VXI-11 to ${address.host}, ${address.port ? `port ${address.port}` : 'through its port mapper'}`;
    case 'hislip':
      return `HiSLIP to ${address.host}, port ${address.port}`;
    case 'usbtmc':
      return 'A USB instrument (USBTMC)';
    case 'serial':
      return `The serial port ${address.path}`;
    case 'visa':
      return `${address.name}, through the VISA library`;
  }
}

function driverFor(identity: Identity): { id: string; text: string } {
  if (identity.driver === TINYSA.id)
    return { id: TINYSA.id, text: `${TINYSA.id}: ${TINYSA.name}, analyzer or generator` };
  const analyzer = dialectFor(ANALYZER_DIALECTS, identity);
  if (analyzer && analyzer !== GENERIC) return { id: analyzer.id, text: `${analyzer.id}: ${analyzer.name}, analyzer` };
  const generator = dialectFor(GENERATOR_DIALECTS, identity);
  if (generator) return { id: generator.id, text: `${generator.id}: ${generator.name}, generator` };
  return {
    id: GENERIC.id,
    text: `${GENERIC.id}: this model is not known. If it is like one that is, name that driver with --driver.`,
  };
}
