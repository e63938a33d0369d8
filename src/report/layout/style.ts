import type { Verdict } from '../../checks/verdict.ts';

/** US Letter, in points. The running head and foot lie outside `top` and `bottom`. */
export const PAGE = { width: 612, height: 792, left: 54, right: 558, top: 66, bottom: 728 };
export const TEXT_WIDTH = PAGE.right - PAGE.left;

/** Colour only repeats what shape and words already say, so the report survives a black-and-white copier. */
export const INK = {
  text: '#16191d',
  soft: '#535b66',
  accent: '#1c3550',
  rule: '#c3c8cf',
  wash: '#f0f2f5',
  paper: '#ffffff',
};

export const FONT_FILES = {
  regular: 'DejaVuSansCondensed.ttf',
  bold: 'DejaVuSansCondensed-Bold.ttf',
  mono: 'DejaVuSansMono.ttf',
};

export interface TextStyle {
  font: keyof typeof FONT_FILES;
  size: number;
  colour: string;
}

export const TEXT = {
  title: { font: 'bold', size: 21, colour: INK.accent },
  heading: { font: 'bold', size: 13, colour: INK.accent },
  subheading: { font: 'bold', size: 9.5, colour: INK.text },
  lead: { font: 'regular', size: 10.5, colour: INK.text },
  body: { font: 'regular', size: 8.8, colour: INK.text },
  cell: { font: 'regular', size: 8, colour: INK.text },
  strong: { font: 'bold', size: 8, colour: INK.text },
  small: { font: 'regular', size: 7.2, colour: INK.soft },
  label: { font: 'bold', size: 7, colour: INK.soft },
  code: { font: 'mono', size: 7.2, colour: INK.text },
} satisfies Record<string, TextStyle>;

export interface VerdictLook {
  word: string;
  sign: string;
  ink: string;
  fill: string;
  edge: string;
  dashed: boolean;
}

/** A pass is an outline, a fail is solid, and what is undecided is dashed. */
export const VERDICT_LOOKS: Record<Verdict, VerdictLook> = {
  pass: { word: 'PASS', sign: '✓', ink: '#14532d', fill: '#ffffff', edge: '#14532d', dashed: false },
  fail: { word: 'FAIL', sign: '✗', ink: '#ffffff', fill: '#8c1414', edge: '#8c1414', dashed: false },
  inconclusive: { word: 'INCONCLUSIVE', sign: '?', ink: '#4d3600', fill: '#fbf0d0', edge: '#4d3600', dashed: true },
};

export function lineHeight(style: TextStyle): number {
  return style.size * 1.38;
}
