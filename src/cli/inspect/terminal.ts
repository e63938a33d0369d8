import { createInterface } from 'node:readline';
import { BdacheckError, messageOf } from '../../errors.ts';
import { readDate } from '../../records/site-file-values.ts';
import { printable, say } from '../output.ts';
import { clearProgress } from '../progress-bar.ts';
import { readAmount, readPath, readYesOrNo } from './answers.ts';

const WAY_BACK = 'To go back, type q.';

/** Asks questions line by line. It leaves the terminal in its usual mode, so that Ctrl-C stays a signal. */
export class Terminal {
  readonly #reader = createInterface({ input: process.stdin, terminal: false });
  readonly #lines: string[] = [];
  readonly #signal: AbortSignal;
  /** The warnings that were shown since the last question. */
  readonly #warned = new Set<string>();
  #ended = false;
  #wake: () => void = () => undefined;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
    this.#reader.on('line', (line) => {
      this.#lines.push(line);
      this.#wake();
    });
    this.#reader.on('close', () => {
      this.#ended = true;
      this.#wake();
    });
    signal.addEventListener('abort', () => this.#wake());
  }

  /** True once nobody is left to answer. */
  get gone(): boolean {
    return this.#signal.aborted || (this.#ended && this.#lines.length === 0);
  }

  warn(text: string): void {
    if (this.#warned.has(text)) return;
    this.#warned.add(text);
    clearProgress();
    console.error(`\n!!! ${printable(text)}\n`);
  }

  /** A line of text, trimmed. `evenIfStopped` is for what must be asked after Ctrl-C, such as to switch RF off. */
  async text(question: string, evenIfStopped = false): Promise<string> {
    clearProgress();
    this.#warned.clear();
    // A key pressed during a measurement must not answer a question about cables that was not asked yet.
    if (process.stdin.isTTY) this.#lines.length = 0;
    process.stdout.write(`${printable(question)} `);
    for (;;) {
      if (this.#signal.aborted && !evenIfStopped) break;
      const line = this.#lines.shift();
      if (line !== undefined) {
        if (!process.stdin.isTTY) say(line);
        return line.trim();
      }
      if (this.#ended) break;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    say('');
    throw new BdacheckError('stopped', 'Stopped. Every finished step is saved; run the same command to carry on.');
  }

  /** Asks until `read` accepts the answer, or q leaves the question. `read` gives undefined for one that it does not. */
  async until<T>(question: string, read: (text: string) => T | undefined, hint?: string): Promise<T> {
    for (;;) {
      const text = await this.text(question);
      if (/^q$/i.test(text)) throw new BdacheckError('stopped', 'The question was left unanswered.');
      const value = read(text);
      if (value !== undefined) return value;
      if (hint) say(hint);
    }
  }

  /** There is no default: a confirmation must be meant. */
  async yes(question: string, evenIfStopped = false): Promise<boolean> {
    for (;;) {
      const yes = readYesOrNo(await this.text(`${question} [y/n]`, evenIfStopped));
      if (yes !== undefined) return yes;
      say('Answer y or n.');
    }
  }

  words(question: string): Promise<string> {
    return this.until(question, (text) => text || undefined, `This cannot be left empty. ${WAY_BACK}`);
  }

  /** An empty line gives `otherwise`, where there is one. */
  number(what: string, unit: string, otherwise?: number): Promise<number> {
    const inUnit = unit && ` in ${unit}`;
    return this.until(
      `${what}${inUnit}${otherwise === undefined ? '' : ` [${otherwise}]`}:`,
      (text) => (text === '' ? otherwise : readAmount(text, unit)),
      `Give a number${inUnit}. ${WAY_BACK}`,
    );
  }

  /** A day as YYYY-MM-DD, or undefined for an empty line. */
  async date(question: string): Promise<string | undefined> {
    const read = (text: string): string | undefined => {
      try {
        return text && readDate(text);
      } catch (error) {
        say(`${messageOf(error)}.`);
        return undefined;
      }
    };
    return (await this.until(`${question} (YYYY-MM-DD):`, read)) || undefined;
  }

  async path(question: string): Promise<string> {
    return readPath(await this.words(`${question}:`));
  }

  async optionalPath(question: string): Promise<string | undefined> {
    return (await this.until(`${question}:`, (text) => readPath(text))) || undefined;
  }

  async choose<T>(question: string, items: T[], label: (item: T) => string): Promise<T> {
    const [only] = items;
    if (only === undefined) throw new BdacheckError('usage', 'There is nothing to choose from.');
    if (items.length === 1) return only;
    say(...items.map((item, index) => `  ${String(index + 1).padStart(2)}  ${label(item)}`));
    return this.until(
      question,
      (text) => items[Number(text) - 1],
      `Give a number from 1 to ${items.length}. ${WAY_BACK}`,
    );
  }

  close(): void {
    this.#reader.close();
  }
}
