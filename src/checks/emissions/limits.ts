import type { Limit } from '../../rules/rule-set.ts';
import { contains, type Span } from '../../spectrum/capture.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { LimitResult } from '../analysis-schema.ts';
import type { Port } from '../signals/port.ts';

/** A dipole's gain: EIRP is ERP plus this. */
const DIPOLE_DBI = 2.15;

/** The limits that bind this port's booster. */
export function limitsFor(port: Port): Limit[] {
  const bands = port.options.passedBands ? port.passed : port.judged;
  return port.options.rules.limits.filter(
    (limit) => limit.bands?.some((id) => bands.some((band) => band.id === id)) ?? true,
  );
}

export function rangeOf(limit: Limit): Span {
  return { startHz: limit.startHz ?? 0, stopHz: limit.stopHz ?? Infinity };
}

export function holdsAt(limit: Limit, hz: number): boolean {
  return contains(rangeOf(limit), hz);
}

/** What turns a reading into the limit's reference plane; unknown if that is an antenna's and the path was not given. */
export function toPlaneDb({ options, offsetDb }: Port, limit: Limit): number | undefined {
  if (limit.plane === 'port') return offsetDb;
  if (!options.antenna) return undefined;
  return offsetDb - options.antenna.cableLossDb + options.antenna.gainDbi - (limit.plane === 'erp' ? DIPOLE_DBI : 0);
}

export function unitOf(limit: Limit): string {
  if (limit.quantity === 'noise-figure') return 'dB';
  const plane = limit.plane === 'port' ? '' : ` ${limit.plane.toUpperCase()}`;
  const summed = limit.bandwidthHz !== undefined && limit.quantity !== 'line';
  return `dBm${plane}${summed ? ` in ${formatFrequency(limit.bandwidthHz ?? 0)}` : ''}`;
}

function row(limit: Limit): Omit<LimitResult, 'status'> {
  const { id, name, clause, force } = limit;
  return {
    id,
    name,
    clause,
    force,
    limit: limit.limit,
    unit: unitOf(limit),
    measured: null,
    marginDb: null,
    frequencyHz: null,
  };
}

export function notEvaluated(limit: Limit, why: string): LimitResult {
  return { ...row(limit), status: 'not-evaluated', why };
}

/** Nothing of the kind that the limit is about was found. */
export function nothingFound(limit: Limit): LimitResult {
  return { ...row(limit), status: 'met' };
}

export function measuredAgainst(limit: Limit, value: number, frequencyHz: number): LimitResult {
  const marginDb = rounded(limit.limit - value);
  const status = marginDb < 0 ? 'exceeded' : 'met';
  return { ...row(limit), status, measured: rounded(value), marginDb, frequencyHz: Math.round(frequencyHz) };
}
