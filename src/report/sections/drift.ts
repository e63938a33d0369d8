import type { Drift } from '../../checks/comparison-schema.ts';
import type { InspectionRecord } from '../../records/results.ts';
import { formatSigned } from '../../spectrum/units.ts';
import { badge, code, type Line, strong } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { INK, TEXT } from '../layout/style.ts';
import { type Column, drawTable, figureColumn, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import type { ReportInput, Section } from '../section.ts';
import { BLANK, dayOf, joined, remarkLines, sentence, tenths, unbroken } from '../wording.ts';

const COLUMNS: Column[] = [
  { title: 'Band' },
  figureColumn('Baseline, dB', 40),
  figureColumn('Last test, dB', 40),
  figureColumn('Now,\ndB', 30),
  figureColumn('Drift,\ndB', 30),
  figureColumn('Since last, dB', 40),
  { title: 'Trend', width: 96, align: 'center' },
  VERDICT_COLUMN,
];
const HISTORY_COLUMNS: Column[] = [
  { title: 'Date', width: 46 },
  { title: 'Test' },
  { title: 'SHA-256 of its record.json', width: 279 },
  VERDICT_COLUMN,
];
const TREND_HEIGHT = 17;

export function driftSection({ record }: ReportInput): Section | undefined {
  const { comparison } = record.results;
  if (!comparison) return undefined;
  const drifts = comparison.gains.flatMap((gain) => gain.driftDb ?? []);
  const [largest] = drifts.toSorted((a, b) => Math.abs(b) - Math.abs(a));
  const allowed = `±${comparison.toleranceDb} dB`;
  return {
    title: 'Drift and trend',
    summary:
      largest === undefined
        ? 'No gain could be compared'
        : `Largest drift ${formatSigned(largest)} dB; ${allowed} is allowed`,
    verdict: comparison.verdict,
    draw(flow) {
      flow.introduction(
        `Each gain may differ from its baseline by ${allowed} (${record.rules.gain.driftSource}). The baseline is the ` +
          'acceptance test, or the last signed change of gain. In each trend the shaded strip is what is allowed.',
      );
      const rows = comparison.gains.map((drift, index) => ({
        ...driftRow(record, drift, comparison.toleranceDb),
        group: drift.amplifier === comparison.gains[index - 1]?.amplifier ? undefined : drift.amplifier,
      }));
      drawTable(flow, COLUMNS, rows, { whole: true });
      if (comparison.remarks.length > 0) flow.subheading('Other changes');
      for (const line of remarkLines(comparison.remarks)) flow.paragraph(line, TEXT.small, 2);
      for (const { amplifier, reason } of record.newBaselines) {
        flow.paragraph(sentence(`A new baseline was signed for ${amplifier}: ${reason}`), TEXT.cell);
      }
      drawHistory(flow, record);
    },
  };
}

function driftRow({ rules }: InspectionRecord, drift: Drift, toleranceDb: number): Row {
  const signed = (db: number | null): string => (db === null ? BLANK : formatSigned(db));
  const years = drift.trend.map(({ date, gainDb }) => unbroken(`${dayOf(date)}: ${tenths(gainDb)} dB`));
  return {
    cells: [
      rules.bands.find((band) => band.id === drift.band)?.name ?? drift.band,
      tenths(drift.beforeDb),
      tenths(drift.lastDb),
      tenths(drift.afterDb),
      strong(signed(drift.driftDb)),
      signed(drift.sinceLastDb),
      trendLine(drift, toleranceDb),
      badge(drift.verdict),
    ],
    // With two tests the columns hold the whole trend.
    below: [
      years.length > 2 && joined(years),
      remarkLines(drift.remarks.filter((remark) => remark.verdict !== 'pass')),
    ],
  };
}

function trendLine({ trend, beforeDb }: Drift, toleranceDb: number): Line | undefined {
  if (beforeDb === null) return undefined;
  const known = trend.flatMap(({ gainDb }, index) => (gainDb === null ? [] : [{ index, db: gainDb - beforeDb }]));
  const reachDb = Math.max(1.5 * toleranceDb, ...known.map(({ db }) => Math.abs(db)));
  return {
    height: TREND_HEIGHT,
    draw(pen, box) {
      const yOf = (db: number): number => box.y + box.height / 2 - (db / reachDb) * (box.height / 2 - 1);
      const xOf = (index: number): number => box.x + 6 + (index / Math.max(1, trend.length - 1)) * (box.width - 12);
      pen.fill({ ...box, y: yOf(toleranceDb), height: yOf(-toleranceDb) - yOf(toleranceDb) }, '#e2e6eb');
      pen.rule(yOf(0), 0.4, INK.paper, box.x, box.x + box.width);
      const points = known.map(({ index, db }) => [xOf(index), yOf(db)] as const);
      const path = points.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x.toFixed(2)} ${y.toFixed(2)}`);
      if (points.length > 1) pen.pdf.path(path.join(' ')).lineWidth(0.8).stroke(INK.text);
      for (const [x, y] of points) pen.pdf.circle(x, y, 1.4).fill(INK.text);
    },
  };
}

function drawHistory(flow: Flow, { history }: InspectionRecord): void {
  if (history.length === 0) return;
  flow.subheading('Earlier tests');
  const rows = history.map((earlier) => ({
    cells: [
      dayOf(earlier.date),
      joined([earlier.kind === 'annual' ? 'Annual' : 'Acceptance', earlier.simulated && 'simulated'], ', '),
      code(earlier.digest ?? BLANK),
      badge(earlier.verdict),
    ],
  }));
  drawTable(flow, HISTORY_COLUMNS, rows);
}
