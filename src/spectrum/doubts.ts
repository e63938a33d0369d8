// The notes on a capture that only someone at the analyzer can clear up.

const UNCONFIRMED_START = 'The analyzer did not confirm';

export const STALE_NOTE = 'Two sweeps ended in the very same levels, so the analyzer may not have swept afresh.';

export function unconfirmedNote(commands: string[]): string {
  const advice = 'Check on its screen that it shows dBm, with no offset and no hold trace.';
  return `${UNCONFIRMED_START} ${commands.join(', ')}. ${advice}`;
}

export function isDoubt(note: string): boolean {
  return note === STALE_NOTE || note.startsWith(UNCONFIRMED_START);
}
