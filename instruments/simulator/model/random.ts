function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}

/** A seed for one named part of the model, so that adding a part leaves the others as they were. */
export function seedFor(seed: number, name: string): number {
  let hash = mix(seed + 1);
  for (let i = 0; i < name.length; i++) hash = mix(hash + name.charCodeAt(i));
  return hash;
}

/** A number between 0 and 1 that depends on its arguments alone: what happens in a slot of time, whoever looks. */
export function chance(seed: number, slot: number): number {
  return (mix(mix(seed) + Math.imul(slot, 0x9e3779b9)) + 0.5) / 2 ** 32;
}

/** A repeatable stream of random numbers. */
export class Random {
  private state: number;
  private spareNormal = Number.NaN;

  constructor(seed: number) {
    this.state = mix(seed) | 0;
  }

  /** Between 0 and 1, and never either. */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (mix(this.state) + 0.5) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  seed(): number {
    return Math.floor(this.uniform() * 2 ** 31);
  }

  /** Marsaglia's polar method, which gives two at a time. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = Number.NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }

  /** The sum of `shape` unit exponentials, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }
}

/** A smooth curve over frequency within ±`sizeDb`, such as mismatch or a filter leaves. */
export function undulation(random: Random, sizeDb: number, periodHz: number): (hz: number) => number {
  const slow = (2 * Math.PI) / (periodHz * random.between(1, 1.6));
  const fast = slow * random.between(1.7, 2.6);
  const slowPhase = random.between(0, 2 * Math.PI);
  const fastPhase = random.between(0, 2 * Math.PI);
  return (hz) => sizeDb * (0.65 * Math.sin(slow * hz + slowPhase) + 0.35 * Math.sin(fast * hz + fastPhase));
}
