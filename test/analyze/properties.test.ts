import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VERDICTS } from '../../src/checks/verdict.ts';
import { quantile } from '../../src/spectrum/statistics.ts';
import { shifted } from '../../src/spectrum/traces.ts';
import { judged, spectrum, TOOTH_HZ, withTones } from '../support/spectra.ts';

const settings = fc.record({
  seed: fc.nat(1e6),
  detector: fc.constantFrom('rms', 'peak', 'sample'),
  rbwHz: fc.constantFrom(10e3, 30e3),
  sweeps: fc.constantFrom(1, 2, 8),
});
const conditions = fc.constantFrom(
  {},
  { marginDb: 9 },
  { marginDb: 0.5, tones: withTones({ hz: TOOTH_HZ, dbm: 20 }) },
  { tones: withTones({ hz: 777e6, dbm: -8 }, { hz: 772.4e6, dbm: -5 }) },
);

test('shifting all levels and the offset oppositely changes nothing', () => {
  const close = (value) => (typeof value === 'number' ? expect.closeTo(value, 1) : value);
  const loosely = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, close(value)]));
  const withoutText = ({ reason: _, ...finding }) => finding;
  fc.assert(
    fc.property(settings, conditions, fc.integer({ min: -400, max: 600 }), (taken, condition, tenths) => {
      const capture = spectrum({ ...taken, ...condition });
      const [plain, padded] = [judged(capture), judged(shifted(capture, -tenths / 10), { offsetDb: tenths / 10 })];
      expect(padded.checks).toEqual(plain.checks);
      expect(padded.stability).toEqual(plain.stability);
      expect(padded.findings.map(withoutText)).toEqual(plain.findings.map(withoutText).map(loosely));
      expect(padded.limits).toEqual(plain.limits.map(loosely));
    }),
    { numRuns: 20 },
  );
});

test('noise alone raises no finding and shows no ripple', () => {
  fc.assert(
    fc.property(settings, fc.integer({ min: -115, max: -80 }), (taken, noiseDbmPerHz) => {
      const analysis = judged(spectrum({ ...taken, noiseDbmPerHz, tones: [] }));
      expect(analysis).toMatchObject({ verdict: 'pass', findings: [], stability: null });
    }),
    { numRuns: 80 },
  );
});

test('raising an emission never improves a verdict', () => {
  const place = fc.oneof(fc.integer({ min: 766e6, max: 768.9e6 }), fc.integer({ min: 775.1e6, max: 778e6 }));
  const rank = (verdict) => VERDICTS.indexOf(verdict);
  fc.assert(
    fc.property(settings, place, fc.constantFrom(0, 80e3, 500e3), (taken, hz, widthHz) => {
      const verdicts = [-45, -20, -14, -12, -6, 10].map((dbm) => {
        const line = { tones: withTones({ hz, dbm }) };
        const noise = { added: (at) => (Math.abs(at - hz) < widthHz / 2 ? dbm - 50 : -Infinity) };
        return rank(judged(spectrum({ ...taken, ...(widthHz === 0 ? line : noise) })).checks.emissions);
      });
      expect(verdicts).toEqual(verdicts.toSorted());
      expect([verdicts[0], verdicts.at(-1)]).toEqual([rank('pass'), rank('fail')]);
    }),
    { numRuns: 12 },
  );
});

test('a quantile is that of the sorted values, less the missing ones', () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(Number.NaN)), { maxLength: 40 });
  fc.assert(
    fc.property(values, fc.constantFrom(0, 0.25, 0.5, 0.9, 1), (all, share) => {
      const sorted = all.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
      const at = share * (sorted.length - 1);
      const wanted = sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1);
      expect(quantile(all, share)).toEqual(Number.isNaN(wanted) ? wanted : expect.closeTo(wanted, 9));
    }),
  );
});
