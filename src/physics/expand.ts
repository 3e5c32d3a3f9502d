import type { Expansion, PlaneWaves, Region } from '../field/expansion.ts';
import { type Grid, gridCorners } from '../field/grid.ts';
import { truncate } from '../field/multipoles.ts';
import { EVERYWHERE } from '../field/shape.ts';
import { magnitude } from '../math/complex.ts';
import { ORIGIN } from '../math/vector.ts';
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
  const beam = source.type === 'plane-wave' ? planeWave(source, setting, notify) : gaussianBeam(source, setting, notify);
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
  const added = part === 'total' ? incident : negated(incident);
  return {
    k0,
    regions: regions.map(
      (region, at): Region =>
        (at === regions.length - 1) === (part === 'total') ? { ...region, terms: [...region.terms, added] } : region,
    ),
  };
}

function negated(spectrum: PlaneWaves): PlaneWaves {
  const flip = (values: Float64Array): Float64Array => values.map((value) => -value);
  return { ...spectrum, cones: spectrum.cones.map((cone) => ({ ...cone, theta: flip(cone.theta), phi: flip(cone.phi) })) };
}
