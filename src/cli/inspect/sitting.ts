import { BdacheckError } from '../../errors.ts';
import { type Bench, connectBench } from '../../procedures/bench.ts';
import type { Operator } from '../../procedures/operator.ts';
import { runSteps, usesGenerator } from '../../procedures/run.ts';
import type { Draft } from '../../records/draft.ts';
import { stepOutcome, withDrift } from '../../records/evaluate/outcomes.ts';
import { evaluate } from '../../records/evaluate.ts';
import type { Step } from '../../records/inspection.ts';
import { instrumentIn, withInstrument } from '../../records/site-instruments.ts';
import { remarkLine, say } from '../output.ts';
import { terminalOperator } from './operator.ts';
import type { Terminal } from './terminal.ts';

const ADDRESS_QUESTIONS = {
  analyzer: "The analyzer's address or VISA resource",
  generator: 'The generator\'s address; "manual" to set it by hand, "analyzer" for its own source, or "none"',
};

type Role = keyof typeof ADDRESS_QUESTIONS;

const WITHOUT_AN_ADDRESS: Record<Role, string> = {
  analyzer: 'Measuring needs an analyzer. To import, type in or skip the step instead, type q.',
  generator: 'Give an address or one of those words. To go back, type q.',
};

/** One sitting at the terminal: a draft, and the instruments once a step needs them. */
export class Sitting {
  readonly draft: Draft;
  readonly terminal: Terminal;
  readonly operator: Operator;
  readonly #signal: AbortSignal;
  readonly #traceIo: ((line: string) => void) | undefined;
  #bench: Bench | undefined;
  #couldNotConnect = false;

  constructor(draft: Draft, terminal: Terminal, signal: AbortSignal, traceIo?: (line: string) => void) {
    this.draft = draft;
    this.terminal = terminal;
    this.#signal = signal;
    this.#traceIo = traceIo;
    this.operator = terminalOperator(terminal, (step) => this.show(step));
  }

  show(step: Step): void {
    const { inspection, files } = this.draft;
    const drifts = step.kind === 'gain' ? evaluate(inspection, files).comparison?.gains : [];
    const { title, verdict, figure, remarks } = withDrift(stepOutcome(inspection, files, step), drifts);
    const shown = verdict ? remarks.filter((remark) => remark.verdict !== 'pass') : [];
    say(`${(verdict ?? '-').toUpperCase().padEnd(13)}${title}: ${figure}`, ...shown.map(remarkLine));
  }

  async measure(steps: Step[], reason?: string): Promise<void> {
    const bench = await this.#connected(steps.some(usesGenerator));
    try {
      await runSteps(this.draft, steps, { bench, operator: this.operator, signal: this.#signal, reason });
    } catch (error) {
      // After a lost link, the next try starts from a fresh connection.
      if (error instanceof BdacheckError && ['instrument', 'timeout', 'disconnected'].includes(error.code))
        await this.close();
      throw error;
    }
  }

  /** Changes what is given, and leaves the rest as the site has it. */
  async setInstrument(role: Role, address?: string, driver?: string): Promise<void> {
    if (!address && !driver) return;
    const resource = address?.toLowerCase() === 'none' ? undefined : address;
    if (!resource && !driver && !instrumentIn(this.draft.inspection.site, role)) return;
    const change = { ...(address && { resource }), ...(driver && { driver }) };
    await this.draft.update((inspection) => ({ ...inspection, site: withInstrument(inspection.site, role, change) }));
  }

  /** Switches RF off and lets the instruments go. */
  async close(): Promise<void> {
    await this.#bench?.close();
    this.#bench = undefined;
  }

  async #connected(needsGenerator: boolean): Promise<Bench> {
    if (this.#bench && (this.#bench.generator || !needsGenerator)) return this.#bench;
    await this.close();
    const askBoth = this.#couldNotConnect || !this.#addressOf('analyzer');
    if (askBoth) await this.#askAddress('analyzer');
    if (askBoth || (needsGenerator && !this.#addressOf('generator'))) await this.#askAddress('generator');
    try {
      this.#bench = await connectBench(this.draft.inspection.site, this.operator, this.#signal, this.#traceIo);
    } catch (error) {
      if (!(error instanceof BdacheckError) || error.code === 'stopped') throw error;
      throw new BdacheckError(error.code, `${error.message}\n    Measure again, and you can change the addresses.`);
    } finally {
      this.#couldNotConnect = !this.#bench;
    }
    const { analyzer, generator } = this.#bench;
    say(`Analyzer: ${analyzer.identity.text}`, `Generator: ${generator?.identity.text ?? 'none'}`);
    if (analyzer.identity.simulated) say('These instruments are SIMULATED, and the record will say so.');
    return this.#bench;
  }

  #addressOf(role: Role): string | undefined {
    return instrumentIn(this.draft.inspection.site, role)?.resource;
  }

  async #askAddress(role: Role): Promise<void> {
    const known = this.#addressOf(role);
    const read = (text: string): string | undefined =>
      role === 'analyzer' && text.toLowerCase() === 'none' ? undefined : text || known;
    const question = `${ADDRESS_QUESTIONS[role]}${known ? ` [${known}]` : ''}:`;
    await this.setInstrument(role, await this.terminal.until(question, read, WITHOUT_AN_ADDRESS[role]));
  }
}
