import {
  bandwidthCommands,
  frequencyCommands,
  listed,
  singleSweepCommands,
  sweepTimeCommands,
  traceQuery,
  unitField,
} from '../analyzer-commands.ts';
import { choiceField, clamped, filters, numberField, switchField, withEffect } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { SweptAnalyzer } from '../swept-analyzer.ts';

/** An SSA3021X on early firmware: `*OPC?` answers at once, and there is no error queue. */
export function ssa(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, {
    points: 751,
    stopHz: 2.1e9,
    format: 'real64',
    littleEndian: true,
    detector: 'peak',
  });
  const source = { levelDbm: -20 };
  let driving = false;
  // In zero span the tracking generator stands still, and is a CW source.
  const drive = (): void => {
    const steady = state.sourceOn && state.startHz === state.stopHz;
    if (steady || driving) setup.world.drive(steady ? { frequencyHz: state.startHz, ...source } : null);
    driving = steady;
  };
  const tuning = frequencyCommands(state, { maxHz: 2.1e9, crossing: 'is clamped', minSpanHz: 100 });
  const limitReference = (): void => {
    state.referenceLevelDbm = Math.min(state.referenceLevelDbm, state.attenuationDb - 10);
  };
  const commands: Commands = {
    ...Object.fromEntries(Object.entries(tuning).map(([header, handler]) => [header, withEffect(handler, drive)])),
    '[:SENSe]:FREQuency:SPAN:ZERO': {
      set: () => {
        state.startHz = state.stopHz = (state.startHz + state.stopHz) / 2;
        drive();
      },
    },
    ...bandwidthCommands(state, filters([1, 3], 10, 1e6, 'up'), filters([1, 3], 1, 3e6, 'up'), 'BWIDth'),
    ...sweepTimeCommands(state),
    ...singleSweepCommands(state),
    '*RST': withEffect({ set: () => state.preset() }, drive),
    '*OPC': { ask: () => '1' },
    '*WAI': { set: () => undefined },
    ':INSTrument[:SELect]': new Modes(setup.clock, ['SA'], 0).field(),
    '[:SENSe]:SWEep:COUNt': numberField({ count: 1 }, 'count', clamped(1, 99_999, 1)),
    '[:SENSe]:POWer[:RF]:ATTenuation': withEffect(
      numberField(state, 'attenuationDb', clamped(0, 51, 1)),
      limitReference,
    ),
    '[:SENSe]:POWer[:RF]:GAIN[:STATe]': switchField(state, 'preamp'),
    ':DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-100, 30)),
    ':DISPlay:WINDow:TRACe:Y:SCALe:RLEVel:OFFSet': numberField(state, 'offsetDb', clamped(-300, 300)),
    '[:SENSe]:CORRection:CSET:ALL[:STATe]': switchField(state, 'corrected'),
    '[:SENSe]:CORRection:OFF': { set: () => Object.assign(state, { corrected: false }) },
    ':UNIT:POWer': unitField(state),
    '[:SENSe]:DETector:TRACe#[:FUNCtion]': choiceField(state, 'detector', {
      POSITIVE: 'peak',
      POS: 'peak',
      NEGative: 'min',
      SAMPle: 'sample',
      AVERage: 'average',
      NORMAL: 'normal',
    }),
    '[:SENSe]:AVERage:TYPE': choiceField(state, 'averagesPower', { LOGPower: false, POWer: true, VOLTage: false }),
    ':TRACe#:MODE': choiceField(state, 'traceMode', {
      WRITe: 'write',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
      AVERage: 'average',
      VIEW: 'view',
    }),
    ':FORMat[:TRACe][:DATA]': choiceField(state, 'format', { ASCii: 'text', REAL: 'real64' }),
    ':TRACe[:DATA]': traceQuery('1', () => (state.format === 'text' ? `${listed(state.trace())},` : state.packed())),
    ':OUTPut[:STATe]': withEffect(switchField(state, 'sourceOn'), drive),
    ':SOURce:POWer': withEffect(numberField(source, 'levelDbm', clamped(-20, 0)), drive),
    ...simulationCommands(state),
  };
  const identity = 'Siglent Technologies,SSA3021X,SIMULATED,1.3.9.10';
  return scpiDevice({ identity, commands, transmitting: () => state.sourceOn }, setup.clock);
}
