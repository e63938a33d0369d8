import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnose } from '../../instruments/diagnosis.ts';
import { simulatedAnalyzer, simulatedGenerator } from '../../instruments/simulator/bench.ts';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { bdacheck } from '../support/cli.ts';
import { rawServer } from '../support/raw-server.ts';
import { scratchFolder } from '../support/scratch.ts';
import { closedAfterTest, scriptedDevice } from '../support/scripted-device.ts';
import { toneWorld } from '../support/tone-world.ts';

const serve = async (device, link = 'socket') => closedAfterTest(await serveDevice(device, { link }));
const outcomes = ({ steps }) => steps.map(({ name, ok }) => `${name} ${ok ? 'ok' : 'failed'}`).join(', ');

test.each([
  ['rigol-dsa', simulatedAnalyzer, 'analyzer'],
  ['keysight', simulatedGenerator, 'generator'],
  ['tinysa', simulatedAnalyzer, 'analyzer or generator'],
])('a diagnosis names the driver %s', async (driver, simulate, role) => {
  const served = await serve(simulate(driver, toneWorld(), { link: 'socket' }));
  const diagnosis = await diagnose(served.resource, { timeoutMs: 1000 });
  expect(outcomes(diagnosis)).toBe('Resource ok, Connection ok, Identity ok, Driver ok, Recovery ok');
  expect(diagnosis).toMatchObject({ resource: served.resource, identity: { driver, simulated: true } });
  expect(diagnosis.steps[3].detail).toMatch(new RegExp(`, ${role}$`));
});

test('a diagnosis ends at the step that fails', async () => {
  expect(outcomes(await diagnose('my analyzer'))).toBe('Resource failed');
  const unplugged = await serve(scriptedDevice(), 'hislip');
  unplugged.pullCable();
  expect(outcomes(await diagnose(unplugged.resource))).toBe('Resource ok, Connection failed');
  const mute = await rawServer((socket) => socket.resume());
  const silent = await diagnose(mute.resource, { timeoutMs: 200 });
  expect(outcomes(silent)).toBe('Resource ok, Connection ok, Identity failed');
  expect(silent.steps[2].detail).toMatch(/did not answer \*IDN\?.*Check the cable/);
});

test('the command asks only who is there, logs it, and leaves the instrument in local control', async () => {
  const device = scriptedDevice();
  const served = await serve(device, 'vxi11');
  const log = join(scratchFolder(), 'io.log');
  const run = await bdacheck(['instruments', served.resource, '--trace-io', log]);
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(run.stdout).toMatch(/ok +Identity +Acme Instruments.*\n +ok +Driver +generic: this model is not known/);
  expect(new Set(device.heard)).toEqual(new Set(['*IDN?']));
  expect(device.isLocal).toBe(true);
  expect(readFileSync(log, 'utf8')).toMatch(
    /^bdacheck \d.*\n +\d\.\d{3} \* opened .*\n.* > \*IDN\?\\n\n.* < Acme.*\[END\]\n/,
  );
});

test('a failed diagnosis exits 2, with the steps as JSON', async () => {
  const run = await bdacheck(['instruments', join(scratchFolder(), 'tty'), '--json']);
  expect(run.code).toBe(2);
  expect(run.json().ok).toBe(false);
  expect(run.json().steps.at(-1).ok).toBe(false);
});

test('the list works with the real packages', async () => {
  const run = await bdacheck(['instruments', '--json'], { env: { BDACHECK_VISA_LIBRARY: 'no-such-library' } });
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(run.json().notes.at(-1)).toMatch(/does not load as a VISA library/);
  expect(run.json().notes.join()).not.toMatch(/npm install/);
});
