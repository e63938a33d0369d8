import { describe, expect, test } from 'vitest';
import { sampleSite } from '../../src/records/sample-site.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';
import { directAnalyzer, objections, watchOn, watchSite, worldOf } from '../support/watch.ts';

const ON_RASTER_HZ = 858_512_500;

function add({ hz = ON_RASTER_HZ, levelDbm = -55, sigmaHz = 0 }, levels, { rbwHz, frequenciesHz }) {
  const filterHz = rbwHz / 2.355;
  const bellHz = Math.hypot(filterHz, sigmaHz);
  for (const [i, pointHz] of frequenciesHz.entries()) {
    const addedMw = fromDb(levelDbm) * (filterHz / bellHz) * Math.exp(-(((pointHz - hz) / bellHz) ** 2) / 2);
    if (addedMw > 0) levels[i] = toDb(fromDb(levels[i]) + addedMw);
  }
}

function oneChannelSite() {
  const site = sampleSite();
  site.channels = [{ frequencyHz: 853_587_500 }];
  site.amplifiers[0].bands = site.amplifiers[0].bands.filter(({ band }) => band === '800-dl');
  return site;
}

/** Watches a healthy booster while `intruder` adds a signal of the test's own to the sweeps. */
function watchWith(intruder, site = oneChannelSite()) {
  const analyzer = directAnalyzer(worldOf(site, {}, { traffic: 'quiet' }));
  const { capture } = analyzer;
  let watches = 0;
  analyzer.capture = async (request, control) => {
    const taken = await capture(request, control);
    const zoom = request.stopHz - request.startHz < 1e6;
    if (!zoom && request.watchS) watches++;
    for (const [sweep, levels] of taken.sweeps.entries()) {
      const signal =
        request.watchS &&
        intruder({ zoom, watches, sweep, long: request.watchS >= 30, attenuationDb: taken.attenuationDb });
      if (signal) add(signal, levels, taken);
    }
    return taken;
  };
  return watchOn(analyzer, site, '800-dl', { withAmbient: false });
}

const at = (result, hz = ON_RASTER_HZ) => result.findings.find(({ frequencyHz }) => Math.abs(frequencyHz - hz) < 8e3);
const kinds = (evidence) => evidence.followUps.map(({ kind }) => kind);
const P25 = { sigmaHz: 1600 };

describe('an unexplained peak', () => {
  test('that a zoom shows to be modulated is a carrier', async () => {
    const { result, evidence } = await watchWith(() => P25);
    expect(at(result)).toMatchObject({ kind: 'carrier', verdict: 'pass' });
    expect([result.verdict, kinds(evidence)]).toEqual(['pass', ['zoom']]);
  });

  test('that comes once, on the raster, is a short call', async () => {
    const { result, evidence, judged } = await watchWith(
      ({ zoom, watches, sweep }) => !zoom && watches === 1 && sweep < 3 && P25,
    );
    expect(at(result)).toMatchObject({ kind: 'ambient', reason: expect.stringMatching(/short call/) });
    expect([result.verdict, kinds(evidence)]).toEqual(['pass', ['zoom', 'second-watch']]);
    expect(judged({ evidence: { ...evidence, followUps: evidence.followUps.slice(0, 1) } }).verdict).toBe(
      'inconclusive',
    );
  });

  test('that comes once, off the raster, stays unexplained, whichever watch it is in', async () => {
    const stray = { hz: ON_RASTER_HZ + 1e6 + 6250, levelDbm: -10 };
    const { result } = await watchWith(
      ({ zoom, watches, sweep }) => !zoom && sweep < 3 && (watches === 1 ? P25 : stray),
    );
    expect(at(result, stray.hz)).toMatchObject({ kind: 'unexplained', verdict: 'inconclusive' });
    expect(result.verdict).toBe('inconclusive');
  });

  test('that returns is waited for, and is no pass unless it is seen to be modulated', async () => {
    const caught = await watchWith(({ zoom, long, sweep }) => (!zoom || long) && sweep < 3 && P25);
    expect(at(caught.result)).toMatchObject({ kind: 'carrier', verdict: 'pass' });
    const missed = await watchWith(({ zoom, sweep }) => !zoom && sweep < 3 && P25);
    expect(missed.result.verdict).toBe('inconclusive');
  });

  test("that falls with attenuation is the analyzer's own", async () => {
    let usualDb = null;
    const { result, evidence } = await watchWith(({ attenuationDb }) => {
      usualDb ??= attenuationDb;
      return { levelDbm: -55 - 2 * (attenuationDb - usualDb) };
    });
    expect(at(result)).toMatchObject({ verdict: 'pass', reason: expect.stringMatching(/analyzer made it/) });
    expect(kinds(evidence)).toEqual(['zoom', 'attenuated', 'zoom']);
  });

  test('that merely ends during the attenuation step is not blamed on the analyzer', async () => {
    let zoomSweeps = 0;
    const { result } = await watchWith(({ zoom }) => (!zoom || ++zoomSweeps <= 8) && {});
    expect(at(result)).toMatchObject({ kind: 'unexplained', verdict: 'inconclusive' });
  });

  test('that wanders is an oscillation, though its average looks modulated, and no statement changes that', async () => {
    const { result, judged } = await watchWith(({ zoom, sweep }) => ({
      hz: ON_RASTER_HZ + (zoom ? 600 * (sweep - 3.5) : 0),
    }));
    expect(at(result)).toMatchObject({ kind: 'oscillation', verdict: 'fail' });
    expect(judged({ statements: [{ frequencyHz: ON_RASTER_HZ, reason: 'A test set' }] })).toEqual(result);
  });

  test('that is a steady line is left for the technician, whose statement is shown as theirs', async () => {
    const { result, judged } = await watchWith(() => ({}));
    expect(result.verdict).toBe('inconclusive');
    expect(judged({ statements: [{ frequencyHz: ON_RASTER_HZ + 1e5, reason: 'Elsewhere' }] }).verdict).toBe(
      'inconclusive',
    );
    const stated = judged({ statements: [{ frequencyHz: ON_RASTER_HZ, reason: 'The lift controller' }] });
    expect(at(stated)).toMatchObject({ kind: 'unexplained', verdict: 'pass', statement: 'The lift controller' });
    expect(objections(stated)).toEqual([]);
  });
});

test('statements on every finding do not explain away a measured oscillation', async () => {
  const { result, judged } = await watchSite(sampleSite(), '700-dl', { oscillation: 'steady' });
  const statements = result.findings.map(({ frequencyHz }) => ({ frequencyHz, reason: 'A neighbour' }));
  expect(judged({ statements }).checks.oscillation).toBe('fail');
});

test('behind Class A windows, an oscillation on a listed channel is found by a zoom', async () => {
  const site = sampleSite();
  Object.assign(site.amplifiers[0], { class: 'A', delayUs: 35 });
  expect(objections((await watchSite(site, '700-dl')).result)).toEqual([]);
  expect((await watchSite(site, '700-dl', { oscillation: 'on-channel' })).result.checks.oscillation).not.toBe('pass');
});

test("a faint product of a carrier and two channels of the port's other band is intermodulation", async () => {
  const hz = 853_587_500 + 771_356_250 - 770_106_250;
  const product =
    (levelDbm) =>
    ({ zoom, sweep }) =>
      !zoom && sweep < 9 && { hz, levelDbm };
  const dualBand = () => {
    const site = sampleSite();
    site.channels = site.channels.filter(({ frequencyHz }) => frequencyHz < 772e6 || frequencyHz === 853_587_500);
    return site;
  };
  const { result } = await watchWith(product(-58), dualBand());
  expect(at(result, hz)).toMatchObject({ kind: 'intermodulation', reason: expect.stringMatching(/other band/) });
  expect((await watchWith(product(-30), dualBand())).result.verdict).toBe('inconclusive');
});

describe("the analyzer's own second harmonic in the GNSS band", () => {
  /** Adds the keyed radio's harmonic at `levelDbm`, less whatever attenuation is added later. */
  async function watchWithHarmonic(levelDbm, falls = true) {
    const site = sampleSite();
    const analyzer = directAnalyzer(worldOf(site, {}, { traffic: 'quiet' }));
    const { capture } = analyzer;
    let usualDb = null;
    analyzer.capture = async (request, control) => {
      const taken = await capture(request, control);
      if (request.startHz < 1559e6 || request.stopHz > 1610e6) return taken;
      usualDb ??= taken.attenuationDb;
      const signal = {
        hz: 2 * 803_831_250,
        sigmaHz: 2500,
        levelDbm: levelDbm - (falls ? taken.attenuationDb - usualDb : 0),
      };
      for (const levels of taken.sweeps) add(signal, levels, taken);
      return taken;
    };
    return (await watchOn(analyzer, site, '700-ul', { withAmbient: false })).result;
  }

  // The limit of -40 dBm EIRP is -77 dBm at the analyzer.
  test.each([
    ['passes once the attenuation step takes it under the limit', -72, true, 'pass'],
    ['is inconclusive while it is still over, and falling', -60, true, 'inconclusive'],
    ["is not confused with the booster's, which does not fall", -72, false, 'fail'],
  ])('%s', async (_, levelDbm, falls, verdict) => {
    const result = await watchWithHarmonic(levelDbm, falls);
    expect(result.checks.emissions, objections(result).join()).toBe(verdict);
  });
});
