import type { Summary } from '../comparison-schema.ts';
import { sameSerial } from './serials.ts';

type Unit = Summary['amplifiers'][number];

const lists = ({ amplifiers }: Summary, id: string): boolean => amplifiers.some((unit) => unit.id === id);

/** The name that a unit has at the next inspection. A serial that several units share, such as "n/a", tells nothing. */
function nameAt(next: Summary, { id, serial }: Unit): string {
  const same = next.amplifiers.filter((unit) => serial && unit.serial && sameSerial(unit.serial, serial));
  return (!lists(next, id) && same.length === 1 && same[0]?.id) || id;
}

/**
 * The history with each amplifier under the name that it has now. Else a new name would count as a new amplifier, whose
 * signed baseline would hide all that it had lost.
 */
export function underPresentNames(history: Summary[], current: Summary): Summary[] {
  const names = new Map<string, string>();
  const renamed = [current];
  for (const summary of history.toReversed()) {
    const next = renamed[0] as Summary;
    const present = new Map<string, string>();
    for (const unit of summary.amplifiers) {
      const name = names.get(unit.id) ?? nameAt(next, unit);
      if (lists(summary, name) || [...present.values()].includes(name)) continue;
      present.set(unit.id, name);
      names.set(unit.id, name);
    }
    const nameOf = (id: string): string => present.get(id) ?? id;
    renamed.unshift({
      ...summary,
      amplifiers: summary.amplifiers.map((unit) => ({ ...unit, id: nameOf(unit.id) })),
      newBaselines: summary.newBaselines.map((signed) => ({ ...signed, amplifier: nameOf(signed.amplifier) })),
    });
  }
  return renamed.slice(0, -1);
}
