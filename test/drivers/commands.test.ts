import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { captureFromCsv } from '../../src/formats/capture-csv.ts';
import { bdacheck, CLI } from '../support/cli.ts';
import { analyzerRig, expectTone } from '../support/driven.ts';
import { scratchFolder } from '../support/scratch.ts';

const BAND = ['--start', '851MHz', '--stop', '869MHz', '--rbw', '10kHz'];

test('sweep saves the capture with its settings, and logs the exchange', async () => {
  const rig = await analyzerRig('rs-fsv');
  const [out, log] = ['new folder/down link.csv', 'io.log'].map((name) => join(scratchFolder(), name));
  const options = ['--sweeps', 2, '--attenuation', 20, '--trace-io', log, '--json'];
  const run = await bdacheck(['sweep', rig.resource, ...BAND, '--out', out, ...options]);
  expect(run.json()).toMatchObject({ file: out, driver: 'rs-fsv', points: 3601, sweeps: 2, overloaded: false });
  const capture = captureFromCsv(readFileSync(out, 'utf8'), out);
  expect(capture).toMatchObject({
    rbwHz: 10e3,
    detector: 'rms',
    attenuationDb: 20,
    simulated: true,
    overloaded: false,
  });
  expectTone(capture);
  expect(readFileSync(log, 'utf8')).toContain(':BAND:RES 10000Hz');
});

test('sweep refuses a path that it could not write before it touches the analyzer', async () => {
  const rig = await analyzerRig('keysight-x');
  const run = await bdacheck(['sweep', rig.resource, ...BAND, '--out', scratchFolder()]);
  expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining('it is a folder') });
  expect(rig.heard).toEqual([]);
});

// Windows has no way to send Ctrl-C to one child.
test.skipIf(process.platform === 'win32')('Ctrl-C leaves the old file alone and the analyzer sweeping', async () => {
  const rig = await analyzerRig('keysight-x', { realTime: true });
  const folder = scratchFolder();
  const out = join(folder, 'watch.csv');
  writeFileSync(out, 'last year');
  const child = spawn(process.execPath, [CLI, 'sweep', rig.resource, ...BAND, '--watch', '86400', '--out', out]);
  rig.meddle = (message, pass) => {
    if (message.startsWith(':INIT:IMM')) child.kill('SIGINT');
    return pass(message);
  };
  expect(await once(child, 'close')).toEqual([2, null]);
  expect(readdirSync(folder)).toEqual(['watch.csv']);
  expect(readFileSync(out, 'utf8')).toBe('last year');
  await expect.poll(() => rig.heard.slice(-2)).toEqual([':SWE:TIME:AUTO ON', ':INIT:CONT ON']);
});

test('a fault given to simulate is found by sweep and analyze in other processes', async () => {
  const options = ['--analyzer', 'siglent-ssa', '--link', 'vxi11', '--fault', 'oscillation', '--no-wait', '--json'];
  const simulator = spawn(process.execPath, [CLI, 'simulate', ...options]);
  onTestFinished(() => simulator.kill());
  const { analyzer, couplerDb } = JSON.parse((await once(simulator.stdout, 'data'))[0]);
  const out = join(scratchFolder(), 'sweep.csv');
  const swept = await bdacheck(['sweep', analyzer, ...BAND, '--sweeps', 10, '--reference-level', 10, '--out', out]);
  expect(swept.stdout).toMatch(/^SIMULATED: Siglent.*Overload is unknown/s);
  const analysis = await bdacheck(['analyze', out, '--band', '800-dl', '--offset-db', couplerDb, '--json']);
  expect(analysis.json().checks.oscillation).toBe('fail');
});

test('simulate names a fault that it does not have', async () => {
  const run = await bdacheck(['simulate', '--fault', 'gremlins']);
  expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining('"gremlins" is not a fault') });
});
