import type { CaptureSettings, Detector, Span, TraceMode } from '../../spectrum/capture.ts';
import type { Row, Table } from '../table.ts';
import type { Block } from './blocks.ts';

/** How one family of instruments lays out its files. The patterns are matched against `spelled` rows. */
export interface TraceFormat {
  id: string;
  /** Matched against the first rows, joined by line breaks. */
  signature: RegExp;
  /** The row that announces a run of points. */
  opens: RegExp;
  /** The row that must follow the points, if the format has one. */
  closes?: RegExp;
  /** What a whole file may end with, if not with a point. */
  endsWith?: RegExp;
  /** The row that shows a spectrogram, of which one trace would hide the others. */
  spectrogram?: RegExp;
  /** Turns a layout that is not quite a table into one, or into several that lay side by side. */
  reshape?(table: Table): Table[];
  /** The title row of the section that holds a trace's own settings, where these are not right above its points. */
  ownSettings?(opener: Row): string;
  describe(block: Block): BlockDescription;
}

export interface Column {
  at: number;
  mode?: TraceMode;
  detector?: Detector;
  /** What the file calls it, which tells S11 from S21. */
  title?: string;
}

/** What a block's settings say. Anything that they do not say is left undefined. */
export interface BlockDescription extends Omit<CaptureSettings, 'unit' | 'detector' | 'traceMode'> {
  /** The columns that hold a trace. */
  columns: Column[];
  /** The first column, unless given. */
  frequencyColumn?: number;
  /** Hertz, unless given. */
  frequencyUnit?: string;
  unit: string | undefined;
  ohms?: number;
  /** Either of these shows whether the file is whole. */
  points?: number;
  spanHz?: number;
  /** Where the rows round their frequencies coarsely: the ends of the even steps that they stand for. */
  evenSteps?: Partial<Span>;
  /** Why this block cannot be used. */
  refusal?: string;
}

/** The columns from the second on, for a row that holds nothing but a frequency and levels. */
export function levelColumns(first: string[]): number[] {
  return first.slice(1).map((_, index) => index + 1);
}

export function isOn(word: string | undefined): boolean | undefined {
  return word === undefined ? undefined : /^(?:on|1(?:[.,]0*)?|true)$/i.test(word);
}

export function spanBetween(startHz: number | undefined, stopHz: number | undefined): number | undefined {
  return startHz === undefined || stopHz === undefined ? undefined : stopHz - startHz;
}
