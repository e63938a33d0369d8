import { Random } from '../../instruments/simulator/model/random.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { throwIfStopped } from '../../src/errors.ts';
import { captureAmbient } from '../../src/procedures/watch/ambient.ts';
import { watchBand } from '../../src/procedures/watch/watch-band.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { outputPort } from '../../src/records/site.ts';
import { watchResult } from '../../src/records/watch-result.ts';
import { bandOf } from '../../src/rules/bands.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

export const RULES = DEFAULT_RULES;

/** An analyzer wired straight to the model, for tests of many sites that have no time for a link and a driver. */
export function directAnalyzer(world, { stopHz = 3.6e9, tellsOverload = true } = {}) {
  return {
    identity: { text: 'Direct,Analyzer,SIMULATED,1', simulated: true },
    range: { startHz: 9e3, stopHz },
    maxInputDbm: 30,
    simulation: { connect: async (hookup) => world.connect(hookup), keyRadio: async (band) => world.keyRadio(band) },
    close: async () => {},
    async capture(request, { signal, onProgress } = {}) {
      const { startHz, rbwHz, watchS, referenceLevelDbm = 0, detector = 'rms' } = request;
      const spanHz = request.stopHz - startHz;
      const steps = Math.ceil(spanHz / (request.maxStepHz ?? rbwHz / 2));
      const frequenciesHz = Float64Array.from({ length: steps + 1 }, (_, i) => startHz + (i * spanHz) / steps);
      const count = Math.max(request.sweeps, Math.min(30, Math.ceil(watchS ?? 0)));
      const durationS = watchS ? watchS / count : Math.max(0.02, (2 * spanHz) / rbwHz ** 2);
      const attenuationDb = request.attenuationDb ?? Math.max(0, 2 * Math.ceil((referenceLevelDbm + 10) / 2));
      const settings = {
        unit: 'dBm',
        simulated: true,
        frequenciesHz,
        rbwHz,
        detector,
        attenuationDb,
        referenceLevelDbm,
      };
      const taken = [];
      for (let n = 1; n <= count; n++) {
        throwIfStopped(signal);
        taken.push(world.sweep({ frequenciesHz, rbwHz, detector, attenuationDb, preamp: false, durationS }));
        const latest = { ...settings, sweeps: [taken.at(-1).levelsDbm] };
        onProgress?.({ fraction: n / count, secondsLeft: (count - n) * durationS, latest });
      }
      const overloaded = tellsOverload ? taken.some((sweep) => sweep.overloaded) : undefined;
      return { ...settings, overloaded, watchedS: count * durationS, sweeps: taken.map((sweep) => sweep.levelsDbm) };
    },
  };
}

/** One amplifier whose class, delay, gains, power, couplers and channels are drawn from the seed. */
export function seededSite(seed, amplifierChanges = {}) {
  const random = new Random(seed);
  const whole = (low, high) => Math.floor(random.between(low, high + 1));
  const oneOf = (choices) => choices[whole(0, choices.length - 1)];
  const pairs = (firstHz, slots, offsetHz) =>
    [...new Set(Array.from({ length: whole(2, 8) }, () => firstHz + 25e3 * whole(0, slots)))].flatMap((hz) => [
      { frequencyHz: hz },
      { frequencyHz: hz + offsetHz },
    ]);
  const site = sampleSite();
  const [sample] = site.amplifiers;
  const kind = amplifierChanges.class ?? oneOf(['A', 'B', 'B', 'B']);
  const links = {
    dl: { setGainDb: whole(70, 88), maxGainDb: 90, outputPowerDbm: whole(27, 36) },
    ul: { setGainDb: whole(62, 80), maxGainDb: 90, outputPowerDbm: whole(22, 28) },
  };
  const couplerDb = oneOf([20, 30, 30]);
  const amplifier = {
    ...sample,
    class: kind,
    delayUs: kind === 'A' ? whole(15, 60) : oneOf([1, 3, 5, 8, 14, 22]),
    bands: sample.bands.map(({ band }) => ({ band, ...links[band.slice(-2)] })),
    ports: { donor: { ...sample.ports.donor, couplerDb }, service: { ...sample.ports.service, couplerDb } },
    ...amplifierChanges,
  };
  return {
    ...site,
    channels: [...pairs(769_006_250, 239, 30e6), ...pairs(851_012_500, 399, -45e6)],
    amplifiers: [amplifier],
  };
}

export function worldOf(site, faults = {}, options = {}) {
  const world = siteWorld(site, RULES.bands, options);
  world.setFaults(site.amplifiers[0].id, faults);
  return world;
}

/** Takes the ambient capture and watches one band of the site's first amplifier, as an inspection does. */
export async function watchOn(
  analyzer,
  site,
  bandId,
  { answer = () => true, tell = () => {}, store = (capture) => capture, withAmbient = true, ...more } = {},
) {
  const [amplifier] = site.amplifiers;
  const band = bandOf(RULES, bandId);
  const files = new Map();
  const prompts = [];
  const notices = [];
  const operator = {
    async ask(prompt) {
      prompts.push(prompt);
      return { yes: answer(prompt) };
    },
    tell(notice) {
      notices.push(notice);
      tell(notice);
    },
  };
  const keep = async (label, capture) => {
    const file = `${files.size}-${label}`;
    files.set(file, store(capture));
    return { file, capture: files.get(file) };
  };
  const subject = { site, rules: RULES, amplifier, band };
  const connect = (kind, outputPadDb) =>
    analyzer.simulation.connect({ kind, amplifier: amplifier.id, link: band.link, inputPadDb: 0, outputPadDb });

  await connect('ambient', 0);
  const ambient = withAmbient ? store(await captureAmbient({ ...subject, analyzer, operator })) : undefined;
  notices.length = 0;
  await connect('watch', outputPort(amplifier, band.link).couplerDb);
  const evidence = await watchBand({ ...subject, analyzer, operator, ambient, keep, ...more });
  const judged = (changes = {}) =>
    watchResult({ ...subject, evidence, ambient, captureOf: (file) => files.get(file), ...changes });
  return { result: judged(), judged, evidence, ambient, files, prompts, notices };
}

export function watchSite(site, bandId, faults = {}, { seed = 1, traffic = 'city', ...options } = {}) {
  return watchOn(directAnalyzer(worldOf(site, faults, { seed, traffic })), site, bandId, options);
}

/** Why a result is not a pass, for a failing test to show. */
export function objections(result) {
  return result.remarks.filter(({ verdict }) => verdict !== 'pass' && verdict !== 'note').map(({ seen }) => seen);
}
