import { annualItems, equipmentItems, qualificationItems, registrationItem } from './checklist-items.ts';
import {
  DRIFT_DEFAULTS,
  FEDERAL_CLASSES,
  FEDERAL_LIMITS,
  OSCILLATION_DEFAULTS,
  PUBLIC_SAFETY_BANDS,
} from './federal.ts';
import type { RuleSet } from './rule-set.ts';

/** We have not read the code's own text, so results cite its section and no paragraph. */
const SECTION = 'IFC 510';

export const IFC_2021: RuleSet = {
  id: 'ifc-2021',
  title: 'International Fire Code 2021, section 510',
  caution: 'Taken from secondary sources, not from the text of the code. Confirm the rules with your authority.',
  code: 'International Fire Code (IFC) 510, 2021 edition',
  bands: PUBLIC_SAFETY_BANDS,
  limits: FEDERAL_LIMITS,
  boosters: FEDERAL_CLASSES,
  oscillation: { clause: SECTION, ...OSCILLATION_DEFAULTS },
  gain: { clause: SECTION, ...DRIFT_DEFAULTS },
  isolation: { clause: SECTION, force: 'must', marginDb: 20, from: 'working-gain' },
  coverage: {
    clause: SECTION,
    first: { areas: 20, mayFail: 1 },
    retest: { areas: 40, mayFail: 2, afterFailed: 2 },
    minDownlinkDbm: -95,
    minDaq: 3,
    criticalPercent: 99,
  },
  standbyHours: 12,
  retestMonths: 12,
  checklist: [
    ...equipmentItems({ power: SECTION, booster: SECTION, approval: SECTION }),
    ...qualificationItems(SECTION),
    {
      id: 'two-radios',
      clause: SECTION,
      text: 'Two radios, one near a service antenna and one far from it, work at once on different channels',
      evidence: 'confirmation',
      when: 'always',
    },
    registrationItem('47 CFR 90.219(d)(5)'),
    ...annualItems(SECTION),
  ],
  clauses: { licence: SECTION, calibration: SECTION, certification: SECTION },
};
