import { expect, test } from 'vitest';
import { replayRecord } from '../../src/records/replay.ts';
import { typedRecord } from '../support/sealed.ts';

const opened = typedRecord({ year: 2021, lossDb: 3, after: typedRecord() });

function replayWith(change) {
  const record = structuredClone(opened.record);
  change(record.results, record);
  return replayRecord({ ...opened, record });
}

test('a record replays to its stored results', () => {
  expect(replayRecord(opened)).toEqual({
    matches: true,
    storedVerdict: 'fail',
    replayedVerdict: 'fail',
    differences: [],
  });
});

test('a figure that another machine rounded the other way is no difference, but a tenth of a decibel is', () => {
  const shifted = (db) =>
    replayWith((results) => {
      results.amplifiers[0].bands[3].gain.gainDb += db;
    });
  expect(shifted(0.01)).toMatchObject({ matches: true, differences: [] });
  expect(shifted(0.1)).toMatchObject({
    matches: false,
    differences: [{ where: 'amplifiers > BDA-1 > bands > 800-dl > gain > gainDb', stored: 77.1, replayed: 77 }],
  });
});

test.each([
  ['a sentence', (results) => Object.assign(results.open[0], { seen: 'Said in other words.' })],
  ['a note', (results) => results.notes.pop()],
  ["a checklist item's remark", (results) => Object.assign(results.checklist.items[0].remark, { seen: 'Other.' })],
  ['a field that came later', (results) => Reflect.deleteProperty(results.comparison.gains[0], 'baselineDate')],
])("another version's wording is listed, and still matches: %s", (_what, change) => {
  expect(replayWith(change)).toMatchObject({ matches: true, differences: [{ wording: true }] });
});

test.each([
  ['verdict', (results) => Object.assign(results, { verdict: 'pass' })],
  ['open', (results) => Object.assign(results, { open: [] })],
  ['amplifiers', (results) => results.amplifiers.pop()],
  ['comparison', (results) => Object.assign(results, { comparison: null })],
  ['comparison > gains > BDA-1, 800-dl > verdict', (results) => (results.comparison.gains[3].verdict = 'pass')],
])('stored results that the evidence does not give are a mismatch: %s', (where, change) => {
  expect(replayWith(change)).toMatchObject({ matches: false, differences: [{ where, wording: false }] });
});

test("the record's own rule set is the one applied", () => {
  const { matches, replayedVerdict } = replayWith((_results, record) => {
    record.rules.gain.driftDb = 5;
  });
  expect([matches, replayedVerdict]).toEqual([false, 'inconclusive']);
});
