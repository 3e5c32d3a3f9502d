import { Complex } from 'complex.js';
import { type OrderWeights, POLARIZATIONS, type Polarization, type SphericalWaves } from '../../field/expansion.ts';
import { magnitude } from '../../math/complex.ts';
import { powerOfTwo } from '../../math/scaled.ts';
import { type BesselSeries, sphericalH, sphericalJ, VANISHING_ARGUMENT } from '../../math/spherical-bessel.ts';

/** Numbers per order in `RadialFunctions.values`: f/x for TE and TM, then (x·f)′/x for both. */
export const RADIAL_STRIDE = 8;

/**
 * The radial functions of a term at one radius, times the size of each order's coefficients.
 * The factors overflow f32 and even f64; their product is a field strength.
 */
export class RadialFunctions {
  readonly values: Float64Array;
  /** By n, a bound on what the order adds to the field. */
  readonly sizes: Float64Array;
  readonly k: Complex;
  /** k·r of the last `moveTo`. */
  x = Complex.ZERO;

  constructor(
    readonly term: SphericalWaves,
    private readonly norms: Record<Polarization, Float64Array>,
    k0: number,
  ) {
    this.k = new Complex(term.index).mul(k0);
    this.sizes = new Float64Array(term.multipoles.maxOrder + 1);
    this.values = new Float64Array(RADIAL_STRIDE * this.sizes.length);
  }

  moveTo(radius: number): void {
    const { values, sizes } = this;
    const { regular, outgoing, multipoles } = this.term;
    this.x = this.k.mul(Math.max(radius, VANISHING_ARGUMENT / magnitude(this.k)));
    values.fill(0);
    if (regular) this.add(regular, sphericalJ(multipoles.maxOrder, this.x));
    if (outgoing) this.add(outgoing, sphericalH(multipoles.maxOrder, this.x));
    const size = magnitude(this.x);
    for (let n = 1, at = RADIAL_STRIDE; n < sizes.length; n++, at += RADIAL_STRIDE) {
      let overX = 0;
      let slope = 0;
      for (let part = 0; part < 4; part++) {
        overX += Math.abs(values[at + part]);
        slope += Math.abs(values[at + 4 + part]);
      }
      sizes[n] = (overX * (size + n) + slope) * Math.sqrt(n);
    }
  }

  /** The last order that matters at this radius; 0 where the field is below the range of f32. */
  lastOrder(): number {
    let largest = 0;
    for (const size of this.sizes) if (size > largest) largest = size;
    // Close to a small body H is weaker than E by the factor x, and must be as accurate.
    const threshold = Math.max(1e-36, 1e-8 * largest * Math.min(1, magnitude(this.x)));
    let order = this.sizes.length - 1;
    while (order > 0 && this.sizes[order] <= threshold) order--;
    return order;
  }

  private add(weights: OrderWeights, { value, slope, exponent }: BesselSeries): void {
    const { values } = this;
    const inverse = this.x.inverse();
    POLARIZATIONS.forEach((polarization, slot) => {
      const norms = this.norms[polarization];
      const byOrder = weights[polarization];
      for (let n = 1; n < exponent.length; n++) {
        const weight = byOrder[n];
        const size = norms[n] * powerOfTwo(weight.exponent + exponent[n]);
        const re = weight.re * size;
        const im = weight.im * size;
        const valueRe = re * value[2 * n] - im * value[2 * n + 1];
        const valueIm = re * value[2 * n + 1] + im * value[2 * n];
        const at = RADIAL_STRIDE * n + 2 * slot;
        values[at] += valueRe * inverse.re - valueIm * inverse.im;
        values[at + 1] += valueRe * inverse.im + valueIm * inverse.re;
        values[at + 4] += re * slope[2 * n] - im * slope[2 * n + 1];
        values[at + 5] += re * slope[2 * n + 1] + im * slope[2 * n];
      }
    });
  }
}
