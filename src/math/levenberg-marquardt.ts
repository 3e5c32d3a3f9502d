import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/** Undefined where the parameters are not allowed. */
export type Residuals = (parameters: readonly number[]) => Promise<number[] | undefined>;

export interface LeastSquaresFit {
  readonly parameters: readonly number[];
  readonly residuals: readonly number[];
  /** The residuals' derivatives, by parameter. */
  readonly slopes: readonly (readonly number[])[];
  readonly converged: boolean;
}

export const sumOfSquares = (values: readonly number[] | undefined): number =>
  values?.reduce((sum, value) => sum + value * value, 0) ?? Number.POSITIVE_INFINITY;

const MOST_STEPS = 60;

/** The slopes at unit length, so that parameters of any unit weigh alike. */
export function decompose(slopes: LeastSquaresFit['slopes']): { lengths: number[]; svd: SingularValueDecomposition } {
  const lengths = slopes.map((slope) => Math.sqrt(sumOfSquares(slope)) || 1);
  return {
    lengths,
    svd: new SingularValueDecomposition(
      new Matrix(slopes.map((slope, at) => slope.map((value) => value / lengths[at]))).transpose(),
    ),
  };
}

/** `nudges` are the steps by which derivatives are taken. */
export async function levenbergMarquardt(
  residualsAt: Residuals,
  start: readonly number[],
  first: number[],
  nudges: readonly number[],
): Promise<LeastSquaresFit> {
  let [parameters, residuals, damping] = [start, first, 1e-3];
  for (let step = 0; ; step++) {
    const slopes: number[][] = [];
    for (const [at, nudge] of nudges.entries()) {
      const above = await residualsAt(parameters.with(at, parameters[at] + nudge));
      const moved = above ?? (await residualsAt(parameters.with(at, parameters[at] - nudge))) ?? residuals;
      slopes.push(moved.map((value, row) => (value - residuals[row]) / (above ? nudge : -nudge)));
    }
    const { lengths, svd } = decompose(slopes);
    const along = svd.leftSingularVectors.transpose().mmul(Matrix.columnVector(residuals)).to1DArray();
    const cost = sumOfSquares(residuals);
    // What a full step could still gain is far below the noise of one point.
    const gain = sumOfSquares(along.filter((_, at) => svd.diagonal[at] > 1e-5));
    const isDone = gain <= (1e-4 * cost) / residuals.length || cost < 1e-22 * residuals.length;
    if (isDone || step === MOST_STEPS) return { parameters, residuals, slopes, converged: isDone };
    for (;;) {
      const shares = along.map((value, at) => (-value * svd.diagonal[at]) / (svd.diagonal[at] ** 2 + damping));
      const change = svd.rightSingularVectors.mmul(Matrix.columnVector(shares)).to1DArray();
      const tried = parameters.map((value, at) => value + change[at] / lengths[at]);
      const found = await residualsAt(tried);
      if (found && sumOfSquares(found) < cost) {
        [parameters, residuals, damping] = [tried, found, Math.max(1e-9, damping / 8)];
        break;
      }
      damping *= 6;
      // No step helps: this is the least, or the edge of what is allowed.
      if (damping > 1e5) return { parameters, residuals, slopes, converged: true };
    }
  }
}
