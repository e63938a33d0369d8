import { hookupSchema } from '../../../src/checks/hookup.ts';
import { messageOf } from '../../../src/errors.ts';
import { numberArgument } from './fields.ts';
import type { Commands } from './scpi-device.ts';
import type { SweptAnalyzer } from './swept-analyzer.ts';

function unquoted(text: string): string {
  return decodeURIComponent(text.trim().replace(/^"(.*)"$/, '$1'));
}

function outcome(action: () => void): string {
  try {
    action();
    return 'OK';
  } catch (error) {
    return encodeURIComponent(messageOf(error));
  }
}

/** What no real instrument has: hands for the cables, and a way to skip waiting. Every simulated analyzer takes these. */
export function simulationCommands(state: SweptAnalyzer): Commands {
  const { world, clock } = state;
  const connect = (argument: string): void => {
    const [kind, amplifier, link, inputPad, outputPad] = argument.split(',').map(unquoted);
    const pads = { inputPadDb: Number(inputPad), outputPadDb: Number(outputPad) };
    world.connect(hookupSchema.parse({ kind, amplifier, link, ...pads }));
  };
  return {
    ':SIMulate:HOOKup': { ask: (argument) => outcome(() => connect(argument)) },
    ':SIMulate:RADio': { ask: (argument) => outcome(() => world.keyRadio(unquoted(argument) || null)) },
    ':SIMulate:REALtime': { ask: () => (clock.realTime ? '1' : '0') },
    ':SIMulate:WAIT': { set: (argument) => clock.waitUntil(clock.nowS() + numberArgument(argument)) },
    ':SIMulate:ELAPsed': { ask: () => String(clock.nowS() - state.startedAtS) },
  };
}
