import { addMultiple, divideAt, lengthOf, product } from './matrix.ts';

/**
 * Minimises |A·x − b|² + damping²·|x|² by Householder's QR. The damping rows stand on top, where each meets
 * only its own column's reflector, so they cost nothing.
 */
export class LeastSquares {
  /** The upper triangle, by columns. */
  private readonly triangle: Float64Array[];
  /** The real first entry of each reflector; the rest is what has become of the column. */
  private readonly heads: number[] = [];

  /** Takes over the columns. `damping` must be above zero. */
  constructor(
    private readonly columns: readonly Float64Array[],
    damping: number,
  ) {
    this.triangle = columns.map((_, column) => new Float64Array(2 * column + 2));
    columns.forEach((column, step) => {
      const length = Math.hypot(damping, lengthOf(column));
      const normal = 1 / Math.sqrt(length * (length + damping));
      for (let at = 0; at < column.length; at++) column[at] *= normal;
      this.heads.push((damping + length) * normal);
      this.triangle[step][2 * step] = -length;
      for (let later = step + 1; later < columns.length; later++)
        this.reflect(step, columns[later], this.triangle[later]);
    });
  }

  solve(right: Float64Array): Float64Array {
    const rest = right.slice();
    const x = new Float64Array(2 * this.columns.length);
    for (let step = 0; step < this.columns.length; step++) this.reflect(step, rest, x);
    for (let step = this.columns.length - 1; step >= 0; step--) {
      const column = this.triangle[step];
      divideAt(x, step, column[2 * step], 0);
      addMultiple(x, column.subarray(0, 2 * step), -x[2 * step], -x[2 * step + 1]);
    }
    return x;
  }

  /** `top[step]` is zero before, and receives the reflected value. */
  private reflect(step: number, vector: Float64Array, top: Float64Array): void {
    const [re, im] = product(this.columns[step], vector, true);
    addMultiple(vector, this.columns[step], -re, -im);
    top[2 * step] = -re * this.heads[step];
    top[2 * step + 1] = -im * this.heads[step];
  }
}
