import type { Detector, TraceMode } from '../../../src/spectrum/capture.ts';
import { fromDb, toDb } from '../../../src/spectrum/units.ts';
import type { World } from '../world.ts';
import type { DeviceClock } from './clock.ts';
import type { DeviceSetup } from './scpi-device.ts';

const UNIT_CONVERSIONS = {
  dBm: (dbm: number) => dbm,
  dBmV: (dbm: number) => dbm + 46.99,
  dBuV: (dbm: number) => dbm + 106.99,
  W: (dbm: number) => fromDb(dbm) / 1000,
};

const CORRECTION_DB = 22;

interface Sweep {
  levelsDbm: Float64Array;
  overloaded: boolean;
}

/** The time that an analyzer needs when it couples the sweep time itself: swept, or by FFT where that is quicker. */
export function coupledSweepS(spanHz: number, rbwHz: number): number {
  return Math.max(0.001, Math.min((1.2 * spanHz) / rbwHz ** 2, (2e-4 * spanHz + 4) / rbwHz));
}

/** What every swept analyzer has behind its commands: settings, a sweep that takes time, and the trace on show. */
export class SweptAnalyzer {
  startHz = 10e6;
  stopHz = 1e9;
  points = 1001;
  rbwHz = 1e6;
  /** While it is set, the RBW follows the span. */
  rbwAuto = true;
  /** The filter that the instrument takes for a width. */
  nearestFilter = (hz: number): number => hz;
  vbwHz = 1e6;
  attenuationDb = 10;
  referenceLevelDbm = 0;
  preamp = false;
  offsetDb = 0;
  externalGainDb = 0;
  /** The screen shows frequencies this much higher than they are. */
  frequencyOffsetHz = 0;
  /** Whether an antenna's correction table is added to the levels. */
  corrected = false;
  unit: keyof typeof UNIT_CONVERSIONS = 'dBm';
  detector: Detector = 'normal';
  /** Whether the average detector averages power, which makes it an RMS detector. */
  averagesPower = false;
  traceMode: TraceMode | 'view' = 'write';
  continuous = true;
  sweepTimeAuto = true;
  manualSweepS = 1;
  format: 'text' | 'real32' | 'real64' | 'int32' = 'text';
  littleEndian = false;
  sourceOn = false;
  /** Set by an overloaded sweep, and cleared by whoever reads it. */
  overloadLatched = false;
  lastSweepS = 0;
  startedAtS = 0;

  readonly clock: DeviceClock;
  readonly world: World;
  private readonly presetState: object = {};
  private shown: Sweep | undefined;
  private running: (Sweep & { endsAtS: number }) | undefined;

  constructor(setup: DeviceSetup, presets: Partial<SweptAnalyzer> = {}) {
    this.clock = setup.clock;
    this.world = setup.world;
    Object.assign(this, presets);
    // External gain belongs to the input, and outlives a preset.
    const { externalGainDb, nearestFilter, presetState, ...settings } = this;
    this.presetState = settings;
  }

  preset(): void {
    Object.assign(this, this.presetState);
  }

  coupleRbw(): void {
    if (this.rbwAuto) this.rbwHz = this.nearestFilter((this.stopHz - this.startHz) / 100);
  }

  sweepTimeS(): number {
    return this.sweepTimeAuto ? coupledSweepS(this.stopHz - this.startHz, this.rbwHz) : this.manualSweepS;
  }

  /** Until it ends, the trace on show is the one before. */
  startSweep(durationS = this.sweepTimeS()): void {
    this.sweeping();
    this.lastSweepS = durationS;
    this.startedAtS = this.clock.nowS();
    this.running = { ...this.measure(durationS), endsAtS: this.startedAtS + durationS };
  }

  abort(): void {
    if (this.sweeping()) this.running = undefined;
  }

  sweeping(): boolean {
    if (this.running && this.clock.nowS() >= this.running.endsAtS) {
      this.show(this.running);
      this.running = undefined;
    }
    return this.running !== undefined;
  }

  /** False if a device clear cut the wait short. */
  async finishSweep(extraS = 0): Promise<boolean> {
    return this.running ? this.clock.waitUntil(this.running.endsAtS + extraS) : true;
  }

  overloaded(): boolean {
    this.sweeping();
    return this.shown?.overloaded ?? false;
  }

  /** In dBm, offsets included. Undefined before the first sweep. */
  traceDbm(): Float64Array | undefined {
    if (!this.sweeping() && this.continuous) this.show(this.measure(this.sweepTimeS()));
    return this.shown?.levelsDbm;
  }

  /** In the unit in use. A trace never swept lies on the bottom of the screen. */
  trace(): Float64Array {
    const levelsDbm = this.traceDbm() ?? new Float64Array(this.points).fill(-200);
    return this.unit === 'dBm' ? levelsDbm : levelsDbm.map(UNIT_CONVERSIONS[this.unit]);
  }

  frequenciesHz(shiftHz = 0): Float64Array {
    const stepHz = (this.stopHz - this.startHz) / (this.points - 1);
    const frequenciesHz = new Float64Array(this.points);
    for (let point = 0; point < this.points; point++) frequenciesHz[point] = this.startHz + shiftHz + point * stepHz;
    return frequenciesHz;
  }

  /** The bytes of a trace in the binary format in use. */
  packed(levels = this.trace()): Uint8Array {
    const thousandths = (): Int32Array => Int32Array.from(this.traceDbm() ?? levels, (dbm) => Math.round(dbm * 1000));
    const floats = (): Float32Array | Float64Array =>
      this.format === 'real32' ? new Float32Array(levels) : levels.slice();
    const values = this.format === 'int32' ? thousandths() : floats();
    const bytes = Buffer.from(values.buffer);
    if (this.littleEndian) return bytes;
    return values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
  }

  private measure(durationS: number): Sweep {
    const { rbwHz, attenuationDb, preamp } = this;
    const detector = this.detector === 'average' && this.averagesPower ? 'rms' : this.detector;
    const frequenciesHz = this.frequenciesHz(-this.frequencyOffsetHz);
    const sweep = this.world.sweep({ frequenciesHz, rbwHz, detector, attenuationDb, preamp, durationS });
    const shiftDb = this.offsetDb - this.externalGainDb + (this.corrected ? CORRECTION_DB : 0);
    return shiftDb === 0 ? sweep : { ...sweep, levelsDbm: sweep.levelsDbm.map((dbm) => dbm + shiftDb) };
  }

  private show({ levelsDbm, overloaded }: Sweep): void {
    this.overloadLatched ||= overloaded;
    if (this.traceMode === 'view') return;
    const before = this.shown?.levelsDbm;
    const combine = before?.length === levelsDbm.length ? COMBINATIONS[this.traceMode] : undefined;
    const combined = combine && levelsDbm.map((dbm, point) => combine(dbm, before?.[point] ?? dbm));
    this.shown = { levelsDbm: combined ?? levelsDbm, overloaded };
  }
}

const COMBINATIONS: Partial<Record<TraceMode, (now: number, before: number) => number>> = {
  'max-hold': Math.max,
  'min-hold': Math.min,
  average: (now, before) => toDb((fromDb(now) + fromDb(before)) / 2),
};
