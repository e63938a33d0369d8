import type { Hookup } from '../checks/hookup.ts';
import { BdacheckError } from '../errors.ts';
import type { Step } from '../records/inspection.ts';
import type { Capture } from '../spectrum/capture.ts';

/** Something that only a person can do or vouch for. */
export interface Prompt {
  topic: 'notify' | 'hookup' | 'radiate' | 'key-radio' | 'release-radio' | 'set-generator' | 'identify' | 'talk-test';
  title: string;
  /** Instructions, in the order to follow them. */
  lines: string[];
  /** A question that yes or no answers. */
  question: string;
  /** With `hookup`: what to connect, and the levels to expect once RF is on. */
  hookup?: Hookup;
  levels?: { generatorDbm?: number; boosterInputDbm?: number; boosterOutputDbm?: number; analyzerDbm?: number };
  /** Set when a yes needs words with it: the label of the text to give. */
  textLabel?: string;
}

export interface Reply {
  yes: boolean;
  text?: string;
}

export type RfState = 'off' | 'on' | 'unconfirmed';

export type Notice =
  | { type: 'step'; step: Step; state: 'begun' | 'saved' }
  | { type: 'progress'; doing: string; fraction: number; secondsLeft?: number }
  /** The newest sweep; `offsetDb` refers it to the booster's port. */
  | { type: 'sweep'; capture: Capture; offsetDb: number }
  | { type: 'rf'; state: RfState }
  | { type: 'warning'; text: string };

/** The person at the bench, as a procedure sees them. The terminal and the app each provide one. */
export interface Operator {
  /** Rejects with the code `stopped` if `signal` aborts first. */
  ask(prompt: Prompt, signal?: AbortSignal): Promise<Reply>;
  tell(notice: Notice): void;
}

/** Asks for something that the work cannot go on without. A no stops it. */
export async function requireYes(operator: Operator, prompt: Prompt, signal?: AbortSignal): Promise<void> {
  const { yes } = await operator.ask(prompt, signal);
  if (!yes) throw new BdacheckError('stopped', `Stopped at "${prompt.question}"`);
}
