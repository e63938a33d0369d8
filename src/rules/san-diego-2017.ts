import {
  DRIFT_DEFAULTS,
  FEDERAL_CLASSES,
  FEDERAL_LIMITS,
  OSCILLATION_DEFAULTS,
  PUBLIC_SAFETY_BANDS,
} from './federal.ts';
import type { RuleSet } from './rule-set.ts';

export const SAN_DIEGO_2017: RuleSet = {
  id: 'san-diego-2017',
  title: 'City of San Diego Technical Bulletin FIRE-5-1, March 2017',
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
  checklist: [],
};
