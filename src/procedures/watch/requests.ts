import type { SweepRequest } from '../../../instruments/instrument.ts';
import { searchSpan } from '../../checks/watch/searches.ts';
import { type Amplifier, outputPort } from '../../records/site.ts';
import type { Band, RuleSet } from '../../rules/rule-set.ts';
import { contains, type Span } from '../../spectrum/capture.ts';
import { merged, spansMissed } from '../../spectrum/gaps.ts';
import { spanAround, widened } from '../../spectrum/resolution.ts';
import type { LevelledRequest } from './sweeper.ts';

/** Takes in the filter's skirts, and the noise that is limited from 1 MHz outside the passband. */
const BAND_MARGIN_HZ = 1.5e6;
/** Steps that every analyzer has. The widest still tells 12.5 kHz channels apart. */
const RBW_CHOICES_HZ = [10e3, 3e3, 1e3];
/** Ripple with a delay τ is smoothed away by an RBW over about 0.3 / τ. */
const RBW_TIMES_DELAY = 0.3;
/** Cables, fibre and the way through the air add to the amplifier's own delay. */
const PATH_DELAY_US = 3;
/** Close enough to leave no gap with any detector; closer would only lengthen the record and add segments. */
const STEP_PER_RBW = 0.75;
/** Thermal noise, and a usual noise figure. */
const INPUT_NOISE_DBM_PER_HZ = -174 + 5;
const LEAST_WATCH_SWEEPS = 10;
/** The booster is off meanwhile, so this is short. A licensee that it misses is settled by a zoom. */
const AMBIENT_S = 8;

/** How many sweeps of each go into the record, which may hold 30 amplifiers. */
export const STORED_SWEEPS = { watch: 10, secondWatch: 6, ambient: 4 };

const ZOOM = { reachHz: 50e3, rbwHz: 1e3, maxStepHz: 400, sweeps: 8 };
export const QUICK_ZOOM_S = 3;

const SEARCH_SWEEPS = 2;
/** The peak detector leaves no gap between points, so it needs fewer of them. */
const LOW_SEARCH = { detector: 'peak', maxStepHz: 300e3 } as const;
/** Where the limits change from 100 kHz to 1 MHz. */
const WIDE_RBW_FROM_HZ = 1e9;
/** Narrow enough to show a line at the GNSS limit over the analyzer's noise. */
const PROTECTED_BAND_RBW_HZ = 10e3;

/** A Class A booster hides the ripple whatever the RBW, so a narrow one would only cost time. */
function watchRbwHz(amplifier: Amplifier): number {
  const delayUs = amplifier.class === 'A' ? 0 : (amplifier.delayUs ?? 0);
  const widestHz = RBW_TIMES_DELAY / ((delayUs + PATH_DELAY_US) * 1e-6);
  return RBW_CHOICES_HZ.find((rbwHz) => rbwHz <= widestHz) ?? Math.min(...RBW_CHOICES_HZ);
}

function bandRequest(band: Band, rbwHz: number, sweeps: number, watchS: number): SweepRequest {
  return { ...widened(band, BAND_MARGIN_HZ), rbwHz, maxStepHz: STEP_PER_RBW * rbwHz, sweeps, watchS };
}

/** The booster's noise, which carries the ripple. A Class A booster shows none, so it can have all the attenuation. */
function boosterNoiseDbmPerHz(band: Band, amplifier: Amplifier): number {
  if (amplifier.class === 'A') return Infinity;
  const gainDb = amplifier.bands.find((each) => each.band === band.id)?.setGainDb ?? 0;
  return INPUT_NOISE_DBM_PER_HZ + gainDb - outputPort(amplifier, band.link).couplerDb;
}

export function watchRequest(band: Band, amplifier: Amplifier, rules: RuleSet): LevelledRequest {
  const request = bandRequest(band, watchRbwHz(amplifier), LEAST_WATCH_SWEEPS, rules.oscillation.watchS);
  return { ...request, noiseDbmPerHz: boosterNoiseDbmPerHz(band, amplifier) };
}

export function ambientRequest(band: Band): SweepRequest {
  return bandRequest(band, Math.max(...RBW_CHOICES_HZ), AMBIENT_S, AMBIENT_S);
}

/** With the attenuation of the capture that showed the peak. */
export function zoomRequest(band: Band, amplifier: Amplifier, frequencyHz: number, watchS: number): LevelledRequest {
  const inWatch = contains(widened(band, BAND_MARGIN_HZ), frequencyHz);
  const noiseDbmPerHz = inWatch ? boosterNoiseDbmPerHz(band, amplifier) : undefined;
  const { reachHz, ...settings } = ZOOM;
  return { ...spanAround(Math.round(frequencyHz), reachHz), ...settings, watchS, noiseDbmPerHz };
}

function search(span: Span, rbwHz: number): SweepRequest {
  return { ...span, rbwHz, maxStepHz: rbwHz, sweeps: SEARCH_SWEEPS };
}

/** From 30 MHz through the third harmonic, and finely where a limit guards a band of its own, as it does for GNSS. */
export function searchRequests(band: Band, rules: RuleSet): SweepRequest[] {
  const guarded = merged(
    rules.limits.flatMap(({ startHz, stopHz, bands }) =>
      startHz !== undefined && stopHz !== undefined && (bands?.includes(band.id) ?? true) ? [{ startHz, stopHz }] : [],
    ),
    0,
  );
  const whole = searchSpan(band);
  const low = spansMissed({ ...whole, stopHz: Math.min(whole.stopHz, WIDE_RBW_FROM_HZ) }, guarded, 0);
  const high = whole.stopHz > WIDE_RBW_FROM_HZ ? spansMissed({ ...whole, startHz: WIDE_RBW_FROM_HZ }, guarded, 0) : [];
  return [
    ...low.map((span) => ({ ...search(span, 100e3), ...LOW_SEARCH })),
    ...high.map((span) => search(span, 1e6)),
    ...guarded.map((span) => search(span, PROTECTED_BAND_RBW_HZ)),
  ];
}
