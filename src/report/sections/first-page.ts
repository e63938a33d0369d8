import type { InspectionRecord } from '../../records/results.ts';
import { badge, type Content, drawLines, heightOf, linesOf, small, strong, styled } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { INK, TEXT, type TextStyle, VERDICT_LOOKS } from '../layout/style.ts';
import { type Column, drawFacts, drawTable, measureTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import { complies, type ReportInput, type Section, titleOf } from '../section.ts';
import { counted, dayOf, joined } from '../wording.ts';
import { OPEN_COLUMNS, OPEN_TITLE, openRows } from './closing.ts';

const BANNER = { height: 44, inset: 14 };
/** A longer name is set smaller, to leave the page to the verdict. */
const LONG_NAME = 70;
/** The contents give way to the next page before fewer open items than this are shown. */
const LEAST_OPEN_SHOWN = 3;
/** With the spaces above it and under its table. */
const SUBHEADING_HEIGHT = 35;
const AND_MORE_HEIGHT = 14;
const TIGHT = { tight: true };

const CONTENTS_COLUMNS: Column[] = [
  { width: 12 },
  { title: 'Section', width: 134 },
  { title: 'In brief' },
  VERDICT_COLUMN,
  { title: 'Page', width: 24, align: 'right' },
];

/** The building, the verdict and what must be fixed, then a line for each section. */
export function drawFirstPage(flow: Flow, report: ReportInput, sections: Section[]): void {
  const { record } = report;
  const { name, address } = record.site.building;
  flow.paragraph(`${titleOf(record)}: emergency responder radio coverage`, { ...TEXT.lead, colour: INK.soft }, 2);
  flow.paragraph(name, name.length > LONG_NAME ? TEXT.heading : TEXT.title, 1);
  flow.paragraph(address, TEXT.lead, 0);
  flow.space(8);
  drawBanner(flow, report);
  flow.space(9);
  drawFacts(flow, factsOf(record), 60, TIGHT);

  const contents = sections.map((section, index) => contentsRow(flow, section, index + 1));
  const { head, rows } = measureTable(flow.pen, CONTENTS_COLUMNS, contents, TIGHT);
  const contentsHeight = rows.reduce((sum, height) => sum + height, head + SUBHEADING_HEIGHT);
  if (record.results.open.length > 0) drawOpenItems(flow, record, contentsHeight);
  const fitsOnThisPage = contentsHeight <= flow.room;
  flow.subheading('Results and contents');
  drawTable(flow, CONTENTS_COLUMNS, contents, { tight: record.results.open.length > 0, whole: true });
  if (fitsOnThisPage) flow.newPage();
}

function contentsRow(flow: Flow, { title, summary, verdict }: Section, number: number): Row {
  return {
    cells: [
      small(String(number)),
      verdict ? strong(title) : title,
      summary,
      verdict && badge(verdict),
      flow.pageOf(title),
    ],
  };
}

function drawBanner(flow: Flow, { record, digest }: ReportInput): void {
  const { pen } = flow;
  const verdict = complies(record) || record.results.verdict === 'fail' ? record.results.verdict : 'inconclusive';
  const look = VERDICT_LOOKS[verdict];
  const word = `${look.sign} ${look.word}`;
  const wordStyle: TextStyle = { font: 'bold', size: 19, colour: look.ink };
  const wordWidth = pen.widthOf(word, wordStyle) + 2 * BANNER.inset;
  const caveat = joined(
    [
      record.simulated && 'Simulated instruments were used: these results describe no real building.',
      digest === null && 'This is a preview of work that is not sealed.',
    ],
    ' ',
  );
  const box = flow.take(BANNER.height);
  const width = box.width - wordWidth - BANNER.inset;
  const lines = [
    ...linesOf(pen, verdictSentence(record), width, { ...TEXT.subheading, colour: look.ink }),
    ...linesOf(pen, caveat, width, { ...TEXT.cell, colour: look.ink }),
  ];
  pen.plate(box, look, 1.2);
  pen.writeCentred(word, wordStyle, { ...box, width: wordWidth });
  drawLines(pen, lines, box.x + wordWidth, box.y + (box.height - heightOf(lines)) / 2, width);
}

function verdictSentence(record: InspectionRecord): string {
  if (complies(record)) return 'Every required item has passed. Nothing must be fixed.';
  const { open } = record.results;
  const failed = open.filter((item) => item.verdict === 'fail').length;
  const unproven = open.length - failed;
  const parts = [
    failed > 0 && `${counted(failed, 'item')} failed`,
    unproven > 0 && `${counted(unproven, 'item is', 'items are')} missing or unproven`,
  ];
  return `${joined(parts, ', and ') || 'Not every required item has passed'}.`;
}

/** As many as leave room for `reserved`, and fit on this page. */
function drawOpenItems(flow: Flow, record: InspectionRecord, reserved: number): void {
  const rows = openRows(record.results.open.slice(0, 30));
  const { head, rows: heights } = measureTable(flow.pen, OPEN_COLUMNS, rows);
  const fitting = (room: number): number => {
    let used = head + SUBHEADING_HEIGHT + AND_MORE_HEIGHT;
    return heights.filter((height) => {
      used += height;
      return used <= room;
    }).length;
  };
  const comfortable = fitting(flow.room - reserved);
  const enough = comfortable >= Math.min(LEAST_OPEN_SHOWN, rows.length);
  const shown = enough ? comfortable : Math.max(1, fitting(flow.room));
  const more = record.results.open.length - shown;
  flow.subheading('What must be fixed');
  drawTable(flow, OPEN_COLUMNS, rows.slice(0, shown));
  if (more > 0) flow.paragraph(strong(`And ${more} more. The section “${OPEN_TITLE}” lists them all.`), TEXT.cell, 0);
}

function factsOf({ site, rules, startedAt, correction, results }: InspectionRecord): [string, Content][] {
  const { name, company, licence } = site.technician;
  const system = `${counted(site.amplifiers.length, 'amplifier')}, ${counted(results.coverage.floors.length, 'floor')}`;
  return [
    ['Tested', joined([dayOf(startedAt), system, `site ${site.id}`])],
    ['Correction', correction && styled(`This report replaces the one before it: ${correction.reason}`, TEXT.strong)],
    ['Rules', `${rules.title} (${rules.id})`],
    ['Authority', joined([site.authority, site.permit && `permit ${site.permit}`])],
    ['Owner', site.owner],
    ['Technician', joined([name, company, licence?.trim() ? `licence ${licence}` : 'no licence recorded'])],
  ];
}
