import type { ChecklistResult } from '../../checks/checklist-schema.ts';
import type { InspectionRecord } from '../../records/results.ts';
import { badge, type Content, type Line, small } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { fitted, type Picture, pictureReader } from '../layout/pictures.ts';
import { INK } from '../layout/style.ts';
import { type Column, drawTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import type { ReportInput, Section } from '../section.ts';
import { counted } from '../wording.ts';

type Item = ChecklistResult['items'][number];

const COLUMNS: Column[] = [
  { title: 'Clause', width: 64 },
  { title: 'Requirement' },
  { title: 'Evidence', width: 158 },
  VERDICT_COLUMN,
];
const PHOTOS_ACROSS = 3;
const PHOTO_HEIGHT = 120;

export function checklistSection({ record, files }: ReportInput): Section {
  const { verdict, items } = record.results.checklist;
  const passed = items.filter((item) => item.remark.verdict === 'pass').length;
  return {
    title: 'Checklist',
    summary: `${passed} of ${counted(items.length, 'item')} passed`,
    verdict,
    draw(flow) {
      flow.introduction(
        'The technician gave these answers. The files that they name are in the record, under attachments/.',
      );
      drawTable(
        flow,
        COLUMNS,
        byClause(items).map((item) => itemRow(record, item)),
      );
      drawPhotos(flow, record, pictureReader(files));
    },
  };
}

/** Each code's clauses in their own order, and the codes in the order that the rule set first cites them. */
function byClause(items: Item[]): Item[] {
  const codeOf = (item: Item): string => item.clause.split(' ')[0] ?? '';
  const codes = items.map(codeOf);
  return items.toSorted(
    (a, b) =>
      codes.indexOf(codeOf(a)) - codes.indexOf(codeOf(b)) || a.clause.localeCompare(b.clause, 'en', { numeric: true }),
  );
}

function nameOf(record: InspectionRecord, file: string): string {
  return record.attachments.find((attachment) => attachment.file === file)?.name ?? `${file} (missing)`;
}

function itemRow(record: InspectionRecord, { id, clause, text, remark }: Item): Row {
  const { note, files = [] } = record.checklist.answers[id] ?? {};
  return {
    cells: [
      small(clause),
      text,
      [
        remark.seen,
        small(remark.next ?? ''),
        note && small(`Note: ${note}`),
        small(files.map((file) => nameOf(record, file)).join(', ')),
      ],
      badge(remark.verdict === 'note' ? 'inconclusive' : remark.verdict),
    ],
  };
}

function drawPhotos(flow: Flow, record: InspectionRecord, pictureOf: (file: string) => Picture | undefined): void {
  const photos = record.results.checklist.items.flatMap(({ id, text }) =>
    (record.checklist.answers[id]?.files ?? []).flatMap((file): Content[] => {
      const picture = pictureOf(file);
      return picture ? [[photoLine(picture), text, small(nameOf(record, file))]] : [];
    }),
  );
  if (photos.length === 0) return;
  flow.subheading('Pictures given as evidence');
  const rows = Array.from({ length: Math.ceil(photos.length / PHOTOS_ACROSS) }, (_, row) => ({
    cells: photos.slice(row * PHOTOS_ACROSS, (row + 1) * PHOTOS_ACROSS),
  }));
  drawTable(
    flow,
    Array.from({ length: PHOTOS_ACROSS }, () => ({})),
    rows,
  );
}

function photoLine(picture: Picture): Line {
  return {
    height: PHOTO_HEIGHT + 6,
    draw(pen, box) {
      const frame = { ...fitted(picture.aspect, { ...box, height: PHOTO_HEIGHT }), x: box.x, y: box.y + 3 };
      picture.draw(pen, frame);
      pen.outline(frame, 0.4, INK.rule);
    },
  };
}
