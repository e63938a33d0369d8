const [COMMA, MINUS, PLUS, POINT, ZERO, SPACE, LOWER_E] = [0x2c, 0x2d, 0x2b, 0x2e, 0x30, 0x20, 0x65];
const LOWER_CASE_BIT = 0x20;

/** A double holds these exactly, and any whole number up to 2^53. Their quotient is then rounded as Number() would. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const decoder = new TextDecoder();

/**
 * Reads numbers with commas between them, and perhaps one after the last. It works on the bytes, since making a string
 * of each of 10,001 points costs several times as much. A token that is not a plain short number goes to `readOther`.
 */
export function readNumberList(bytes: Uint8Array, readOther: (token: string, index: number) => number): Float64Array {
  const length = bytes.findLastIndex((byte) => byte > SPACE) + 1;
  const values: number[] = [];
  for (let start = 0; start < length; ) {
    let end = start;
    while (end < length && bytes[end] !== COMMA) end++;
    const value = plainNumber(bytes, start, end);
    values.push(Number.isNaN(value) ? readOther(decoder.decode(bytes.subarray(start, end)), values.length) : value);
    start = end + 1;
  }
  return new Float64Array(values);
}

/** NaN unless it is a number like ` -8.12345E+01` that can be worked out exactly. */
function plainNumber(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (bytes[at] === SPACE) at++;
  const sign = bytes[at] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[at] === PLUS) at++;

  let whole = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (bytes[at] === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  if (digits === 0 || whole > Number.MAX_SAFE_INTEGER) return Number.NaN;

  const decimals = digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint;
  const power = (at < end ? exponent(bytes, at, end) : 0) - decimals;
  const scale = POWERS_OF_TEN[Math.abs(power)] ?? Number.NaN;
  return sign * (power < 0 ? whole / scale : whole * scale);
}

/** The power of ten in `E+01`, or NaN. */
function exponent(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start + 1] === MINUS ? -1 : 1;
  const first = sign < 0 || bytes[start + 1] === PLUS ? start + 2 : start + 1;
  if (((bytes[start] as number) | LOWER_CASE_BIT) !== LOWER_E || first >= end) return Number.NaN;
  let power = 0;
  for (let at = first; at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    power = power * 10 + digit;
  }
  return sign * power;
}
