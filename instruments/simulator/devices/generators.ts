import { choiceField, clamped, numberArgument, numberField, switchField, withEffect, within } from './fields.ts';
import { type Commands, type DeviceSetup, type Handler, type SimulatedDevice, scpiDevice } from './scpi-device.ts';

const DBUV_OVER_DBM = 106.99;
/** How far from its set frequency a sweeping generator is caught, and how much of a modulated carrier is lost. */
const SWEPT_AWAY_HZ = 7e6;
const MODULATION_LOSS_DB = 4;

/** What every generator has behind its commands. The fields are as set; `drive` works out what leaves the connector. */
class SignalSource {
  frequencyHz = 1e9;
  connectorDbm = -30;
  offsetDb = 0;
  inDbuv = false;
  on = false;
  modulated = false;
  sweeping = false;
  private readonly setup: DeviceSetup;

  constructor(setup: DeviceSetup) {
    this.setup = setup;
  }

  /** The level as the display shows it: in the unit in use, and with the offset. */
  levelField(fit: (dbm: number) => number): Handler {
    const shiftDb = (): number => this.offsetDb + (this.inDbuv ? DBUV_OVER_DBM : 0);
    return {
      ask: () => (this.connectorDbm + shiftDb()).toFixed(2),
      set: (argument) => {
        this.connectorDbm = fit(numberArgument(argument) - (/dbm$/i.test(argument) ? this.offsetDb : shiftDb()));
      },
    };
  }

  device(identity: string, own: Commands): SimulatedDevice {
    const all: Commands = {
      '*OPC': { ask: () => '1' },
      '*RST': { set: () => Object.assign(this, new SignalSource(this.setup)) },
      ':OUTPut[:STATe]': switchField(this, 'on'),
      ':UNIT:POWer': choiceField(this as SignalSource, 'inDbuv', { DBM: false, DBUV: true }),
      ...own,
    };
    const commands = Object.fromEntries(
      Object.entries(all).map(([header, handler]) => [header, withEffect(handler, () => this.drive())]),
    );
    return scpiDevice({ identity, commands, noError: '+0,"No error"', transmitting: () => this.on }, this.setup.clock);
  }

  private drive(): void {
    const frequencyHz = this.frequencyHz + (this.sweeping ? SWEPT_AWAY_HZ : 0);
    const levelDbm = this.connectorDbm - (this.modulated ? MODULATION_LOSS_DB : 0);
    this.setup.world.drive(this.on ? { frequencyHz, levelDbm } : null);
  }
}

export function mxg(setup: DeviceSetup): SimulatedDevice {
  const state = new SignalSource(setup);
  return state.device('Agilent Technologies, N5182A, SIMULATED, A.01.86', {
    ':SYSTem:COMMunicate:GTLocal': { set: () => undefined },
    '*OPT': { ask: () => '503' },
    '[:SOURce]:FREQuency[:CW]': numberField(state, 'frequencyHz', clamped(9e3, 3e9)),
    '[:SOURce]:FREQuency:MODE': choiceField(state, 'sweeping', { CW: false, FIXed: false, LIST: true }),
    '[:SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]': state.levelField(clamped(-144, 19)),
    '[:SOURce]:POWer:MODE': choiceField({ mode: 'FIX' }, 'mode', { FIXed: 'FIX', LIST: 'LIST' }),
    '[:SOURce]:POWer[:LEVel][:IMMediate]:OFFSet': numberField(state, 'offsetDb', clamped(-200, 200)),
    ':OUTPut:MODulation[:STATe]': switchField(state, 'modulated'),
    ':STATus:QUEStionable:POWer:CONDition': { ask: () => '0' },
  });
}

export function smb(setup: DeviceSetup): SimulatedDevice {
  const state = new SignalSource(setup);
  return state.device('Rohde&Schwarz,SMB100A,1406.6000k03/SIMULATED,4.20.028.58', {
    '[:SOURce#]:FREQuency[:CW]': numberField(state, 'frequencyHz', within(9e3, 3.2e9)),
    '[:SOURce#]:FREQuency:MODE': choiceField(state, 'sweeping', { CW: false, FIXed: false, SWEep: true }),
    '[:SOURce#]:POWer[:LEVel][:IMMediate][:AMPLitude]': state.levelField(within(-145, 18)),
    ':&GTL': { set: () => undefined },
    '[:SOURce#]:POWer:POWer': numberField(state, 'connectorDbm', within(-145, 18)),
    '[:SOURce#]:POWer[:LEVel][:IMMediate]:OFFSet': numberField(state, 'offsetDb', within(-100, 100)),
    '[:SOURce#]:MODulation[:ALL][:STATe]': switchField(state, 'modulated'),
  });
}

export function ssg(setup: DeviceSetup): SimulatedDevice {
  const state = new SignalSource(setup);
  return state.device('Siglent Technologies,SSG3021X,SIMULATED,3.1.15', {
    '[:SOURce]:FREQuency': numberField(state, 'frequencyHz', clamped(9e3, 2.1e9)),
    '[:SOURce]:POWer': state.levelField(clamped(-110, 20)),
    '[:SOURce]:POWer:OFFSet': numberField(state, 'offsetDb', clamped(-100, 100)),
    '[:SOURce]:SWEep:STATe': choiceField(state, 'sweeping', { OFF: false, FREQuency: true }),
    ':OUTPut:MODulation[:STATe]': switchField(state, 'modulated'),
  });
}

export function dsg(setup: DeviceSetup): SimulatedDevice {
  const state = new SignalSource(setup);
  return state.device('RIGOL TECHNOLOGIES,DSG815,SIMULATED,00.01.07', {
    '[:SOURce]:FREQuency': {
      ...numberField(state, 'frequencyHz', clamped(9e3, 1.5e9)),
      ask: () => `${state.frequencyHz / 1e6}MHz`,
    },
    '[:SOURce]:LEVel': state.levelField(clamped(-110, 20)),
    '[:SOURce]:SWEep:STATe': choiceField(state, 'sweeping', { OFF: false, FREQuency: true }),
    '[:SOURce]:MODulation:STATe': switchField(state, 'modulated'),
    ':STATus:QUEStionable:POWer:CONDition': { ask: () => '0' },
  });
}
