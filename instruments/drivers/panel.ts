import { BdacheckError } from '../../src/errors.ts';
import type { Identity } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import { parseBoolean, parseNumber, unquote } from '../scpi/values.ts';
import { isTimeout } from '../transports/link.ts';
import type { Command } from './dialect.ts';
import { FinalError } from './retry.ts';

/** The share of the link's time-out that a doubtful query gets. It follows one that was answered, so the unit is idle. */
const DOUBTFUL_SHARE = 0.3;
/** One silence may have been a stall, so the query is tried again the next time that it is wanted. */
const SILENCES_TO_GIVE_UP = 2;
const LONGEST_ERROR_QUEUE = 64;
/** One unanswered query hangs the raw socket of a Rigol DSA until it is switched off. Its kin may do the same. */
const HANGS_ON_UNKNOWN_QUERY = /rigol/i;

type QueryHistory = Map<string, 'answered' | number>;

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
  /** Each doubtful query that has been tried: that it was answered, or how often it was not. */
  private readonly history: QueryHistory;

  constructor(session: ScpiSession, identity: Identity, signal?: AbortSignal, history: QueryHistory = new Map()) {
    this.session = session;
    this.identity = identity;
    this.signal = signal;
    this.history = history;
  }

  /** The same panel, with waits that end when the signal aborts. */
  until(signal: AbortSignal | undefined): Panel {
    return new Panel(this.session, this.identity, signal, this.history);
  }

  set(header: string, value: string | number): Promise<void> {
    return this.session.write(`${header} ${value}`.trimEnd());
  }

  query(text: string, timeoutMs?: number): Promise<string> {
    return this.session.query(text, timeoutMs, { signal: this.signal });
  }

  async number(header: string): Promise<number> {
    return parseNumber(await this.query(`${header}?`));
  }

  /** Undefined where the instrument cannot be asked. */
  async ask({ header, trust }: Command): Promise<string | undefined> {
    const silences = this.history.get(header) ?? 0;
    if (trust === 'sure' || silences === 'answered') return this.query(`${header}?`);
    if (trust !== 'doubtful' || silences >= SILENCES_TO_GIVE_UP) return undefined;
    if (HANGS_ON_UNKNOWN_QUERY.test(this.identity.make)) return undefined;
    try {
      const reply = await this.query(`${header}?`, this.session.timeoutMs * DOUBTFUL_SHARE);
      this.history.set(header, 'answered');
      return reply;
    } catch (error) {
      if (!isTimeout(error)) throw error;
      // Silence shows that the query is unknown only if the instrument still answers others.
      await this.session.recover(this.signal);
      this.history.set(header, silences + 1);
      return undefined;
    }
  }

  async askNumber(command: Command): Promise<number | undefined> {
    const reply = await this.ask(command);
    return reply === undefined ? undefined : parseNumber(reply);
  }

  /** Sends each command and reads it back. One that did not take is refused. Gives those that it could not confirm. */
  async enforce(commands: Command[]): Promise<string[]> {
    const having = (...trusts: Command['trust'][]): Command[] => commands.filter(({ trust }) => trusts.includes(trust));
    const unconfirmed: Command[] = [];
    for (const { header, value } of having('sure', 'doubtful', 'blind')) await this.set(header, value);
    for (const command of [...having('sure'), ...having('doubtful')]) {
      const reply = await this.ask(command);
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
