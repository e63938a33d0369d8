// Spectra of a booster's output, from the textbook formulas alone, so that a test can set any one thing.
import { analyze } from '../../src/checks/analyze.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

const mw = (dbm) => 10 ** (dbm / 10);
const LOOKS = 6;

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0 || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return ((state >>> 0) + 0.5) / 2 ** 32;
  };
}

export const CHANNELS_HZ = [770.10625e6, 771.35625e6, 773.83125e6];
const CARRIERS = [
  { hz: CHANNELS_HZ[0], dbm: 15, widthHz: 1500 },
  { hz: CHANNELS_HZ[1], dbm: 10, widthHz: 1500, on: (sweep) => sweep % 5 < 2 },
];
/** With the usual delay of 4 µs the loop is in phase at every multiple of 250 kHz. */
export const TOOTH_HZ = 772.5e6;

/**
 * A capture of the 700 MHz downlink. A tone is `{hz, dbm, widthHz?, on?}`, and `hz` and `marginDb` may be functions of
 * the sweep. `gain(hz, sweep)` shapes the booster's noise, and `added(hz, sweep)` is noise in dBm/Hz made after its filter.
 */
export function spectrum({
  seed = 1,
  startHz = 766e6,
  stopHz = 778e6,
  rbwHz = 10e3,
  stepHz = rbwHz,
  sweeps = 12,
  detector = 'rms',
  tones = CARRIERS,
  marginDb = 60,
  delayUs = 4,
  noiseDbmPerHz = -95,
  gain = (hz, _sweep) => 1 / (1 + ((hz - 772e6) / 3.7e6) ** 24),
  added = (_hz, _sweep) => -Infinity,
  ...settings
} = {}) {
  const random = randomFrom(seed);
  const at = (value, sweep) => (typeof value === 'function' ? value(sweep) : value);
  const sigmaHz = rbwHz / 2.355;
  const frequenciesHz = Float64Array.from(
    { length: Math.round((stopHz - startHz) / stepHz) + 1 },
    (_, i) => startHz + i * stepHz,
  );
  const offsets =
    detector === 'sample' ? [0] : Array.from({ length: LOOKS }, (_, k) => ((k + 0.5) / LOOKS - 0.5) * stepHz);

  const bucket = offsets.reduce((sum, hz) => sum + Math.cos(2 * Math.PI * hz * delayUs * 1e-6), 0) / offsets.length;

  const noiseAt = (hz, sweep) => {
    const passed = gain(hz, sweep);
    // The filter's smoothing of the comb is that of a slightly smaller loop gain.
    const a = Math.min(0.97, 10 ** (-at(marginDb, sweep) / 20) * Math.sqrt(passed));
    const seen = a * Math.exp(-2 * (Math.PI * sigmaHz * delayUs * 1e-6) ** 2) * bucket;
    const comb = 1 / (1 + seen * seen - 2 * seen * Math.cos(2 * Math.PI * hz * delayUs * 1e-6));
    return (mw(noiseDbmPerHz) * passed * comb + mw(-135) + mw(added(hz, sweep))) * 1.0645 * rbwHz;
  };
  const tonesAt = (hz, present) => {
    let sum = 0;
    for (const tone of present) {
      const sigma = Math.hypot(sigmaHz, tone.widthHz ?? 0);
      sum += (mw(tone.dbm) * sigmaHz * Math.exp(-0.5 * ((hz - tone.hz) / sigma) ** 2)) / sigma;
    }
    return sum;
  };
  const sweepOf = (sweep) => {
    const present = tones
      .filter((tone) => tone.on?.(sweep) ?? true)
      .map((tone) => ({ ...tone, hz: at(tone.hz, sweep) }));
    return frequenciesHz.map((hz) => {
      const near = present.filter((tone) => Math.abs(tone.hz - hz) < 5 * rbwHz + stepHz + 1e4);
      const noise = noiseAt(hz, sweep);
      let [sum, top] = [0, 0];
      for (const offset of offsets) {
        const [tone, own] = [tonesAt(hz + offset, near), -noise * Math.log(random())];
        const power = tone + own + (tone && 2 * Math.sqrt(tone * own) * Math.cos(2 * Math.PI * random()));
        sum += power;
        top = Math.max(top, power);
      }
      return Math.round(1000 * Math.log10(detector === 'peak' ? top : sum / offsets.length)) / 100;
    });
  };
  return {
    unit: 'dBm',
    rbwHz,
    detector,
    frequenciesHz,
    sweeps: Array.from({ length: sweeps }, (_, n) => sweepOf(n)),
    ...settings,
  };
}

export function judged(capture, options = {}) {
  return analyze(capture, { rules: DEFAULT_RULES, bands: ['700-dl'], channelsHz: CHANNELS_HZ, ...options });
}

export function withTones(...tones) {
  return [...CARRIERS, ...tones];
}

export function ofKind(analysis, kind) {
  return analysis.findings.filter((finding) => finding.kind === kind);
}

/** To the nearest 10 kHz, in MHz. */
export function placesOf(analysis, kind) {
  return ofKind(analysis, kind).map(({ frequencyHz }) => Math.round(frequencyHz / 1e4) / 100);
}

export function saidBy(analysis) {
  return analysis.remarks.map(({ seen, next }) => `${seen} ${next ?? ''}`).join('\n');
}
