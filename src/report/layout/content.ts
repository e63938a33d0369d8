import type { Verdict } from '../../checks/verdict.ts';
import type { Align, Box, Pen } from './pen.ts';
import { lineHeight, TEXT, type TextStyle, VERDICT_LOOKS } from './style.ts';

/** Something of a fixed height that is never split between pages: a line of text, a verdict, a small figure. */
export interface Line {
  height: number;
  draw(pen: Pen, box: Box): void;
}

interface Styled {
  text: string;
  style: TextStyle;
}

/** What a cell or paragraph holds, top to bottom. Empty parts are left out. */
export type Content = string | Styled | Line | false | null | undefined | Content[];

export const styled = (text: string, style: TextStyle): Styled => ({ text, style });
export const strong = (text: string): Styled => styled(text, TEXT.strong);
export const small = (text: string): Styled => styled(text, TEXT.small);
export const code = (text: string): Styled => styled(text, TEXT.code);

/** Wide enough for the longest verdict. */
export const VERDICT_WIDTH = 68;
const BADGE_HEIGHT = 10.5;

export function badge(verdict: Verdict): Line {
  const look = VERDICT_LOOKS[verdict];
  const style: TextStyle = { font: 'bold', size: 6.4, colour: look.ink };
  const text = `${look.sign} ${look.word}`;
  return {
    height: lineHeight(TEXT.cell) + 0.5,
    draw(pen, box) {
      const width = Math.max(34, pen.widthOf(text, style) + 8);
      const plate = { x: box.x + box.width - width, y: box.y + 0.3, width, height: BADGE_HEIGHT };
      pen.plate(plate, look);
      pen.writeCentred(text, style, plate);
    },
  };
}

export function linesOf(pen: Pen, content: Content, width: number, style: TextStyle, align: Align = 'left'): Line[] {
  if (!content) return [];
  if (Array.isArray(content)) return content.flatMap((part) => linesOf(pen, part, width, style, align));
  if (typeof content === 'string') return linesOf(pen, styled(content, style), width, style, align);
  if ('draw' in content) return [content];
  const share = { left: 0, center: 0.5, right: 1 }[align];
  return pen.wrap(content.text, content.style, width).map((text) => ({
    height: lineHeight(content.style),
    draw: (_, box) => pen.write(text, content.style, box.x + share * box.width, box.y, align),
  }));
}

export function heightOf(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + line.height, 0);
}

export function drawLines(pen: Pen, lines: readonly Line[], x: number, top: number, width: number): void {
  let y = top;
  for (const line of lines) {
    line.draw(pen, { x, y, width, height: line.height });
    y += line.height;
  }
}
