import { addMultiple, lengthOf, product } from './matrix.ts';

/**
 * Solves A·x = b by generalised conjugate residuals, which minimise the residual as GMRES does.
 * Returns the residual relative to |b| as well, for the caller to judge.
 */
export function solveIteratively(
  apply: (x: Float64Array) => Float64Array,
  right: Float64Array,
  tolerance: number,
  mostSteps: number,
): { x: Float64Array; residual: number } {
  const x = new Float64Array(right.length);
  const rest = right.slice();
  const start = lengthOf(right) || 1;
  const steps: { direction: Float64Array; image: Float64Array }[] = [];
  while (lengthOf(rest) > tolerance * start && steps.length < mostSteps) {
    // Going on from the last image, not from the residual, cannot stall.
    const direction = (steps.at(-1)?.image ?? rest).slice();
    const image = apply(direction);
    for (const earlier of [...steps, ...steps]) {
      const [re, im] = product(earlier.image, image, true);
      addMultiple(image, earlier.image, -re, -im);
      addMultiple(direction, earlier.direction, -re, -im);
    }
    const length = lengthOf(image);
    if (!(length > 0)) break;
    const step = { direction: direction.map((value) => value / length), image: image.map((value) => value / length) };
    const [re, im] = product(step.image, rest, true);
    addMultiple(x, step.direction, re, im);
    addMultiple(rest, step.image, -re, -im);
    steps.push(step);
  }
  const check = apply(x);
  addMultiple(check, right, -1, 0);
  return { x, residual: lengthOf(check) / start };
}
