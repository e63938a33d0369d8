import { once } from 'node:events';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { ANALYZER_DRIVERS, GENERATOR_DRIVERS, TINYSA } from '../../../instruments/drivers/catalog.ts';
import { NAMED_FAULTS, namedFaults } from '../../../instruments/simulator/model/faults.ts';
import type { ServedLink } from '../../../instruments/simulator/servers/serve.ts';
import type { World } from '../../../instruments/simulator/world.ts';
import { PORT_MAPPER_PORT } from '../../../instruments/transports/vxi11-protocol.ts';
import { BdacheckError } from '../../errors.ts';
import { untilInterrupted } from '../interrupt.ts';
import { countOption, example, portOption, repeatedOption } from '../options.ts';
import { answer, table } from '../output.ts';

interface Options {
  analyzer: string;
  generator: string;
  link: ServedLink;
  port?: number;
  generatorPort?: number;
  portMapper?: boolean;
  site?: string;
  fault?: string[];
  amplifier?: string;
  seed: number;
  wait: boolean;
  json?: boolean;
}

/** The downlink's carriers come through a coupler at about 0 dBm, which is over the default reference level. */
const FIRST_SWEEP = '--start 846MHz --stop 874MHz --reference-level 10 --sweeps 10 --out sweep.csv';

export function register(program: Command): void {
  const ids = (drivers: readonly { id: string }[]): string[] => drivers.map(({ id }) => id);
  const faults = table(NAMED_FAULTS.map(({ id, label }) => [id, label]));
  program
    .command('simulate')
    .description('serve a simulated analyzer and generator on this computer, wired to modelled boosters')
    .addOption(new Option('--analyzer <id>', 'the analyzer').choices(ids(ANALYZER_DRIVERS)).default('keysight-x'))
    .addOption(new Option('--generator <id>', 'the generator').choices(ids(GENERATOR_DRIVERS)).default('keysight'))
    .addOption(new Option('--link <kind>', 'the link').choices(['socket', 'vxi11', 'hislip']).default('socket'))
    .option('--port <number>', "the analyzer's port (default: any free one)", portOption)
    .option('--generator-port <number>', "the generator's port (default: any free one)", portOption)
    .option('--port-mapper', 'with vxi11, also announce the analyzer on port 111 (needs root on Linux)')
    .option('--site <file>', "model this site's boosters (default: the sample site)")
    .option('--fault <id>', 'give a booster a fault; may be repeated', repeatedOption)
    .option('--amplifier <id>', 'the booster that has the faults (default: the first)')
    .option('--seed <number>', 'another number gives other boosters and other traffic', countOption, 1)
    .option('--no-wait', 'sweeps take no time')
    .option('--json', 'print one JSON object')
    .addHelpText('after', `\nFaults:\n${faults.join('\n')}`)
    .addHelpText('after', example('simulate --fault oscillation', 'simulate --analyzer rigol-dsa --port 5555'))
    .action((options: Options) => untilInterrupted((signal) => serve(options, signal)));
}

/** The world, and the booster whose downlink the analyzer watches at first. */
async function buildWorld(options: Options): Promise<{ world: World; amplifier: string; couplerDb: number }> {
  const { siteWorld } = await import('../../../instruments/simulator/model/site-world.ts');
  const { loadRules } = await import('../../formats/rules-file.ts');
  const { sampleSite } = await import('../../records/sample-site.ts');
  const { readSiteFile } = await import('../../records/site-file.ts');
  const faults = namedFaults(options.fault ?? []);
  const site = options.site === undefined ? sampleSite() : await readSiteFile(options.site);
  const amplifier = site.amplifiers.find(({ id }) => id === (options.amplifier ?? id));
  if (!amplifier) {
    const known = site.amplifiers.map(({ id }) => id).join(', ') || 'none';
    throw new BdacheckError('usage', `The site has no amplifier ${options.amplifier ?? 'to model'}. It has ${known}.`);
  }
  const rules = await loadRules(site.rules, dirname(options.site ?? '.'));
  const world = siteWorld(site, rules.bands, { seed: options.seed });
  const { couplerDb } = amplifier.ports.service;
  world.setFaults(amplifier.id, faults);
  world.connect({ kind: 'watch', amplifier: amplifier.id, link: 'downlink', inputPadDb: 0, outputPadDb: couplerDb });
  return { world, amplifier: amplifier.id, couplerDb };
}

async function serve(options: Options, signal: AbortSignal): Promise<void> {
  if (options.portMapper && options.link !== 'vxi11') {
    throw new BdacheckError('usage', 'Only VXI-11 has a port mapper. Add --link vxi11.');
  }
  const { startBench } = await import('../../../instruments/simulator/bench.ts');
  const { world, amplifier, couplerDb } = await buildWorld(options);
  const { analyzer, generator, link, generatorPort, fault: faults = [] } = options;
  const realTime = options.wait;
  const bench = await startBench({
    world,
    analyzer,
    generator,
    link,
    realTime,
    analyzerPort: options.port,
    portMapperPort: options.portMapper ? PORT_MAPPER_PORT : undefined,
    generatorPort,
  });
  const { analyzerResource, generatorResource } = bench;
  const driver = analyzer === TINYSA.id ? ` --driver ${analyzer}` : '';
  answer(options, { analyzer: analyzerResource, generator: generatorResource, amplifier, couplerDb, faults }, () => [
    'SIMULATED instruments:',
    ...table([
      ['Analyzer', analyzer, analyzerResource],
      ['Generator', generator, generatorResource],
    ]),
    `The analyzer watches the downlink of ${amplifier} through ${couplerDb} dB. Faults: ${faults.join(', ') || 'none'}.`,
    'In another terminal, try:',
    `  bdacheck sweep "${analyzerResource}"${driver} ${FIRST_SWEEP}`,
    'Press Ctrl-C to stop.',
  ]);
  if (!signal.aborted) await once(signal, 'abort');
  await bench.close();
}
