/// <reference types="node" preserve="true" />
// The library. Whatever is exported here keeps working in every later release; docs/library.md describes it.

export type { SweepRequest } from '../instruments/instrument.ts';
export type { Analysis, Finding } from './checks/analysis-schema.ts';
export type { Floor } from './checks/coverage-schema.ts';
export type { Remark, Verdict } from './checks/verdict.ts';
export { BdacheckError, type ErrorCode } from './errors.ts';
export type { Channel } from './formats/channels.ts';
export {
  analyze,
  type Coverage,
  type Gain,
  gainFromCaptures,
  gainFromResponse,
  judgeCoverage,
} from './library/checks.ts';
export {
  type Analyzer,
  captureToCsv,
  loadRules,
  openAnalyzer,
  readCapture,
  readChannels,
  readGrid,
  readResponse,
} from './library/inputs.ts';
export type {
  AnalyzeOptions,
  CapturesGainOptions,
  CheckOptions,
  ConnectOptions,
  ReadOptions,
  ResponseGainOptions,
} from './library/options.ts';
export {
  captureInRecord,
  compareRecords,
  readRecord,
  readTrustFile,
  replayRecord,
  verifyRecord,
} from './library/records.ts';
export type { RecordComparison } from './records/compare.ts';
export type { Trust } from './records/keys/trust.ts';
export type { Replay } from './records/replay.ts';
export type { InspectionRecord } from './records/results.ts';
export type { OpenedRecord } from './records/seal/open.ts';
export type { Verification } from './records/seal/verify.ts';
export type { RuleSet } from './rules/rule-set.ts';
export type { Capture } from './spectrum/capture.ts';
