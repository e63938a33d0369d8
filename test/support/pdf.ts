import { getDocumentProxy } from 'unpdf';

// PDF.js extends the prototype of iterators, which Node 20 has but does not name.
globalThis.Iterator ??= { prototype: Object.getPrototypeOf(Object.getPrototypeOf([].values())) };

/** Reads a PDF back with PDF.js: each page's text, and where each piece of it lies, in points from the bottom left. */
export async function readPdf(bytes) {
  const pdf = await getDocumentProxy(new Uint8Array(bytes));
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    const pieces = items
      .filter(({ str }) => str.trim())
      .map(({ str, transform, width, height }) => ({ text: str, x: transform[4], y: transform[5], width, height }));
    pages.push({
      pieces,
      text: pieces
        .map(({ text }) => text)
        .join(' ')
        .replace(/\s+/g, ' '),
    });
  }
  return { pages, text: pages.map((page) => page.text).join('\n') };
}

/** Text that leaves the printable part of its page, or lies over other text. */
export function layoutFaults({ pages }) {
  const overlap = (a, b) =>
    Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > 0.5 &&
    Math.min(a.y + 0.75 * a.height, b.y + 0.75 * b.height) - Math.max(a.y, b.y) > 0.5;
  return pages.flatMap(({ pieces }, page) =>
    pieces.flatMap((piece, index) => {
      const outside = piece.x < 40 || piece.x + piece.width > 560 || piece.y < 36 || piece.y > 756;
      const under = pieces.slice(0, index).find((other) => overlap(piece, other));
      return outside || under
        ? [`page ${page + 1}: "${piece.text}" ${under ? `is over "${under.text}"` : 'is outside'}`]
        : [];
    }),
  );
}
