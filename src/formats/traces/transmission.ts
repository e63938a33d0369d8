import { BdacheckError } from '../../errors.ts';

// A network analyzer saves several parameters in one file, and only the forward transmission is a gain.

const REFLECTION = /S11|S22|return|reflection|swr/i;
const REVERSE = /S12/i;

/** By the trace's heading, or the name of the measurement. */
export function isReflection(title = ''): boolean {
  return REFLECTION.test(title);
}

/** The traces that can be a gain. S12 counts only where there is no other, as when the ports were swapped. */
export function transmissionsOf<T extends { title?: string }>(name: string, traces: T[]): T[] {
  const through = traces.filter(({ title }) => !isReflection(title));
  if (through.length === 0 && traces.length > 0) throw reflectionError(name);
  const forward = through.filter(({ title = '' }) => !REVERSE.test(title));
  return forward.length > 0 ? forward : through;
}

export function reflectionError(name: string): BdacheckError {
  return new BdacheckError('format', `${name} holds only a reflection (S11). Gain needs a transmission (S21).`);
}
