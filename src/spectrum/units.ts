import { BdacheckError } from '../errors.ts';
import type { Span } from './capture.ts';

const NEPERS_PER_DB = Math.LN10 / 10;

/** A power ratio from decibels, or milliwatts from dBm. */
export function fromDb(db: number): number {
  return Math.exp(db * NEPERS_PER_DB);
}

export function toDb(power: number): number {
  return 10 * Math.log10(power);
}

export function rounded(value: number, decimals = 2): number {
  const scale = 10 ** decimals;
  // Adding zero turns -0 into 0, which is what JSON would store.
  return Math.round(value * scale) / scale + 0;
}

const EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };

/** Reads `851.0125MHz`, `10 kHz`, `2.4M` or plain hertz, exactly. */
export function parseFrequency(text: string): number {
  const [, digits, power, prefix] = /^\s*\+?(\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?\s*([kmg]?)(?:hz)?\s*$/i.exec(text) ?? [];
  const hz = Number(`${digits}e${Number(power ?? 0) + (EXPONENTS[prefix?.toLowerCase() ?? ''] ?? 0)}`);
  if (!Number.isFinite(hz)) {
    throw new BdacheckError('usage', `"${text}" is not a frequency. Write it like 851.0125MHz, 10 kHz or 851012500.`);
  }
  return hz;
}

/** `851.0125 MHz`, `10 kHz`, `700 Hz`. From 1 MHz up it shows 10 Hz steps, enough for any channel's centre. */
export function formatFrequency(hz: number): string {
  if (Math.abs(hz) >= 1e6) return `${rounded(hz / 1e6, 5)} MHz`;
  return Math.abs(hz) >= 1e3 ? `${rounded(hz / 1e3, 3)} kHz` : `${rounded(hz, 2)} Hz`;
}

export function formatSpan(span: Span): string {
  return `${rounded(span.startHz / 1e6, 3)}-${rounded(span.stopHz / 1e6, 3)} MHz`;
}

/** `+0.4`, `-3.1`: a change in decibels, with its sign. */
export function formatSigned(db: number): string {
  const value = rounded(db, 1);
  return `${value > 0 ? '+' : ''}${value.toFixed(1)}`;
}
