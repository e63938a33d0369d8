import { z } from 'zod';
import { floorSchema } from '../checks/coverage-schema.ts';
import { BdacheckError } from '../errors.ts';
import { RAW_TYPE_NAMES } from '../formats/iq/raw.ts';
import type { OpenedRecord } from '../records/seal/open.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import type { Capture } from '../spectrum/capture.ts';
import type {
  AnalyzeOptions,
  CapturesGainOptions,
  CheckOptions,
  ConnectOptions,
  ReadOptions,
  ResponseGainOptions,
} from './options.ts';

// Plain JavaScript has no compiler to catch a misspelt `offsetDb`, and an offset that is ignored could pass an emission.

export const text = z.string();
export const capture = z.custom<Capture>(
  (value) => Object(value).frequenciesHz instanceof Float64Array && Array.isArray(Object(value).sweeps),
  'expected a capture, such as `await readCapture()` gives',
);
const rules = z.custom<RuleSet>(
  (value) => Array.isArray(Object(value).bands),
  'expected a rule set, such as `await loadRules()` gives',
);
export const floors = z.array(floorSchema, 'expected floors, such as `await readGrid()` gives');
export const openedRecord = z.custom<OpenedRecord>(
  (value) => Object(value).files instanceof Map && Array.isArray(Object(Object(value).record).attempts),
  'expected an opened record, such as `await readRecord()` gives',
);
export const trust = z.array(
  z.object({ name: text, publicKey: text, fingerprint: text }),
  'expected a list of keys, such as `await readTrustFile()` gives',
);
const signal = z.instanceof(AbortSignal);
const amount = z.number();
const loss = amount.nonnegative('expected a loss, which is a positive number');

export const readOptions: z.ZodType<ReadOptions> = z
  .strictObject({
    rbwHz: amount,
    sampleRateHz: amount,
    centerHz: amount,
    sampleType: z.enum(RAW_TYPE_NAMES),
    calibrationDb: amount,
    signal,
    onProgress: z.custom<(fraction: number) => void>((value) => typeof value === 'function', 'expected a function'),
  })
  .partial();

export const connectOptions: z.ZodType<ConnectOptions> = z
  .strictObject({ driver: z.string(), timeoutMs: amount.positive(), signal })
  .partial();

export const checkOptions: z.ZodType<CheckOptions> = z.strictObject({ rules }).partial();

export const analyzeOptions: z.ZodType<AnalyzeOptions> = z
  .strictObject({
    rules,
    bands: z.array(z.string()),
    passedBands: z.array(z.string()),
    offsetDb: amount,
    channels: z.array(z.object({ frequencyHz: amount })),
    ambient: capture,
    searches: z.array(capture),
    boosterClass: z.enum(['A', 'B']),
    antenna: z.strictObject({ cableLossDb: loss, gainDbi: amount }),
    terminatedGainDb: amount,
  })
  .partial();

const gainFields = {
  rules: rules.optional(),
  band: z.string(),
  inputOffsetDb: amount.optional(),
  outputOffsetDb: amount.optional(),
};
export const capturesGainOptions: z.ZodType<CapturesGainOptions> = z.strictObject(gainFields);
export const responseGainOptions: z.ZodType<ResponseGainOptions> = z.strictObject({
  ...gainFields,
  sourceDbm: amount.optional(),
});

/** `name` is the argument's, for the message. */
export function checked<T>(schema: z.ZodType<T>, value: unknown, name: string): T {
  const { data, error } = schema.safeParse(value);
  const [issue] = error?.issues ?? [];
  if (issue) throw new BdacheckError('usage', `${[name, ...issue.path].join('.')}: ${issue.message}.`);
  return data as T;
}
