import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANALYZER_DIALECTS, dialectFor, GENERATOR_DIALECTS } from '../../instruments/drivers/catalog.ts';
import { openAnalyzer, openGenerator } from '../../instruments/drivers/open.ts';
import { frequenciesOf, joinSegments, planSegments } from '../../instruments/drivers/segments.ts';
import { parseIdentity } from '../../instruments/scpi/values.ts';
import { analyzerRig, generatorRig, widestGapHz } from '../support/driven.ts';

test.each([
  ['Agilent Technologies,N9020A,MY1,A.13.50_R0010', 'keysight-x'],
  ['Keysight Technologies,N9952B,MY1,A.12.40', 'keysight-fieldfox'],
  ['Rohde&Schwarz,FSVA3044,1330.5000K44/1,1.50SP1', 'rs-fsv'],
  ['Rohde&Schwarz,FPL1003,1304.0004K03/1,1.70', 'rs-fsv'],
  ['Rohde&Schwarz,FSH8,1/008,V3.40', 'rs-fph'],
  ['Anritsu,MS2720T/709/19,1,1.12', 'anritsu-master'],
  ['Anritsu,MS2712E,1,1.12', 'anritsu-master'],
  ['Anritsu,MS2080A/0704,1,V2023.3.1', 'anritsu-field-master'],
  ['Anritsu,MS27101A,1,V1', 'anritsu-field-master'],
  ['Siglent,SSA3032X Plus,1,3.2.2', 'siglent-ssa'],
  ['Siglent Technologies,SVA1015X,1,3.2.2', 'siglent-ssa'],
  ['RIGOL TECHNOLOGIES,DSA875,1,00.00.00.00.03', 'rigol-dsa'],
  ['Agilent Technologies,E4440A,MY1,A.11.21', 'generic'],
])('%s gets the driver %s', (identity, driver) => {
  expect(dialectFor(ANALYZER_DIALECTS, parseIdentity(identity)).id).toBe(driver);
});

test.each([
  ['Keysight Technologies, N5171B, MY1, B.01.86', 'keysight'],
  ['Rohde&Schwarz,SMC100A,1411.4002k02/1,3.01', 'rs-smb'],
  ['Siglent Technologies,SSG5040X,1,2.1', 'siglent-ssg'],
  ['Agilent Technologies,E4440A,MY1,A.11.21', undefined],
])('%s gets the generator driver %s', (identity, driver) => {
  expect(dialectFor(GENERATOR_DIALECTS, parseIdentity(identity))?.id).toBe(driver);
});

test('swapped resources and an unknown driver are named, and nothing but the identity is asked', async () => {
  const [analyzer, generator] = [await analyzerRig('keysight-x'), await generatorRig('keysight')];
  await expect(openAnalyzer(generator.resource)).rejects.toThrow(/is a signal generator \(N5182A\)/);
  await expect(openGenerator(analyzer.resource)).rejects.toThrow(/no generator that bdacheck knows/);
  await expect(openAnalyzer(analyzer.resource, { driver: 'hp' })).rejects.toThrow(/There are: keysight-x, /);
  expect(new Set([...analyzer.heard, ...generator.heard])).toEqual(new Set(['*IDN?']));
});

test('segments cover any span in ascending points, no further apart than asked', () => {
  const limits = fc.oneof(
    fc.constantFrom(551, 601, 1183).map((count) => ({ min: count, max: count })),
    fc.constant({ min: 101, max: 10_001 }),
    fc.integer({ min: 2, max: 900 }).map((max) => ({ min: 2, max, wholeSteps: true })),
  );
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(number(1e6, 6e9), number(5, 1e5), number(1, 5000), limits, (startHz, stepHz, steps, limit) => {
      const stopHz = startHz + stepHz * steps;
      const segments = planSegments({ startHz, stopHz }, stepHz, limit);
      const frequenciesHz = joinSegments(segments.map(frequenciesOf));
      expect(segments.every(({ points }) => points >= limit.min && points <= limit.max)).toBe(true);
      expect(frequenciesHz[0]).toBeLessThanOrEqual(startHz);
      expect(frequenciesHz.at(-1)).toBeGreaterThanOrEqual(stopHz);
      expect(frequenciesHz.every((hz, point) => point === 0 || hz > frequenciesHz[point - 1])).toBe(true);
      // A segment's ends are rounded to whole hertz.
      expect(widestGapHz({ frequenciesHz })).toBeLessThanOrEqual(stepHz + 0.01);
    }),
  );
});

test('a signal that only one of two segments saw on their shared point is kept', () => {
  const parts = [
    [-90, -90, -30],
    [-91, -91, -91],
    [-40, -92, -92],
  ];
  expect([...joinSegments(parts.map((part) => Float64Array.from(part)))]).toEqual([-90, -90, -30, -91, -40, -92, -92]);
});
