import { logFactorial } from './factorial.ts';
import { powerOfTwo } from './scaled.ts';

/** Wigner's dⁿ_{m,m′}(β) for one angle, by the recurrence in n. */
export class WignerD {
  private readonly values: Float64Array;
  private readonly roots: Float64Array[] = [];

  constructor(
    private readonly maxOrder: number,
    private readonly beta: number,
  ) {
    this.values = new Float64Array(maxOrder + 1);
  }

  /** Indexed by n from max(|m|, |m′|). The array is reused by the next call. */
  series(m: number, mPrime: number): Float64Array {
    const { values, maxOrder, beta } = this;
    const first = Math.max(Math.abs(m), Math.abs(mPrime));
    const difference = Math.abs(m - mPrime);
    const sum = Math.abs(m + mPrime);
    const logStart =
      0.5 * (logFactorial(2 * first) - logFactorial(difference) - logFactorial(sum)) +
      (difference ? difference * Math.log(Math.sin(beta / 2)) : 0) +
      (sum ? sum * Math.log(Math.cos(beta / 2)) : 0);
    if (logStart === Number.NEGATIVE_INFINITY) return values.fill(0);
    let exponent = logStart > -500 ? 0 : Math.round(logStart / Math.LN2);
    let factor = powerOfTwo(exponent);
    let value = (m > mPrime && difference & 1 ? -1 : 1) * Math.exp(logStart - exponent * Math.LN2);
    let below = 0;
    const cos = Math.cos(beta);
    const product = m * mPrime;
    const roots = this.rootsOf(Math.abs(m));
    const rootsPrime = this.rootsOf(Math.abs(mPrime));
    for (let n = first; n <= maxOrder; n++) {
      values[n] = value * factor;
      const next =
        n === 0
          ? cos
          : ((2 * n + 1) * (n * (n + 1) * cos - product) * value - (n + 1) * roots[n] * rootsPrime[n] * below) /
            (n * roots[n + 1] * rootsPrime[n + 1]);
      below = value;
      value = next;
      if (exponent < 0 && Math.abs(value) > 2 ** 64) {
        value *= 2 ** -64;
        below *= 2 ** -64;
        exponent += 64;
        factor = powerOfTwo(exponent);
      }
    }
    return values;
  }

  /** √(n² − m²), indexed by n. */
  private rootsOf(m: number): Float64Array {
    this.roots[m] ??= new Float64Array(this.maxOrder + 2).map((_, n) => Math.sqrt(Math.max(0, n * n - m * m)));
    return this.roots[m];
  }
}
