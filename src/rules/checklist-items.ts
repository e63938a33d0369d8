// The items that both built-in rule sets ask for, each under its own clause.
import type { ChecklistItem } from './rule-set.ts';

type Wording = Omit<ChecklistItem, 'clause' | 'when'>;

function under(clause: string, when: ChecklistItem['when'], wordings: Wording[]): ChecklistItem[] {
  return wordings.map(({ id, ...rest }) => ({ id, clause, when, ...rest }));
}

export function equipmentItems(clauses: { power: string; booster: string; approval: string }): ChecklistItem[] {
  return [
    ...under(clauses.power, 'always', [
      { id: 'standby-power', text: 'Secondary power runs the system for the required time', evidence: 'battery' },
      {
        id: 'battery-cabinet',
        text: 'The batteries are in a NEMA 4 cabinet',
        evidence: 'photo',
        mayNotApply: 'with-reason',
      },
    ]),
    ...under(clauses.booster, 'always', [
      { id: 'booster-case', text: 'Each booster is in a NEMA 4 case', evidence: 'photo' },
      {
        id: 'supervision',
        text: 'The booster and the batteries are supervised',
        evidence: 'choice',
        choices: [
          { id: 'monitored', text: 'Supervised and monitored' },
          { id: 'attended', text: 'Signalled to an approved, constantly attended place' },
        ],
      },
    ]),
    ...under(clauses.approval, 'acceptance', [
      { id: 'licensee-approval', text: 'The licensee approved the system before it was installed', evidence: 'date' },
    ]),
  ];
}

export function qualificationItems(clause: string): ChecklistItem[] {
  const wordings = Object.entries({ designer: 'designer', installer: 'lead installer' }).flatMap(
    ([id, person]): Wording[] => [
      {
        id: `${id}-licence`,
        text: `The ${person} holds an FCC general radio operator licence`,
        evidence: 'certificate',
      },
      {
        id: `${id}-training`,
        text: `The ${person} holds an in-building training certificate`,
        evidence: 'certificate',
      },
    ],
  );
  return under(clause, 'acceptance', wordings);
}

/** 47 CFR 90.219(d)(5) has only Class B boosters registered. */
export function registrationItem(clause: string): ChecklistItem {
  return {
    id: 'fcc-registration',
    clause,
    when: 'always',
    text: 'The boosters are registered with the FCC',
    evidence: 'certificate',
    mayNotApply: 'without-class-b',
  };
}

export function annualItems(clause: string): ChecklistItem[] {
  return under(clause, 'annual', [
    {
      id: 'battery-load-test',
      text: 'How long the batteries held the load when tested',
      evidence: 'number',
      unit: 'min',
      min: 60,
      mayNotApply: 'with-reason',
    },
    { id: 'active-parts', text: 'All other active parts work within their specification', evidence: 'confirmation' },
    {
      id: 'current-frequencies',
      text: "The system carries the agency's present frequencies",
      evidence: 'confirmation',
    },
  ]);
}
