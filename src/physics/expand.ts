import type { Expansion, Region, Term } from '../field/expansion.ts';
import { type Grid, gridCorners } from '../field/grid.ts';
import { regularWaves, truncate } from '../field/multipoles.ts';
import { EVERYWHERE } from '../field/shape.ts';
import { magnitude } from '../math/complex.ts';
import { norm, ORIGIN } from '../math/vector.ts';
import { missingKey, type Notify } from '../scene/messages.ts';
import type { Scene } from '../scene/schema.ts';
import type { Part } from '../scene/view.ts';
import { gaussianBeam, planeWave } from './beams/beam.ts';
import { toMultipoles } from './beams/to-multipoles.ts';
import type { Setting } from './setting.ts';
import { sphereRegions } from './sphere/regions.ts';
import { highestDrivenOrder, lastSignificantOrder, orderSizes, radialProblem, respond } from './sphere/response.ts';
import { sphereOf } from './sphere/sphere.ts';

/** The field of a scene, right at every sample of the grid. */
export function expand(scene: Scene, setting: Setting, grid: Grid, part: Part, notify: Notify): Expansion {
  const { source, structure } = scene;
  if (!source) throw missingKey('source', 'a field needs one, such as {"type": "plane-wave"}.');
  const { k0, host } = setting;
  const beam =
    source.type === 'plane-wave' ? planeWave(source, setting, notify) : gaussianBeam(source, setting, notify);
  const incident = beam({ points: gridCorners(grid), margin: 0 });
  if (part === 'incident' || !structure) {
    return { k0, regions: [{ shape: EVERYWHERE, terms: part === 'scattered' ? [] : [incident] }] };
  }
  const sphere = sphereOf(structure, host);
  const k = k0 * magnitude(host);
  const maxOrder = highestDrivenOrder(k * sphere.radius);
  const problem = radialProblem(sphere, k0, maxOrder);
  const solution = respond(problem);
  const all = toMultipoles(beam({ points: [ORIGIN], margin: maxOrder / k }), k0, maxOrder);
  const multipoles = truncate(all, lastSignificantOrder(orderSizes(problem, solution, all)));
  const regions = sphereRegions(sphere, solution, multipoles);
  const outside = regions.length - 1;
  const plus = (region: Region, term: Term): Region => ({ ...region, terms: [...region.terms, term] });
  // Where the incident wave nearly cancels the sphere's, both are given by the same multipoles, which cancel in f64.
  if (part === 'scattered') {
    const removed = regularWaves(multipoles, host, -1);
    return { k0, regions: regions.map((region, at) => (at === outside ? region : plus(region, removed))) };
  }
  const hugsSurface = Math.max(...gridCorners(grid).map(norm)) < sphere.radius * (1 + 2 / maxOrder);
  return {
    k0,
    regions: regions.with(outside, plus(regions[outside], hugsSurface ? regularWaves(multipoles, host, 1) : incident)),
  };
}
