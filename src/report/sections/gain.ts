import type { GainPoint } from '../../checks/gain-schema.ts';
import { worst } from '../../checks/verdict.ts';
import type { InspectionRecord } from '../../records/results.ts';
import type { Amplifier } from '../../records/site.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { badge, strong } from '../layout/content.ts';
import { type Column, drawTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import { amplifiersOf, bandsOf, type ReportInput, type Section, type TestedBand } from '../section.ts';
import {
  BLANK,
  counted,
  joined,
  METHOD_NAMES,
  provenance,
  rangeOf,
  remarkLines,
  tenths,
  unbroken,
} from '../wording.ts';

const COLUMNS: Column[] = [
  { title: 'Band' },
  { title: 'Set, dB', width: 40, align: 'right' },
  { title: 'Gain, dB', width: 46, align: 'right' },
  { title: 'Uncertainty, dB', width: 62, align: 'right' },
  { title: 'Flatness, dB', width: 52, align: 'right' },
  { title: 'Method', width: 74, align: 'right' },
  VERDICT_COLUMN,
];

/** A swept response has hundreds of points; the record keeps them all. */
const MOST_POINTS_LISTED = 32;

export function gainSection({ record }: ReportInput): Section {
  const title = 'Gain';
  const gains = bandsOf(record).map((band) => band.result.gain);
  if (gains.length === 0)
    return { title, summary: 'No amplifier', draw: (flow) => flow.paragraph('The site lists no amplifier.') };
  const measured = gains.flatMap((gain) => gain?.gainDb ?? []);
  return {
    title,
    summary: joined(
      [`${measured.length} of ${counted(gains.length, 'band')}`, measured.length > 0 && `${rangeOf(measured)} dB`],
      ': ',
    ),
    verdict: worst(gains.map((gain) => gain?.verdict ?? 'inconclusive')),
    draw(flow) {
      flow.introduction(
        `The owner keeps these values, and each annual test is held against them (${record.rules.gain.clause}). A ` +
          "band's gain is the mean of the points listed under it; “in” is the level at the amplifier's input.",
      );
      for (const { amplifier, bands } of amplifiersOf(record)) {
        flow.subheading(amplifierTitle(amplifier), { under: describe(amplifier) });
        drawTable(
          flow,
          COLUMNS,
          bands.map((band) => gainRow(record, band)),
          { whole: true },
        );
      }
    },
  };
}

export function amplifierTitle({ id, place }: Amplifier): string {
  return joined([id, place], ', ');
}

function describe({ make, model, serial, fccId, class: boosterClass }: Amplifier): string {
  return joined([
    joined([make, model], ' '),
    serial && `serial ${serial}`,
    fccId && `FCC ID ${fccId}`,
    `Class ${boosterClass}`,
  ]);
}

function gainRow(record: InspectionRecord, { band, rating, result: { gain }, step }: TestedBand): Row {
  const uncertainty = gain?.uncertaintyDb ?? null;
  return {
    cells: [
      band.name,
      tenths(rating.setGainDb),
      strong(tenths(gain?.gainDb)),
      uncertainty === null ? BLANK : `±${tenths(uncertainty)}`,
      tenths(gain?.flatnessDb),
      gain ? METHOD_NAMES[gain.method] : BLANK,
      badge(gain?.verdict ?? 'inconclusive'),
    ],
    below: [pointsText(gain?.points ?? []), provenance(record, step('gain')), remarkLines(gain?.remarks ?? [])],
  };
}

function pointsText(points: GainPoint[]): string {
  if (points.length > MOST_POINTS_LISTED) {
    return `${points.length} points of ${rangeOf(points.map((point) => point.gainDb))} dB, which record.json lists.`;
  }
  const input = ({ inputDbm }: GainPoint): string => (inputDbm === undefined ? '' : `${tenths(inputDbm)} dBm in`);
  const [first = '', other] = new Set(points.map(input));
  const text = (point: GainPoint): string =>
    joined(
      [`${formatFrequency(point.frequencyHz)}: ${tenths(point.gainDb)} dB`, other !== undefined && input(point)],
      ', ',
    );
  return joined([...points.map(text), other === undefined && first].map((part) => part && unbroken(part)));
}
