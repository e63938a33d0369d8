import type { Generator } from '../../instruments/instrument.ts';
import { BdacheckError } from '../errors.ts';
import type { Operator } from './operator.ts';

const UNCONFIRMED =
  'RF MAY STILL BE ON. The generator did not confirm that its output is off. Switch it off on its own panel before you touch any cable.';

/** Switches RF off and tells the operator, loudly if the generator does not confirm it. */
export async function switchOff(generator: Generator | undefined, operator: Operator): Promise<boolean> {
  const confirmed = (await generator?.rfOff()) ?? true;
  operator.tell({ type: 'rf', state: confirmed ? 'off' : 'unconfirmed' });
  if (!confirmed) operator.tell({ type: 'warning', text: UNCONFIRMED });
  return confirmed;
}

/** No cable is moved until RF is known to be off. */
export async function requireOff(generator: Generator | undefined, operator: Operator): Promise<void> {
  if (!(await switchOff(generator, operator))) throw new BdacheckError('unsafe', UNCONFIRMED);
}
