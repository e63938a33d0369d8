import {
  bandwidthCommands,
  byteOrderField,
  FORMATS,
  frequencyCommands,
  listed,
  singleSweepCommands,
  sweepTimeCommands,
  traceQuery,
  unitField,
} from '../analyzer-commands.ts';
import { block, choiceField, clamped, filters, numberField, switchField } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

const COUNT_DIGITS = 9;

function familyCommands(state: SweptAnalyzer): Commands {
  return {
    ...sweepTimeCommands(state),
    ...singleSweepCommands(state, 0.25),
    ':STATus:OPERation:CONDition': { ask: () => (state.sweeping() ? '8' : '0') },
    '[:SENSe]:SWEep:COUNt': numberField({ count: 1 }, 'count', clamped(1, 9999, 1)),
    '[:SENSe]:POWer[:RF]:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 30, 1)),
    '[:SENSe]:POWer[:RF]:GAIN[:STATe]': switchField(state, 'preamp'),
    ':DISPlay:WINdow:TRACe:Y:SCALe:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-100, 20)),
    ':DISPlay:WINdow:TRACe:Y:SCALe:RLEVel:OFFSet': numberField(state, 'offsetDb', clamped(-300, 300)),
    '[:SENSe]:CORRection:CSET:ALL[:STATe]': switchField(state, 'corrected'),
    ':UNIT:POWer': unitField(state),
    ':FORMat[:TRACe][:DATA]': choiceField(state, 'format', FORMATS),
    ':FORMat:BORDer': byteOrderField(state),
    ':OUTPut[:STATe]': switchField(state, 'sourceOn'),
  };
}

export function dsa815(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 601, stopHz: 1.5e9, littleEndian: true, detector: 'peak' });
  const trace = (): Uint8Array =>
    block(state.format === 'text' ? ` ${listed(state.trace(), ', ')}` : state.packed(), COUNT_DIGITS);
  const commands: Commands = {
    ...frequencyCommands(state, { maxHz: 1.5e9, crossing: 'is clamped', minSpanHz: 100 }),
    ...bandwidthCommands(state, filters([1, 3], 10, 1e6, 'down'), filters([1, 3], 1, 3e6, 'down')),
    ...familyCommands(state),
    ':DISPlay:WINdow:TRACe:X:SCALe:SPACing': choiceField({ axis: 'LIN' }, 'axis', { LINear: 'LIN' }),
    ':SYSTem:COMMunicate:BRMT': switchField({ remote: true }, 'remote'),
    '[:SENSe]:DETector[:FUNCtion]': choiceField(state, 'detector', {
      POSitive: 'peak',
      NEGative: 'min',
      SAMPle: 'sample',
      NORMal: 'normal',
      RMS: 'rms',
      VAVerage: 'average',
    }),
    ':TRACe#:MODE': choiceField(state, 'traceMode', {
      WRITe: 'write',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
      VIEW: 'view',
      POWeravg: 'average',
      VIDeoavg: 'average',
    }),
    ':TRACe[:DATA]': traceQuery('TRACE1', trace),
    ...simulationCommands(state),
  };
  return scpiDevice(
    {
      identity: 'Rigol Technologies,DSA815,SIMULATED,00.01.19.00.02',
      commands,
      noError: '0,"No error"',
      hangsOnUnansweredQuery: setup.rawSocket,
      transmitting: () => state.sourceOn,
    },
    setup.clock,
  );
}

export function rsa(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 801, detector: 'peak' });
  const modes = new Modes(setup.clock, ['SA', 'RTSA'], 8);
  const widths = filters([1, 3], 10, 3e6, 'nearest');
  const trace = (): string | Uint8Array =>
    state.format === 'text' ? listed(state.trace(), ', ') : block(state.packed(), COUNT_DIGITS);
  const analyzer: Commands = {
    ...frequencyCommands(state, { maxHz: 4.5e9, crossing: 'pushes the other end' }),
    ...bandwidthCommands(state, widths, widths),
    ...familyCommands(state),
    '[:SENSe]:SWEep:POINts': numberField(state, 'points', clamped(101, 10_001, 1)),
    '[:SENSe]:DETector[:FUNCtion]': choiceField(state, 'detector', {
      POSitive: 'peak',
      NEGative: 'min',
      NORMal: 'normal',
      SAMPle: 'sample',
      AVERage: 'average',
      RAVerage: 'rms',
      RMS: 'rms',
    }),
    ':TRACe#:TYPE|MODE': choiceField(state, 'traceMode', {
      WRITe: 'write',
      AVERage: 'average',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
    }),
    ':TRACe[:DATA]': traceQuery('TRACE1', trace),
  };
  const commands = {
    ':INSTrument[:SELect]': modes.field(),
    ...modes.analyzerOnly(analyzer),
    ...simulationCommands(state),
  };
  const identity = 'Rigol Technologies,RSA3045,SIMULATED,00.01.00';
  return scpiDevice({ identity, commands, noError: '0,"No error"', transmitting: () => state.sourceOn }, setup.clock);
}
