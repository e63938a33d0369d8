import { expect, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { smallSite } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { converse, measureAll } from '../support/terminal.ts';

const site = smallSite();

/** Runs `inspect`, and calls `interrupt` during a sweep with the tone going through the booster. */
async function interrupted(interrupt, env = {}) {
  const world = siteWorld(site, DEFAULT_RULES.bands);
  let hookup = '';
  let wasOn = false;
  const watched = {
    drive: (tone) => world.drive(tone),
    keyRadio: (band) => world.keyRadio(band),
    connect(made) {
      hookup = made.kind;
      world.connect(made);
    },
    sweep(request) {
      if (hookup === 'gain' && world.rfOn && !wasOn) interrupt(talk.child);
      wasOn ||= hookup === 'gain' && world.rfOn;
      return world.sweep(request);
    },
  };
  const served = await startBench({ world: watched });
  const args = [
    'inspect',
    scratchFile('site.json', JSON.stringify(site)),
    '--analyzer',
    served.analyzerResource,
    '--generator',
    served.generatorResource,
  ];
  const talk = converse(args, (question, screen) => (wasOn ? undefined : measureAll(question, screen)), {
    env: { BDACHECK_HOME: scratchFolder(), ...env },
  });
  const ended = await talk.ended.finally(() => served.close());
  return { ...ended, rf: [wasOn, world.rfOn] };
}

// Windows ends a process outright where the other systems send a signal.
const posix = process.platform !== 'win32';

test.runIf(posix).each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s leaves RF off, and warns that the booster is out of service',
  async (signal) => {
    const { code, stderr, rf } = await interrupted((child) => child.kill(signal));
    expect([code, rf]).toEqual([2, [true, false]]);
    expect(stderr).toContain('BDA-1 is OUT OF SERVICE');
    expect(stderr).not.toContain('\n    at ');
  },
);

test.runIf(posix)('an error that nothing catches leaves RF off', async () => {
  const crash = "data:text/javascript,process.on('SIGUSR2',()=>{throw%20new%20Error('unforeseen')})";
  const { code, stderr, rf } = await interrupted((child) => child.kill('SIGUSR2'), {
    NODE_OPTIONS: `--import=${crash}`,
  });
  expect([code, rf]).toEqual([2, [true, false]]);
  expect(stderr).toMatch(/OUT OF SERVICE[\s\S]*unforeseen/);
});

test('a terminal that goes away leaves RF off', async () => {
  const { code, stderr, rf } = await interrupted((child) => child.stdin.end());
  expect([code, rf]).toEqual([2, [true, false]]);
  expect(stderr).toContain('BDA-1 is OUT OF SERVICE');
});
