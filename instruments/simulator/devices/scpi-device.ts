import type { Device } from '../device.ts';
import type { World } from '../world.ts';
import type { DeviceClock } from './clock.ts';

/** Null is no reply at all. */
type Reply = string | Uint8Array | null;

export interface Handler {
  set?(argument: string): unknown;
  ask?(argument: string): Reply | Promise<Reply>;
}

/** By header, as manuals write it: `[:SENSe]:BANDwidth|BWIDth[:RESolution]`. `#` is a suffix 1 that may be left out. */
export type Commands = Record<string, Handler>;

export interface DeviceSetup {
  world: World;
  clock: DeviceClock;
  /** Some faults show on a raw socket alone. */
  rawSocket: boolean;
}

export interface SimulatedDevice extends Device {
  /** The latest commands that it refused, each with the reason. */
  readonly refused: readonly string[];
  transmitting(): boolean;
}

const ERROR_TEXTS = {
  104: 'Data type error',
  109: 'Missing parameter',
  113: 'Undefined header',
  213: 'Init ignored',
  221: 'Settings conflict',
  222: 'Data out of range',
  224: 'Illegal parameter value',
};

/** A command that the instrument turns down. It goes to the error queue, and gets no reply. */
export class Refusal extends Error {
  constructor(code: keyof typeof ERROR_TEXTS) {
    super(`-${code},"${ERROR_TEXTS[code]}"`);
  }
}

export interface Personality {
  identity: string;
  commands: Commands;
  transmitting(): boolean;
  /** What an empty error queue answers. Left out, there is no queue and no `*CLS`. */
  noError?: string;
  /** One query without an answer, and it never speaks again. */
  hangsOnUnansweredQuery?: boolean;
}

const QUEUE_LENGTH = 32;

/** A pattern that takes the short and the long form of each word, in any case, and nothing between the two. */
export function spelling(manualForm: string): RegExp {
  const source = manualForm
    .replace(/\w+(?:\|\w+)+/g, '($&)')
    .replace(/([A-Z]+)([a-z]+)/g, '$1($2)?')
    .replaceAll('[', '(')
    .replaceAll(']', ')?')
    .replaceAll('#', '1?')
    .replaceAll('*', '\\*');
  return new RegExp(`^${source}$`, 'i');
}

/** Splits at semicolons outside quotes, and makes each header absolute. */
function parseMessage(message: string): { header: string; argument: string; isQuery: boolean }[] {
  let path = ':';
  const units = (message.match(/(?:"[^"]*"|[^;])+/g) ?? []).map((unit) => unit.trim()).filter(Boolean);
  return units.map((unit) => {
    const typed = unit.split(/\s/, 1)[0] ?? '';
    const isQuery = typed.endsWith('?');
    const header = (/^[:*]/.test(typed) ? '' : path) + (isQuery ? typed.slice(0, -1) : typed);
    if (header.startsWith(':')) path = header.slice(0, header.lastIndexOf(':') + 1);
    return { header, argument: unit.slice(typed.length).trim(), isQuery };
  });
}

function joinReplies(replies: (string | Uint8Array)[]): Uint8Array {
  const parts = replies.flatMap((reply, index) => [reply, index === replies.length - 1 ? '\n' : ';']);
  return Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
}

/** Finds a header's handler. Headers that it knows are remembered, since a test repeats the same few. */
function handlerFinder(commands: Commands): (header: string) => Handler | undefined {
  const table = Object.entries(commands).map(([form, handler]) => ({ pattern: spelling(form), handler }));
  const seen = new Map<string, Handler>();
  return (header) => {
    const key = header.toUpperCase();
    const handler = seen.get(key) ?? table.find(({ pattern }) => pattern.test(key))?.handler;
    if (handler) seen.set(key, handler);
    return handler;
  };
}

export function scpiDevice(personality: Personality, clock: DeviceClock): SimulatedDevice {
  const { identity, noError } = personality;
  const errors: string[] = [];
  const refused: string[] = [];
  let hung = false;
  const handlerOf = handlerFinder({
    '*IDN': { ask: () => identity },
    ...(noError && {
      '*CLS': { set: () => errors.splice(0) },
      ':SYSTem:ERRor[:NEXT]': { ask: () => errors.shift() ?? noError },
    }),
    ...personality.commands,
  });

  async function handle(message: string): Promise<Uint8Array | null> {
    const replies: (string | Uint8Array)[] = [];
    for (const { header, argument, isQuery } of hung ? [] : parseMessage(message)) {
      try {
        const action = handlerOf(header)?.[isQuery ? 'ask' : 'set'];
        if (!action) throw new Refusal(113);
        const reply = await action(argument);
        if (isQuery && reply !== null) replies.push(reply as string | Uint8Array);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (errors.length < QUEUE_LENGTH) errors.push(error.message);
        if (refused.push(`${header}${isQuery ? '?' : ''} ${error.message}`) > QUEUE_LENGTH) refused.shift();
        hung ||= isQuery && personality.hangsOnUnansweredQuery === true;
      }
    }
    return replies.length > 0 ? joinReplies(replies) : null;
  }

  return {
    handle,
    clear: () => clock.interrupt(),
    local: () => undefined,
    terminator: '\n',
    refused,
    transmitting: personality.transmitting,
  };
}
