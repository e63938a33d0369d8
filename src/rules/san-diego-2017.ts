import { annualItems, equipmentItems, qualificationItems, registrationItem } from './checklist-items.ts';
import {
  DRIFT_DEFAULTS,
  FEDERAL_CLASSES,
  FEDERAL_LIMITS,
  OSCILLATION_DEFAULTS,
  PUBLIC_SAFETY_BANDS,
} from './federal.ts';
import type { ChecklistItem, RuleSet } from './rule-set.ts';

const NEED_FOR_A_SYSTEM: ChecklistItem = {
  id: 'applicability',
  clause: 'FIRE-5-1 I',
  text: 'Whether the building needs radio coverage',
  evidence: 'choice',
  when: 'acceptance',
  choices: [
    { id: 'new-building', text: 'Required: a new building (I.A)' },
    { id: 'wired-system-removed', text: 'Required: its wired fire-department communication system was removed (I.B)' },
    { id: 'group-r3', text: 'Exempt: Group R-3 (I.A)' },
    { id: 'open-garage', text: 'Exempt: an open parking garage with nothing underground (I.A)' },
    { id: 'low-rise', text: 'Exempt: three stories or fewer, with no underground storage or parking (I.A)' },
    { id: 'wooden', text: 'Exempt: mainly wooden, with no underground storage or parking (I.A)' },
    { id: 'existing-building', text: 'Exempt: an existing building from which no wired system was removed (I.B)' },
  ],
};

const PLAN_NOTES: ChecklistItem[] = Object.entries({
  architectural:
    'The architectural plans note that CFC 510 applies, and that a system is provided if coverage falls short',
  'fire-alarm': 'The fire alarm plans note that radio coverage takes the place of two-way communication',
  electrical: 'The electrical plans note the secondary power source',
}).map(([plan, text]) => ({
  id: `plan-note-${plan}`,
  clause: 'FIRE-5-1 II',
  text,
  evidence: 'confirmation',
  when: 'acceptance',
}));

const KIND_OF_SYSTEM: ChecklistItem = {
  id: 'system-type',
  clause: 'FIRE-5-1 III.A',
  text: 'The system is of an accepted kind',
  evidence: 'choice',
  when: 'acceptance',
  choices: [
    { id: 'amplifiers', text: 'An antenna system with FCC-certified bi-directional amplifiers' },
    { id: 'radiating-cable', text: 'Radiating cable' },
    { id: 'approved', text: "Another system, approved by the city's communications engineer" },
  ],
};

export const SAN_DIEGO_2017: RuleSet = {
  id: 'san-diego-2017',
  title: 'City of San Diego Technical Bulletin FIRE-5-1, March 2017',
  caution:
    'The city is reported to have issued a newer, stricter standard (C-1). Confirm the rules with your authority.',
  code: 'California Fire Code (CFC) 510',
  bands: PUBLIC_SAFETY_BANDS,
  limits: FEDERAL_LIMITS,
  boosters: FEDERAL_CLASSES,
  oscillation: { clause: 'FIRE-5-1 IV.B.7', ...OSCILLATION_DEFAULTS },
  gain: { clause: 'FIRE-5-1 IV.B.6', ...DRIFT_DEFAULTS },
  isolation: { clause: 'NFPA 1225 18.3.3.2', force: 'advice', marginDb: 20, from: 'working-gain' },
  coverage: {
    clause: 'FIRE-5-1 IV.B.1-5',
    first: { areas: 20, mayFail: 2 },
    retest: { areas: 40, mayFail: 4, afterFailed: 3 },
    minDownlinkDbm: -95,
    minUplinkDbm: -95,
    signalShare: { percent: 95, clause: 'FIRE-5-1 III.B' },
  },
  standbyHours: 24,
  retestMonths: 12,
  checklist: [
    NEED_FOR_A_SYSTEM,
    ...PLAN_NOTES,
    KIND_OF_SYSTEM,
    ...equipmentItems({ power: 'FIRE-5-1 III.D', booster: 'FIRE-5-1 III.E', approval: 'FIRE-5-1 III.F' }),
    ...qualificationItems('FIRE-5-1 IV.A'),
    {
      id: 'test-radio',
      clause: 'FIRE-5-1 IV.B.1-5',
      text: "Coverage was tested with a portable radio of the agency's model, at one spot in the centre of each area",
      evidence: 'confirmation',
      when: 'always',
    },
    registrationItem('FIRE-5-1 IV.B.8'),
    ...annualItems('FIRE-5-1 V, CFC 510.6.1'),
  ],
  clauses: { licence: 'FIRE-5-1 IV.C', calibration: 'FIRE-5-1 IV.B', certification: 'FIRE-5-1 III.A' },
};
