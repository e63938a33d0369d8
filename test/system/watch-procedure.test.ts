import { describe, expect, test } from 'vitest';
import { captureFromCsv, captureToCsv } from '../../src/formats/capture-csv.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { spanOf } from '../../src/spectrum/capture.ts';
import { directAnalyzer, objections, watchOn, watchSite, worldOf } from '../support/watch.ts';

function siteWith(changes) {
  const site = sampleSite();
  Object.assign(site.amplifiers[0], changes);
  return site;
}
const quiet = { traffic: 'quiet' };

describe('the watch', () => {
  test('passes a healthy booster in a city, and a replay from the stored text agrees', async () => {
    const store = (capture) => captureFromCsv(captureToCsv(capture), 'stored');
    const { result, judged, files, prompts } = await watchSite(sampleSite(), '700-dl', {}, { store });
    expect(objections(result)).toEqual([]);
    expect(result.verdict).toBe('pass');
    expect(result.watched.seconds).toBeGreaterThanOrEqual(30);
    expect(prompts).toEqual([]);
    expect(judged({ captureOf: (file) => store(files.get(file)) })).toEqual(result);
  });

  test('narrows the RBW for a long delay, and so sees its ripple', async () => {
    const { result, files, evidence } = await watchSite(siteWith({ delayUs: 60 }), '700-dl', { marginDb: 10 }, quiet);
    expect(files.get(evidence.watch).rbwHz).toBe(3e3);
    expect(result.verdict).toBe('inconclusive');
    expect(Math.abs(result.stability.marginDb - 10)).toBeLessThan(2);
  });

  test('tells progress that never goes back, the time left and each sweep', async () => {
    const { notices } = await watchSite(sampleSite(), '700-dl');
    const progress = notices.filter(({ type }) => type === 'progress');
    const fractions = progress.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(progress[0].secondsLeft).toBeGreaterThan(30);
    expect(progress.at(-1)).toMatchObject({ fraction: 1, secondsLeft: 0 });
    expect(notices.filter(({ type, offsetDb }) => type === 'sweep' && offsetDb === 30).length).toBeGreaterThanOrEqual(
      30,
    );
  });

  test.each([true, false])(
    'measures again after an overload that the survey missed (flag: %s)',
    async (tellsOverload) => {
      const site = sampleSite();
      site.amplifiers[0].ports.service.couplerDb = 10;
      const world = worldOf(site, { gainLossDb: 30 }, quiet);
      const tell = ({ type }) =>
        type === 'sweep' && world.rfOn === false && world.highestAnalyzerInputDbm > -30 && world.setFaults('BDA-1', {});
      const { result, notices, files, evidence } = await watchOn(
        directAnalyzer(world, { tellsOverload }),
        site,
        '700-dl',
        { tell, withAmbient: false },
      );
      expect(notices.some(({ type, text }) => type === 'warning' && /overloaded/.test(text))).toBe(true);
      expect(files.get(evidence.watch).overloaded).not.toBe(true);
      expect(result.checks.oscillation).toBe('pass');
    },
  );

  test('is no pass with the loop open, or when it is too short', async () => {
    const { result, judged, evidence, files } = await watchSite(sampleSite(), '700-dl', {}, quiet);
    expect(result.verdict).toBe('pass');
    expect(judged({ evidence: { ...evidence, loopClosed: false } }).verdict).toBe('inconclusive');
    const imported = (watchedS, stated) =>
      judged({
        evidence: { type: 'capture', capture: 'file', offsetDb: 30, watchedS: stated },
        captureOf: () => ({ ...files.get(evidence.watch), watchedS }),
      });
    expect(objections(imported(12))).toEqual([expect.stringMatching(/watched for 12 s.*30 s/)]);
    expect(objections(imported(12, 30))).toEqual([expect.stringMatching(/watched for 12 s/)]);
    expect(objections(imported(undefined))).toEqual([expect.stringMatching(/does not tell/)]);
    expect(imported(undefined, 30).checks.oscillation).toBe('pass');
  });

  test('is no pass when the analyzer sends an old trace for one segment', async () => {
    const analyzer = directAnalyzer(worldOf(sampleSite(), {}, quiet));
    const { capture } = analyzer;
    analyzer.capture = async (request, control) => {
      const taken = await capture(request, control);
      if (request.watchS === 30) taken.sweeps[5].set(taken.sweeps[4].subarray(0, 551));
      return taken;
    };
    const { result } = await watchOn(analyzer, sampleSite(), '700-dl');
    expect(objections(result)).toEqual([expect.stringMatching(/same trace twice/)]);
  });

  test('refuses a band that the analyzer does not reach', async () => {
    const analyzer = directAnalyzer(worldOf(sampleSite()), { stopHz: 800e6 });
    await expect(watchOn(analyzer, sampleSite(), '800-dl')).rejects.toThrow(/cannot sweep 849.5-870.5 MHz/);
  });
});

describe('an uplink', () => {
  test('is woken by a portable radio, which is released afterwards', async () => {
    const { result, prompts } = await watchSite(sampleSite(), '700-ul');
    expect(prompts.map(({ topic }) => topic)).toEqual(['key-radio', 'release-radio']);
    expect(objections(result)).toEqual([]);
  });

  test('is no pass when no radio is keyed, though a passing call woke it for a moment', async () => {
    const { result } = await watchSite(sampleSite(), '700-ul', {}, { answer: () => false });
    expect(result.verdict).toBe('inconclusive');
    expect(objections(result).join()).toMatch(/amplifying in \d+ % of the sweeps/);
  });

  test('is no pass when the radio is so near that level control hides an oscillation', async () => {
    const site = sampleSite();
    const world = worldOf(site, { gainLossDb: -45, marginDb: -3 }, quiet);
    const { result } = await watchOn(directAnalyzer(world), site, '700-ul');
    expect(result.verdict).not.toBe('pass');
    expect(objections(result).join()).toMatch(/level control/);
  });

  test('can be stopped, and the operator is told to release the radio', async () => {
    const stop = new AbortController();
    const world = worldOf(sampleSite());
    const keyed = [];
    const warnings = [];
    const analyzer = directAnalyzer(world);
    analyzer.simulation.keyRadio = async (band) => keyed.push(band);
    const tell = ({ type, text }) => (type === 'warning' ? warnings.push(text) : type === 'sweep' && stop.abort());
    const watching = watchOn(analyzer, sampleSite(), '800-ul', { signal: stop.signal, tell, withAmbient: false });
    await expect(watching).rejects.toMatchObject({ code: 'stopped' });
    expect(keyed).toEqual(['800-ul', null]);
    expect(warnings).toEqual([expect.stringMatching(/Release the portable radio/)]);
  });
});

describe('the search for emissions', () => {
  test('runs from 30 MHz through the third harmonic, with the GNSS band', async () => {
    const { result, files, evidence } = await watchSite(sampleSite(), '700-ul', {}, quiet);
    expect(evidence.searches.map((file) => spanOf(files.get(file)))).toContainEqual({
      startHz: 1559e6,
      stopHz: 1610e6,
    });
    expect(Math.min(...result.searched.map(({ startHz }) => startHz))).toBe(30e6);
    expect(Math.max(...result.searched.map(({ stopHz }) => stopHz))).toBeGreaterThan(3 * 805e6);
    expect(result.limits.filter(({ id }) => id.startsWith('gnss')).map(({ status }) => status)).toEqual(['met', 'met']);
  });

  test("ends at the analyzer's limit, and says so", async () => {
    const site = sampleSite();
    const { result } = await watchOn(directAnalyzer(worldOf(site, {}, quiet), { stopHz: 1.5e9 }), site, '800-ul');
    expect(Math.max(...result.searched.map(({ stopHz }) => stopHz))).toBe(1.5e9);
    expect(result.remarks.map(({ seen }) => seen).join()).toMatch(/ended at 1500 MHz.*third harmonic/);
  });

  test.each([
    ['a spur far from the band', { spurs: [{ frequencyHz: 433.37e6, levelDbm: -10 }] }],
    ['a spur above 1 GHz', { spurs: [{ frequencyHz: 2210.37e6, levelDbm: -10 }] }],
    ['a harmonic in the GNSS band', { harmonicDbc: -45 }],
    ['a line in the GNSS band', { spurs: [{ frequencyHz: 1575.42e6, levelDbm: -53 }] }],
  ])('fails %s', async (_, faults) => {
    const { result } = await watchSite(sampleSite(), '700-ul', faults, quiet);
    expect(result.checks).toEqual({ oscillation: 'pass', emissions: 'fail' });
  });
});
