import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as library from '../src/index.ts';
import { scratchFile } from './support/scratch.ts';
import { CHANNELS_HZ, spectrum } from './support/spectra.ts';

const { analyze, captureInRecord, gainFromCaptures, gainFromResponse, judgeCoverage } = library;
const { loadRules, readCapture, readGrid, readRecord, readResponse, verifyRecord } = library;
const { captureToCsv, compareRecords, readChannels, readTrustFile, replayRecord } = library;
const RECORD = fileURLToPath(new URL('fixtures/format-1/acceptance.bdacheck.zip', import.meta.url));
const channels = CHANNELS_HZ.map((frequencyHz) => ({ frequencyHz }));

test('an offset is added once, whether by the instrument or by the script', () => {
  const levelOf = (capture) =>
    analyze(capture, { channels, offsetDb: 30 }).findings.find(({ kind }) => kind === 'carrier').level;
  expect(levelOf(spectrum()) - levelOf(spectrum({ appliedOffsetDb: 30 }))).toBeCloseTo(30, 1);
});

test.each([
  ['a misspelt option', () => analyze(spectrum(), { offset: 30 }), /^options: .*"offset"/],
  ['a number as text', () => readCapture('a.csv', { calibrationDb: '10' }), /^options.calibrationDb: /],
  ['an offset that is no number', () => analyze(spectrum(), { offsetDb: Number.NaN }), /^options.offsetDb: /],
  ['a promise of rules', () => analyze(spectrum(), { rules: loadRules('ifc-2021') }), /await loadRules/],
  ['a path for a capture', () => analyze('a.csv'), /^capture: .*await readCapture/],
  ['no band', () => gainFromResponse(spectrum(), {}), /^options.band: /],
  [
    "a cable's loss with a minus sign",
    () => analyze(spectrum(), { antenna: { cableLossDb: -3, gainDbi: 9 } }),
    /^options.antenna.cableLossDb: .*positive/,
  ],
  ['a path for floors', () => judgeCoverage('grid.csv'), /^floors: .*await readGrid/],
  ['a floor with no grid', () => judgeCoverage([{ name: '1' }]), /^floors.0.first: /],
  ['a path for a record', () => replayRecord(RECORD), /^opened: .*await readRecord/],
  ['a promise of a record', () => captureInRecord(Promise.resolve(), 'a.csv'), /^opened: /],
  ['one record to compare', async () => compareRecords(await readRecord(RECORD)), /^newer: /],
  ['a path for the trusted keys', () => verifyRecord(RECORD, 'allowed_signers'), /^trust: .*await readTrustFile/],
  ['a fingerprint for a key', () => readRecord(RECORD, ['SHA256:abc']), /^trust.0: /],
  ['no capture to write', () => captureToCsv(), /^capture: /],
  ...[readChannels, readGrid, readRecord, readTrustFile, verifyRecord].map((read) => [
    `no path for ${read.name}`,
    read,
    /^path: /,
  ]),
])('%s is refused', (_, call, message) =>
  expect(async () => call()).rejects.toMatchObject({ code: 'usage', message: expect.stringMatching(message) }),
);

test('gain from a response and from two captures, through pads', async () => {
  const pads = { inputOffsetDb: -10, outputOffsetDb: 30 };
  const rows = Array.from({ length: 41 }, (_, at) => `${850 + at / 2},-14,40`);
  const response = await readResponse(scratchFile('a.csv', ['MHz,S11,S21', ...rows, ''].join('\n')));
  expect(gainFromResponse(response, { band: '800-dl', ...pads })).toMatchObject({ gainDb: 80, simulated: false });
  expect(gainFromCaptures(spectrum(), spectrum(), { band: '700-dl', ...pads }).gainDb).toBeCloseTo(40, 1);
});

test('a grid is judged under the rules that are given', async () => {
  const rows = Array.from({ length: 20 }, (_, at) => `1,${1 + (at % 4)},${1 + (at >> 2)},-70,-70,fail`);
  const path = scratchFile('grid.csv', ['floor,row,column,downlink_dbm,uplink_dbm,talk_test', ...rows].join('\n'));
  const rules = await loadRules('ifc-2021');
  expect(judgeCoverage(await readGrid(path), { rules })).toMatchObject({ verdict: 'fail', rules: 'ifc-2021' });
});

test('a record opens by its path, trusted by nobody, and gives its captures', async () => {
  expect(await verifyRecord(RECORD)).toMatchObject({ intact: true, trusted: false });
  const opened = await readRecord(RECORD);
  const file = [...opened.files.keys()].find((name) => name.startsWith('captures/'));
  expect(captureInRecord(opened, file).unit).toBe('dBm');
});
