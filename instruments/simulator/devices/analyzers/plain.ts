import {
  bandwidthCommands,
  frequencyCommands,
  listed,
  singleSweepCommands,
  sweepTimeCommands,
  traceQuery,
  unitField,
} from '../analyzer-commands.ts';
import { choiceField, clamped, filters, numberField, switchField } from '../fields.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

/** An analyzer of no known make: the commonest commands, a fixed number of points, and nothing more. */
export function plainAnalyzer(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 461 });
  const widths = filters([1, 3], 10, 3e6, 'nearest');
  const commands: Commands = {
    ...frequencyCommands(state, { maxHz: 3e9, crossing: 'is clamped' }),
    ...bandwidthCommands(state, widths, widths),
    ...sweepTimeCommands(state),
    ...singleSweepCommands(state),
    '[:SENSe]:SWEep:POINts': { ask: () => String(state.points) },
    '[:SENSe]:POWer[:RF]:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 50, 10)),
    ':DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-120, 30)),
    ':DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel:OFFSet': numberField(state, 'offsetDb', clamped(-100, 100)),
    ':UNIT:POWer': unitField(state),
    '[:SENSe]:DETector[:FUNCtion]': choiceField(state, 'detector', {
      NORMal: 'normal',
      POSitive: 'peak',
      SAMPle: 'sample',
    }),
    ':TRACe#:MODE': choiceField(state, 'traceMode', { WRITe: 'write', MAXHold: 'max-hold', VIEW: 'view' }),
    ':FORMat[:DATA]': choiceField(state, 'format', { ASCii: 'text' }),
    ':TRACe[:DATA]': traceQuery('TRACE1', () => listed(state.trace())),
    ':OUTPut[:STATe]': switchField(state, 'sourceOn'),
    ...simulationCommands(state),
  };
  const identity = 'bdacheck,Plain analyzer,SIMULATED,1.0';
  return scpiDevice({ identity, commands, noError: '0,"No error"', transmitting: () => state.sourceOn }, setup.clock);
}
