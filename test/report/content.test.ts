import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { sealRecord } from '../../src/records/seal/seal.ts';
import { renderReport } from '../../src/report/report.ts';
import { bdacheck } from '../support/cli.ts';
import { gridOf } from '../support/grids.ts';
import { layoutFaults, readPdf } from '../support/pdf.ts';
import { passingVisit, reportInput, watchFile, yearLater } from '../support/report-input.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

/** A visit on which a little of everything happened. */
function eventfulVisit() {
  const visit = passingVisit();
  const { inspection, files } = visit;
  const [isolation, gain, watch] = inspection.attempts;
  const ambient = { ...gain.step, kind: 'ambient' };
  inspection.simulated = true;
  inspection.site.building.name = 'Résidence Łąka 東 (B) \\ <b>';
  inspection.attempts.unshift(
    { step: ambient, at: gain.at, how: 'skipped', reason: 'The roof was closed' },
    { ...isolation, evidence: { type: 'typed', valueDb: 81 } },
  );
  isolation.reason = 'The donor antenna was turned';
  files.set('captures/700-dl.csv', watchFile(inspection.rules.bands[0], [770_106_250, 772_001_000], 4));
  watch.statements = [{ frequencyHz: 772_001_000, reason: 'A test transmitter next door' }];
  inspection.outages.push({ amplifier: 'BDA-1', from: gain.at, until: '2026-03-10T09:42:00.000Z', attemptsBefore: 0 });
  inspection.floors[0].first.areas[2].downlinkDbm = -95.004;
  return visit;
}

const input = reportInput(eventfulVisit());
const bytes = await renderReport(input);
const pdf = await readPdf(bytes);

test('every page has the site, its number, the digest and the word SIMULATED', () => {
  expect(pdf.pages.length).toBeGreaterThan(5);
  pdf.pages.forEach(({ text }, index) => {
    const frame = text.slice(text.lastIndexOf('SIMULATED'));
    expect(frame).toMatch(/^SIMULATED Résidence Łąka \[U\+6771\] \(B\) \\ <b>/);
    expect(frame).toContain(`${input.digest} Page ${index + 1} of ${pdf.pages.length}`);
  });
});

test('the contents on page one give the page on which each section starts', () => {
  for (const [number, title] of [
    [1, 'Gain'],
    [4, 'Coverage'],
    [11, 'How to verify the record'],
  ]) {
    const page =
      pdf.pages.findLastIndex(({ pieces }) => pieces.some(({ text, height }) => text.endsWith(title) && height > 12)) +
      1;
    const { pieces } = pdf.pages[0];
    const { y } = pieces.find(({ text }) => text === title);
    const row = pieces.filter((piece) => Math.abs(piece.y - y) < 3).sort((a, b) => a.x - b.x);
    expect([row[0].text, row.at(-1).text]).toEqual([String(number), String(page)]);
  }
});

test('it gives the gain, the isolation, the emissions and the checklist as they were found', () => {
  expect(pdf.text).toContain('serial SIM-0001');
  expect(pdf.text).toContain('700 MHz downlink 80.0 79.7 – – Typed in ✓ PASS');
  expect(pdf.text).toContain('700 MHz downlink – 104.6 100.0 24.6 ✓ PASS');
  expect(pdf.text).toMatch(/Carriers: 770\.10\d* MHz at -10\.0 dBm/);
  expect(pdf.text).toMatch(/Spurious emissions 47 CFR 90\.219\(e\)\(3\), 90\.543\(c\) -13 dBm in 100 kHz -4\d\.\d/);
  expect(pdf.text).toContain('100 Ah at a load of 3.2 A lasts 31.2 h');
  expect(pdf.text).toMatch(/Analyzer Simulated Spectrum analyzer SIMULATED 2025-06-01 2030-06-01 ✓ PASS/);
  expect(pdf.text).toContain(input.signerFingerprint);
});

test('it gives the level at every spot, of a first test and of its retest', () => {
  const areas = input.record.floors.flatMap(({ first, retest }) => [...first.areas, ...(retest?.areas ?? [])]);
  const shown = [...pdf.text.matchAll(/↓(-[\d.]+)/g)].map(([, level]) => Number(level));
  expect(areas).toHaveLength(100);
  expect(shown).toEqual(areas.map((area) => area.downlinkDbm));
  expect(pdf.text).toMatch(/Level 2, first test.*Level 2, retest/s);
});

test('it shows what was skipped, repeated, typed and imported, and the time off the air', () => {
  expect(pdf.pages[0].text).toContain('Steps: 1 skipped, 1 repeated, 2 typed, 1 imported; 1 outage');
  expect(pdf.text).toContain('Skipped The roof was closed');
  expect(pdf.text).toContain('Typed in: 81 dB Try 1 of 2, replaced');
  expect(pdf.text).toContain('Try 2 of 2, which counts The donor antenna was turned');
  expect(pdf.text).toContain('Try 1 failed (81.0 dB)');
  expect(pdf.text).toContain('BDA-1 2026-03-10 09:00 2026-03-10 09:42 42');
  expect(pdf.text).toMatch(/What was not tested.*GNSS.*No uplink level in 18 of 20 areas/s);
});

test("the technician's statement stands beside what was measured, as their word", () => {
  expect(pdf.text).toMatch(
    /772\.00\d* MHz -10\.0 \w+ .* statement, not a measurement: “A test transmitter next door\.”/,
  );
});

test('plots are vectors: the only images are the two plans and the two photos, each stored once', () => {
  expect(
    Buffer.from(bytes)
      .toString('latin1')
      .match(/\/Subtype \/Image/g),
  ).toHaveLength(4);
});

test("an annual plot draws the baseline at the port's level, whatever this year's coupler", async () => {
  const { inspection, files } = yearLater(passingVisit());
  files.set('captures/quiet.csv', watchFile(inspection.rules.bands[0], [], 4));
  inspection.attempts[2].evidence = { type: 'capture', capture: 'captures/quiet.csv', offsetDb: 30 };
  const { pages } = await readPdf(await renderReport(reportInput({ inspection, files })));
  const { pieces } = pages.find(({ text }) => /average.*baseline/.test(text));
  const scale = pieces.filter(({ text, x, height }) => /^-?\d*0$/.test(text) && x < 80 && height < 8);
  // The baseline's carriers are at -10 dBm. With the coupler's 30 dB added again the scale would pass 20.
  expect(Math.max(...scale.map(({ text }) => Number(text)))).toBe(0);
});

test('no text overlaps or leaves its page', () => expect(layoutFaults(pdf)).toEqual([]));

test('the longest texts and the densest grid are shown whole, and a preview says DRAFT on every page', async () => {
  const visit = passingVisit();
  const { site, floors, checklist } = visit.inspection;
  const words = (letter, length) => `${`${letter}éñ `.repeat(length).slice(0, length - 5)} END${letter}`;
  Object.assign(site, { owner: words('O', 500), building: { name: words('N', 500), address: 'W'.repeat(500) } });
  site.amplifiers[0].place = words('P', 500);
  checklist.answers['booster-case'].note = `${'again...\n'.repeat(200)}ENDC`;
  floors.splice(0, 3, { ...floors[0], name: words('F', 200), first: gridOf(`${'.'.repeat(60)} ${'.'.repeat(59)}d`) });
  const draft = await readPdf(await renderReport({ ...reportInput(visit), digest: null }));
  expect(layoutFaults(draft)).toEqual([]);
  for (const end of ['ENDO', 'ENDN', 'ENDP', 'ENDC', 'ENDF', 'R2C60 -95.1']) expect(draft.text).toContain(end);
  expect(draft.text.match(/\bagain\.\.\./g)).toHaveLength(200);
  expect(draft.pages.filter(({ text }) => !text.includes('DRAFT'))).toEqual([]);
});

test('the command writes out the sealed bytes, and nothing from an altered record or over another file', async () => {
  const recordJson = Buffer.from(JSON.stringify(input.record));
  const zip = Buffer.from(sealRecord({ recordJson, files: input.files, report: bytes, signer: throwAwaySigner() }));
  const path = scratchFile('tower.bdacheck.zip', zip);
  const out = join(scratchFolder(), 'rapport é.pdf');
  const altered = Buffer.from(zip);
  altered[zip.indexOf('report.pdf') + 500] ^= 1;

  expect((await bdacheck(['report', scratchFile('altered.zip', altered), '--out', out])).code).toBe(2);
  expect(existsSync(out)).toBe(false);
  expect((await bdacheck(['report', path, '--out', path])).stderr).toContain('is not a PDF');
  expect((await bdacheck(['report', path, '--out', out])).code).toBe(0);
  expect(readFileSync(out).equals(bytes)).toBe(true);
});
