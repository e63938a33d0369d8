import { clamped } from './fields.ts';
import { type DeviceSetup, type SimulatedDevice, scpiDevice } from './scpi-device.ts';
import { simulationCommands } from './simulation-commands.ts';
import { SweptAnalyzer } from './swept-analyzer.ts';

const PROMPT = 'ch> ';
const MAX_LINE = 47;
const MAX_ARGUMENTS = 4;
const FILTERS_KHZ = [0.2, 1, 3, 10, 30, 100, 300, 600, 850];
const ZERO_LEVEL_DB = 174;
const LOW_RANGE_HZ = 800e6;
const ULTRA_RANGE_HZ = 6e9;
const SHELL_PATIENCE_S = 20;
/** What the unit reads where its signal path does not reach. */
const DEAF_DBM = -120;

/** Gives the output, or undefined for arguments that it cannot use. */
type ShellCommand = (words: string[]) => string | undefined | Promise<string | undefined>;

function initialState() {
  return {
    generating: false,
    muted: true,
    paused: false,
    ultra: false,
    spurRemoval: true,
    toneHz: 10e6,
    levelDbm: -30,
    fillsGaps: true,
  };
}
type ShellState = ReturnType<typeof initialState>;

function onOff(take: (on: boolean) => void, others: string[] = []): ShellCommand {
  return ([word = '']) => {
    if (!['on', 'off', ...others].includes(word)) return undefined;
    take(word !== 'off');
    return '';
  };
}

/** `?` prints the usage line and then the value in use. */
function numeric(name: string, shown: () => string, take: (value: number) => void): ShellCommand {
  return ([word = '']) => {
    if (word === '?') return `usage: ${name} {value}\r\n${shown()}\r\n`;
    if (!/^-?[\d.]+$/.test(word)) return undefined;
    take(Number(word));
    return '';
  };
}

async function scanRaw(analyzer: SweptAnalyzer, state: ShellState, words: string[]): Promise<string | undefined> {
  const [startHz = Number.NaN, stopHz = Number.NaN, points = 450] = words.map(Number);
  if (!(stopHz >= startHz && points >= 2 && points <= 100_000)) return undefined;
  const stepHz = Math.floor((stopHz - startHz) / points);
  const detector = state.fillsGaps && stepHz > analyzer.rbwHz / 2 ? 'peak' : 'sample';
  Object.assign(analyzer, { startHz, stopHz: startHz + stepHz * (points - 1), points, detector });
  const onePassS = (50 * (stopHz - startHz)) / analyzer.rbwHz ** 2 + points / 1000;
  analyzer.startSweep(onePassS * (state.spurRemoval ? 2 : 1));
  if (!(await analyzer.finishSweep())) return '{}';
  const reachHz = state.generating ? 0 : state.ultra ? ULTRA_RANGE_HZ : LOW_RANGE_HZ;
  const cells = Array.from(analyzer.trace(), (dbm, point) => {
    const heardDbm = startHz + point * stepHz > reachHz ? DEAF_DBM : dbm;
    const value = clamped(0, 0xffff, 1)((heardDbm + ZERO_LEVEL_DB) * 32);
    return `x${String.fromCharCode(value % 256, Math.floor(value / 256))}`;
  });
  if (analyzer.lastSweepS > SHELL_PATIENCE_S) cells.splice(points / 2, 0, 'Command timeout\r\n');
  return `{${cells.join('')}}`;
}

function analyzerCommands(analyzer: SweptAnalyzer, state: ShellState): Record<string, ShellCommand> {
  const set = (change: Partial<SweptAnalyzer>): void => void Object.assign(analyzer, change);
  const rbwText = (): string => (analyzer.rbwHz < 1000 ? `${analyzer.rbwHz}Hz` : `${analyzer.rbwHz / 1000}kHz`);
  return {
    rbw: numeric('rbw', rbwText, (khz) => set({ rbwHz: (FILTERS_KHZ.find((width) => width >= khz) ?? 850) * 1000 })),
    attenuate: numeric(
      'attenuate',
      () => ` ${analyzer.attenuationDb.toFixed(2)}`,
      (db) => set({ attenuationDb: analyzer.preamp ? 0 : clamped(0, 31, 1)(db) }),
    ),
    ext_gain: numeric(
      'ext_gain',
      () => analyzer.externalGainDb.toFixed(1),
      (db) => set({ externalGainDb: clamped(-100, 100)(db) }),
    ),
    zero: () => `usage: zero {level}\r\n${ZERO_LEVEL_DB}dBm\r\n`,
    lna: onOff((preamp) => set({ preamp })),
    spur: onOff((spurRemoval) => Object.assign(state, { spurRemoval }), ['auto']),
    ultra: onOff((ultra) => Object.assign(state, { ultra })),
    abort: onOff(() => undefined),
    trace: ([word]) => (word === 'dBm' || word === 'reflevel' ? '' : undefined),
    calc: ([word = '']) => (['off', 'minh', 'maxh', 'aver4', 'aver16'].includes(word) ? '' : undefined),
    scanraw: (words) => scanRaw(analyzer, state, words),
  };
}

function generatorCommands(state: ShellState): Record<string, ShellCommand> {
  const set = (change: Partial<ShellState>): string => Object.assign(state, change) && '';
  return {
    mode: (words) => {
      const generating = words.at(-1) === 'output';
      if (!generating && words.at(-1) !== 'input') return undefined;
      return generating === state.generating ? '' : set({ ...initialState(), ultra: state.ultra, generating });
    },
    sweep: ([word, hz]) => {
      if (word === undefined) return `${state.toneHz} ${state.toneHz} 450\r\n`;
      if (word === 'normal' || word === 'noise') return set({ fillsGaps: word === 'normal' });
      if (word !== 'cw' || !(Number(hz) > 0)) return undefined;
      return set({ toneHz: Math.min(Number(hz), state.ultra ? ULTRA_RANGE_HZ : LOW_RANGE_HZ) });
    },
    level: numeric(
      'level',
      () => '-76..-6',
      (dbm) => set({ levelDbm: clamped(-115, -18.5)(dbm) }),
    ),
    output: onOff((on) => set({ muted: !on })),
    modulation: ([word]) => (word === 'off' ? '' : undefined),
    pause: () => set({ paused: true }),
    freq: () => set({ paused: true }),
    resume: () => set({ paused: false }),
  };
}

/** A tinySA Ultra ZS405, which is an analyzer or a generator, and speaks a text shell. */
export function tinySa(setup: DeviceSetup): SimulatedDevice {
  const analyzer = new SweptAnalyzer(setup, { continuous: false, attenuationDb: 0, rbwHz: 850e3 });
  const state = initialState();
  const refused: string[] = [];
  let transmitting = false;
  const simulation = scpiDevice(
    { identity: '', commands: simulationCommands(analyzer), transmitting: () => transmitting },
    setup.clock,
  );
  const commands = new Map(
    Object.entries<ShellCommand>({
      version: () => 'tinySA4_v1.4-199-gde12ba2\r\nHW Version:V0.4.5.1\r\nSIMULATED\r\n',
      ...analyzerCommands(analyzer, state),
      ...generatorCommands(state),
    }),
  );

  // Only the sweep loop acts on the output flag, so a paused unit goes on as it was.
  function runSweepLoop(): void {
    if (state.paused) return;
    const on = state.generating && !state.muted;
    if (on || transmitting) setup.world.drive(on ? { frequencyHz: state.toneHz, levelDbm: state.levelDbm } : null);
    transmitting = on;
  }

  async function run(line: string): Promise<string> {
    if (/^:SIM/i.test(line)) {
      const reply = await simulation.handle(line);
      return reply ? Buffer.from(reply).toString().replace('\n', '\r\n') : '';
    }
    const [name, ...words] = line.slice(0, MAX_LINE).split(' ').filter(Boolean);
    if (name === undefined) return '';
    const command = commands.get(name);
    const output = words.length > MAX_ARGUMENTS ? undefined : await command?.(words);
    runSweepLoop();
    if (output === undefined && refused.push(line.slice(0, MAX_LINE)) > 32) refused.shift();
    return output ?? (command ? `usage: ${name}\r\n` : `${name}?\r\n`);
  }

  async function handle(message: string): Promise<Uint8Array> {
    const line = message.replaceAll('\n', '');
    return Buffer.from(`${line}\r\n${await run(line)}${PROMPT}`, 'latin1');
  }

  return { ...simulation, handle, terminator: '\r', refused };
}
