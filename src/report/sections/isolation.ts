import { worst } from '../../checks/verdict.ts';
import type { InspectionRecord } from '../../records/results.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { badge, type Content, small, strong } from '../layout/content.ts';
import { type Column, drawTable, grouped, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import { amplifiersOf, bandsOf, type ReportInput, type Section, type TestedBand } from '../section.ts';
import { BLANK, counted, joined, provenance, remarkLines, tenths } from '../wording.ts';
import { amplifierTitle } from './gain.ts';

export function isolationSection({ record }: ReportInput): Section | undefined {
  const bands = bandsOf(record);
  if (bands.length === 0) return undefined;
  const { clause, force, marginDb, from } = record.rules.isolation;
  const required = force === 'must';
  const results = bands.map((band) => band.result.isolation);
  const margins = results.flatMap((result) => result?.marginDb ?? []);
  const verdicts = results.map((result) => result?.verdict ?? 'inconclusive');
  const allMet = margins.length === bands.length && Math.min(...margins) >= marginDb;
  const columns: Column[] = [
    { title: 'Band' },
    { title: 'Worst at', width: 74, align: 'right' },
    { title: 'Isolation, dB', width: 60, align: 'right' },
    { title: required ? 'Required, dB' : 'Advised, dB', width: 60, align: 'right' },
    { title: 'Over gain, dB', width: 60, align: 'right' },
    VERDICT_COLUMN,
  ];
  return {
    title: 'Isolation',
    summary: joined(
      [
        margins.length < bands.length && `${margins.length} of ${counted(bands.length, 'band')} measured`,
        margins.length > 0 && `${tenths(Math.min(...margins))} dB over the gain at worst`,
        `${marginDb} dB is ${required ? 'required' : 'advised'}`,
      ],
      '; ',
    ),
    verdict: required || allMet || verdicts.includes('fail') ? worst(verdicts) : undefined,
    draw(flow) {
      flow.introduction(
        `The loss between the donor and service antennas ${required ? 'must' : 'should'} be at least ${marginDb} dB more ` +
          `than the ${from === 'maximum-gain' ? 'maximum' : 'working'} gain (${clause}).` +
          `${required ? '' : ' These rules only advise it.'} The sign ≥ marks a tone that was lost in the noise.`,
      );
      const rows = amplifiersOf(record).flatMap(({ amplifier, bands: own }) =>
        grouped(
          amplifierTitle(amplifier),
          own.map((band) => isolationRow(record, band)),
        ),
      );
      drawTable(flow, columns, rows);
    },
  };
}

function isolationRow(record: InspectionRecord, tested: TestedBand): Row {
  const { isolation } = tested.result;
  const bound = (value: number | null = null): string =>
    `${isolation?.atLeast && value !== null ? '≥ ' : ''}${tenths(value)}`;
  return {
    cells: [
      tested.band.name,
      isolation?.frequencyHz ? formatFrequency(isolation.frequencyHz) : BLANK,
      strong(bound(isolation?.isolationDb)),
      tenths(isolation?.requiredDb),
      bound(isolation?.marginDb),
      outcome(record, tested),
    ],
    below: [provenance(record, tested.step('isolation')), remarkLines(isolation?.remarks ?? [])],
  };
}

/** Advice that was not met or not checked is no failure, but it is not shown as a pass either. */
function outcome({ rules }: InspectionRecord, { result: { isolation } }: TestedBand): Content {
  if (rules.isolation.force === 'must' || isolation?.verdict === 'fail')
    return badge(isolation?.verdict ?? 'inconclusive');
  if (!isolation) return small('Not tested');
  if (isolation.verdict === 'inconclusive') return small('Not shown');
  return (isolation.marginDb ?? 0) >= rules.isolation.marginDb ? badge('pass') : strong('Under advice');
}
