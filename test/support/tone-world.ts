export const TONE = { frequencyHz: 857_012_500, levelDbm: -30 };

/**
 * A world whose every reading is known: a flat floor, and tones on the point nearest to each, if that is within the RBW.
 * The floor is different for each sweep, so that an old trace shows.
 */
export function toneWorld(tones = [TONE]) {
  const world = {
    tones,
    sweeps: [],
    driven: null,
    drives: [],
    hookups: [],
    radios: [],
    overloaded: false,
    floorOf: (sweepNumber) => -90 - (sweepNumber % 40) / 2,
    sweep(sweep) {
      const { frequenciesHz, rbwHz } = sweep;
      const levelsDbm = new Float64Array(frequenciesHz.length).fill(world.floorOf(world.sweeps.push(sweep)));
      const stepHz = frequenciesHz[1] - frequenciesHz[0];
      for (const { frequencyHz, levelDbm } of [...world.tones, world.driven ?? []].flat()) {
        const point = Math.round((frequencyHz - frequenciesHz[0]) / stepHz);
        if (Math.abs(frequenciesHz[point] - frequencyHz) <= rbwHz / 2) levelsDbm[point] = levelDbm;
      }
      return { levelsDbm, overloaded: world.overloaded };
    },
    drive(tone) {
      world.driven = tone;
      world.drives.push(tone);
    },
    connect: (hookup) => world.hookups.push(hookup),
    keyRadio: (band) => world.radios.push(band),
  };
  return world;
}

export function peakOf(capture, sweep = 0) {
  const levels = capture.sweeps[sweep];
  const point = levels.indexOf(levels.reduce((highest, level) => Math.max(highest, level), -Infinity));
  return { frequencyHz: capture.frequenciesHz[point], levelDbm: levels[point] };
}
