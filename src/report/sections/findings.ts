import type { Analysis, Finding, LimitResult } from '../../checks/analysis-schema.ts';
import { VERDICTS } from '../../checks/verdict.ts';
import type { Statement } from '../../checks/watch-schema.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { badge, type Content, small, strong } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { TEXT } from '../layout/style.ts';
import { type Column, drawTable, grouped, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import type { TestedBand } from '../section.ts';
import { BLANK, joined, sentence, tenths, unbroken } from '../wording.ts';

const KINDS: Record<Finding['kind'], { one: string; many: string }> = {
  oscillation: { one: 'Oscillation', many: 'Oscillations' },
  spurious: { one: 'Spurious', many: 'Spurious emissions within the limits' },
  intermodulation: { one: 'Intermodulation', many: 'Intermodulation products' },
  carrier: { one: 'Carrier', many: 'Carriers' },
  ambient: { one: 'Ambient', many: 'Ambient signals' },
  unexplained: { one: 'Unexplained', many: 'Other peaks, which do not count against this band' },
};
/** A city's band holds scores of harmless signals; the record keeps them all. */
const MOST_HARMLESS_LISTED = 7;
const BANDS_IN_A_TABLE = 4;

function needsRow(finding: Finding): boolean {
  return finding.verdict !== 'pass' || finding.statement !== undefined;
}

/** A line for each kind of signal that counts for nothing. */
export function harmlessLines({ findings, unit }: Analysis): Content[] {
  return Object.entries(KINDS).map(([kind, { many }]) =>
    harmlessLine(
      many,
      findings.filter((finding) => finding.kind === kind && !needsRow(finding)),
      unit,
    ),
  );
}

/** A row for each finding that counts, or that the technician spoke to. */
export function drawFindings(flow: Flow, title: string, analysis: Analysis, statements: Statement[]): void {
  const columns: Column[] = [
    { title: 'Frequency', width: 74 },
    { title: `Level, ${analysis.unit}`, width: 50, align: 'right' },
    { title: 'Kind', width: 64 },
    { title: 'What was measured' },
    VERDICT_COLUMN,
  ];
  const worstFirst = (a: Finding, b: Finding): number => VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict);
  const rows = analysis.findings.filter(needsRow).sort(worstFirst).map(findingRow);
  drawTable(flow, columns, grouped(`Findings: ${title}`, rows));

  const applied = (statement: Statement): boolean =>
    analysis.findings.some((finding) => finding.statement?.includes(statement.reason));
  for (const { frequencyHz, reason } of statements.filter((statement) => !applied(statement))) {
    flow.paragraph(
      `${statementText(reason)} It concerns ${formatFrequency(frequencyHz)}, and changed no result.`,
      TEXT.cell,
    );
  }
}

function statementText(reason: string): string {
  return `The technician's statement, not a measurement: “${sentence(reason)}”`;
}

function harmlessLine(title: string, findings: Finding[], unit: string): string | undefined {
  if (findings.length === 0) return undefined;
  const strongest = findings.toSorted((a, b) => b.level - a.level).slice(0, MOST_HARMLESS_LISTED);
  const listed = strongest
    .sort((a, b) => a.frequencyHz - b.frequencyHz)
    .map((finding) => unbroken(`${formatFrequency(finding.frequencyHz)} at ${tenths(finding.level)} ${unit}`));
  const more = findings.length - listed.length;
  return `${title}: ${listed.join(', ')}${more > 0 ? `, and ${more} weaker in record.json` : ''}.`;
}

function findingRow(finding: Finding): Row {
  return {
    cells: [
      strong(formatFrequency(finding.frequencyHz)),
      tenths(finding.level),
      KINDS[finding.kind].one,
      [finding.reason, finding.statement && strong(statementText(finding.statement))],
      badge(finding.verdict),
    ],
  };
}

/** Each emission limit down the side, and the amplifier's bands across. */
export function drawLimits(flow: Flow, amplifier: string, bands: TestedBand[]): void {
  const watched = bands.filter((band) => band.result.watch?.limits.length);
  if (watched.length === 0) return;
  flow.subheading(`${amplifier}, emission limits`, {
    under: "The highest value that was measured, in the limit's unit.",
  });
  for (let from = 0; from < watched.length; from += BANDS_IN_A_TABLE) {
    const part = watched.slice(from, from + BANDS_IN_A_TABLE);
    const results = part.map((band) => band.result.watch?.limits ?? []);
    const limits = [...new Map(results.flat().map((limit) => [limit.id, limit])).values()];
    const columns: Column[] = [
      { title: 'Limit' },
      { title: 'At most', width: 98, align: 'right' },
      ...part.map(({ band }): Column => ({ title: band.name, width: 52, align: 'right' })),
    ];
    const rows = limits.map((limit) =>
      limitRow(
        limit,
        results.map((own) => own.find(({ id }) => id === limit.id)),
      ),
    );
    drawTable(flow, columns, rows, { whole: true });
  }
}

function limitRow(limit: LimitResult, byBand: (LimitResult | undefined)[]): Row {
  return {
    cells: [
      [limit.name, small(joined([limit.clause, limit.force === 'advice' && 'advice only'], '; '))],
      `${limit.limit} ${limit.unit}`,
      ...byBand.map(limitCell),
    ],
  };
}

function limitCell(result: LimitResult | undefined): Content {
  if (!result) return BLANK;
  if (result.status === 'not-evaluated') return small('not evaluated');
  if (result.status === 'met') return [result.measured === null ? 'none seen' : tenths(result.measured), small('met')];
  return [strong(tenths(result.measured)), result.force === 'must' ? badge('fail') : strong('over')];
}
