import { BdacheckError } from '../../src/errors.ts';
import { type Catalog, SIMULATED_ANALYZERS, SIMULATED_GENERATORS } from './devices/catalog.ts';
import { DeviceClock } from './devices/clock.ts';
import type { SimulatedDevice } from './devices/scpi-device.ts';
import { type ServedLink, serveDevice } from './servers/serve.ts';
import type { World } from './world.ts';

const DEFAULT_ANALYZER = 'keysight-x';
const DEFAULT_GENERATOR = 'keysight';

export interface DeviceOptions {
  /** Sweeps take as long as real ones. Left out, nobody waits. */
  realTime?: boolean;
  /** Some faults show on a raw socket alone. */
  link?: string;
}

export interface BenchOptions extends DeviceOptions {
  world: World;
  /** Each is the id of the driver for the instrument to simulate. */
  analyzer?: string;
  generator?: string;
  link?: ServedLink;
  /** Any free ports if left out. */
  analyzerPort?: number;
  generatorPort?: number;
  /** Where the analyzer's VXI-11 port mapper listens. Clients that take no fixed port look for it on 111. */
  portMapperPort?: number;
}

export interface Bench {
  analyzerResource: string;
  generatorResource: string;
  /** Cuts both instruments off, or the one that is named. */
  pullCable(which?: 'analyzer' | 'generator'): void;
  plugCable(): void;
  close(): Promise<void>;
}

function simulated(catalog: Catalog, role: string, id: string, world: World, options: DeviceOptions): SimulatedDevice {
  const build = Object.hasOwn(catalog, id) ? catalog[id] : undefined;
  if (!build) {
    const known = Object.keys(catalog).join(', ');
    throw new BdacheckError('usage', `"${id}" is not among the simulator's ${role}s. It has ${known}.`);
  }
  return build({ world, clock: new DeviceClock(options.realTime ?? false), rawSocket: options.link === 'socket' });
}

export function simulatedAnalyzer(id: string, world: World, options: DeviceOptions = {}): SimulatedDevice {
  return simulated(SIMULATED_ANALYZERS, 'analyzer', id, world, options);
}

export function simulatedGenerator(id: string, world: World, options: DeviceOptions = {}): SimulatedDevice {
  return simulated(SIMULATED_GENERATORS, 'generator', id, world, options);
}

/** Serves an analyzer and a generator on loopback, both plugged into one world. */
export async function startBench(options: BenchOptions): Promise<Bench> {
  const { world, realTime, link = 'socket' } = options;
  const analyzerDevice = simulatedAnalyzer(options.analyzer ?? DEFAULT_ANALYZER, world, { realTime, link });
  const generatorDevice = simulatedGenerator(options.generator ?? DEFAULT_GENERATOR, world, { realTime, link });
  const analyzer = await serveDevice(analyzerDevice, {
    link,
    port: options.analyzerPort,
    portMapperPort: options.portMapperPort,
  });
  const generator = await serveDevice(generatorDevice, { link, port: options.generatorPort }).catch(async (error) => {
    await analyzer.close();
    throw error;
  });
  return {
    analyzerResource: analyzer.resource,
    generatorResource: generator.resource,
    pullCable(which) {
      if (which !== 'generator') analyzer.pullCable();
      if (which !== 'analyzer') generator.pullCable();
    },
    plugCable() {
      analyzer.plugCable();
      generator.plugCable();
    },
    async close() {
      await Promise.all([analyzer.close(), generator.close()]);
    },
  };
}
