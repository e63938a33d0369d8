import type { ChecklistItem } from '../rules/rule-set.ts';
import type { Inspection } from './inspection.ts';

/**
 * A question for each amplifier that was turned down during the inspection, since a grid from before then shows more
 * signal than there now is. Only the technician knows when each floor was walked, and which amplifier serves it.
 */
export function loweredGainItems({ site, rules, attempts }: Inspection): ChecklistItem[] {
  return site.amplifiers.flatMap(({ id, bands }): ChecklistItem | [] => {
    const own = attempts.filter(({ step }) => step.amplifier === id);
    const lowered = bands.filter(({ band, setGainDb }) =>
      own.some(({ step, entry }) => step.band === band && (entry?.setGainDb ?? setGainDb) > setGainDb),
    );
    if (lowered.length === 0) return [];
    const settings = lowered.map(({ band, setGainDb }) => `${setGainDb} dB in ${band}`).join(', ');
    return {
      // With the settings in it, an answer does not outlast the next change.
      id: `site:coverage of ${id} at ${settings}`,
      clause: rules.coverage.clause,
      text: `Each floor that ${id} serves was tested at its lowered gain of ${settings}`,
      evidence: 'confirmation',
      when: 'always',
    };
  });
}
