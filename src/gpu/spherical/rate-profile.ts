import { NODES } from '../chebyshev.ts';
import type { RadialFunctions } from './radial-functions.ts';

const RADIUS_RATIO = 1.08;
/** Where a term is weaker than this share of its peak, it is resolved only in proportion. */
const NEGLIGIBLE = 1e-6;

/**
 * How fast a term varies at each radius: the wavenumber of a plane wave with the same eighth derivative.
 * That is |k|, or about n/r for the orders that are evanescent there.
 */
export class RateProfile {
  /** The smallest radius that the profile knows. */
  readonly first: number;
  private readonly logRatio: number;
  private readonly rates: number[];

  constructor(radial: RadialFunctions, nearest: number, farthest: number) {
    const { wavenumber: k, isRegular } = radial;
    // A point source has no peak to measure the rest against.
    const isSingular = !isRegular && nearest < 1e-3 * Math.min(farthest, 1 / k);
    this.first = Math.max(nearest, Math.min(farthest, 1 / k) * (isRegular ? 0.5 : 1e-9));
    const span = this.first > 0 ? Math.log(farthest / this.first) : 0;
    const steps = Math.max(1, Math.ceil(span / Math.log(RADIUS_RATIO)));
    this.logRatio = Math.max(span / steps, 1e-300);
    const moments = Array.from({ length: steps + 1 }, (_, step) => {
      const radius = this.first * Math.exp(step * this.logRatio);
      radial.moveTo(radius);
      return radial.sizes.map((sizes) => {
        let size = 0;
        let derivative = 0;
        for (let n = 1; n < sizes.length; n++) {
          // rⁿ⁻¹ is a polynomial that the nodes fit exactly, up to n = 8.
          const degree = isRegular ? (n > NODES ? n - 4 : 0) : n + 6;
          size += sizes[n];
          derivative += sizes[n] * Math.max(1, degree / Math.max(k * radius, 1e-12)) ** NODES;
        }
        return { size, derivative };
      });
    });
    const floors = [0, 1].map(
      (field) => (isSingular ? 0 : NEGLIGIBLE) * Math.max(...moments.map((both) => both[field].size)) + 1e-300,
    );
    this.rates = moments.map(
      (both) =>
        k * Math.max(...both.map(({ size, derivative }, field) => derivative / (size + floors[field]))) ** (1 / NODES),
    );
  }

  /** The largest rate between two radii. */
  between(from: number, to: number): number {
    const last = this.rates.length - 1;
    const place = (radius: number): number =>
      radius > this.first ? Math.min(last, Math.log(radius / this.first) / this.logRatio) : 0;
    const end = Math.ceil(place(to));
    let rate = 0;
    for (let step = Math.floor(place(from)); step <= end; step++) rate = Math.max(rate, this.rates[step]);
    return rate;
  }
}
