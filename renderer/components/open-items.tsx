import type { JSX } from 'preact';
import type { Results } from '../../src/records/results.ts';
import { Callout, Remarks } from './verdict.tsx';

export function OpenItems({ open, notes }: Results): JSX.Element {
  return (
    <>
      {open.length === 0 && <Callout tone="pass">Nothing is open.</Callout>}
      <Remarks remarks={open} />
      {notes.length > 0 && <h3>Notes</h3>}
      <Remarks remarks={notes} />
    </>
  );
}
