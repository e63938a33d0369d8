import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { judgeFloor } from '../../src/checks/coverage.ts';
import { loadRules } from '../../src/formats/rules-file.ts';
import { parseRules, rulesToYaml } from '../../src/formats/rules-text.ts';
import { bandOf } from '../../src/rules/bands.ts';
import { BUILT_IN_RULES, DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { bdacheck } from '../support/cli.ts';
import { floorOf } from '../support/grids.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

const YAML = rulesToYaml(DEFAULT_RULES);
const parsed = (content) => parseRules(Buffer.from(content), 'ours.yaml');

test.each(BUILT_IN_RULES)('$id is written out and read back unchanged, as YAML and as JSON', (rules) => {
  expect(parsed(rulesToYaml(rules))).toEqual(rules);
  expect(parsed(JSON.stringify(rules, null, '\t'))).toEqual(rules);
});

test('a file that Windows or a word processor saved reads the same', () => {
  const typed = YAML.replace('limit: -13', 'limit:\u00a0–13').replaceAll('\n', '\r\n');
  expect(parsed(Buffer.from(`\ufeff${typed}`, 'utf16le'))).toEqual(DEFAULT_RULES);
});

test('a new band and a stricter limit need no code', async () => {
  const band =
    '  - {id: uhf-dl, name: UHF downlink, link: downlink, startHz: 453MHz, stopHz: 454 MHz, rasterHz: 6250}\n';
  const path = scratchFile(
    'ours.yaml',
    YAML.replace('\nbands:\n', `\nbands:\n${band}`).replace('minDownlinkDbm: -95', 'minDownlinkDbm: -75'),
  );
  const rules = await loadRules(basename(path), dirname(path));
  expect(bandOf(rules, 'uhf-dl')).toMatchObject({ startHz: 453e6, stopHz: 454e6 });
  expect(judgeFloor(floorOf('..... ..... ..... .....'), rules).verdict).toBe('fail');
});

test('an edited set cannot go by the id or the title of a built-in one', () => {
  const loosened = YAML.replace('mayFail: 2', 'mayFail: 9');
  expect(parsed(loosened)).toMatchObject({ id: 'san-diego-2017-edited', title: `${DEFAULT_RULES.title}, as edited` });
  expect(parsed(loosened.replace('id: san-diego-2017', 'id: ours'))).toMatchObject({
    id: 'ours',
    title: expect.stringMatching(/as edited/),
  });
});

test.each([
  ['minDownlinkDbm: -95', 'minDownlinkDb: -95', 'coverage.minDownlinkDb: there is no such field'],
  ['minUplinkDbm: -95', 'minUplinkDbm: 95', 'coverage.minUplinkDbm: its minus sign is missing'],
  ['percent: 95', 'percent: 0.95', 'coverage.signalShare.percent: write a percentage'],
  ['startHz: 769 MHz', 'startHz: 769', 'bands.0.startHz: write it with its unit'],
  ['stopHz: 1610 MHz', 'stopHz: 1610', 'limits.2.stopHz: it must be above startHz'],
  ['stopHz: 775 MHz', 'stopHz: high', '"high" is not a frequency'],
  ['id: 700-ul', 'id: 700-dl', 'bands.1.id: 700-dl is used twice'],
  ['bands: [700-dl, 700-ul]', 'bands: [700dl]', 'limits.1.bands: 700dl is not one of the bands'],
  ['bands: [700-dl, 700-ul]', 'bands: []', 'limits.1.bands: it binds no band'],
  ['standbyHours: 24', 'standbyHours: long', 'standbyHours: Invalid input'],
  ['formatVersion: 1', 'formatVersion: 2', 'formatVersion: this bdacheck reads version 1'],
  ['    link: downlink', '\tlink: downlink', 'it is not valid YAML'],
])('%s as %j is refused with its line', (right, wrong, cause) => {
  const line = YAML.slice(0, YAML.indexOf(right)).split('\n').length;
  expect(() => parsed(YAML.replace(right, wrong))).toThrow(`ours.yaml, line ${line}: ${cause}`);
});

test('what is not a rule set is named as such', async () => {
  expect(() => parsed('floor,row\n1,2\n')).toThrow(/not a rule set/);
  await expect(loadRules('san-diego')).rejects.toThrow(/neither a built-in rule set \(san-diego-2017, ifc-2021\)/);
});

test('the command lists the sets, writes one out, and does not write over edits', async () => {
  const listed = (await bdacheck(['rules', '--json'])).json();
  expect(listed.ruleSets.map(({ id }) => id)).toEqual(['san-diego-2017', 'ifc-2021']);
  const out = join(scratchFolder(), 'ours.yaml');
  expect((await bdacheck(['rules', 'ifc-2021', '--out', out])).code).toBe(0);
  writeFileSync(out, readFileSync(out, 'utf8').replace('standbyHours: 12', 'standbyHours: 48'));
  expect((await bdacheck(['rules', 'ifc-2021', '--out', out])).code).toBe(2);
  expect((await loadRules(out)).standbyHours).toBe(48);
});
