import type { ComplexLike } from '../../math/complex.ts';
import { VACUUM_IMPEDANCE } from '../../math/constants.ts';
import type { Frame, Vec3 } from '../../math/vector.ts';

/** Adds one term's E and H at a point to `sum`: six numbers of E, then six of H. */
export type TermEvaluator = (point: Vec3, sum: Float64Array) => void;

/** Adds `local`, given along the three `axes`, to `sum`. Its H part is multiplied by `admittance`/Z₀. */
export function addInAxes(sum: Float64Array, local: Float64Array, axes: Frame, admittance: ComplexLike): void {
  for (let axis = 0; axis < 3; axis++) {
    const re = local[6 + 2 * axis];
    const im = local[7 + 2 * axis];
    const magneticRe = (re * admittance.re - im * admittance.im) / VACUUM_IMPEDANCE;
    const magneticIm = (re * admittance.im + im * admittance.re) / VACUUM_IMPEDANCE;
    for (let component = 0; component < 3; component++) {
      const share = axes[axis][component];
      sum[2 * component] += share * local[2 * axis];
      sum[2 * component + 1] += share * local[2 * axis + 1];
      sum[6 + 2 * component] += share * magneticRe;
      sum[7 + 2 * component] += share * magneticIm;
    }
  }
}

/** sum[slot] += (aRe + i·aIm)·(bRe + i·bIm), for interleaved complex slots. */
export function addProduct(sum: Float64Array, slot: number, aRe: number, aIm: number, bRe: number, bIm: number): void {
  sum[2 * slot] += aRe * bRe - aIm * bIm;
  sum[2 * slot + 1] += aRe * bIm + aIm * bRe;
}
