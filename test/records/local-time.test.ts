import { afterEach, expect, test, vi } from 'vitest';
import { skipStep } from '../../src/procedures/entries.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { listArchive, storeRecord } from '../../src/records/archive/archive.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { localTime } from '../../src/records/local-time.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { scratchFolder } from '../support/scratch.ts';
import { typedRecord } from '../support/sealed.ts';

const EVENING = new Date('2026-03-11T02:30:00Z');
const aheadOfUtc = (minutes) => vi.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-minutes);
afterEach(() => vi.restoreAllMocks());

test.each([
  [-420, '2026-03-10T19:30:00.000-07:00'],
  [345, '2026-03-11T08:15:00.000+05:45'],
  [0, '2026-03-11T02:30:00.000Z'],
])('%d minutes from UTC, a moment is %s', (minutes, text) => {
  aheadOfUtc(minutes);
  expect([localTime(EVENING), Date.parse(text)]).toEqual([text, EVENING.getTime()]);
});

test('a calibration holds through the evening of its last day', async () => {
  aheadOfUtc(-420);
  const site = withInstrument(sampleSite(), 'analyzer', { calibratedOn: undefined, calibrationDue: '2026-03-10' });
  const draft = await startInspection({ home: scratchFolder(), site, rules: DEFAULT_RULES, clock: () => EVENING });
  await skipStep(draft, { kind: 'talk-test', amplifier: 'BDA-1' }, 'No radio');
  const { items } = evaluate(draft.inspection, draft.files).checklist;
  expect(items.map(({ remark }) => remark.seen)).toContain('In calibration until 2026-03-10.');
});

test('the next test is due by the local day, and the file is named in UTC so that names sort', async () => {
  const home = scratchFolder();
  const path = await storeRecord(home, typedRecord({ startedAt: '2026-03-10T19:30:00.000-07:00' }).zip);
  expect(path).toContain('2026-03-11_023000');
  expect((await listArchive(home)).sites[0].dueOn).toBe('2027-03-10');
});
