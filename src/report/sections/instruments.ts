import { calibrationItemId } from '../../checks/checklist/site-items.ts';
import type { Remark } from '../../checks/verdict.ts';
import type { SiteInstrument } from '../../records/site.ts';
import { badge, code, small } from '../layout/content.ts';
import { TEXT } from '../layout/style.ts';
import { type Column, drawTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import type { ReportInput, Section } from '../section.ts';
import { BLANK, joined, remarkLines } from '../wording.ts';

const COLUMNS: Column[] = [
  { title: 'Role', width: 60 },
  { title: 'Make and model' },
  { title: 'Serial', width: 90 },
  { title: 'Calibrated', width: 52 },
  { title: 'Due', width: 52 },
  VERDICT_COLUMN,
];
const ROLES = { analyzer: 'Analyzer', generator: 'Generator', radio: 'Portable radio' };

export function instrumentsSection({ record }: ReportInput): Section {
  const { instruments } = record.site;
  const replies = [...new Set(record.attempts.flatMap((attempt) => attempt.instruments ?? []))];
  const remarkOn = (index: number): Remark | undefined =>
    record.results.checklist.items.find((item) => item.id === calibrationItemId(index))?.remark;
  return {
    title: 'Instruments and calibration',
    draw(flow) {
      if (instruments.length === 0) flow.paragraph('The site lists no instrument.');
      drawTable(
        flow,
        COLUMNS,
        instruments.map((instrument, index) => instrumentRow(instrument, remarkOn(index))),
      );
      if (replies.length === 0) return;
      flow.paragraph(['The instruments that were connected gave their identities as:', replies.map(code)], TEXT.small);
    },
  };
}

function instrumentRow(instrument: SiteInstrument, remark: Remark | undefined): Row {
  const { role, make, model, serial, calibratedOn, calibrationDue } = instrument;
  return {
    cells: [
      ROLES[role],
      joined([make, model], ' ') || BLANK,
      serial || BLANK,
      calibratedOn ?? BLANK,
      calibrationDue ?? BLANK,
      remark ? badge(remark.verdict === 'pass' ? 'pass' : 'inconclusive') : small('Part of the analyzer'),
    ],
    below: remark && remark.verdict !== 'pass' && remarkLines([remark]),
  };
}
