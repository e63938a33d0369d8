import { isAccepted, shortFloors } from '../../checks/coverage/share.ts';
import type { InspectionRecord, SiteRemark } from '../../records/results.ts';
import { badge, small, strong } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { INK, TEXT } from '../layout/style.ts';
import { type Column, drawFacts, drawTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import { complies, type ReportInput, type Section } from '../section.ts';
import { counted, dayOf, joined, sentence } from '../wording.ts';

export const OPEN_TITLE = 'Open items';
export const OPEN_COLUMNS: Column[] = [
  { width: 16 },
  { title: 'Where', width: 104 },
  { title: 'What was seen, and what to do' },
  VERDICT_COLUMN,
];

/** An engineer's stamp is up to two inches across. */
const STAMP_SIDE = 150;
/** The statement and its signature stay on one page. */
const STATEMENT_HEIGHT = 340;

/** The statement of compliance, or else the list of what stands in its way. */
export function closingSection(report: ReportInput): Section {
  const { record } = report;
  if (complies(record)) {
    const summary = "For the technician's stamp and signature";
    return { title: 'Statement of compliance', summary, draw: (flow) => drawStatement(flow, report) };
  }
  return {
    title: OPEN_TITLE,
    summary: `${counted(record.results.open.length, 'item')} to settle before the building can be certified`,
    draw(flow) {
      flow.introduction('This report does not certify the building. Each item below must pass first.');
      drawTable(flow, OPEN_COLUMNS, openRows(record.results.open));
    },
  };
}

export function openRows(open: SiteRemark[]): Row[] {
  return open.map((item, index) => ({
    cells: [
      small(String(index + 1)),
      strong(item.where),
      [item.seen, small(joined([item.next, item.clause && `(${item.clause})`], ' '))],
      badge(item.verdict === 'fail' ? 'fail' : 'inconclusive'),
    ],
  }));
}

/** Says who accepted the floors that missed the share of areas with enough signal, if any did. */
export function shareAcceptanceText({ checklist, results, rules }: InspectionRecord): string | undefined {
  const short = shortFloors(results.coverage).filter((floor) => isAccepted(checklist, floor));
  const [share, accepted] = [rules.coverage.signalShare, checklist.shareAcceptance];
  if (!share || !accepted || short.length === 0) return undefined;
  const what = `Fewer than ${share.percent} % of the areas have enough signal (${share.clause}) on: ${short.join(', ')}.`;
  return `${what} ${sentence(joined([`This was accepted by ${accepted.by} on ${accepted.date}`, accepted.note], ': '))}`;
}

function drawStatement(flow: Flow, { record, digest }: ReportInput): void {
  const { site, rules } = record;
  const building = joined([site.building.name, site.building.address], ', ');
  const [first, last] = [dayOf(record.startedAt), dayOf(record.attempts.at(-1)?.at ?? record.startedAt)];
  flow.keepTogether(STATEMENT_HEIGHT);
  if (record.simulated)
    flow.paragraph(strong('SIMULATED. This statement is a sample, and is not valid for any building.'));
  if (digest === null) flow.paragraph(strong('DRAFT. Do not sign this preview; sign the report of the sealed record.'));
  flow.paragraph(
    `I tested the emergency responder radio coverage of ${building}, ${last <= first ? `on ${first}` : `from ${first} to ${last}`}, as this report ` +
      `describes. Every required item passed, and the building complies with ${rules.code}.`,
    TEXT.lead,
    8,
  );
  flow.paragraph(shareAcceptanceText(record));
  drawFacts(flow, [
    ['Name', strong(site.technician.name)],
    ['Licence', site.technician.licence],
    ['Training certificate', site.technician.certificate],
    ['Company', site.technician.company],
    ['Rules applied', rules.title],
    ['Next test', `Within ${counted(rules.retestMonths, 'month')}, and after any structural change`],
  ]);
  drawSignatureBlock(flow);
}

function drawSignatureBlock(flow: Flow): void {
  const { pen } = flow;
  const box = flow.take(STAMP_SIDE + 6);
  const stamp = { x: box.x + box.width - STAMP_SIDE, y: box.y + 6, width: STAMP_SIDE, height: STAMP_SIDE };
  pen.outline(stamp, 0.5, INK.rule);
  pen.write('Stamp', TEXT.small, stamp.x + 6, stamp.y + STAMP_SIDE - 14);
  for (const [label, y] of [
    ['Signature', stamp.y + 76],
    ['Date', stamp.y + STAMP_SIDE - 16],
  ] as const) {
    pen.rule(y, 0.6, INK.text, box.x, stamp.x - 40);
    pen.write(label, TEXT.small, box.x, y + 2);
  }
}
