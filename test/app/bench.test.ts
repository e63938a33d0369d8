import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { saveSite } from '../../src/records/sites.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { appServer } from '../support/app-server.ts';
import { scratchFolder } from '../support/scratch.ts';

const SITE = 'sites/sample-tower';
const step = (kind) => ({ kind, amplifier: 'BDA-1', band: '800-dl' });

/** An inspection under way, on a simulated bench whose sweeps take real time unless `realTime` is false. */
async function inspecting({ realTime = true, generator = undefined } = {}) {
  const world = siteWorld(sampleSite(), DEFAULT_RULES.bands, { traffic: 'none' });
  const bench = await startBench({ world, realTime });
  onTestFinished(() => bench.close());
  const app = await appServer();
  const site = withInstrument(sampleSite(), 'analyzer', { resource: bench.analyzerResource });
  await saveSite(app.home, withInstrument(site, 'generator', { resource: generator ?? bench.generatorResource }));
  await app.ask('POST', `${SITE}/inspection`, {});
  const run = (kind) => app.ask('POST', `${SITE}/steps/run`, { steps: [step(kind)] });
  return { ...app, world, run };
}

async function withRfOn() {
  const app = await inspecting();
  await app.run('reference');
  const { question } = await app.until((state) => state.question);
  await app.ask('POST', 'bench/reply', { id: question.id, yes: true });
  await app.until(({ rf }) => rf === 'on');
  await expect.poll(() => app.world.rfOn, { interval: 1, timeout: 30_000 }).toBe(true);
  return app;
}

test.each([
  ['the stop button', ({ ask }) => ask('POST', 'bench/stop')],
  ['the desktop shell', ({ stopInstruments }) => stopInstruments()],
])('%s switches RF off, and the step in hand leaves no result', async (_, stop) => {
  const app = await withRfOn();
  const { ask, until, world } = app;
  await stop(app);
  expect(await until(({ activity }) => !activity)).toMatchObject({ rf: 'off', ending: { stopped: true } });
  expect(world.rfOn).toBe(false);
  const { outcome } = await ask('GET', `${SITE}/inspection/outcome`);
  expect(outcome.pending).toHaveLength(outcome.steps.length);
});

test('closing the app switches RF off first', async () => {
  const { close, world, home } = await withRfOn();
  await close();
  expect(world.rfOn).toBe(false);
  expect((await (await appServer(home)).until(Boolean)).rf).toBe('off');
});

test('a start that follows a crash with RF on says so, until the user has switched it off', async () => {
  const home = scratchFolder();
  writeFileSync(join(home, 'rf-may-be-on'), '');
  await expect((await appServer(home)).close()).rejects.toThrow('RF MAY STILL BE ON');
  const { ask, until } = await appServer(home);
  expect((await until(Boolean)).rf).toBe('unconfirmed');
  await ask('POST', 'bench/rf-is-off');
  expect((await (await appServer(home)).until(Boolean)).rf).toBe('off');
});

test('closing does not wait for an answer about a generator that is set by hand', async () => {
  const { run, agree, close } = await inspecting({ realTime: false, generator: 'manual' });
  await run('reference');
  await agree(
    ({ topic, lines }) => topic === 'set-generator' && /\bon\b/i.test(lines[0]) && !/\boff\b/i.test(lines[0]),
  );
  await expect(close()).rejects.toThrow('RF MAY STILL BE ON');
});

test('a second answer to one question does not answer the next', async () => {
  const { run, ask, until } = await inspecting({ realTime: false });
  await run('ambient');
  const { id } = (await until(({ question }) => question)).question;
  await ask('POST', 'bench/reply', { id, yes: true });
  const next = (await until(({ question }) => question)).question;
  await ask('POST', 'bench/reply', { id, yes: true });
  expect((await until(Boolean)).question).toEqual(next);
});

test('a booster that is off the air is remembered, and cannot be edited or discarded out of sight', async () => {
  const { run, ask, agree, until, outOfService } = await inspecting({ realTime: false });
  const { site } = await ask('GET', SITE);
  await run('ambient');
  await agree(({ topic }) => topic === 'hookup');
  expect(outOfService()).toEqual(['BDA-1 at Sample Tower']);
  await expect(ask('PUT', SITE, site)).rejects.toThrow('A test is running');
  await expect(run('gain')).rejects.toThrow('busy');
  await ask('POST', 'bench/stop');
  await until(({ activity }) => !activity);

  await expect(ask('PUT', SITE, { ...site, amplifiers: [] })).rejects.toThrow('BDA-1 is out of service');
  await expect(ask('DELETE', `${SITE}/inspection`)).rejects.toThrow('OUT OF SERVICE');
  await expect(ask('DELETE', SITE)).rejects.toThrow('OUT OF SERVICE');
  await ask('POST', `${SITE}/steps/reconnect`);
  await agree();
  expect(outOfService()).toEqual([]);
});

test('the stop button ends the analysis of a long recording', async () => {
  const { ask, upload, until } = await appServer();
  const file = await upload(
    'long.cu8',
    new Uint8Array(2 ** 24).map((_, index) => index * 7),
  );
  const source = { from: 'file', upload: file, offsetDb: 0, sampleRateHz: 2e6, centerHz: 860e6 };
  const refused = expect(ask('POST', 'captures', source)).rejects.toThrow('Stopped');
  await until(({ job }) => job);
  await ask('POST', 'bench/stop');
  await refused;
  expect((await until(Boolean)).job).toBeNull();
});
