import { bandwidthCommands, FORMATS, frequencyCommands, listed, traceQuery, unitField } from '../analyzer-commands.ts';
import { block, choiceField, clamped, filters, numberField, switchField } from '../fields.ts';
import { Modes } from '../modes.ts';
import { type Commands, type DeviceSetup, Refusal, type SimulatedDevice, scpiDevice } from '../scpi-device.ts';
import { simulationCommands } from '../simulation-commands.ts';
import { coupledSweepS, SweptAnalyzer } from '../swept-analyzer.ts';

const SWEEP_COMPLETE = '256';
const NO_TRACE = '#0';
/** A handheld takes this many times as long as a bench analyzer. */
const SLOWNESS = 3;

function familyCommands(state: SweptAnalyzer, sweepS: () => number): Commands {
  const widths = filters([1, 3], 10, 3e6, 'nearest');
  const trace = (): string | Uint8Array => {
    if (!state.traceDbm()) return NO_TRACE;
    return block(state.format === 'text' ? listed(state.trace()) : state.packed());
  };
  const start = (): void => {
    if (state.continuous || state.sweeping()) throw new Refusal(213);
    state.startSweep(sweepS());
  };
  return {
    ...bandwidthCommands(state, widths, widths),
    ':INITiate:CONTinuous': switchField(state, 'continuous'),
    ':INITiate[:IMMediate]': { set: start },
    ':STATus:OPERation[:EVENt]': { ask: () => (state.sweeping() ? '0' : SWEEP_COMPLETE) },
    '[:SENSe]:POWer:RF:GAIN:STATe': switchField(state, 'preamp'),
    ':DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel': numberField(state, 'referenceLevelDbm', clamped(-130, 30)),
    ':DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel:OFFSet': numberField(state, 'offsetDb', clamped(-100, 100)),
    ':UNIT:POWer': unitField(state),
    ':FORMat[:DATA]': choiceField(state, 'format', { ...FORMATS, REAL: 'real64', 'INTeger,32': 'int32' }),
    ':TRACe[:DATA]': traceQuery('1', trace),
  };
}

/** An LMR Master. It has no `*OPC?` and no error queue. */
export function lmrMaster(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 551, littleEndian: true, detector: 'peak', manualSweepS: 0.001 });
  const modes = new Modes(setup.clock, ['"SPA"', '"VNA"'], 60);
  const sweepS = (): number =>
    Math.max(state.manualSweepS, SLOWNESS * coupledSweepS(state.stopHz - state.startHz, state.rbwHz));
  const analyzer: Commands = {
    ...frequencyCommands(state, { maxHz: 1.6e9, crossing: 'pushes the other end' }),
    ...familyCommands(state, sweepS),
    // A minimum, which says nothing of how long the sweep takes.
    '[:SENSe]:SWEep:TIME': numberField(state, 'manualSweepS', clamped(1e-5, 600)),
    '[:SENSe]:POWer[:RF]:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 55, 5)),
    '[:SENSe]:DETector[:FUNCtion]': choiceField(state, 'detector', {
      POSitive: 'peak',
      RMS: 'rms',
      NEGative: 'min',
      SAMPle: 'sample',
    }),
    ':TRACe#:OPERation': choiceField(state, 'traceMode', {
      NORMal: 'write',
      MAXHold: 'max-hold',
      MINHold: 'min-hold',
      AVERage: 'average',
    }),
    '[:SENSe]:AVERage:TYPE': choiceField(state, 'traceMode', {
      NONE: 'write',
      SCALar: 'average',
      MAXimum: 'max-hold',
      MINimum: 'min-hold',
    }),
    ':INITiate:TGEN': switchField(state, 'sourceOn'),
  };
  let offTheNetwork = false;
  const commands: Commands = {
    ':INSTrument[:SELect]': modes.field(),
    '*RST': {
      set: () => {
        offTheNetwork = true;
      },
    },
    ...modes.analyzerOnly(analyzer),
    ...simulationCommands(state),
  };
  const identity = 'Anritsu,S412E/10/31/509,SIMULATED,3.88';
  const device = scpiDevice({ identity, commands, transmitting: () => state.sourceOn }, setup.clock);
  return { ...device, handle: async (message) => (offTheNetwork ? null : device.handle(message)) };
}

export function fieldMaster(setup: DeviceSetup): SimulatedDevice {
  const state = new SweptAnalyzer(setup, { points: 501, littleEndian: true, detector: 'peak' });
  const modes = new Modes(setup.clock, ['SPEC', 'RTSA', 'LTE'], 5);
  const analyzer: Commands = {
    ...frequencyCommands(state, { maxHz: 9e9, crossing: 'pushes the other end' }),
    ...familyCommands(state, () => state.sweepTimeS()),
    // The sweep that was under way runs on to its end.
    ':INITiate:CONTinuous': {
      ask: () => (state.continuous ? '1' : '0'),
      set: (argument) => {
        if (state.continuous) state.startSweep();
        switchField(state, 'continuous').set(argument);
      },
    },
    ':ABORt': { set: () => state.abort() },
    ':DISPlay:POINtcount': numberField(state, 'points', clamped(10, 10_001, 1)),
    '[:SENSe]:POWer:RF:ATTenuation': numberField(state, 'attenuationDb', clamped(0, 65, 5)),
    ':TRACe#:DETector': choiceField(state, 'detector', { POSitive: 'peak', RMS: 'rms', NEGative: 'min' }),
    ':TRACe#:TYPE': choiceField(state, 'traceMode', {
      NORMal: 'write',
      MAXimum: 'max-hold',
      MINimum: 'min-hold',
      AVERage: 'average',
    }),
  };
  const commands = { ':MODE': modes.field(), ...modes.analyzerOnly(analyzer), ...simulationCommands(state) };
  const identity = 'Anritsu,MS2090A/0709/0031,SIMULATED,V2023.3.1';
  return scpiDevice({ identity, commands, noError: '0,"No error"', transmitting: () => false }, setup.clock);
}
