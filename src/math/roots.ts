import type { Complex } from 'complex.js';
import { magnitude } from './complex.ts';
import type { Scaled } from './scaled.ts';

export type Analytic = (z: Complex) => Scaled;

/** The secant method. Gives up if it strays further than `radius` from the start. */
export function findRoot(f: Analytic, start: Complex, radius: number, tolerance: number): Complex | undefined {
  let before = start.add(1e-3 * radius);
  let valueBefore = f(before);
  let z = start;
  for (let step = 0; step < 16; step++) {
    const value = f(z);
    const change = z.sub(before).mul(value.div(valueBefore.sub(value)).toComplex());
    [before, valueBefore, z] = [z, value, z.add(change)];
    if (!(magnitude(z.sub(start)) <= radius)) return undefined;
    if (magnitude(change) <= tolerance * magnitude(z)) return z;
  }
  return undefined;
}

export interface Tracking {
  /** The root may move this far in one step. */
  readonly stride: number;
  /** It must lie this near to where its path was heading. */
  readonly leeway: number;
  readonly tolerance: number;
}

/** Follows a root of `family(t)` from t = 0, where it is near `start`, to t = 1. */
export function trackRoot(
  family: (t: number) => Analytic,
  start: Complex,
  { stride, leeway, tolerance }: Tracking,
): Complex | undefined {
  let z = findRoot(family(0), start, stride, tolerance);
  let heading = start.mul(0);
  let t = 0;
  let step = 1e-3;
  for (let attempt = 0; z && t < 1; attempt++) {
    if (step < 1e-9 || attempt > 20_000) return undefined;
    const next = Math.min(1, t + Math.min(step, stride / magnitude(heading)));
    const expected: Complex = z.add(heading.mul(next - t));
    const found = findRoot(family(next), expected, leeway, tolerance);
    if (!found) {
      step = (next - t) / 3;
      continue;
    }
    // The miss grows with the square of the step.
    step = (next - t) * Math.min(6, Math.sqrt((0.4 * leeway) / magnitude(found.sub(expected))));
    heading = found.sub(z).div(next - t);
    [z, t] = [found, next];
  }
  return z;
}

/** Where a predicate that holds at `high`, and not at `low`, begins to hold. */
export function bisect(holds: (x: number) => boolean, low: number, high: number, tolerance: number): number {
  let [below, above] = [low, high];
  while (Math.abs(above - below) > tolerance) {
    const middle = (below + above) / 2;
    if (middle === below || middle === above) break;
    if (holds(middle)) above = middle;
    else below = middle;
  }
  return (below + above) / 2;
}
