import type { Expansion } from '../field/expansion.ts';
import type { PlaneGrid } from '../field/grid.ts';
import type { Shape } from '../field/shape.ts';
import { outlinesOf } from '../physics/outlines.ts';
import { badValue, type Notify, showValue } from '../scene/messages.ts';
import type { Scene } from '../scene/schema.ts';
import { formatQuantity } from '../scene/units.ts';
import type { View } from '../scene/view.ts';
import { prepareField } from '../study/problem.ts';

/** All that a map needs, as plain data. */
export interface MapRequest {
  readonly expansion: Expansion;
  readonly plane: PlaneGrid;
  readonly view: View;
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
  return { expansion, plane: grid, view, outlines: outlinesOf(scene), tuning };
}
