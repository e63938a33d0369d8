import { BdacheckError } from '../../src/errors.ts';
import type { Analyzer, Generator, Identity } from '../instrument.ts';
import { ScpiSession } from '../scpi/session.ts';
import { parseIdentity } from '../scpi/values.ts';
import type { LinkOptions } from '../transports/link.ts';
import { analyzerOver } from './analyzer.ts';
import { GENERIC } from './analyzers/generic.ts';
import {
  ANALYZER_DIALECTS,
  ANALYZER_DRIVERS,
  type DriverName,
  dialectFor,
  GENERATOR_DIALECTS,
  GENERATOR_DRIVERS,
  TINYSA,
} from './catalog.ts';
import { generatorOver } from './generator.ts';
import { Panel } from './panel.ts';
import { withRetries } from './retry.ts';
import { scpiSource } from './scpi-source.ts';
import { ScpiSweeper } from './scpi-sweeper.ts';
import { identifyTinySa, Shell } from './tinysa/shell.ts';
import { tinySaSource } from './tinysa/source.ts';
import { tinySaSweeper } from './tinysa/sweeper.ts';

export { ANALYZER_DRIVERS, GENERATOR_DRIVERS };

/** The signal stops the opening only, so that RF can still be switched off after Ctrl-C. */
export interface OpenOptions extends LinkOptions {
  /** A driver's id. Left out, the identity reply picks one. */
  driver?: string;
}

/** The share of the link's time-out that a tinySA gets to show its prompt. */
const PROMPT_SHARE = 0.3;

/** Connects to a spectrum analyzer, and switches off any source that it has. */
export function openAnalyzer(resource: string, options: OpenOptions = {}): Promise<Analyzer> {
  return opening(resource, options, ANALYZER_DRIVERS, async (session, { identity, shell }, driver) => {
    if (shell) return analyzerOver(await tinySaSweeper(shell, session, identity, options.signal), session);
    const dialect =
      ANALYZER_DIALECTS.find(({ id }) => id === driver) ?? dialectFor(ANALYZER_DIALECTS, identity) ?? GENERIC;
    if (!driver && dialect === GENERIC && dialectFor(GENERATOR_DIALECTS, identity)) {
      throw new BdacheckError('instrument', `${resource} is a signal generator (${identity.model}), not an analyzer.`);
    }
    const sweeper = await ScpiSweeper.open(session, { ...identity, driver: dialect.id }, dialect, options.signal);
    return analyzerOver(sweeper, session);
  });
}

/** Connects to a signal generator, and switches its RF off. */
export function openGenerator(resource: string, options: OpenOptions = {}): Promise<Generator> {
  return opening(resource, options, GENERATOR_DRIVERS, (session, { identity, shell }, driver) => {
    const ownership = { ownsSession: true, signal: options.signal };
    if (shell) return generatorOver(tinySaSource(shell, identity), session, ownership);
    const dialect = GENERATOR_DIALECTS.find(({ id }) => id === driver) ?? dialectFor(GENERATOR_DIALECTS, identity);
    if (!dialect) {
      throw new BdacheckError(
        'instrument',
        `${resource} is "${identity.text}", which is no generator that bdacheck knows. ` +
          `Name a driver (${idsOf(GENERATOR_DRIVERS)}), or give "manual" as the resource and set it by hand.`,
      );
    }
    const panel = Panel.of(session, { ...identity, driver: dialect.id }, dialect);
    return generatorOver(scpiSource(panel, dialect), session, ownership);
  });
}

interface Introduction {
  identity: Identity;
  /** Set for a tinySA. */
  shell?: Shell;
}

function idsOf(drivers: readonly DriverName[]): string {
  return drivers.map(({ id }) => id).join(', ');
}

async function opening<Instrument>(
  resource: string,
  options: OpenOptions,
  drivers: readonly DriverName[],
  drive: (session: ScpiSession, introduction: Introduction, driver: string | undefined) => Promise<Instrument>,
): Promise<Instrument> {
  const driver = options.driver?.trim().toLowerCase() || undefined;
  if (driver && !drivers.some(({ id }) => id === driver)) {
    throw new BdacheckError(
      'usage',
      `"${options.driver}" is not a driver for this instrument. There are: ${idsOf(drivers)}.`,
    );
  }
  const session = await ScpiSession.open(resource, options);
  try {
    return await drive(session, await introduce(session, driver, options.signal), driver);
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** A serial port is most likely a tinySA. On a socket it is tried only after silence, for a serial-to-LAN adapter. */
export async function introduce(
  session: ScpiSession,
  driver: string | undefined,
  signal: AbortSignal | undefined,
): Promise<Introduction> {
  const shell = new Shell(session);
  const prompts = (): Promise<boolean> => shell.answers(session.timeoutMs * PROMPT_SHARE, signal);
  const asTinySa = async (): Promise<Introduction> => ({
    identity: await withRetries(session, signal, () => identifyTinySa(shell)),
    shell,
  });
  const asScpi = async (): Promise<Introduction> => {
    const told = parseIdentity(await session.identify(undefined, signal));
    return { identity: { ...told, driver: '', simulated: told.serial === 'SIMULATED' } };
  };

  const { kind } = session.link;
  if (driver === TINYSA.id) return asTinySa();
  if (!driver && kind === 'serial') {
    if (await prompts()) return asTinySa();
    await session.recover(signal);
  }
  try {
    return await asScpi();
  } catch (error) {
    if (!(error instanceof BdacheckError) || error.code === 'stopped') throw error;
    if (!driver && kind === 'socket' && error.code !== 'disconnected') {
      await session.recover(signal);
      if (await prompts()) return asTinySa();
    }
    await session.recover(signal);
    return asScpi();
  }
}
