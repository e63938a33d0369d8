import { blanksIn } from '../../checks/coverage/summary.ts';
import { isOwed, lastAttempt } from '../../records/inspection.ts';
import type { InspectionRecord } from '../../records/results.ts';
import { isRequired, stepsOf, stepTitle } from '../../records/steps.ts';
import { small } from '../layout/content.ts';
import { type Column, drawTable, grouped, type Row } from '../layout/table.ts';
import { bandsOf, type ReportInput, type Section } from '../section.ts';
import { joined, provenance, sentence } from '../wording.ts';

const COLUMNS: Column[] = [{ title: 'What', width: 190 }, { title: 'Why, or where' }];

const NEVER_COVERED =
  'The tests show the system as it was on the day. They do not cover frequencies outside the spans that were searched, ' +
  'or faults too rare to show during a watch.';

interface Gap {
  what: string;
  where: string;
}

export function notTestedSection({ record }: ReportInput): Section {
  return {
    title: 'What was not tested',
    draw(flow) {
      flow.introduction(NEVER_COVERED);
      const groups = { Steps: stepRows(record), 'Emission limits': limitRows(record), Coverage: coverageRows(record) };
      const rows = Object.entries(groups).flatMap(([group, own]) => grouped(group, own));
      if (rows.length === 0) flow.paragraph('Within those bounds, nothing was left out.');
      drawTable(flow, COLUMNS, rows);
    },
  };
}

function stepRows(record: InspectionRecord): Row[] {
  const { site, rules } = record;
  return stepsOf(site, rules)
    .filter((step) => step.kind !== 'reference' && !lastAttempt(record, step)?.evidence)
    .map((step) => ({
      cells: [
        stepTitle(step, rules),
        `${provenance(record, step) ?? 'No result.'} ${isRequired(step, rules) || isOwed(record, step) ? 'It is required.' : 'The rules do not require it.'}`,
      ],
    }));
}

function limitRows(record: InspectionRecord): Row[] {
  const bands = bandsOf(record);
  const gaps = bands.flatMap(({ amplifier, band, result }) =>
    (result.watch?.limits ?? [])
      .filter((limit) => limit.status === 'not-evaluated')
      .map((limit) => ({
        what: `${limit.name} (${limit.clause})\n${limit.why ?? ''}`,
        where: `${amplifier.id} ${band.id}`,
      })),
  );
  return gathered(gaps).map(([what, places]) => {
    const [limit, why] = what.split('\n');
    return {
      cells: [
        limit,
        [
          why && sentence(capitalised(why)),
          small(places.length === bands.length ? 'In every band.' : `In ${places.join(', ')}.`),
        ],
      ],
    };
  });
}

function coverageRows({ floors }: InspectionRecord): Row[] {
  if (floors.length === 0) return [{ cells: ['Every floor', 'No grid was entered.'] }];
  const gaps = floors.flatMap((floor) => {
    const blanks = [...blanksIn(floor.retest ?? floor.first), !floor.plan && 'no floor plan'];
    const what = joined(blanks, '; ');
    return what ? [{ what, where: floor.name }] : [];
  });
  return gathered(gaps).map(([what, names]) => ({ cells: [sentence(capitalised(what)), names.join(', ')] }));
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Each gap once, with all the places that have it. */
function gathered(gaps: Gap[]): [what: string, places: string[]][] {
  const places = new Map<string, string[]>();
  for (const { what, where } of gaps) places.set(what, [...(places.get(what) ?? []), where]);
  return [...places];
}
