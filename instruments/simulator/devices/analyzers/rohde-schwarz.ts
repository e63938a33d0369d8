import {
  bandwidthCommands,
  byteOrderField,
  FORMATS,
  frequencyCommands,
  listed,
  overloadRegister,
  singleSweepCommands,
  sweepTimeCommands,
  traceQuery,
  unitField,
} from '../analyzer-commands.ts';
import { block, choiceField, filters, numberField, switchField, within } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

function familyCommands(state: SweptAnalyzer): Commands {
  return {
    ...sweepTimeCommands(state),
    ...singleSweepCommands(state),
    ':ABORt': { set: () => state.abort() },
    '[:SENSe]:SWEep:COUNt': numberField({ count: 0 }, 'count', within(0, 32_767, 1)),
    ':INPut:GAIN:STATe': switchField(state, 'preamp'),
    ':DISPlay[:WINDow]:TRACe#:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', within(-130, 30)),
    ':DISPlay[:WINDow]:TRACe#:Y[:SCALe]:RLEVel:OFFSet': numberField(state, 'offsetDb', within(-200, 200)),
    ':UNIT:POWer': unitField(state),
    '[:SENSe]:DETector[:FUNCtion]': choiceField(state, 'detector', {
      APEak: 'normal',
      POSitive: 'peak',
      NEGative: 'min',
      SAMPle: 'sample',
      RMS: 'rms',
      AVERage: 'average',
    }),
    ':DISPlay[:WINDow]:TRACe#:MODE': choiceField(state, 'traceMode', {
      WRITe: 'write',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
      AVERage: 'average',
      VIEW: 'view',
    }),
    ':FORMat[:DATA]': choiceField(state, 'format', FORMATS),
    ':FORMat:BORDer': byteOrderField(state),
    ':TRACe#[:DATA]': traceQuery('TRACE1', () =>
      state.format === 'text' ? listed(state.trace()) : block(state.packed()),
    ),
  };
}

function device(state: SweptAnalyzer, identity: string, own: Commands): SimulatedDevice {
  const modes = new Modes(state.clock, ['SAN', 'IQ'], 1);
  const commands = {
    ':INSTrument[:SELect]': modes.field(),
    ...modes.analyzerOnly({ ...familyCommands(state), ...own }),
    ':@LOC': { set: () => undefined },
    ...simulationCommands(state),
  };
  return scpiDevice({ identity, commands, noError: '0,"No error"', transmitting: () => state.sourceOn }, state.clock);
}

export function fsv(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 691, littleEndian: true });
  const widths = filters([1, 2, 3, 5], 1, 10e6, 'nearest');
  const underloadBit = 2;
  return device(state, 'Rohde&Schwarz,FSV-7,1321.3008K07/SIMULATED,3.60', {
    ...frequencyCommands(state, { maxHz: 7e9, crossing: 'pushes the other end', limit: within }),
    ...bandwidthCommands(state, widths, widths),
    ...overloadRegister(state, ':STATus:QUEStionable:POWer', 4, underloadBit),
    '[:SENSe]:SWEep:POINts': numberField(state, 'points', within(101, 32_001, 1)),
    ':INPut:ATTenuation': numberField(state, 'attenuationDb', within(0, 75, 5)),
    ':SYSTem:DISPlay:UPDate': switchField({ live: false }, 'live'),
    ':OUTPut[:STATe]': switchField(state, 'sourceOn'),
  });
}

export function fph(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 711, littleEndian: true });
  const widths = filters([1, 3], 1, 3e6, 'nearest');
  return device(state, 'Rohde&Schwarz,FPH,1321.1111.02/SIMULATED,V2.21', {
    ...frequencyCommands(state, { maxHz: 2e9, crossing: 'pushes the other end', limit: within, bareUnitHz: 1e6 }),
    ...bandwidthCommands(state, widths, widths),
    ':INPut:ATTenuation': numberField(state, 'attenuationDb', within(0, 40, 5)),
    ':SOURce:TG[:STATe]': switchField(state, 'sourceOn'),
  });
}
