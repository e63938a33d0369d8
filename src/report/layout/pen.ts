import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { FONT_FILES, INK, lineHeight, PAGE, type TextStyle, type VerdictLook } from './style.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Align = 'left' | 'center' | 'right';

/** What pdfkit has but does not declare: the font in use. */
interface OpenFont {
  _font: { font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

/** From the top of a line to its baseline, as a share of the type size. */
const BASELINE = 1.04;

/** A line is not broken between a figure and its unit. */
const BEFORE_UNIT = /(?<=\d) (?=(?:dBm?|[kM]?Hz|µs|%)(?![a-z]))/g;

function fontPath(file: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`);
}

/** One PDF, from its first page to its bytes: measures and draws at given places, and decides no layout. */
export class Pen {
  readonly pdf: PDFKit.PDFDocument;
  private readonly letterWidths: Record<TextStyle['font'], Map<string, number>> = {
    regular: new Map(),
    bold: new Map(),
    mono: new Map(),
  };

  constructor(info: PDFKit.DocumentInfo) {
    this.pdf = new PDFDocument({
      size: [PAGE.width, PAGE.height],
      margin: 0,
      bufferPages: true,
      // No default font: pdfkit reads a font's file again at every use once it knows that font by two names.
      font: '',
      pdfVersion: '1.7',
      lang: 'en-US',
      displayTitle: true,
      info,
    });
    for (const [name, file] of Object.entries(FONT_FILES)) this.pdf.registerFont(name, fontPath(file));
  }

  /** Text as the font can show it. A letter that it lacks is spelled as its code, which an empty box would lose. */
  printable(text: string, style: TextStyle): string {
    if (/^[ -~]*$/.test(text)) return text;
    const { font } = (this.pdf.font(style.font) as unknown as OpenFont)._font;
    return text
      .normalize('NFC')
      .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')
      .replace(/\p{Cf}/gu, '')
      .replace(/[^ -~]/gu, (letter) => {
        const code = letter.codePointAt(0) ?? 0;
        return font.hasGlyphForCodePoint(code) ? letter : `[U+${code.toString(16).toUpperCase()}]`;
      });
  }

  /** The sum of the letters' widths. Kerning would change it by a hair, and takes a third of a report's time. */
  widthOf(text: string, style: TextStyle): number {
    const known = this.letterWidths[style.font];
    let ems = 0;
    for (const letter of text) {
      if (!known.has(letter)) known.set(letter, this.pdf.font(style.font).fontSize(1).widthOfString(letter));
      ems += known.get(letter) ?? 0;
    }
    return ems * style.size;
  }

  /** Breaks text into lines at spaces, and inside a word that is wider than a line. */
  wrap(text: string, style: TextStyle, width: number): string[] {
    const space = this.widthOf(' ', style);
    return text.split(/\r?\n/).flatMap((paragraph) => {
      const lines: string[] = [];
      let room = 0;
      const words = this.printable(paragraph, style).replace(BEFORE_UNIT, '\u00a0').split(' ').filter(Boolean);
      for (const word of words.flatMap((whole) => this.pieces(whole, style, width))) {
        const needed = this.widthOf(word, style);
        const joins = lines.length > 0 && space + needed <= room;
        lines.push(joins ? `${lines.pop()} ${word}` : word);
        room = joins ? room - space - needed : width - needed;
      }
      return lines;
    });
  }

  /** For the running head only: everywhere else text wraps and is shown whole. */
  shortened(text: string, style: TextStyle, width: number): string {
    const [first = '', ...rest] = this.wrap(text, style, width - this.widthOf('…', style));
    return rest.length > 0 ? `${first}…` : first;
  }

  /** One line, whose top is at `y`. `x` is its left end, middle or right end. */
  write(text: string, style: TextStyle, x: number, y: number, align: Align = 'left'): void {
    this.writeOnBaseline(text, style, x, y + style.size * BASELINE, align);
  }

  writeOnBaseline(text: string, style: TextStyle, x: number, y: number, align: Align): void {
    const shown = this.printable(text.replaceAll('\u00a0', ' '), style);
    this.pdf.font(style.font).fontSize(style.size).fillColor(style.colour);
    const shift = align === 'left' ? 0 : this.pdf.widthOfString(shown) / (align === 'center' ? 2 : 1);
    this.pdf.text(shown, x - shift, y, { lineBreak: false, baseline: 'alphabetic' });
  }

  writeCentred(text: string, style: TextStyle, box: Box): void {
    this.write(text, style, box.x + box.width / 2, box.y + (box.height - lineHeight(style)) / 2, 'center');
  }

  rule(y: number, weight = 0.4, colour = INK.rule, from = PAGE.left, to = PAGE.right): void {
    this.pdf.moveTo(from, y).lineTo(to, y).lineWidth(weight).stroke(colour);
  }

  fill(box: Box, colour: string): void {
    this.pdf.rect(box.x, box.y, box.width, box.height).fill(colour);
  }

  outline(box: Box, weight: number, colour: string): void {
    this.pdf.rect(box.x, box.y, box.width, box.height).lineWidth(weight).stroke(colour);
  }

  /** The shape that stands behind a verdict. */
  plate(box: Box, look: VerdictLook, weight = 0.6): void {
    this.pdf.save().lineWidth(weight);
    if (look.dashed) this.pdf.dash(3 * weight, { space: 2 * weight });
    this.pdf.roundedRect(box.x, box.y, box.width, box.height, 2).fillAndStroke(look.fill, look.edge).restore();
  }

  async finish(): Promise<Uint8Array> {
    this.pdf.end();
    return await buffer(this.pdf);
  }

  private pieces(word: string, style: TextStyle, width: number): string[] {
    if (this.widthOf(word, style) <= width) return [word];
    const pieces: string[] = [];
    let room = 0;
    for (const letter of word) {
      const needed = this.widthOf(letter, style);
      const joins = pieces.length > 0 && needed <= room;
      pieces.push(joins ? `${pieces.pop()}${letter}` : letter);
      room = (joins ? room : width) - needed;
    }
    return pieces;
  }
}
