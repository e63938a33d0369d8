import { createInterface } from 'node:readline';
import { BdacheckError } from '../../errors.ts';
import { printable, say } from '../output.ts';
import { clearProgress } from '../progress-bar.ts';

/** Asks questions line by line. It leaves the terminal in its usual mode, so that Ctrl-C stays a signal. */
export class Terminal {
  readonly #reader = createInterface({ input: process.stdin, terminal: false });
  readonly #lines: string[] = [];
  readonly #signal: AbortSignal;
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

  /** A line of text, trimmed. `evenIfStopped` is for what must be asked after Ctrl-C, such as to switch RF off. */
  async text(question: string, evenIfStopped = false): Promise<string> {
    clearProgress();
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

  /** Asks until `read` accepts the answer. `read` gives undefined for one that it does not. */
  async until<T>(
    question: string,
    read: (text: string) => T | undefined,
    hint: string,
    evenIfStopped = false,
  ): Promise<T> {
    for (;;) {
      const value = read(await this.text(question, evenIfStopped));
      if (value !== undefined) return value;
      say(hint);
    }
  }

  /** There is no default: a confirmation must be meant. */
  yes(question: string, evenIfStopped = false): Promise<boolean> {
    const read = (text: string): boolean | undefined =>
      /^y(es)?$/i.test(text) ? true : /^no?$/i.test(text) ? false : undefined;
    return this.until(`${question} [y/n]`, read, 'Answer y or n.', evenIfStopped);
  }

  words(question: string): Promise<string> {
    return this.until(question, (text) => text || undefined, 'This cannot be left empty.');
  }

  /** A number with a point or a comma, and perhaps its unit. An empty line gives `otherwise`, where there is one. */
  number(question: string, otherwise?: number): Promise<number> {
    const read = (text: string): number | undefined => {
      const digits = /^([-+]?\d+(?:[.,]\d+)?)\s*[a-z%]*$/i.exec(text)?.[1];
      return text === '' ? otherwise : digits === undefined ? undefined : Number(digits.replace(',', '.'));
    };
    return this.until(otherwise === undefined ? `${question}:` : `${question} [${otherwise}]:`, read, 'Give a number.');
  }

  /** A day as YYYY-MM-DD, or undefined for an empty line. */
  async date(question: string): Promise<string | undefined> {
    const isDay = (text: string): boolean =>
      /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
    const read = (text: string): string | undefined => (text === '' || isDay(text) ? text : undefined);
    return (await this.until(`${question} (YYYY-MM-DD):`, read, 'Give the date like 2027-03-31.')) || undefined;
  }

  /** A path, which a terminal puts in quotes when a file is dropped on it. */
  async path(question: string): Promise<string> {
    return (await this.text(`${question}:`)).replace(/^(["'])(.*)\1$/, '$2');
  }

  async choose<T>(question: string, items: T[], label: (item: T) => string): Promise<T> {
    const [only] = items;
    if (only === undefined) throw new BdacheckError('usage', 'There is nothing to choose from.');
    if (items.length === 1) return only;
    say(...items.map((item, index) => `  ${String(index + 1).padStart(2)}  ${label(item)}`));
    return this.until(question, (text) => items[Number(text) - 1], `Give a number from 1 to ${items.length}.`);
  }

  close(): void {
    this.#reader.close();
  }
}
