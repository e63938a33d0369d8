import { BdacheckError } from '../../src/errors.ts';
import type { Identity } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import { parseBoolean, parseNumber, unquote } from '../scpi/values.ts';
import { isTimeout } from '../transports/link.ts';
import type { Command, Family } from './dialect.ts';
import { FinalError } from './retry.ts';

/** The share of the link's time-out that a doubtful query gets. It follows one that was answered, so the unit is idle. */
const DOUBTFUL_SHARE = 0.3;
/** One silence may have been a stall, so the query is tried again the next time that it is wanted. */
const SILENCES_TO_GIVE_UP = 2;
const LONGEST_ERROR_QUEUE = 64;
/** One unanswered query hangs the raw socket of a Rigol DSA until it is switched off. Its kin may do the same. */
const HANGS_ON_UNKNOWN_QUERY = /rigol/i;

/** What has been learned of the instrument in this session. */
interface Experience {
  /** Each query that has been tried: its last reply, or how often it went unanswered. */
  queries: Map<string, string | number>;
  takesBatches: boolean;
}

export type Setting = [header: string, value: string | number];

export type Replies = { command: Command; reply: string }[];

export function numberIn(reply: string | undefined): number | undefined {
  return reply === undefined ? undefined : parseNumber(reply);
}

/** `POSitive` and `"POS"` both give `POS`, while `DBMV` stays apart from `DBM`. */
export function shortForm(reply: string): string {
  const word = unquote(reply).toUpperCase();
  return word.length <= 4 ? word : word.slice(0, /[AEIOU]/.test(word.charAt(3)) ? 3 : 4);
}

function agrees(reply: string, value: string): boolean {
  if (value === 'OFF' || value === 'ON')
    return /^[-+\d]|^O(?:N|FF)$/i.test(reply) && parseBoolean(reply) === (value === 'ON');
  return /^[-\d]/.test(value) ? parseNumber(reply) === Number(value) : shortForm(reply) === shortForm(value);
}

/** An instrument's settings, written and read back as far as each command can be trusted. */
export class Panel {
  readonly session: ScpiSession;
  readonly identity: Identity;
  readonly signal: AbortSignal | undefined;
  private readonly experience: Experience;

  static of(session: ScpiSession, identity: Identity, { takesBatches = false }: Pick<Family, 'takesBatches'>): Panel {
    return new Panel(session, identity, undefined, { queries: new Map(), takesBatches });
  }

  private constructor(
    session: ScpiSession,
    identity: Identity,
    signal: AbortSignal | undefined,
    experience: Experience,
  ) {
    this.session = session;
    this.identity = identity;
    this.signal = signal;
    this.experience = experience;
  }

  /** The same panel, with waits that end when the signal aborts. */
  until(signal: AbortSignal | undefined): Panel {
    return new Panel(this.session, this.identity, signal, this.experience);
  }

  set(header: string, value: string | number): Promise<void> {
    return this.setAll([[header, value]]);
  }

  /** Each is a line of its own, since an instrument drops the rest of a line after a command that it lacks. */
  async setAll(settings: Setting[]): Promise<void> {
    const lines = settings.map(([header, value]) => `${header} ${value}`.trimEnd());
    if (this.experience.takesBatches) return this.session.writeLines(lines);
    for (const line of lines) await this.session.write(line);
  }

  query(text: string, timeoutMs?: number): Promise<string> {
    return this.session.query(text, timeoutMs, { signal: this.signal });
  }

  async number(header: string): Promise<number> {
    return parseNumber(await this.query(`${header}?`));
  }

  /** Undefined where the instrument cannot be asked. */
  async ask({ header, trust }: Command, timeoutMs?: number): Promise<string | undefined> {
    const { queries } = this.experience;
    const before = queries.get(header);
    const mustAnswer = trust === 'sure' || typeof before === 'string';
    const silences = typeof before === 'number' ? before : 0;
    if (!mustAnswer) {
      if (trust !== 'doubtful' || silences >= SILENCES_TO_GIVE_UP) return undefined;
      if (HANGS_ON_UNKNOWN_QUERY.test(this.identity.make)) return undefined;
    }
    try {
      const usualMs = this.session.timeoutMs * (mustAnswer ? 1 : DOUBTFUL_SHARE);
      const reply = await this.query(`${header}?`, timeoutMs ?? usualMs);
      queries.set(header, reply);
      return reply;
    } catch (error) {
      if (mustAnswer || !isTimeout(error)) throw error;
      // Silence shows that the query is unknown only if the instrument still answers others.
      await this.session.recover(this.signal);
      queries.set(header, silences + 1);
      return undefined;
    }
  }

  async askNumber(command: Command): Promise<number | undefined> {
    return numberIn(await this.ask(command));
  }

  /** The replies in order. Queries share a line only once each has been answered alone, and until that fails once. */
  async askAll(commands: Command[]): Promise<(string | undefined)[]> {
    const { experience } = this;
    const allAnswered = commands.every(({ header }) => typeof experience.queries.get(header) === 'string');
    if (!experience.takesBatches || !allAnswered || commands.length < 2) {
      const replies: (string | undefined)[] = [];
      for (const command of commands) replies.push(await this.ask(command));
      return replies;
    }
    experience.takesBatches = false;
    const line = await this.query(commands.map(({ header }) => `${header}?`).join(';'));
    const replies = line.split(';').map((reply) => reply.trim());
    if (replies.length !== commands.length) {
      throw this.failure(`gave ${replies.length} answers to ${commands.length} queries.`);
    }
    experience.takesBatches = true;
    for (const [index, { header }] of commands.entries()) experience.queries.set(header, replies[index] as string);
    return replies;
  }

  /** What each of these was last read as. Those that were never answered are left out. */
  lastReplies(commands: Command[]): Replies {
    return commands.flatMap((command) => {
      const reply = this.experience.queries.get(command.header);
      return typeof reply === 'string' ? [{ command, reply }] : [];
    });
  }

  /** Asks again, and gives the headers that now read otherwise. */
  async changedFrom(before: Replies): Promise<string[]> {
    const now = await this.askAll(before.map(({ command }) => command));
    return before.filter(({ reply }, index) => reply !== now[index]).map(({ command }) => command.header);
  }

  /** Sends each command and reads it back. One that did not take is refused. Gives those that it could not confirm. */
  async enforce(commands: Command[]): Promise<string[]> {
    const having = (...trusts: Command['trust'][]): Command[] => commands.filter(({ trust }) => trusts.includes(trust));
    const unconfirmed: Command[] = [];
    await this.setAll(having('sure', 'doubtful', 'blind').map(({ header, value }) => [header, value]));
    const asked = [...having('sure'), ...having('doubtful')];
    const replies = await this.askAll(asked);
    for (const [index, command] of asked.entries()) {
      const reply = replies[index];
      if (reply === undefined) unconfirmed.push(command);
      else if (!agrees(reply, command.value)) throw this.notTaken(command, reply);
    }
    for (const command of having('checked')) {
      if (!(await this.isTaken(command))) unconfirmed.push(command);
    }
    return unconfirmed.map(({ header, value }) => `${header} ${value}`);
  }

  /** Sends a dialect's command for local control, on a link that has no message of its own for that. */
  async handBack(toLocal: string | undefined): Promise<void> {
    if (toLocal && !this.session.link.local) await this.session.write(toLocal);
  }

  /** An error that names the instrument. */
  failure(what: string, code: 'instrument' | 'timeout' = 'instrument'): BdacheckError {
    return new BdacheckError(code, `The ${this.identity.model} ${what}`);
  }

  /** The same, for a failure that no second try can mend. */
  refusal(what: string): FinalError {
    return new FinalError('instrument', this.failure(what).message);
  }

  private notTaken({ header, value }: Command, reply: string): BdacheckError {
    return this.failure(
      `did not take ${header} ${value}: it answers ${JSON.stringify(reply.slice(0, 40))}. ` +
        'Preset it on its front panel, and check that no other program is using it.',
    );
  }

  private async isTaken({ header, value }: Command): Promise<boolean> {
    const noError = async (): Promise<boolean> => /^\+?0+\b/.test(await this.query(':SYST:ERR?'));
    for (let read = 0; read < LONGEST_ERROR_QUEUE; read++) {
      if (await noError()) break;
    }
    await this.set(header, value);
    return noError();
  }
}
