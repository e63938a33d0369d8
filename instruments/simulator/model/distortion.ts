import type { Signal } from './spectrum.ts';

/** Products grow with the cube of the count, and those of weaker carriers are lost in the noise. */
const MOST_PARENTS = 10;

/** Third-order products at 2f1-f2 and f1+f2-f3 of a stage with this intercept, down to `floorMw`. */
export function intermodulation(signals: Signal[], interceptMw: number, floorMw: number): Signal[] {
  const parents = signals
    .filter((signal) => !signal.flat)
    .sort((a, b) => b.powerMw - a.powerMw)
    .slice(0, MOST_PARENTS);
  const products: Signal[] = [];
  for (const [index, first] of parents.entries()) {
    for (const second of parents.slice(index)) {
      // Three different carriers mix with twice the amplitude; a doubled one has twice the deviation.
      const doubled = first === second;
      const pairMw = ((doubled ? 1 : 4) * first.powerMw * second.powerMw) / interceptMw ** 2;
      const pairWidthHz = doubled ? 2 * first.widthHz : Math.hypot(first.widthHz, second.widthHz);
      for (const third of parents) {
        if (pairMw * third.powerMw < floorMw) break;
        if (third === first || third === second) continue;
        products.push({
          frequencyHz: first.frequencyHz + second.frequencyHz - third.frequencyHz,
          powerMw: pairMw * third.powerMw,
          widthHz: Math.sqrt(pairWidthHz ** 2 + third.widthHz ** 2),
        });
      }
    }
  }
  return products;
}

export function harmonic(signal: Signal, order: number, powerMw: number): Signal {
  return { ...signal, frequencyHz: order * signal.frequencyHz, widthHz: order * signal.widthHz, powerMw };
}
