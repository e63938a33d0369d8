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
import { block, choiceField, clamped, filters, numberField, switchField } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

const E24 = [
  1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.4, 2.7, 3, 3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6, 6.2, 6.8, 7.5, 8.2, 9.1,
];

export function xSeries(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { stopHz: 3.6e9 });
  const modes = new Modes(setup.clock, ['SA', 'BASIC'], 0.5);
  const own = { measurement: 'SAN', count: 100, trigger: 'IMM' };
  const encoded = (values: Float64Array): string | Uint8Array =>
    state.format === 'text' ? listed(values) : block(state.packed(values));
  const pairs = (): string | Uint8Array => {
    const levels = state.trace();
    return encoded(Float64Array.from([...state.frequenciesHz()].flatMap((hz, point) => [hz, levels[point] ?? 0])));
  };
  // A hold or average trace runs its whole count for each start.
  const start = (): void => state.startSweep(state.sweepTimeS() * (state.traceMode === 'write' ? 1 : own.count));
  const analyzer: Commands = {
    ...frequencyCommands(state, { maxHz: 3.6e9, crossing: 'pushes the other end' }),
    ...bandwidthCommands(state, filters(E24, 1, 3e6, 'nearest'), filters(E24, 1, 3e6, 'nearest')),
    ...sweepTimeCommands(state),
    ...singleSweepCommands(state),
    ':INITiate[:IMMediate]': { set: start },
    ':ABORt': { set: () => state.abort() },
    ':CONFigure': { ask: () => own.measurement },
    ':CONFigure:SANalyzer[:NDEFault]': { set: () => Object.assign(own, { measurement: 'SAN' }) },
    ':CONFigure:CHPower': { set: () => Object.assign(own, { measurement: 'CHP' }) },
    '[:SENSe]:SWEep:POINts': {
      ...numberField(state, 'points', clamped(1, 20_001, 1)),
      ask: () => String(state.points),
    },
    '[:SENSe]:POWer[:RF]:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 70, 2)),
    '[:SENSe]:POWer[:RF]:GAIN[:STATe]': switchField(state, 'preamp'),
    ':DISPlay:WINDow#:TRACe:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-170, 30)),
    ':DISPlay:WINDow#:TRACe:Y[:SCALe]:RLEVel:OFFSet': numberField(state, 'offsetDb', clamped(-327.6, 327.6)),
    '[:SENSe]:CORRection:SA[:RF]:GAIN': numberField(state, 'externalGainDb', clamped(-120, 120)),
    '[:SENSe]:CORRection:CSET:ALL[:STATe]': switchField(state, 'corrected'),
    ':TRIGger[:SEQuence]:SOURce': choiceField(own, 'trigger', { IMMediate: 'IMM', VIDeo: 'VID' }),
    ':UNIT:POWer': unitField(state),
    '[:SENSe]:DETector:TRACe#': choiceField(state, 'detector', {
      NORMal: 'normal',
      AVERage: 'average',
      POSitive: 'peak',
      SAMPle: 'sample',
      NEGative: 'min',
    }),
    '[:SENSe]:AVERage:TYPE': choiceField(state, 'averagesPower', { RMS: true, LOG: false, SCALar: false }),
    '[:SENSe]:AVERage:COUNt': numberField(own, 'count', clamped(1, 10_000, 1)),
    ':TRACe#:TYPE|MODE': choiceField(state, 'traceMode', {
      WRITe: 'write',
      AVERage: 'average',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
    }),
    ':FORMat[:TRACe][:DATA]': choiceField(state, 'format', { 'ASC,8': 'text', ...FORMATS, 'INTeger,32': 'int32' }),
    ':FORMat:BORDer': byteOrderField(state),
    ':TRACe[:DATA]': traceQuery('TRACE1', () => encoded(state.trace())),
    ':FETCh:SANalyzer1': { ask: async () => ((await state.finishSweep()) ? pairs() : null) },
    ':READ:SANalyzer1': {
      ask: async () => {
        start();
        return (await state.finishSweep()) ? pairs() : null;
      },
    },
  };
  const commands: Commands = {
    ':INSTrument[:SELect]': modes.field(),
    ...modes.analyzerOnly(analyzer),
    ...overloadRegister(state, ':STATus:QUEStionable:INTegrity', 16),
    ':STATus:QUEStionable:POWer[:EVENt][:CONDition]': { ask: () => '0' },
    ':STATus:OPERation:CONDition': { ask: () => (state.sweeping() ? '8' : '0') },
    ':OUTPut[:STATe]': switchField(state, 'sourceOn'),
    ...simulationCommands(state),
  };
  const identity = 'Keysight Technologies,N9000B,SIMULATED,A.33.03';
  return scpiDevice({ identity, commands, noError: '+0,"No error"', transmitting: () => state.sourceOn }, setup.clock);
}
