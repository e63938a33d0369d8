import type { Pen } from './layout/pen.ts';
import { INK, PAGE, TEXT, TEXT_WIDTH, type TextStyle } from './layout/style.ts';
import { type ReportInput, titleOf } from './section.ts';
import { dayOf } from './wording.ts';

const HEAD_Y = 34;
const FOOT_Y = 744;
const GAP = 12;
const STAMP: TextStyle = { font: 'bold', size: 7.5, colour: INK.paper };
const SITE: TextStyle = { ...TEXT.small, font: 'bold' };
const DIGEST: TextStyle = { ...TEXT.code, size: 6.6, colour: INK.soft };

/** What ties a loose page to its building and its record. */
export function drawPageFrame(pen: Pen, { record, digest }: ReportInput, page: number, pages: number): void {
  let right = PAGE.right;
  for (const word of [record.simulated && 'SIMULATED', digest === null && 'DRAFT']) {
    if (!word) continue;
    const width = pen.widthOf(word, STAMP) + 14;
    const box = { x: right - width, y: HEAD_Y - 1.5, width, height: 13 };
    pen.fill(box, INK.text);
    pen.writeCentred(word, STAMP, box);
    right -= width + GAP / 2;
  }
  const kind = `${titleOf(record)}, ${dayOf(record.startedAt)}`;
  const room = right - PAGE.left - pen.widthOf(kind, TEXT.small) - GAP;
  pen.write(pen.shortened(record.site.building.name, SITE, room), SITE, PAGE.left, HEAD_Y);
  pen.write(kind, TEXT.small, right, HEAD_Y, 'right');
  pen.rule(HEAD_Y + 15);

  pen.rule(FOOT_Y - 4);
  const label = 'SHA-256 of record.json';
  if (digest === null) {
    pen.write('Not sealed: this preview belongs to no signed record.', TEXT.small, PAGE.left, FOOT_Y);
  } else {
    pen.write(label, TEXT.small, PAGE.left, FOOT_Y);
    pen.write(digest, DIGEST, PAGE.left + pen.widthOf(label, TEXT.small) + 6, FOOT_Y + 0.6);
  }
  pen.write(`Page ${page} of ${pages}`, TEXT.small, PAGE.left + TEXT_WIDTH, FOOT_Y, 'right');
}
