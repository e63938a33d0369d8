import { indexAtOrAbove } from '../../spectrum/capture.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { heightDb, type Signal, toleranceHz } from './signals.ts';
import type { Survey } from './survey.ts';

/** Even in compression an amplifier keeps its products this far under the carriers that make them. */
const FAR_BELOW_DB = 20;
/** The strongest signals make the products that show, and the count of triples grows with the cube. */
const MOST_PARENTS = 20;
/** Fifth-order products are the weaker ones; those of three or more carriers would match any frequency. */
const FIFTH_ORDER_BELOW_DB = 30;
/** A sweep takes time, so a carrier may be keyed between its own point and its product's. */
const LEAST_AGREEMENT = 0.8;
/** A product this far over the threshold cannot slip under it while its carriers are on. */
const CLEAR_DB = 10;
const FEW_PARENTS = 4;
const HARMONICS = [2, 3, 4, 5];

/** A sum of whole multiples of signals' frequencies. */
interface Product {
  frequencyHz: number;
  terms: [multiple: number, parent: Signal][];
  /** The highest level that it can have. */
  mostLevel: number;
}

export interface Mix {
  parents: Signal[];
  /** Such as `2 × 851.2 MHz - 851.5 MHz`. */
  formula: string;
}

/** Makes the test of whether a signal is an intermodulation product of some of `parents`. */
export function mixFinder(survey: Survey, parents: readonly Signal[]): (signal: Signal) => Mix | undefined {
  const strongest = parents.filter((parent) => heightDb(parent) > FAR_BELOW_DB).sort((a, b) => b.level - a.level);
  const products = productsOf(strongest.slice(0, MOST_PARENTS)).sort((a, b) => a.frequencyHz - b.frequencyHz);
  const frequenciesHz = products.map(({ frequencyHz }) => frequencyHz);
  // The errors of three parents add to the product's own.
  const reachHz = 1.5 * toleranceHz(survey.resolution);
  // Among many carriers some product falls on almost any frequency. Only coming and going with them rules that out.
  const byChance = (signal: Signal, sweeps: readonly number[]): boolean =>
    sweeps.length === survey.capture.sweeps.length &&
    strongest.filter(
      (parent) => parent.level > signal.level && (parent.sweeps?.length ?? sweeps.length) === sweeps.length,
    ).length > FEW_PARENTS;

  return (signal) => {
    const [from, end] = [-reachHz, reachHz].map((away) => indexAtOrAbove(frequenciesHz, signal.frequencyHz + away));
    const fitting = products
      .slice(from, end)
      .filter(
        (product) => signal.level <= product.mostLevel && product.terms.every(([, { level }]) => level > signal.level),
      )
      .map((product) => ({ product, sweeps: sweepsWithAll(survey, product) }))
      .filter(({ sweeps }) => sweeps.length > 0 && followsFrom(survey, signal, sweeps))
      .filter(({ product, sweeps }) => !byChance(signal, sweeps) || hasSibling(survey, product, signal, reachHz))
      .sort((a, b) => b.product.mostLevel - a.product.mostLevel);
    // On a channel raster several products share a frequency, and each accounts for some of the sweeps.
    const accounted = new Set(fitting.flatMap(({ sweeps }) => sweeps));
    if (!fitting[0] || shareIn(signal.sweeps ?? [], accounted) < LEAST_AGREEMENT) return undefined;
    const { terms } = fitting[0].product;
    return { parents: terms.map(([, parent]) => parent), formula: formulaOf(terms) };
  };
}

/** Which multiple of one of `parents` a frequency is, in words. */
export function harmonicOf(hz: number, reachHz: number, parents: readonly Signal[]): string | undefined {
  for (const parent of parents.toSorted((a, b) => b.level - a.level)) {
    const multiple = HARMONICS.find((n) => Math.abs(n * parent.frequencyHz - hz) <= n * reachHz);
    if (multiple) return formulaOf([[multiple, parent]]);
  }
  return undefined;
}

function productsOf(parents: readonly Signal[]): Product[] {
  const products: Product[] = [];
  const add = (belowDb: number, ...terms: Product['terms']): void => {
    const order = terms.reduce((sum, [multiple]) => sum + Math.abs(multiple), 0);
    const meanLevel = terms.reduce((sum, [multiple, { level }]) => sum + Math.abs(multiple) * level, 0) / order;
    const frequencyHz = terms.reduce((sum, [multiple, parent]) => sum + multiple * parent.frequencyHz, 0);
    products.push({ frequencyHz, terms, mostLevel: meanLevel - belowDb });
  };
  for (const [at, first] of parents.entries()) {
    for (const other of parents.filter((parent) => parent !== first)) {
      add(FAR_BELOW_DB, [2, first], [-1, other]);
      add(FIFTH_ORDER_BELOW_DB, [3, first], [-2, other]);
      for (const second of parents.slice(at + 1)) {
        if (second !== other) add(FAR_BELOW_DB, [1, first], [1, second], [-1, other]);
      }
    }
  }
  return products;
}

/** An amplifier that makes one product of some carriers makes the others too, at a level that follows from theirs. */
function hasSibling(survey: Survey, product: Product, signal: Signal, reachHz: number): boolean {
  const multiples = (of: Product): string => of.terms.map(([multiple]) => multiple).join();
  return productsOf(product.terms.map(([, parent]) => parent))
    .filter(
      (other) => multiples(other) === multiples(product) && Math.abs(other.frequencyHz - product.frequencyHz) > reachHz,
    )
    .some((other) => {
      const level = signal.level + 3 * (other.mostLevel - product.mostLevel);
      const couldShow = level > signal.floor + survey.riseDb + CLEAR_DB;
      return (
        !couldShow || survey.signals.some(({ frequencyHz }) => Math.abs(frequencyHz - other.frequencyHz) <= reachHz)
      );
    });
}

/** The sweeps that hold every parent. One whose times are unknown may be in any. */
function sweepsWithAll(survey: Survey, { terms }: Product): number[] {
  const known = terms.flatMap(([, { sweeps }]) => (sweeps ? [new Set(sweeps)] : []));
  return [...survey.capture.sweeps.keys()].filter((sweep) => known.every((sweeps) => sweeps.has(sweep)));
}

/** Whether the signal is there when its parents are, as far as it is strong enough to tell. */
function followsFrom(survey: Survey, signal: Signal, parentSweeps: number[]): boolean {
  if (!signal.sweeps || heightDb(signal) < survey.riseDb + CLEAR_DB) return true;
  return shareIn(parentSweeps, new Set(signal.sightings.map(({ trace }) => trace))) >= 0.5;
}

function shareIn(sweeps: readonly number[], others: ReadonlySet<number>): number {
  return sweeps.length === 0 ? 1 : sweeps.filter((sweep) => others.has(sweep)).length / sweeps.length;
}

function formulaOf(terms: Product['terms']): string {
  const parts = terms.map(([multiple, { frequencyHz }], at) => {
    const sign = multiple < 0 ? '- ' : '+ ';
    const times = Math.abs(multiple) === 1 ? '' : `${Math.abs(multiple)} × `;
    return `${at === 0 ? '' : sign}${times}${formatFrequency(Math.round(frequencyHz / 100) * 100)}`;
  });
  return parts.join(' ');
}
