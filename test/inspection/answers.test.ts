import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { readAmount, readPath } from '../../src/cli/inspect/answers.ts';

test.each([
  ['100', 'Ah', 100],
  ['7,2 ah', 'Ah', 7.2],
  ['−20dBm', 'dBm', -20],
  ['95 %', '%', 95],
  ['3', '', 3],
  ['7000 mAh', 'Ah', undefined],
  ['500 mA', 'A', undefined],
  ['30 min', 'h', undefined],
  ['80 dBm', 'dB', undefined],
  ['dB', 'dB', undefined],
])('%j, asked for in %j, is %j', (text, unit, amount) => {
  expect(readAmount(text, unit)).toBe(amount);
});

test.each([
  ['/a/Floor\\ 1\\ \\(east\\).csv', 'darwin', '/a/Floor 1 (east).csv'],
  ["'/a/Floor 1.csv'", 'linux', '/a/Floor 1.csv'],
  ['~/grid.csv', 'linux', `${homedir()}/grid.csv`],
  ['C:\\Jobs\\grid.csv', 'win32', 'C:\\Jobs\\grid.csv'],
  ["& 'C:\\My jobs\\grid.csv'", 'win32', 'C:\\My jobs\\grid.csv'],
])('the path %s on %s is read as a shell would', (text, platform, path) => {
  expect(readPath(text, platform)).toBe(path);
});
