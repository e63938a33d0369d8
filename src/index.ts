/// <reference types="node" preserve="true" />
// The library. Whatever is exported here keeps working in every later release; docs/library.md describes it.

export { type OpenOptions as InstrumentOptions, openAnalyzer } from '../instruments/drivers/open.ts';
export type { Analyzer, SweepRequest } from '../instruments/instrument.ts';
export type { AnalysisOptions } from './checks/analysis-options.ts';
export type { Analysis, Finding } from './checks/analysis-schema.ts';
export { analyze } from './checks/analyze.ts';
export { judgeCoverage } from './checks/coverage.ts';
export type { CoverageResult, Floor } from './checks/coverage-schema.ts';
export { gainFromResponse } from './checks/gain/response.ts';
export { gainFromCaptures } from './checks/gain/two-captures.ts';
export type { GainResult } from './checks/gain-schema.ts';
export type { Remark, Verdict } from './checks/verdict.ts';
export { BdacheckError, type ErrorCode } from './errors.ts';
export { captureToCsv } from './formats/capture-csv.ts';
export { readChannels } from './formats/channels.ts';
export { parseGrid } from './formats/grid.ts';
export { type OpenOptions, openCapture } from './formats/open.ts';
export { loadRules } from './formats/rules-file.ts';
export { compareRecords, type RecordComparison } from './records/compare.ts';
export { captureReader } from './records/evaluate/captures.ts';
export { readTrustFile, type Trust } from './records/keys/trust.ts';
export { type Replay, replayRecord } from './records/replay.ts';
export type { InspectionRecord } from './records/results.ts';
export { type OpenedRecord, readRecord } from './records/seal/open.ts';
export { type Verification, verifyRecord } from './records/seal/verify.ts';
export { bandOf } from './rules/bands.ts';
export type { Band, RuleSet } from './rules/rule-set.ts';
export type { Capture } from './spectrum/capture.ts';
