import type { Verdict } from '../../checks/verdict.ts';
import { badge, type Content, drawLines, heightOf, type Line, linesOf, VERDICT_WIDTH } from './content.ts';
import type { Box, Pen } from './pen.ts';
import { INK, lineHeight, PAGE, TEXT, TEXT_WIDTH, type TextStyle } from './style.ts';

/** A heading that waits for what follows it, so that it is never left alone at the foot of a page. */
interface Heading {
  spaceAbove: number;
  height: number;
  draw(y: number): void;
}

/** Sets content down the pages, one thing under another. */
export class Flow {
  readonly pen: Pen;
  private y = PAGE.top;
  private page = 0;
  private waiting: Heading[] = [];
  private readonly sectionPages = new Map<string, number>();
  private readonly lastTouches: { page: number; draw(): void }[] = [];

  constructor(pen: Pen) {
    this.pen = pen;
  }

  /** What is left of this page, under any headings that wait. */
  get room(): number {
    return PAGE.bottom - this.y - this.waiting.reduce((sum, { spaceAbove, height }) => sum + spaceAbove + height, 0);
  }

  newPage(): void {
    if (this.y === PAGE.top) return;
    this.pen.pdf.addPage();
    this.page += 1;
    this.y = PAGE.top;
  }

  /** Starts a new page unless this much fits, or could never fit. */
  keepTogether(height: number): void {
    const roomOnNewPage = this.room + this.y - PAGE.top;
    if (height > this.room && height <= roomOnNewPage) this.newPage();
  }

  /** Takes the full width and this height, on this page or the next. */
  take(height: number): Box {
    if (height > this.room) this.newPage();
    for (const heading of this.waiting.splice(0)) {
      this.space(heading.spaceAbove);
      heading.draw(this.y);
      this.y += heading.height;
    }
    this.y += height;
    return { x: PAGE.left, y: this.y - height, width: TEXT_WIDTH, height };
  }

  space(height: number): void {
    if (this.y > PAGE.top) this.y += height;
  }

  section(number: number, title: string): void {
    const height = lineHeight(TEXT.heading);
    const draw = (y: number): void => {
      this.sectionPages.set(title, this.page + 1);
      this.pen.pdf.outline.addItem(`${number} ${title}`);
      this.pen.write(String(number), TEXT.heading, PAGE.left, y);
      this.pen.write(title, TEXT.heading, PAGE.left + 24, y);
      this.pen.rule(y + height + 2, 0.9, INK.accent);
    };
    this.waiting.push({ spaceAbove: 20, height: height + 9, draw });
  }

  /** `under` is small print that belongs to the heading. */
  subheading(title: string, options: { under?: string; verdict?: Verdict } = {}): void {
    const width = TEXT_WIDTH - (options.verdict ? VERDICT_WIDTH + 8 : 0);
    const lines = [
      ...linesOf(this.pen, title, width, TEXT.subheading),
      ...linesOf(this.pen, options.under, width, TEXT.small),
    ];
    const draw = (y: number): void => {
      drawLines(this.pen, lines, PAGE.left, y, width);
      if (options.verdict) drawLines(this.pen, [badge(options.verdict)], PAGE.left, y + 1, TEXT_WIDTH);
    };
    this.waiting.push({ spaceAbove: this.waiting.length > 0 ? 2 : 10, height: heightOf(lines) + 4, draw });
  }

  /** A paragraph that stays with the section's heading and with what follows. */
  introduction(text: string): void {
    const lines = linesOf(this.pen, text, TEXT_WIDTH, TEXT.body);
    const draw = (y: number): void => drawLines(this.pen, lines, PAGE.left, y, TEXT_WIDTH);
    this.waiting.push({ spaceAbove: 0, height: heightOf(lines) + 7, draw });
  }

  paragraph(content: Content, style: TextStyle = TEXT.body, spaceBelow = 5): void {
    const lines = linesOf(this.pen, content, TEXT_WIDTH, style);
    if (lines.length === 0) return;
    this.keepTogether(heightOf(lines.slice(0, 3)));
    for (const line of lines) line.draw(this.pen, this.take(line.height));
    this.space(spaceBelow);
  }

  /** The number of the page on which a section starts, filled in once that is known. */
  pageOf(title: string): Line {
    return {
      height: lineHeight(TEXT.cell),
      draw: (pen, box) => {
        const draw = (): void =>
          pen.write(String(this.sectionPages.get(title) ?? ''), TEXT.cell, box.x + box.width, box.y, 'right');
        this.lastTouches.push({ page: this.page, draw });
      },
    };
  }

  /** Fills in the page numbers, and has `decorate` draw on every page. */
  close(decorate: (page: number, pages: number) => void): void {
    for (let page = 0; page <= this.page; page++) {
      this.pen.pdf.switchToPage(page);
      for (const touch of this.lastTouches) if (touch.page === page) touch.draw();
      decorate(page + 1, this.page + 1);
    }
  }
}
