import { signal } from '@preact/signals';
import { messageOf } from '../../src/errors.ts';

type Save = () => Promise<unknown>;

const waiting = new Map<string, Save>();
const refused = new Map<string, { save: Save; why: string }>();
let sending: Promise<void> | undefined;

export const saving = signal(false);
/** Why something on the screen is not on the disk. */
export const unsaved = signal<string | null>(null);

async function sendWaiting(): Promise<void> {
  // A Map's loop also visits what is added while it runs.
  for (const [what, save] of waiting) {
    waiting.delete(what);
    await save().then(
      () => refused.delete(what),
      (error) => refused.set(what, { save, why: messageOf(error) }),
    );
  }
  sending = undefined;
  unsaved.value = [...refused.values()][0]?.why ?? null;
  saving.value = false;
}

/** Saves at once, one thing at a time. Of several waiting saves of the same thing, only the newest is sent. */
export function saveSoon(what: string, save: Save): void {
  waiting.set(what, save);
  saving.value = true;
  sending ??= sendWaiting();
}

export function saveAgain(): void {
  for (const [what, { save }] of refused) if (!waiting.has(what)) saveSoon(what, save);
}

export function forgetRefused(): void {
  refused.clear();
  unsaved.value = null;
}

export async function savesSent(): Promise<void> {
  await sending;
}

/** Rejects unless the disk holds what the screen shows. Nothing is measured or signed before that. */
export async function allSaved(): Promise<void> {
  saveAgain();
  await sending;
  if (unsaved.value) throw new Error(`A change is not saved yet. ${unsaved.value}`);
}
