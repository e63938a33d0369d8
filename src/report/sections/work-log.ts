import { remarkText } from '../../checks/verdict.ts';
import { type Attempt, type Inspection, lastAttempt } from '../../records/inspection.ts';
import type { InspectionRecord } from '../../records/results.ts';
import { stepsOf, stepTitle } from '../../records/steps.ts';
import { rounded } from '../../spectrum/units.ts';
import { small, strong } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { type Column, drawFacts, drawTable, type Row } from '../layout/table.ts';
import { bandsOf, type ReportInput, type Section } from '../section.ts';
import { BLANK, counted, joined, minuteOf } from '../wording.ts';

const STEP_COLUMNS: Column[] = [
  { title: 'Time', width: 74 },
  { title: 'Step', width: 160 },
  { title: 'How', width: 96 },
  { title: 'Reason given' },
];
const OUTAGE_COLUMNS: Column[] = [
  { title: 'Amplifier' },
  { title: 'From', width: 90 },
  { title: 'Until', width: 90 },
  { title: 'Minutes', width: 44, align: 'right' },
];
const HOW = { measured: 'Measured', imported: 'Imported', typed: 'Typed in', skipped: 'Skipped' };

interface Try {
  attempt: Attempt;
  number: number;
  of: number;
}

/** Everything that was not one plain measurement, and the time off the air. */
export function workLogSection({ record }: ReportInput): Section {
  const tries = triesOf(record);
  const count = (test: (one: Try) => boolean, what: string): string | false =>
    tries.some(test) && `${tries.filter(test).length} ${what}`;
  const last = (how: Attempt['how']) => (one: Try) => one.number === one.of && one.attempt.how === how;
  const unusual = joined(
    [
      count(last('skipped'), 'skipped'),
      count((one) => one.number === 2, 'repeated'),
      count(last('typed'), 'typed'),
      count(last('imported'), 'imported'),
    ],
    ', ',
  );
  return {
    title: 'Course of the work',
    summary: joined([unusual && `Steps: ${unusual}`, counted(record.outages.length, 'outage')], '; '),
    draw(flow) {
      flow.subheading('Steps that were skipped, repeated, typed or imported');
      const listed = tries.filter((one) => one.of > 1 || one.attempt.how !== 'measured');
      if (listed.length === 0) flow.paragraph('None. Each step that was done was measured once, by bdacheck.');
      drawTable(
        flow,
        STEP_COLUMNS,
        listed.map((one) => tryRow(record, one)),
      );
      drawOtherNotes(flow, record);
      drawOutages(flow, record);
    },
  };
}

function triesOf({ attempts }: Inspection): Try[] {
  const keyOf = ({ step }: Attempt): string => JSON.stringify([step.kind, step.amplifier, step.band]);
  const counts = new Map<string, number>();
  const numbered = attempts.map((attempt) => {
    const number = (counts.get(keyOf(attempt)) ?? 0) + 1;
    counts.set(keyOf(attempt), number);
    return { attempt, number };
  });
  return numbered.map((one) => ({ ...one, of: counts.get(keyOf(one.attempt)) ?? 1 }));
}

function tryRow(inspection: Inspection, { attempt, number, of }: Try): Row {
  const typed = attempt.evidence?.type === 'typed' && `${rounded(attempt.evidence.valueDb)} dB`;
  const nameOf = (file: string): string => inspection.attachments.find((kept) => kept.file === file)?.name ?? file;
  return {
    cells: [
      minuteOf(attempt.at),
      stepTitle(attempt.step, inspection.rules),
      [
        joined([HOW[attempt.how], typed], ': '),
        of > 1 && small(`Try ${number} of ${of}, ${number === of ? 'which counts' : 'replaced'}`),
      ],
      [attempt.reason || BLANK, small((attempt.originals ?? []).map(nameOf).join(', '))],
    ],
  };
}

/** The notes that stand beside no result, such as that an earlier try failed. */
function drawOtherNotes(flow: Flow, record: InspectionRecord): void {
  const { coverage, comparison, notes } = record.results;
  const shown = [
    ...bandsOf(record).flatMap(({ result }) => [result.gain, result.isolation, result.watch]),
    ...coverage.floors,
    ...(comparison?.gains ?? []),
    comparison,
  ];
  const said = new Set(shown.flatMap((result) => result?.remarks.map((remark) => remark.seen) ?? []));
  const undone = stepsOf(record.site, record.rules).filter((step) => !lastAttempt(record, step)?.evidence);
  const listedElsewhere = new Set(undone.map((step) => stepTitle(step, record.rules)));
  const others = notes.filter((note) => !said.has(note.seen) && !listedElsewhere.has(note.where));
  if (others.length === 0) return;
  flow.subheading('Notes on the steps');
  drawFacts(
    flow,
    others.map((note) => [note.where, remarkText(note)]),
    200,
  );
}

function drawOutages(flow: Flow, { outages }: Inspection): void {
  flow.subheading('Time off the air');
  if (outages.length === 0) flow.paragraph('No outage was recorded.');
  const rows = outages.map(({ amplifier, from, until, couplerOnly }) => ({
    cells: [
      joined([amplifier, couplerOnly && 'to move the coupler'], ', '),
      minuteOf(from),
      until ? minuteOf(until) : strong('Still off the air'),
      until ? String(Math.ceil((Date.parse(until) - Date.parse(from)) / 60_000)) : BLANK,
    ],
  }));
  drawTable(flow, OUTAGE_COLUMNS, rows);
}
