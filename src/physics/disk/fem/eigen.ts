import { Complex } from 'complex.js';
import { dominantPairs } from '../../../math/arnoldi.ts';
import { magnitude } from '../../../math/complex.ts';
import { FrontalSolver, gather } from '../../../math/frontal.ts';
import { lengthOf, multiply, product } from '../../../math/matrix.ts';
import { seededRandom } from '../../../math/random.ts';
import type { Discretisation } from './elements.ts';

export interface Eigenpair {
  readonly k0: Complex;
  readonly vector: Float64Array;
}

function timesMass({ elements }: Discretisation, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (const { unknowns, mass } of elements) {
    const own = multiply(mass, gather(vector, unknowns));
    for (let at = 0; at < own.length; at++)
      if (unknowns[at >> 1] >= 0) result[2 * unknowns[at >> 1] + (at & 1)] += own[at];
  }
  return result;
}

function shiftInverted(problem: Discretisation, near: Complex) {
  const shift = near.mul(near);
  const solver = new FrontalSolver(
    problem.whole,
    (across, up) => problem.shifted(across, up, shift),
    (unknown) => problem.spanOf(unknown),
  );
  const random = seededRandom(1);
  return {
    shift,
    solver,
    start: solver.solve(
      timesMass(
        problem,
        new Float64Array(2 * problem.size).map(() => random() - 0.5),
      ),
    ),
  };
}

/** The modes nearest to a wavenumber. */
export function modesNear(problem: Discretisation, near: Complex, steps: number): Eigenpair[] {
  const { shift, solver, start } = shiftInverted(problem, near);
  return dominantPairs((x) => solver.solve(timesMass(problem, x)), start, steps, 1e-3).map(({ value, vector }) => ({
    k0: value.inverse().add(shift).sqrt(),
    vector,
  }));
}

/** The one mode that is known to lie very near, by inverse iteration. */
export function modeAt(problem: Discretisation, near: Complex): Eigenpair {
  const { shift, solver, start } = shiftInverted(problem, near.mul(1 + 1e-7));
  let [vector, weighted, square] = [start, timesMass(problem, start), shift];
  for (let step = 0; step < 30; step++) {
    const length = lengthOf(vector);
    const drive = weighted.map((value) => value / length);
    vector = solver.solve(drive);
    weighted = timesMass(problem, vector);
    const before = square;
    square = new Complex(product(vector, drive, false)).div(product(vector, weighted, false)).add(shift);
    if (step > 1 && magnitude(square.sub(before)) < 1e-12 * magnitude(square)) break;
  }
  return { k0: square.sqrt(), vector };
}
