import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { compareRecords } from '../../src/records/compare.ts';
import { comparisonToCsv } from '../../src/records/compare-csv.ts';
import { historyAfter } from '../../src/records/history.ts';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { typedRecord } from '../support/sealed.ts';

const first = typedRecord({ year: 2020 });
const second = typedRecord({ year: 2021, lossDb: 1.5, after: first });
const third = typedRecord({ year: 2022, lossDb: 3, after: second });

const drifting = ({ gains }) => gains.find(({ amplifier, band }) => amplifier === 'BDA-1' && band === '800-dl');
const said = ({ remarks }) => remarks.map(({ seen }) => seen).join('\n');

test('the older record may be the acceptance record or any later one', () => {
  for (const older of [first, second]) {
    const comparison = compareRecords(older, third);
    expect(drifting(comparison)).toMatchObject({
      beforeDb: 80,
      afterDb: 77,
      driftDb: -3,
      lastDb: 78.5,
      verdict: 'fail',
    });
    expect(comparison.gains).toEqual(third.record.results.comparison.gains);
  }
});

test('records given in the wrong order are put right by their chain, whatever the clock said', () => {
  const wrongClock = typedRecord({ year: 1999, lossDb: 3, after: first });
  for (const later of [third, wrongClock]) {
    expect(drifting(compareRecords(first, later)).driftDb).toBe(-3);
    expect(drifting(compareRecords(later, first)).driftDb).toBe(-3);
    expect(said(compareRecords(later, first))).toMatch(/later record was given first/);
  }
});

test('a record that did not start from the older one is still held against it', () => {
  const comparison = compareRecords(first, typedRecord({ year: 2021, lossDb: 3 }));
  expect([comparison.verdict, said(comparison)]).toEqual([
    'fail',
    expect.stringMatching(/not in the later one's history/),
  ]);
});

test('a later record that misquotes its baseline is found out', () => {
  const history = structuredClone(historyAfter(first));
  history[0].amplifiers[0].bands[3].gainDb = 77;
  const cheat = typedRecord({ year: 2021, lossDb: 3, after: first, history });
  expect(cheat.record.results.comparison.verdict).toBe('pass');
  const comparison = compareRecords(first, cheat);
  expect([comparison.verdict, said(comparison)]).toEqual(['fail', expect.stringMatching(/gives other gains/)]);
});

test("a correction takes its predecessor's place in the history", () => {
  const correction = { reason: 'Mistyped gain' };
  const corrected = typedRecord({ year: 2020, lossDb: 3, after: first, kind: 'acceptance', correction });
  expect(historyAfter(corrected).map(({ digest }) => digest)).toEqual([corrected.digest]);
  expect(said(compareRecords(first, corrected))).toMatch(/corrects the earlier one: Mistyped gain/);
  expect(compareRecords(corrected, typedRecord({ year: 2021, lossDb: 3, after: corrected })).verdict).toBe('pass');
});

test('records of different sites, and a simulated one beside a real one, are refused', () => {
  const elsewhere = typedRecord({ site: { ...sampleSite(), id: 'annex' } });
  expect(() => compareRecords(first, elsewhere)).toThrow(/different sites/);
  expect(() => compareRecords(typedRecord({ simulated: true }), second)).toThrow(/first record is SIMULATED/);
  expect(() => compareRecords(first, typedRecord({ simulated: true }))).toThrow(/second record is SIMULATED/);
});

test('a band that was typed in capitals one year is the same band', () => {
  const site = sampleSite();
  site.amplifiers[0].bands[0].band = '700-DL';
  const { gains } = compareRecords(first, typedRecord({ site, year: 2021, after: first }));
  expect(gains.map(({ amplifier, band }) => amplifier + band)).toEqual(
    compareRecords(first, second).gains.map(({ amplifier, band }) => amplifier + band),
  );
});

test('an unknown signer is shown', () => {
  const stranger = throwAwaySigner();
  const comparison = compareRecords(first, typedRecord({ year: 2021, after: first, signer: stranger }));
  expect(said(comparison)).toContain(`The later record has an unknown signer, ${stranger.fingerprint}.`);
  expect(said(compareRecords(first, second))).not.toMatch(/unknown signer/);
});

test("in the CSV, users' text stays text and numbers stay numbers", () => {
  const site = { ...sampleSite(), building: { name: '=HYPERLINK("x"), Tower' } };
  const older = typedRecord({ site, simulated: true });
  const csv = comparisonToCsv(compareRecords(older, typedRecord({ site, simulated: true, after: older, lossDb: 3 })));
  const { data } = Papa.parse(csv, { header: true, skipEmptyLines: true });
  expect(data[3]).toMatchObject({
    building: `'=HYPERLINK("x"), Tower`,
    band: '800-dl',
    drift_db: '-3',
    verdict: 'fail',
  });
  expect(new Set(data.map(({ source }) => source))).toEqual(new Set(['SIMULATED']));
});
