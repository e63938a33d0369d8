import { expect, test } from 'vitest';
import { readChannelLevel } from '../../src/procedures/coverage-level.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';

const CHANNEL_HZ = 853_587_500;
const SIGNAL_WIDTH_HZ = 8000;

/** An analyzer that sees flat-topped signals of known power over noise of a known density. */
function analyzerSeeing(signals, { noiseDbmPerHz = -155, ...settings } = {}) {
  const densityAt = (hz) =>
    signals
      .filter(
        ([offsetHz]) =>
          hz - CHANNEL_HZ - offsetHz >= -SIGNAL_WIDTH_HZ / 2 && hz - CHANNEL_HZ - offsetHz < SIGNAL_WIDTH_HZ / 2,
      )
      .reduce((sum, [, dbm]) => sum + fromDb(dbm) / SIGNAL_WIDTH_HZ, fromDb(noiseDbmPerHz));
  return {
    async capture({ startHz, stopHz, rbwHz, referenceLevelDbm }) {
      const frequenciesHz = Float64Array.from({ length: (stopHz - startHz) / 500 + 1 }, (_, at) => startHz + at * 500);
      const levels = frequenciesHz.map((hz) => toDb(densityAt(hz) * rbwHz * 1.0645));
      // Like many analyzers it compresses a signal far over its reference level, and does not say so.
      const sweeps = [levels.map((level) => Math.min(level, referenceLevelDbm + 3))];
      return { unit: 'dBm', rbwHz, detector: 'rms', frequenciesHz, sweeps, ...settings };
    },
  };
}

const levelOf = (signals, settings) => readChannelLevel(analyzerSeeing(signals, settings), CHANNEL_HZ);

test('it is the power in the whole channel, not the height of the trace', async () => {
  expect(await levelOf([[0, -82]])).toBe(-82);
});

test('strong neighbours add nothing', async () => {
  expect(
    await levelOf([
      [0, -97],
      [12_500, -55],
      [-25_000, -60],
    ]),
  ).toBe(-97);
});

test('the noise is taken off, so that it cannot lift a weak channel over the limit', async () => {
  expect(await levelOf([[0, -95.6]], { noiseDbmPerHz: -142.5 })).toBe(-95.6);
});

test('a burst in one sweep does not lift the level', async () => {
  const [steady, burst] = [analyzerSeeing([[0, -98]]), analyzerSeeing([[0, -60]])];
  const capture = async (request) => {
    const [quiet, loud] = [await steady.capture(request), await burst.capture(request)];
    return { ...quiet, sweeps: [...quiet.sweeps, ...loud.sweeps, ...quiet.sweeps] };
  };
  expect(await readChannelLevel({ capture }, CHANNEL_HZ)).toBe(-98);
});

test('a signal over the reference level is measured again with a higher one', async () => {
  expect(await levelOf([[0, -15]])).toBe(-15);
});

test.each([
  ['noise alone, though it is over -95 dBm', [], { noiseDbmPerHz: -130 }, /stands out of the noise, which is -89 dBm/],
  ['an overload', [[0, -60]], { overloaded: true }, /overloaded/],
  ['a peak detector', [[0, -80]], { detector: 'peak' }, /peak detector/],
  ['a wide filter', [[0, -80]], { rbwHz: 30e3 }, /RBW/],
  ['levels that are not absolute', [[0, -80]], { unit: 'dBFS' }, /dBFS/],
])('%s gives no level', (_, signals, settings, message) => expect(levelOf(signals, settings)).rejects.toThrow(message));
