import type { DeviceClock } from './clock.ts';
import { type Commands, type Handler, Refusal } from './scpi-device.ts';

/** An instrument's choice of application. A change takes time, and until it is over the old mode stays. */
export class Modes {
  private readonly clock: DeviceClock;
  private readonly names: string[];
  private readonly changeS: number;
  private change: { from: string; to: string; endsAtS: number };

  /** The first name is the spectrum analyzer, and is selected. Names are written as they are sent, with any quotes. */
  constructor(clock: DeviceClock, names: [string, ...string[]], changeS: number) {
    this.clock = clock;
    this.names = names;
    this.changeS = changeS;
    this.change = { from: names[0], to: names[0], endsAtS: 0 };
  }

  current(): string {
    return this.clock.nowS() >= this.change.endsAtS ? this.change.to : this.change.from;
  }

  select(argument: string): void {
    const to = argument.startsWith('"') ? argument : argument.toUpperCase();
    if (!this.names.includes(to)) throw new Refusal(224);
    this.change = { from: this.current(), to, endsAtS: this.clock.nowS() + this.changeS };
  }

  field(): Handler {
    return { set: (argument) => this.select(argument), ask: () => this.current() };
  }

  /** The same commands, unknown in any mode but the spectrum analyzer. */
  analyzerOnly(commands: Commands): Commands {
    const guarded =
      <Result>(action: (argument: string) => Result) =>
      (argument: string): Result => {
        if (this.current() !== this.names[0]) throw new Refusal(113);
        return action(argument);
      };
    return Object.fromEntries(
      Object.entries(commands).map(([header, { set, ask }]) => [
        header,
        header.startsWith('*') ? { set, ask } : { set: set && guarded(set), ask: ask && guarded(ask) },
      ]),
    );
  }
}
