import type { Drawing, Shape } from '../plot/drawing.ts';
import type { Pen } from './pen.ts';

const ALIGNS = { start: 'left', middle: 'center', end: 'right' } as const;

/** Draws a plot as vectors, with its top left corner at `x`, `y`. */
export function drawVectors(pen: Pen, drawing: Drawing, x: number, y: number): void {
  pen.pdf.save().translate(x, y).lineJoin('round');
  for (const shape of drawing.shapes) drawShape(pen, shape);
  pen.pdf.restore();
}

function drawShape(pen: Pen, shape: Shape): void {
  const { pdf } = pen;
  if (shape.type === 'text') {
    const style = { font: 'regular', size: shape.size, colour: shape.fill } as const;
    pen.writeOnBaseline(shape.text, style, shape.x, shape.y, ALIGNS[shape.anchor]);
    return;
  }
  if (!shape.fill && !shape.stroke) return;
  if (shape.type === 'path' && shape.points.length < 2) return;
  pdf.save();
  if (shape.fill) pdf.fillColor(shape.fill);
  if (shape.stroke) pdf.strokeColor(shape.stroke);
  if (shape.type === 'rectangle') {
    pdf.lineWidth(1).rect(shape.x, shape.y, shape.width, shape.height);
  } else {
    pdf.lineWidth(shape.strokeWidth ?? 1);
    if (shape.dash) pdf.dash(shape.dash, {});
    // One piece of content for the whole trace: a call for each of its points would take most of the report's time.
    const steps = shape.points.map(([x, y], index) => `${x.toFixed(1)} ${y.toFixed(1)} ${index === 0 ? 'm' : 'l'}`);
    pdf.addContent(steps.join('\n'));
    if (shape.fill) pdf.closePath();
  }
  if (shape.fill && shape.stroke) pdf.fillAndStroke();
  else if (shape.fill) pdf.fill();
  else pdf.stroke();
  pdf.restore();
}
