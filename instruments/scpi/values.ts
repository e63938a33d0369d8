import { BdacheckError } from '../../src/errors.ts';
import type { Identity } from '../instrument.ts';
import { readNumberList } from './number-list.ts';

/** How a trace is sent. `int32` is thousandths of a dBm; `le` and `be` are the byte order. */
export type TraceFormat = 'text' | 'real32le' | 'real32be' | 'real64le' | 'real64be' | 'int32le' | 'int32be';

export interface DecodedTrace {
  /** NaN where the instrument gave no level. */
  levels: Float64Array;
  /** Some point was ±9.9E37, which SCPI sends for a reading out of range. */
  overloaded: boolean;
  /** How many points have no level, the overloaded ones among them. */
  missing: number;
}

/** SCPI sends 9.9E37 for infinity and 9.91E37 for "no value". Both are blurred by rounding to 32 bits. */
const INFINITY_FROM = 9.89e37;
const NO_VALUE_FROM = 9.905e37;

/** Powers of ten. In SCPI `MHZ` is megahertz while `MS` is milliseconds. */
const UNITS: Record<string, number> = { HZ: 0, KHZ: 3, MHZ: 6, GHZ: 9, S: 0, MS: -3, US: -6, NS: -9, DB: 0, DBM: 0 };

/** Reads `+8.51E+08`, `4MHz` or `-20.00 dBm` exactly, in hertz, seconds or decibels. "No value" is refused. */
export function parseNumber(reply: string): number {
  const [, digits, power, unit] =
    /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:E([-+]?\d+))?\s*([A-Z]*)$/i.exec(unquote(reply)) ?? [];
  const scale = unit ? UNITS[unit.toUpperCase()] : 0;
  const value = Number(`${digits}e${Number(power ?? 0) + (scale ?? Number.NaN)}`);
  if (Math.abs(value) < INFINITY_FROM) return value;
  throw unexpected(reply, 'a number');
}

export function parseBoolean(reply: string): boolean {
  const text = unquote(reply).toUpperCase();
  if (/^(?:ON|\+?1(?:\.0*)?)$/.test(text)) return true;
  if (/^(?:OFF|\+?0(?:\.0*)?)$/.test(text)) return false;
  throw unexpected(reply, 'on or off');
}

export function unquote(reply: string): string {
  return reply.trim().replace(/^(["'])(.*)\1$/s, '$2');
}

/** Maker, model, serial number and firmware, though some makers leave one out or add one. */
export function looksLikeIdentity(text: string): boolean {
  const [make = '', ...rest] = unquote(text).split(',');
  return text.length <= 400 && rest.length >= 2 && /[a-z]{2}|&/i.test(make) && !/\p{Cc}/u.test(text);
}

export function parseIdentity(reply: string): Pick<Identity, 'make' | 'model' | 'serial' | 'firmware' | 'text'> {
  const text = reply.trim();
  if (!looksLikeIdentity(text)) throw unexpected(reply, 'its maker, model and serial number');
  const [make = '', model = '', serial = '', ...firmware] = unquote(text)
    .split(',')
    .map((field) => field.trim());
  return {
    make,
    // Anritsu lists the options after the model, and Rohde & Schwarz put the part number before the serial number.
    model: model.replace(/\/.*/, ''),
    serial: /^rohde/i.test(make) ? serial.replace(/.*\//, '') : serial,
    firmware: firmware.join(','),
    text,
  };
}

/** Some Field Masters send text whatever format was asked for. No run of binary levels looks like this. */
export function isNumberList(payload: Uint8Array): boolean {
  return /^(?:\s*[-+.\dE]+,){3}/i.test(String.fromCharCode(...payload.subarray(0, 80)));
}

/** Decodes a payload from `queryBytes`. Anything that is not a number is an error, never a level. */
export function decodeTrace(payload: Uint8Array, format: TraceFormat): DecodedTrace {
  const levels = format === 'text' ? readNumberList(payload, unusualValue) : binaryValues(payload, format);
  let overloaded = false;
  let missing = 0;
  for (let point = 0; point < levels.length; point++) {
    const size = Math.abs(levels[point] as number);
    if (size < INFINITY_FROM) continue;
    overloaded ||= size < NO_VALUE_FROM || size === Number.POSITIVE_INFINITY;
    levels[point] = Number.NaN;
    missing++;
  }
  return { levels, overloaded, missing };
}

/** Number() alone would also take hexadecimal, "Infinity" and nothing at all. */
function unusualValue(token: string, point: number): number {
  const text = token.trim();
  if (/^[-+]?nan$/i.test(text)) return Number.NaN;
  if (/^[-+.\dE]+$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw unexpected(token, `a level for point ${point + 1} of the trace`);
}

function binaryValues(payload: Uint8Array, format: Exclude<TraceFormat, 'text'>): Float64Array {
  const size = format.startsWith('real64') ? 8 : 4;
  if (payload.length % size !== 0) {
    throw new BdacheckError('instrument', `The trace has ${payload.length} bytes, which is no whole number of points.`);
  }
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  const littleEndian = format.endsWith('le');
  const isInteger = format.startsWith('int');
  const values = new Float64Array(payload.length / size);
  for (let point = 0; point < values.length; point++) {
    if (isInteger) values[point] = view.getInt32(point * 4, littleEndian) / 1000;
    else
      values[point] = size === 4 ? view.getFloat32(point * 4, littleEndian) : view.getFloat64(point * 8, littleEndian);
  }
  return values;
}

function unexpected(reply: string, wanted: string): BdacheckError {
  const shown = JSON.stringify(reply.length > 60 ? `${reply.slice(0, 60)}...` : reply);
  return new BdacheckError('instrument', `The instrument sent ${shown} where ${wanted} was due.`);
}
