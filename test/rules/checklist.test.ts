import { expect, test } from 'vitest';
import { checklistItems, judgeChecklist } from '../../src/checks/checklist.ts';
import { judgeCoverage } from '../../src/checks/coverage.ts';
import { demoBuilding } from '../../src/procedures/demo/building.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { BUILT_IN_RULES, DEFAULT_RULES } from '../../src/rules/built-in.ts';

const DAY = '2026-03-10';
const CASES = BUILT_IN_RULES.flatMap((rules) => ['acceptance', 'annual'].map((kind) => ({ rules, kind })));

function passing(rules = DEFAULT_RULES, kind = 'acceptance') {
  const site = sampleSite();
  const instruments = site.instruments.map((one) => ({ ...one, calibratedOn: '2025-03-10', calibrationDue: DAY }));
  return { ...site, ...demoBuilding(rules, kind, DAY), instruments, rules, kind, date: `${DAY}T23:00:00.000Z` };
}

function remarkOn(id, answer, input = passing()) {
  input.checklist.answers[id] = answer;
  return judgeChecklist(input).items.find((item) => item.id === id).remark;
}

test.each(CASES)("the demo's building passes $rules.id at $kind, and each answer is needed", ({ rules, kind }) => {
  const input = passing(rules, kind);
  expect(judgeChecklist(input).verdict).toBe('pass');
  const coverage = judgeCoverage(input.floors, rules);
  expect(coverage.floors.filter((floor) => floor.verdict !== 'pass' || floor.signalShareMet === false)).toEqual([]);
  for (const { id, evidence } of checklistItems(rules, kind)) {
    const verdictWith = (answer) =>
      judgeChecklist({ ...input, checklist: { answers: { ...input.checklist.answers, [id]: answer } } }).verdict;
    expect(verdictWith(undefined), id).toBe('inconclusive');
    expect(verdictWith({ answer: 'not-applicable' }), id).toBe('inconclusive');
    expect(verdictWith({ ...input.checklist.answers[id], answer: 'no' }), id).toBe('fail');
    expect(verdictWith({ answer: 'yes' }), id).toBe(evidence === 'confirmation' ? 'pass' : 'inconclusive');
  }
});

test("the bulletin's clauses are all asked, and its own ones are no part of the IFC", () => {
  const clauses = judgeChecklist(passing()).items.map((item) => item.clause.replace('FIRE-5-1 ', ''));
  expect(clauses).toEqual(expect.arrayContaining(['I', 'II', 'III.A', 'III.D', 'III.E', 'III.F', 'IV.A', 'IV.B.8']));
  const ifc = checklistItems(BUILT_IN_RULES[1], 'acceptance').map((item) => item.id);
  expect(ifc).toContain('two-radios');
  expect(ifc.filter((id) => /applicability|plan-note/.test(id))).toEqual([]);
});

test.each([
  [100, 4, 'pass', '25 h'],
  [26.4, 1.1, 'pass', '24 h'],
  [95.9, 4, 'fail', '23.9 h'],
])('%d Ah at %d A is a %s', (capacityAh, loadA, verdict, hours) => {
  const remark = remarkOn('standby-power', { answer: 'yes', battery: { capacityAh, loadA } });
  expect(remark).toMatchObject({
    verdict,
    seen: expect.stringContaining(`lasts ${hours}; 24 h`),
    clause: 'FIRE-5-1 III.D',
  });
});

test.each([
  ['standby-power', { number: 48, note: 'Diesel generator' }, 'pass'],
  ['standby-power', { number: 48 }, 'inconclusive'],
  ['standby-power', { answer: 'not-applicable', note: 'None fitted' }, 'inconclusive'],
  ['battery-cabinet', { answer: 'not-applicable', note: 'A generator, no batteries' }, 'pass'],
  ['booster-case', { answer: 'yes', files: ['attachments/never-attached.png'] }, 'inconclusive'],
  [
    'installer-training',
    { answer: 'yes', files: ['attachments/sample-certificate.txt'], expires: '2026-03-09' },
    'fail',
  ],
  ['licensee-approval', { date: '2026-03-11' }, 'inconclusive'],
  ['supervision', { choice: 'none' }, 'inconclusive'],
  ['fcc-registration', { answer: 'not-applicable', note: 'Not needed' }, 'inconclusive'],
])('%s answered %j is %s', (id, answer, verdict) => expect(remarkOn(id, answer).verdict).toBe(verdict));

test('the annual battery test must last an hour', () => {
  const verdictAfter = (number) => remarkOn('battery-load-test', { number }, passing(DEFAULT_RULES, 'annual')).verdict;
  expect([59, 60].map(verdictAfter)).toEqual(['fail', 'pass']);
});

test('Class A boosters need no registration', () => {
  const input = passing();
  for (const amplifier of input.amplifiers) amplifier.class = 'A';
  expect(remarkOn('fcc-registration', { answer: 'not-applicable' }, input).verdict).toBe('pass');
});

test.each([
  [
    (input) => Object.assign(input.instruments[0], { calibrationDue: '2026-03-09' }),
    'inconclusive',
    /expired on 2026-03-09/,
  ],
  [
    (input) => Object.assign(input.instruments[1], { calibrationDue: undefined }),
    'inconclusive',
    /No calibration due date/,
  ],
  [(input) => input.instruments.pop(), 'inconclusive', /lists no portable radio/],
  [(input) => Object.assign(input.technician, { licence: ' ' }), 'inconclusive', /No licence/],
  [
    (input) => Object.assign(input.amplifiers[1], { fccId: undefined }),
    'inconclusive',
    /No FCC ID is recorded for BDA-2/,
  ],
  [
    (input) =>
      Object.assign(input, { rules: { ...input.rules, boosters: { ...input.rules.boosters, classes: ['A'] } } }),
    'fail',
    /BDA-1 is Class B/,
  ],
])("a gap in the site's own data shows (%#)", (change, verdict, seen) => {
  const input = passing();
  change(input);
  const result = judgeChecklist(input);
  expect(result.verdict).toBe(verdict);
  expect(result.items.filter((item) => item.remark.verdict !== 'pass').map((item) => item.remark.seen)).toEqual([
    expect.stringMatching(seen),
  ]);
});
