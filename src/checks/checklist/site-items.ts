// The part of the checklist that the site's own data answers.
import { OWN_DEFAULT } from '../../rules/federal.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import type { ChecklistResult } from '../checklist-schema.ts';
import type { Remark } from '../verdict.ts';
import { met, missed, unproven } from './answers.ts';

type Item = ChecklistResult['items'][number];

export interface SiteFacts {
  technician: { name: string; licence?: string };
  instruments: readonly ListedInstrument[];
  amplifiers: readonly { id: string; class: 'A' | 'B'; fccId?: string }[];
}

interface ListedInstrument {
  role: 'analyzer' | 'generator' | 'radio';
  make?: string;
  model?: string;
  serial?: string;
  calibratedOn?: string;
  calibrationDue?: string;
  resource?: string;
}

const ROLE_NAMES = { analyzer: 'spectrum analyzer', generator: 'signal generator', radio: 'portable radio' };
/** Gain can be measured with no generator, from a swept response. */
const NEEDED_ROLES = ['analyzer', 'radio'] as const;

export function siteItems(facts: SiteFacts, rules: RuleSet, day: string): Item[] {
  const { licence = OWN_DEFAULT, calibration = OWN_DEFAULT, certification = OWN_DEFAULT } = rules.clauses ?? {};
  return [
    {
      id: 'site:fcc-id',
      clause: certification,
      text: 'Each booster is FCC-certified',
      remark: judgeCertification(facts.amplifiers),
    },
    ...calibrationItems(facts.instruments, calibration, day),
    {
      id: 'site:licence',
      clause: licence,
      text: 'The technician who signs the report is licensed',
      remark: judgeLicence(facts.technician),
    },
    {
      id: 'site:class',
      clause: rules.boosters.clause,
      text: 'Each booster is of a class that the rules allow',
      remark: judgeClasses(facts.amplifiers, rules),
    },
  ];
}

/** Measurements by an instrument out of calibration prove nothing either way, so they never fail the building. */
function judgeCalibration({ calibratedOn, calibrationDue }: ListedInstrument, day: string): Remark {
  if (calibrationDue === undefined) {
    return unproven('No calibration due date is recorded.', "Enter it from the instrument's certificate.");
  }
  if (calibrationDue < day) {
    return unproven(`The calibration expired on ${calibrationDue}.`, 'Test again with a calibrated instrument.');
  }
  if (calibratedOn !== undefined && calibratedOn > day) {
    return unproven(`The calibration is dated ${calibratedOn}, after this inspection.`, 'Correct the date.');
  }
  return met(`In calibration until ${calibrationDue}.`);
}

/** An analyzer's own source is calibrated with the analyzer. */
function needsOwnCalibration(instrument: ListedInstrument): boolean {
  return !(instrument.role === 'generator' && instrument.resource?.trim().toLowerCase() === 'analyzer');
}

/** By the instrument's place in the site's list. */
export function calibrationItemId(index: number): string {
  return `site:calibration-${index + 1}`;
}

function calibrationItems(instruments: SiteFacts['instruments'], clause: string, day: string): Item[] {
  const listed = instruments.flatMap((instrument, index): Item | [] => {
    if (!needsOwnCalibration(instrument)) return [];
    const name = [instrument.make, instrument.model, instrument.serial].filter(Boolean).join(' ');
    return {
      id: calibrationItemId(index),
      clause,
      text: `The ${ROLE_NAMES[instrument.role]}${name && ` (${name})`} is in calibration`,
      remark: judgeCalibration(instrument, day),
    };
  });
  const absent = NEEDED_ROLES.filter((role) => !instruments.some((instrument) => instrument.role === role)).map(
    (role): Item => ({
      id: `site:calibration-${role}`,
      clause,
      text: `The ${ROLE_NAMES[role]} is in calibration`,
      remark: unproven(
        `The site lists no ${ROLE_NAMES[role]}.`,
        'Add it to the instruments, with its calibration dates.',
      ),
    }),
  );
  return [...listed, ...absent];
}

function judgeLicence({ name, licence }: SiteFacts['technician']): Remark {
  if (!name.trim()) return unproven('No technician is named.', "Enter the technician's name and licence in the site.");
  if (!licence?.trim()) return unproven(`No licence is recorded for ${name}.`, 'Enter the licence number in the site.');
  return met(`${name}, licence ${licence}.`);
}

function judgeCertification(amplifiers: SiteFacts['amplifiers']): Remark {
  if (amplifiers.length === 0) return met('The site has no booster.');
  const without = amplifiers.filter((amplifier) => !amplifier.fccId?.trim()).map((amplifier) => amplifier.id);
  return without.length === 0
    ? met('An FCC ID is recorded for each.')
    : unproven(`No FCC ID is recorded for ${without.join(', ')}.`, 'Copy it from the label into the site.');
}

function judgeClasses(amplifiers: SiteFacts['amplifiers'], { boosters }: RuleSet): Remark {
  if (amplifiers.length === 0) return met('The site has no booster.');
  const allowed = `Class ${boosters.classes.join(' or ')}`;
  const barred = amplifiers.filter((amplifier) => !boosters.classes.includes(amplifier.class));
  if (barred.length > 0) {
    const list = barred.map((amplifier) => `${amplifier.id} is Class ${amplifier.class}`).join(', ');
    return missed(`${list}; only ${allowed} is allowed.`, `Install ${allowed} boosters.`);
  }
  const count = (name: string): number => amplifiers.filter((amplifier) => amplifier.class === name).length;
  const present = boosters.classes.filter((name) => count(name) > 0).map((name) => `${count(name)} of Class ${name}`);
  return met(`${present.join(' and ')}; ${allowed} is allowed.`);
}
