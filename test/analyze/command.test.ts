import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { analysisSchema } from '../../src/checks/analysis-schema.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { drawingToSvg } from '../../src/report/plot/svg.ts';
import { shifted } from '../../src/spectrum/traces.ts';
import { bdacheck } from '../support/cli.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { CHANNELS_HZ, spectrum, TOOTH_HZ, withTones } from '../support/spectra.ts';

let cwd = '';
const run = (...args) => bdacheck(['analyze', ...args, '--channels', 'channels.csv'], { cwd });

beforeAll(() => {
  cwd = scratchFolder();
  const modes = Array.from({ length: 9 }, (_, n) => ({ hz: TOOTH_HZ + 250e3 * n, dbm: 25 - n }));
  writeFileSync(
    join(cwd, 'channels.csv'),
    ['frequency_mhz,name', ...CHANNELS_HZ.map((hz) => `${hz / 1e6},fire`)].join('\n'),
  );
  writeFileSync(join(cwd, 'healthy.csv'), captureToCsv(spectrum()));
  writeFileSync(join(cwd, 'notes.txt'), 'Roof key is with the guard.');
  writeFileSync(
    join(cwd, 'oscillating.csv'),
    captureToCsv(shifted(spectrum({ marginDb: 0.3, tones: withTones(...modes) }), -30)),
  );
});

test('the text sums up an oscillation, and the plot marks it', async () => {
  const plot = join(scratchFolder(), 'trace.svg');
  const { code, stdout } = await run('oscillating.csv', '--offset-db', 30, '--plot', plot);
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL: The booster oscillates at 772\.5\d* MHz, at 24\.\d dBm, with 8 more lines/);
  expect(stdout.match(/^ {2}oscillation /gm)).toHaveLength(4);
  expect(stdout).toContain('assumes a closed loop');
  expect(stdout).not.toContain('No offset');
  expect(readFileSync(plot, 'utf8')).toMatch(/700 MHz downlink.*>772\.5\d*<.*limit, -13 dBm in 100 kHz/s);
});

test('--json prints the analysis and nothing else', async () => {
  const { code, json } = await run('healthy.csv', '--json', '--cable-loss-db', 10, '--antenna-gain-dbi', 2.15);
  const analysis = analysisSchema.parse(json());
  expect([code, analysis.bands]).toEqual([0, ['700-dl']]);
  expect(analysis.limits.find(({ id }) => id === 'channel-power').measured).toBeCloseTo(5, 0);
});

test('an offset that the instrument applied is not applied again', async () => {
  const path = scratchFile('offset.csv', captureToCsv(spectrum({ appliedOffsetDb: 30 })));
  expect((await run(path, '--offset-db', 30, '--json')).json().findings[0].level).toBeCloseTo(15, -0.3);
});

test("a negative offset is applied and queried, since it may be a coupler's label, and a missing one is noted", async () => {
  const { findings, remarks } = (await run('healthy.csv', '--offset-db=-30', '--json')).json();
  expect(findings[0].level).toBeCloseTo(-15, -0.3);
  expect(remarks.at(-1).seen).toContain('For a pad or a coupler, give 30.');
  expect((await run('healthy.csv')).stdout).toContain('No offset was given');
});

test('in a folder, a bad file hides no other, and each capture gets its plot', async () => {
  const plots = scratchFolder();
  const { code, json } = await run('.', '--json', '--plot', plots);
  expect(code).toBe(1);
  expect(json().files.map(({ file, verdict, error }) => [file, verdict ?? typeof error])).toEqual([
    ['healthy.csv', 'pass'],
    ['notes.txt', 'string'],
    ['oscillating.csv', 'fail'],
  ]);
  expect(readdirSync(plots).sort()).toEqual(['healthy.csv.svg', 'oscillating.csv.svg']);
});

test('among many files, --rbw is for those that lack one, and passes none that is too coarse', async () => {
  const [coarse, untold] = [1e6, undefined].map((rbwHz) =>
    scratchFile('a.csv', captureToCsv({ ...spectrum(), rbwHz })),
  );
  const { files } = (await run(coarse, untold, '--rbw', spectrum().rbwHz, '--json')).json();
  expect(files.map(({ verdict }) => verdict)).toEqual(['inconclusive', 'pass']);
});

test('a file that cannot be read keeps the rest from passing', async () => {
  const { code, stdout } = await run('healthy.csv', 'absent.csv');
  expect([code, stdout]).toEqual([2, expect.stringContaining('2 files: 1 pass, 1 not judged')]);
});

test.each([
  [['--band', '900'], /not a band/],
  [['--plot', 'healthy.csv'], /must end in \.svg/],
  [['--cable-loss-db', '3'], /both --cable-loss-db and --antenna-gain-dbi/],
])('%j is refused', async (args, message) => {
  expect(await run('healthy.csv', ...args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('text in a plot stays text', () => {
  const shapes = [{ type: 'text', x: 0, y: 0, size: 9, fill: '#000000', anchor: 'start', text: '<b>&\u0001' }];
  expect(drawingToSvg({ width: 9, height: 9, title: '</title>', shapes })).toMatch(
    /&lt;\/title&gt;.*>&lt;b&gt;&amp; </s,
  );
});
