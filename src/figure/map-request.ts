import { evaluateOnCpu } from '../field/cpu/evaluate.ts';
import type { Expansion } from '../field/expansion.ts';
import { gridPoint, type PlaneGrid, pointList, sampleCount } from '../field/grid.ts';
import { scalarAt, scalarNamed } from '../field/quantity.ts';
import type { Shape } from '../field/shape.ts';
import { norm, subtract } from '../math/vector.ts';
import { outlinesOf } from '../physics/outlines.ts';
import { badValue, type Notify, showValue } from '../scene/messages.ts';
import type { Scene } from '../scene/schema.ts';
import { formatQuantity } from '../scene/units.ts';
import type { View } from '../scene/view.ts';
import { prepareField } from '../study/problem.ts';
import { DEFAULT_QUANTITY } from './color-scale.ts';

/** All that a map needs, as plain data. */
export interface MapRequest {
  readonly expansion: Expansion;
  readonly plane: PlaneGrid;
  readonly view: View;
  /** The top of an automatic range, where a point source would swamp it. */
  readonly ceiling?: number;
  readonly outlines: readonly Shape[];
  /** The frequency or wavelength, as the caption says it. */
  readonly tuning: string;
}

export function mapRequest(scene: Scene, onNotice: Notify): MapRequest {
  const { view = {} } = scene;
  const { expansion, grid, setting } = prepareField(scene, { part: view.part, onNotice });
  if (grid.type !== 'plane') throw badValue('grid.type', showValue(grid.type), 'a map needs a plane. Use "plane".');
  if (grid.samples.includes(1))
    throw badValue('grid.samples', showValue(grid.samples), 'a map needs at least 2 each way.');
  const tuning = scene.wavelength
    ? `λ = ${formatQuantity(scene.wavelength, 'length')}`
    : formatQuantity(setting.frequency, 'frequency');
  return {
    expansion,
    plane: grid,
    view,
    outlines: outlinesOf(scene),
    tuning,
    ceiling: ceilingOf(scene, expansion, grid),
  };
}

/** The largest value away from a dipole. */
function ceilingOf({ source, view }: Scene, expansion: Expansion, plane: PlaneGrid): number | undefined {
  if (source?.type !== 'dipole') return undefined;
  const coarse: PlaneGrid = { ...plane, samples: [61, 61] };
  const points = Array.from({ length: sampleCount(coarse) }, (_, index) => gridPoint(coarse, index));
  const clear = points.filter((point) => norm(subtract(point, source.position)) > 0.04 * Math.max(...plane.size));
  if (clear.length === points.length) return undefined;
  const values = evaluateOnCpu(expansion, pointList(clear));
  const scalar = scalarNamed(view?.quantity ?? DEFAULT_QUANTITY);
  return 1.1 * Math.max(...clear.map((_, sample) => Math.abs(scalarAt(scalar, values, sample))));
}
