import { gridPoint } from '../../field/grid.ts';
import { scalarAt, scalarNamed } from '../../field/quantity.ts';
import { quantityName } from '../../figure/colorbar.ts';
import type { MapPanel } from '../../figure/map/map-panel.ts';
import type { Vec3 } from '../../math/vector.ts';
import { significant } from '../../scene/messages.ts';
import type { Quantity } from '../../scene/view.ts';
import { scene } from '../state.ts';
import { lengthText, sampleNear } from './window.ts';

export function quantityText(quantity: Quantity): { name: string; unit: string } {
  const { symbol, unit } = quantityName(quantity);
  return { name: symbol.map(({ text }) => text).join(''), unit };
}

/** The shown quantity at the samples nearest to the points; undefined off the map. */
export async function valuesAt(
  panel: MapPanel,
  quantity: Quantity,
  points: readonly Vec3[],
): Promise<(number | undefined)[]> {
  const values = await panel.fields[0].values();
  const scalar = scalarNamed(quantity, scene.peek().view?.phase);
  return points.map((point) => {
    const sample = sampleNear(panel.plane, point);
    return sample === undefined ? undefined : scalarAt(scalar, values, sample);
  });
}

export async function readoutAt(panel: MapPanel, quantity: Quantity, point: Vec3): Promise<string> {
  const sample = sampleNear(panel.plane, point);
  const [value] = await valuesAt(panel, quantity, [point]);
  if (sample === undefined || value === undefined) return '';
  const place = gridPoint(panel.plane, sample).map(
    (length, axis) => `${'xyz'[axis]} = ${lengthText(length, panel.plane.size[0] / 1e4)}`,
  );
  const { name, unit } = quantityText(quantity);
  return `${name} = ${significant(value)} ${unit} at ${place.join(', ')}`;
}
