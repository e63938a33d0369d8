import { expect, test } from 'vitest';
import { renderReport } from '../../src/report/report.ts';
import { IFC_2021 } from '../../src/rules/ifc-2021.ts';
import { gridOf } from '../support/grids.ts';
import { readPdf } from '../support/pdf.ts';
import { passingVisit, reportInput, watchFile, yearLater } from '../support/report-input.ts';

const STATEMENT = /complies with|Statement of compliance|Signature|Stamp/;

/** One floor and no pictures keep each of these many reports quick. */
function lean(options) {
  const visit = passingVisit(options);
  visit.inspection.floors = [{ name: 'P1', first: gridOf('..... ..... ..... .....') }];
  for (const { file } of visit.inspection.attachments) visit.files.set(file, new Uint8Array(1));
  return visit;
}

const printed = async (visit) => readPdf(await renderReport(reportInput(visit)));
const attempt = ({ inspection }, kind) => inspection.attempts.find(({ step }) => step.kind === kind);
const drop = (kind) => (visit) =>
  visit.inspection.attempts.splice(visit.inspection.attempts.indexOf(attempt(visit, kind)), 1);
const set = (part, change) => (visit) => Object.assign(part(visit), change);
const floor = (picture) => set(({ inspection }) => inspection.floors[0], { first: gridOf(picture) });
const answers = (change) => set(({ inspection }) => inspection.checklist.answers, change);
const addSpur = ({ inspection, files }) =>
  files.set('captures/700-dl.csv', watchFile(inspection.rules.bands[0], [775.7e6], 4));

test('with everything passed it states compliance, with the name, the licence, and room to sign', async () => {
  const { text, pages } = await printed(lean());
  expect(pages[0].text).toContain('PASS Every required item has passed');
  expect(text).toContain('the building complies with California Fire Code (CFC) 510');
  expect(text).toMatch(/Name Demo technician Licence DEMO-GROL.* Stamp Signature Date/);
  expect(text).not.toMatch(/Open items|DRAFT|SIMULATED\./);
});

test.each([
  ['a gain is missing', drop('gain'), 'INCONCLUSIVE', /700 MHz downlink, gain Not done/],
  [
    'a gain was skipped',
    set((visit) => attempt(visit, 'gain'), { how: 'skipped', reason: 'No access', evidence: undefined }),
    'INCONCLUSIVE',
    /Skipped: No access/,
  ],
  ['the watch is missing', drop('watch'), 'INCONCLUSIVE', /Not done/],
  ['an emission is over its limit', addSpur, 'FAIL', /775\.7 MHz/],
  [
    'the isolation is about the gain',
    set((visit) => attempt(visit, 'isolation').evidence, { valueDb: 82 }),
    'FAIL',
    /isolation is 82\.0 dB/,
  ],
  [
    'the talk test failed',
    set((visit) => attempt(visit, 'talk-test').evidence, { passed: false }),
    'FAIL',
    /talk test/,
  ],
  ['the talk test is missing', drop('talk-test'), 'INCONCLUSIVE', /talk test Not done/],
  [
    'a booster is still off the air',
    ({ inspection }) => inspection.outages.push({ amplifier: 'BDA-1', from: inspection.startedAt, attemptsBefore: 0 }),
    'INCONCLUSIVE',
    /out of service/,
  ],
  ['a floor failed', floor('xx... ..... ..... .....'), 'FAIL', /R1C1 and R1C2/],
  ['an area was not tested', floor('?.... ..... ..... .....'), 'INCONCLUSIVE', /no talk test/],
  ['a floor has too little signal', floor('d.... ..... ..d.. .....'), 'INCONCLUSIVE', /Fewer than 95 %/],
  ['no floor was tested', ({ inspection }) => inspection.floors.pop(), 'INCONCLUSIVE', /No floor/],
  [
    'the battery is too small',
    answers({ 'standby-power': { battery: { capacityAh: 50, loadA: 4 } } }),
    'FAIL',
    /12\.5 h/,
  ],
  [
    'a certificate is not in the record',
    ({ inspection }) => inspection.attachments.pop(),
    'INCONCLUSIVE',
    /no certificate is attached/,
  ],
  [
    'a calibration has expired',
    set(({ inspection }) => inspection.site.instruments[0], { calibrationDue: '2026-01-31' }),
    'INCONCLUSIVE',
    /expired on 2026-01-31/,
  ],
  [
    'the licence is missing',
    set(({ inspection }) => inspection.site.technician, { licence: undefined }),
    'INCONCLUSIVE',
    /No licence/,
  ],
])('it states no compliance when %s, and page one says why', async (_, change, verdict, why) => {
  const visit = lean();
  change(visit);
  const { text, pages } = await printed(visit);
  expect(text).not.toMatch(STATEMENT);
  expect(text).toContain('This report does not certify the building');
  expect(pages[0].text).toMatch(new RegExp(`${verdict} \\d+ item`));
  expect(/What must be fixed.*Results and contents/.exec(pages[0].text)[0]).toMatch(why);
});

test('isolation that was not measured withholds the statement only where the rules require it', async () => {
  const [advised, required] = [lean(), lean({ rules: IFC_2021 })];
  for (const visit of [advised, required]) drop('isolation')(visit);
  expect((await printed(advised)).text).toMatch(/isolation Not done\. The rules do not require it.*complies with/s);
  expect((await printed(required)).text).not.toMatch(STATEMENT);
});

test('the statement gives the first and the last day of work that took several', async () => {
  const visit = lean();
  visit.inspection.startedAt = '2026-01-05T09:00:00Z';
  expect((await printed(visit)).text).toMatch(/from 2026-01-05 to 2026-03-\d\d, as this report/);
});

test("the authority's acceptance of a missed share stands in the statement", async () => {
  const visit = lean();
  floor('d.... ..... ..d.. .....')(visit);
  visit.inspection.checklist.shareAcceptance = { by: 'the fire marshal', date: '2026-03-10' };
  expect((await printed(visit)).text).toMatch(
    /complies with.* on: P1\. This was accepted by the fire marshal on 2026-03-10/,
  );
});

test('a gain that has drifted withholds it in an annual report, which gives both years', async () => {
  const visit = yearLater(lean());
  attempt(visit, 'gain').evidence.valueDb = 76.6;
  const { text } = await printed(visit);
  expect(text).not.toMatch(STATEMENT);
  expect(text).toMatch(/700 MHz downlink 79\.7 79\.7 76\.6 -3\.1 -3\.1 ✗ FAIL/);
  expect(text).toContain(`2026-03-10 Acceptance ${visit.inspection.previous}`);
});

test('a record whose verdict is pass but which has an open item states nothing', async () => {
  const input = reportInput(lean());
  input.record.results.open.push({ where: 'Site', verdict: 'inconclusive', seen: 'Something is open.' });
  const { text, pages } = await readPdf(await renderReport(input));
  expect(text).not.toMatch(STATEMENT);
  expect(pages[0].text).toContain('INCONCLUSIVE 1 item');
});
