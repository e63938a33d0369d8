import {
  bandwidthCommands,
  byteOrderField,
  FORMATS,
  frequencyCommands,
  listed,
  singleSweepCommands,
  traceQuery,
  unitField,
} from '../analyzer-commands.ts';
import { block, choiceField, clamped, filters, numberField, switchField, withEffect } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

const STEPS = [1, 1.5, 2, 3, 5, 7.5];

export function fieldFox(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 401, littleEndian: true });
  const modes = new Modes(setup.clock, ['"SA"', '"NA"', '"CAT"'], 3);
  const source = { mode: 'SRTS', frequencyHz: 1e9, levelDbm: -15 };
  const drive = (): void => {
    const { frequencyHz, levelDbm } = source;
    setup.world.drive(state.sourceOn && source.mode === 'CW' ? { frequencyHz, levelDbm } : null);
  };
  const analyzer: Commands = {
    ...frequencyCommands(state, { maxHz: 6.5e9, crossing: 'pushes the other end' }),
    ...bandwidthCommands(state, filters(STEPS, 10, 2e6, 'nearest'), filters(STEPS, 1, 2e6, 'nearest')),
    ...singleSweepCommands(state),
    '[:SENSe]:SWEep:POINts': numberField(state, 'points', clamped(2, 10_001, 1)),
    '[:SENSe]:SWEep:MTIMe': { ask: () => String(state.lastSweepS) },
    '[:SENSe]:POWer[:RF]:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 30, 5)),
    '[:SENSe]:POWer[:RF]:GAIN[:STATe]': switchField(state, 'preamp'),
    '[:SENSe]:POWer[:RF]:EXTGain': numberField(state, 'externalGainDb', clamped(-100, 100)),
    ':DISPlay:WINDow:TRACe#:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-210, 90)),
    '[:SENSe]:AMPLitude:UNIT': unitField(state),
    '[:SENSe]:AMPLitude:SCALe': choiceField({ scale: 'LOG' }, 'scale', { LOG: 'LOG', LIN: 'LIN' }),
    '[:SENSe]:DETector:FUNCtion': choiceField(state, 'detector', {
      NORMal: 'normal',
      AUTO: 'normal',
      POSitive: 'peak',
      NEGative: 'min',
      SAMPle: 'sample',
      AVERage: 'average',
    }),
    '[:SENSe]:AVERage:TYPE': choiceField(state, 'averagesPower', { AUTO: false, POWer: true, LOG: false, VOLT: false }),
    ':TRACe#:TYPE': choiceField(state, 'traceMode', {
      CLRW: 'write',
      MAXH: 'max-hold',
      MINH: 'min-hold',
      AVG: 'average',
      VIEW: 'view',
    }),
    ':FORMat[:DATA]': choiceField(state, 'format', FORMATS),
    ':FORMat:BORDer': byteOrderField(state, 'NORMal'),
    ':TRACe#:DATA': traceQuery('', () => (state.format === 'text' ? listed(state.trace()) : block(state.packed()))),
    ':SOURce:MODE': withEffect(choiceField(source, 'mode', { CW: 'CW', TCW: 'TCW', SRTS: 'SRTS' }), drive),
    ':SOURce:FREQuency:CW': withEffect(numberField(source, 'frequencyHz', clamped(30e3, 6.5e9)), drive),
    ':SOURce:POWer': withEffect(numberField(source, 'levelDbm', clamped(-45, 0)), drive),
    ':SOURce:ENABle': withEffect(switchField(state, 'sourceOn'), drive),
  };
  return scpiDevice(
    {
      identity: 'Agilent Technologies,N9914A,SIMULATED,A.07.75,2014-07-01.13:10',
      commands: {
        ':INSTrument[:SELect]': modes.field(),
        ':INSTrument:CATalog': { ask: () => '"CPM","CPM","SA","NA","CAT"' },
        ':INSTrument:GTL': { set: () => undefined },
        ':SYSTem:PRESet': { set: () => modes.select('"CAT"') },
        ...modes.analyzerOnly(analyzer),
        '*RST': { set: () => modes.select('"CAT"') },
        ...simulationCommands(state),
      },
      noError: '+0,"No error"',
      // The network and cable modes drive the test port for as long as they are selected.
      transmitting: () => state.sourceOn || modes.current() !== '"SA"',
    },
    setup.clock,
  );
}
