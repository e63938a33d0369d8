import { signal } from '@preact/signals';
import { messageOf } from '../../src/errors.ts';

/** Why the last thing that the user asked for did not happen. The shell shows it until it is dismissed. */
export const problem = signal<string | null>(null);

export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    problem.value = messageOf(error);
  }
}
