import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeTrace, parseBoolean, parseIdentity, parseNumber } from '../../instruments/scpi/values.ts';

const text = (list) => decodeTrace(Buffer.from(list), 'text');

test.each([
  ['+8.51012500000E+008', 851_012_500],
  ['851.0125MHz', 851_012_500],
  ['4.294967297 GHz', 4_294_967_297],
  ['10 kHz', 10_000],
  [' -20.00 dBm\r', -20],
  ['150ms', 0.15],
  ['"601"', 601],
  ['.5', 0.5],
])('%j is the number %d', (reply, value) => expect(parseNumber(reply)).toBe(value));

test.each(['', 'OK', '1,2', '0x10', '-1.#J', '12 dBuV', '9.91E37', '-9.9E+37', '1e999'])('%j is no number', (reply) => {
  expect(() => parseNumber(reply)).toThrow(/where a number was due/);
});

test('on and off are read in every spelling, and nothing else is either', () => {
  expect(['1', '+1', 'on', '1.0', '0', '+0', '"OFF"'].map(parseBoolean)).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  for (const reply of ['', '2', '10', '0.5']) expect(() => parseBoolean(reply)).toThrow(/on or off/);
});

test.each([
  ['Agilent Technologies, N5182A, US001, A.01.86', ['Agilent Technologies', 'N5182A', 'US001', 'A.01.86']],
  [
    'Agilent Technologies,N9915A,MY1,A.07.52,2014-07-01',
    ['Agilent Technologies', 'N9915A', 'MY1', 'A.07.52,2014-07-01'],
  ],
  ['"Anritsu,MS2090A/0709/0031,77,V1"', ['Anritsu', 'MS2090A', '77', 'V1']],
  ['Rohde&Schwarz,FSV-7,1307.9002K07/101,3.40', ['Rohde&Schwarz', 'FSV-7', '101', '3.40']],
])('the identity %s', (reply, [make, model, serial, firmware]) => {
  expect(parseIdentity(reply)).toEqual({ make, model, serial, firmware, text: reply });
});

test.each(['1', 'Welcome', '-8.1E+01,-8.2E+01,-8.3E+01,-8.4E+01', '-113,"Undefined header"'])(
  '%j is no identity',
  (reply) => {
    expect(() => parseIdentity(reply)).toThrow(/maker, model/);
  },
);

test('a text trace may have spaces, a trailing comma, zeros, or no points at all', () => {
  expect([...text(' -8.12345E+01, 0.000,+3,-100.0025,\r').levels]).toEqual([-81.2345, 0, 3, -100.0025]);
  expect(text('').levels).toHaveLength(0);
});

test.each([
  '-1,,-2',
  '-1, ,-2',
  '-1,-1.#J',
  '-1,0x10',
  '-1,Infinity',
  '-1,-8-1',
  '-1,1e999',
  '-1,-2 -3',
  '-1,-',
  '-1,1e',
  '-1,.',
])('a bad token in %j is an error, not a level', (list) => expect(() => text(list)).toThrow(/point 2 of the trace/));

test.each([
  [9.9e37, true],
  [-9.9e37, true],
  [9.91e37, false],
  [Number.NaN, false],
])('%d is never a level, as text or rounded to 32 bits (overload: %s)', (value, overloaded) => {
  const expected = { levels: Float64Array.of(-80.5, Number.NaN), overloaded, missing: 1 };
  const binary = Buffer.alloc(8);
  binary.writeFloatBE(-80.5);
  binary.writeFloatBE(value, 4);
  expect(text(`-80.5,${value}`)).toEqual(expected);
  expect(decodeTrace(binary, 'real32be')).toEqual(expected);
});

test.each([
  ['real32le', '0000a1c2'],
  ['real32be', 'c2a10000'],
  ['real64le', '00000000002054c0'],
  ['real64be', 'c054200000000000'],
  ['int32le', '8cc5feff'],
  ['int32be', 'fffec58c'],
])('%s, at any place in a buffer', (format, hex) => {
  const payload = Buffer.from(`00${hex}${hex}`, 'hex').subarray(1);
  expect([...decodeTrace(payload, format).levels]).toEqual([-80.5, -80.5]);
  expect(() => decodeTrace(payload.subarray(1), format)).toThrow(/no whole number of points/);
});

test('levels in text are read to the last digit', () => {
  const level = fc.double({ min: -200, max: 50, noNaN: true });
  const written = fc.tuple(level, fc.integer({ min: 0, max: 17 }), fc.boolean());
  fc.assert(
    fc.property(fc.array(written), (all) => {
      const tokens = all.map(([value, digits, isFixed]) =>
        isFixed ? value.toFixed(digits) : value.toExponential(digits),
      );
      expect([...text(tokens.join(',')).levels]).toEqual(tokens.map(Number));
    }),
  );
});

test('any token is either read as Number() reads it, or refused', () => {
  const token = fc.string({ unit: fc.constantFrom(...'0123456789..--+eE '), minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(token, (written) => {
      const value = written.trim() === '' ? Number.NaN : Number(written);
      if (!Number.isFinite(value)) expect(() => text(`${written},1`)).toThrow(/point 1 /);
      else expect(text(`${written},1`).levels[0]).toBe(Math.abs(value) < 9.89e37 ? value : Number.NaN);
    }),
    { numRuns: 1000 },
  );
});
