import type { Capture } from '../../spectrum/capture.ts';
import { usualDifferenceDb } from '../../spectrum/noise.ts';
import type { Background, Peak } from '../../spectrum/peaks.ts';
import type { Resolution } from '../../spectrum/resolution.ts';
import { best, median } from '../../spectrum/statistics.ts';

/** Modulation moves a carrier's peak by about this much, and so does an analyzer's reference. */
const LEAST_TOLERANCE_HZ = 4e3;
/** A sighting further under the strongest one is the noise, or some other signal, at the same frequency. */
const SAME_SIGNAL_DB = 15;
/** A signal less than this over the threshold slips under it in some sweeps. */
const CLEAR_DB = 6;
/** Fewer sweeps do not show how a level varies. */
const LEAST_SWEEPS_FOR_TEXTURE = 6;
/** Noise varies from sweep to sweep as the floor does. A tone well over the floor varies by less than this share of that. */
const STEADY_SHARE = 0.35;
const NOISY_SHARE = 3;

export interface Sighting extends Peak {
  /** The sweep; past the last sweep, a trace saved beside them. */
  trace: number;
}

/** A peak, followed through the sweeps. Its level is the highest seen, or the mean if it is faint. */
export interface Signal extends Peak {
  /** Every peak at this frequency, in the order of time. */
  sightings: Sighting[];
  /** Those of them near its full strength. */
  strong: Sighting[];
  /** The sweeps of the strong sightings. Unknown for a signal that is faint, or only in a held trace. */
  sweeps: number[] | undefined;
  /** Whether its level holds still like a tone's or varies like that of noise, where the sweeps tell. */
  texture: 'steady' | 'noisy' | undefined;
}

/** How far a peak may lie from the frequency of the signal that makes it. */
export function toleranceHz(resolution: Resolution): number {
  return Math.max(LEAST_TOLERANCE_HZ, 0.55 * resolution.stepHz, resolution.rbwHz / 4);
}

export function heightDb(peak: Peak): number {
  return peak.level - peak.floor;
}

/** How far to each side of a peak its modulation and the RBW filter keep it over the floor. */
export function reachHz(peak: Peak, { rbwHz, stepHz }: Resolution): number {
  // A Gaussian filter is 12 dB down one RBW from its centre.
  return rbwHz * Math.sqrt((Math.max(0, heightDb(peak)) + CLEAR_DB) / 12) + stepHz / 2 + 2 * LEAST_TOLERANCE_HZ;
}

/** Joins the peaks of each trace, and those of the average, into signals. */
export function signalsOf(capture: Capture, background: Background, byTrace: Peak[][], inAverage: Peak[]): Signal[] {
  const linkHz = Math.max(LEAST_TOLERANCE_HZ, 0.75 * background.resolution.cellHz);
  const tracks = joined(follow(byTrace, linkHz), toleranceHz(background.resolution));
  const byPlace = new Places<Sighting[]>(linkHz);
  for (const track of tracks) for (const { frequencyHz } of track) byPlace.put(frequencyHz, track);

  const means = new Map<Sighting[], Peak>();
  const faint: Signal[] = [];
  const absorbed = new Set<Sighting[]>();
  for (const peak of inAverage) {
    const near = [...new Set(byPlace.near(peak.frequencyHz))].filter(
      (track) => !means.has(track) && !absorbed.has(track),
    );
    const strongest = best(near, (track) => topOf(track).level);
    if (strongest) means.set(strongest, peak);
    else faint.push(describe(capture, background, [], peak));
    // Noise moves the peak of a faint signal from sweep to sweep, and so splits its track.
    for (const track of near) if (track !== strongest && isFaint(background, topOf(track), peak)) absorbed.add(track);
  }
  return tracks
    .filter((track) => !absorbed.has(track))
    .map((track) => describe(capture, background, track, means.get(track)))
    .concat(faint)
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/** Things by frequency, to find those near a frequency without looking at all. */
class Places<T> {
  private readonly slots = new Map<number, Map<T, number>>();
  private readonly reachHz: number;

  constructor(reachHz: number) {
    this.reachHz = reachHz;
  }

  put(hz: number, item: T): void {
    const slot = Math.round(hz / this.reachHz);
    this.slots.set(slot, (this.slots.get(slot) ?? new Map<T, number>()).set(item, hz));
  }

  near(hz: number): T[] {
    const slot = Math.round(hz / this.reachHz);
    const found: T[] = [];
    for (let at = slot - 1; at <= slot + 1; at++) {
      for (const [item, itemHz] of this.slots.get(at) ?? [])
        if (Math.abs(itemHz - hz) <= this.reachHz) found.push(item);
    }
    return found;
  }
}

/** Each peak continues the track that was last seen nearest to it, so a track follows a drifting line. */
function follow(byTrace: Peak[][], linkHz: number): Sighting[][] {
  const tracks: Sighting[][] = [];
  const byPlace = new Places<Sighting[]>(linkHz);
  byTrace.forEach((peaks, trace) => {
    for (const peak of peaks) {
      const open = byPlace.near(peak.frequencyHz).filter((track) => track.at(-1)?.trace !== trace);
      const track = best(open, (near) => -Math.abs((near.at(-1) as Sighting).frequencyHz - peak.frequencyHz)) ?? [];
      if (track.length === 0) tracks.push(track);
      track.push({ ...peak, trace });
      byPlace.put(peak.frequencyHz, track);
    }
  });
  return tracks;
}

/** Noise beside a keyed carrier starts a track of its own, which may then take some of the carrier's sweeps. */
function joined(tracks: readonly Sighting[][], withinHz: number): Sighting[][] {
  const tops = tracks.map((track) => ({ track, top: topOf(track) }));
  const kept: Sighting[][] = [];
  const byPlace = new Places<Sighting[]>(withinHz);
  for (const { track, top } of tops.sort((a, b) => b.top.level - a.top.level)) {
    const [stronger] = byPlace.near(top.frequencyHz);
    if (stronger) {
      stronger.push(...track);
      stronger.sort((a, b) => a.trace - b.trace);
    } else {
      kept.push(track);
      byPlace.put(top.frequencyHz, track);
    }
  }
  return kept;
}

function topOf(track: readonly Sighting[]): Sighting {
  return best(track, ({ level }) => level) as Sighting;
}

/** Whether a sweep's peak is just the signal of the average, lifted over the threshold by noise. */
function isFaint({ riseDb }: Background, top: Sighting, mean: Peak): boolean {
  return heightDb(top) < riseDb + CLEAR_DB && top.level < mean.level + riseDb && top.level > mean.level;
}

function describe(capture: Capture, background: Background, sightings: Sighting[], mean: Peak | undefined): Signal {
  const top = best(sightings, (sighting) => sighting.level);
  const strong = sightings.filter((sighting) => sighting.level >= (top?.level ?? 0) - SAME_SIGNAL_DB);
  if (!top || (mean && isFaint(background, top, mean))) {
    const peak = mean as Peak;
    return { ...peak, sightings, strong, sweeps: undefined, texture: textureOf(capture, background, peak) };
  }
  const sweeps = strong.map(({ trace }) => trace).filter((trace) => trace < capture.sweeps.length);
  const votes = (modulated: boolean): number => strong.filter((sighting) => sighting.modulated === modulated).length;
  return {
    index: top.index,
    broad: top.broad,
    level: top.level,
    frequencyHz: median(strong.map(({ frequencyHz }) => frequencyHz)),
    floor: median(strong.map(({ floor }) => floor)),
    modulated: votes(true) === votes(false) ? undefined : votes(true) > votes(false),
    sightings,
    strong,
    sweeps: sweeps.length > 0 ? sweeps : undefined,
    texture: holdsStill(background, strong) ? 'steady' : textureOf(capture, background, top),
  };
}

/** Whether a signal has the same level whenever it is there. */
function holdsStill(background: Background, strong: readonly Sighting[]): boolean {
  if (strong.length < LEAST_SWEEPS_FOR_TEXTURE) return false;
  const levels = strong.map(({ level }) => level);
  // The tops of noise that only just pass the threshold are alike too.
  const clear = median(strong.map(heightDb)) > background.riseDb + CLEAR_DB;
  return clear && changeShare(background, levels) < STEADY_SHARE / 2;
}

function textureOf(capture: Capture, background: Background, peak: Peak): Signal['texture'] {
  // What is far over the peak's own level is another signal, keyed beside it.
  const levels = capture.sweeps
    .map((sweep) => sweep[peak.index] as number)
    .filter((level) => level <= peak.level + background.riseDb);
  // Noise has no sweep that stands out from the others, as a burst or a call does.
  if (levels.length < LEAST_SWEEPS_FOR_TEXTURE || peak.level > median(levels) + background.riseDb) return undefined;
  const share = changeShare(background, levels);
  if (share < STEADY_SHARE) return 'steady';
  return share < NOISY_SHARE ? 'noisy' : undefined;
}

/** How much the levels change from one to the next, as a share of what noise does. */
function changeShare({ scatter }: Background, levels: readonly number[]): number {
  const changes = levels.slice(1).map((level, at) => Math.abs(level - (levels[at] as number)));
  return median(changes) / usualDifferenceDb(scatter);
}
