import type { Span } from '../../../src/spectrum/capture.ts';

/** Closer than this there is nothing more to see. */
const NARROWEST_HZ = 100;

export const widthOf = (span: Span): number => span.stopHz - span.startHz;
export const centreOf = (span: Span): number => (span.startHz + span.stopHz) / 2;

/** A view of this width about this centre, moved and narrowed as far as it takes to stay inside the capture. */
export function viewWithin(whole: Span, centreHz: number, widthHz: number): Span {
  const width = Math.min(widthOf(whole), Math.max(NARROWEST_HZ, widthHz));
  const startHz = Math.min(whole.stopHz - width, Math.max(whole.startHz, centreHz - width / 2));
  return { startHz, stopHz: startHz + width };
}
