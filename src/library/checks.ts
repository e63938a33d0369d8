import type { Analysis } from '../checks/analysis-schema.ts';
import { analyzeSaved } from '../checks/analyze-saved.ts';
import { judgeCoverage as judgeFloors } from '../checks/coverage.ts';
import type { CoverageResult, Floor } from '../checks/coverage-schema.ts';
import { gainFromResponse as fromResponse } from '../checks/gain/response.ts';
import { gainFromCaptures as fromCaptures } from '../checks/gain/two-captures.ts';
import type { GainResult } from '../checks/gain-schema.ts';
import { bandOf } from '../rules/bands.ts';
import { DEFAULT_RULES } from '../rules/built-in.ts';
import type { Capture } from '../spectrum/capture.ts';
import type { AnalyzeOptions, CapturesGainOptions, CheckOptions, ResponseGainOptions } from './options.ts';
import * as schemas from './schemas.ts';
import { checked } from './schemas.ts';

export type Gain = GainResult & { simulated: boolean };

export type Coverage = CoverageResult & { /** The rule set's id. */ rules: string };

/** Judges a capture of a booster's output for oscillation and emissions. */
export function analyze(capture: Capture, options: AnalyzeOptions = {}): Analysis {
  const { rules = DEFAULT_RULES, channels = [], ...rest } = checked(schemas.analyzeOptions, options, 'options');
  const channelsHz = channels.map(({ frequencyHz }) => frequencyHz);
  return analyzeSaved(checked(schemas.capture, capture, 'capture'), { ...rest, rules, channelsHz });
}

/** An amplifier's gain, from the same tones captured at both its ports. */
export function gainFromCaptures(input: Capture, output: Capture, options: CapturesGainOptions): Gain {
  const { rules = DEFAULT_RULES, band, ...offsets } = checked(schemas.capturesGainOptions, options, 'options');
  const pair = { input: checked(schemas.capture, input, 'input'), output: checked(schemas.capture, output, 'output') };
  const result = fromCaptures({ rules, band: bandOf(rules, band) }, { ...pair, ...offsets });
  return { ...result, simulated: Boolean(input.simulated || output.simulated) };
}

/** An amplifier's gain, from S21 or a tracking-generator sweep. */
export function gainFromResponse(response: Capture, options: ResponseGainOptions): Gain {
  const given = checked(schemas.responseGainOptions, options, 'options');
  const { rules = DEFAULT_RULES, band, inputOffsetDb = 0, outputOffsetDb = 0, sourceDbm } = given;
  const capture = checked(schemas.capture, response, 'response');
  const offsetDb = outputOffsetDb - inputOffsetDb;
  const result = fromResponse({ rules, band: bandOf(rules, band) }, { capture, offsetDb, sourceDbm });
  return { ...result, simulated: Boolean(capture.simulated) };
}

/** The verdict on each floor's grid. */
export function judgeCoverage(floors: readonly Floor[], options: CheckOptions = {}): Coverage {
  const { rules = DEFAULT_RULES } = checked(schemas.checkOptions, options, 'options');
  return { ...judgeFloors(checked(schemas.floors, floors, 'floors'), rules), rules: rules.id };
}
