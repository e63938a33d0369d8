import type { Drawing, Shape } from './drawing.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML has no way to hold a control character, escaped or not. */
function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? '').replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

function short(value: number): number {
  return Math.round(value * 10) / 10;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) =>
      value === undefined ? [] : `${name}="${typeof value === 'number' ? short(value) : escaped(value)}"`,
    )
    .join(' ');
}

function element(shape: Shape): string {
  switch (shape.type) {
    case 'rectangle': {
      const { x, y, width, height, fill = 'none', stroke } = shape;
      return `<rect ${attributes({ x, y, width, height, fill, stroke })}/>`;
    }
    case 'path': {
      const { fill, stroke, strokeWidth, dash } = shape;
      const points = shape.points.map(([x, y]) => `${short(x)},${short(y)}`).join(' ');
      const style = { fill: fill ?? 'none', stroke, 'stroke-width': strokeWidth, 'stroke-dasharray': dash };
      return `<${fill ? 'polygon' : 'polyline'} ${attributes({ points, ...style })}/>`;
    }
    case 'text': {
      const { x, y, size, fill, anchor } = shape;
      return `<text ${attributes({ x, y, 'font-size': size, fill, 'text-anchor': anchor })}>${escaped(shape.text)}</text>`;
    }
  }
}

export function drawingToSvg({ width, height, title, shapes }: Drawing): string {
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'DejaVu Sans, Verdana, sans-serif',
    'stroke-linejoin': 'round',
  };
  return [`<svg ${attributes(root)}>`, `<title>${escaped(title)}</title>`, ...shapes.map(element), '</svg>', ''].join(
    '\n',
  );
}
