import type { Expansion, Multipoles, Term } from '../field/expansion.ts';
import { type Grid, gridCorners, nearestDistance } from '../field/grid.ts';
import { radialBounds } from '../field/shape.ts';
import { norm } from '../math/vector.ts';
import type { Compute } from './compute.ts';
import { SpectrumSampler } from './spectrum/sampler.ts';
import { Coefficients } from './spherical/coefficients.ts';
import { SphericalSampler } from './spherical/sampler.ts';
import type { TermSampler } from './term-sampler.ts';

/** A sampler for each term, with the regions that hold the term. */
export type Samplers = ReadonlyMap<Term, { readonly sampler: TermSampler; readonly regions: number[] }>;

export function createSamplers(compute: Compute, { k0, regions }: Expansion, grid: Grid): Samplers {
  const samplers = new Map<Term, { sampler: TermSampler; regions: number[] }>();
  const shared = new Map<Multipoles, Coefficients>();
  const farthest = Math.max(...gridCorners(grid).map(norm));
  // No site of a region lies within a shape that comes before it.
  let nearest = nearestDistance(grid);

  const create = (term: Term, outer: number): TermSampler => {
    if (term.kind === 'plane-waves') return new SpectrumSampler(compute, term, k0);
    const coefficients = shared.get(term.multipoles) ?? new Coefficients(compute, term.multipoles);
    shared.set(term.multipoles, coefficients);
    return new SphericalSampler(compute, term, coefficients, k0, [nearest, Math.max(nearest, outer)]);
  };

  regions.forEach(({ shape, terms }, region) => {
    const [inner, outer] = radialBounds(shape) ?? [0, farthest];
    for (const term of terms) {
      const entry = samplers.get(term) ?? { sampler: create(term, Math.min(outer, farthest)), regions: [] };
      entry.regions.push(region);
      samplers.set(term, entry);
    }
    nearest = Math.max(nearest, inner);
  });
  return samplers;
}
