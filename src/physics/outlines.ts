import type { Shape } from '../field/shape.ts';
import type { Scene } from '../scene/schema.ts';

/** More lines than this would hide the field. */
const MOST_INTERFACES = 12;

/** The surfaces that a picture of the scene shows. */
export function outlinesOf({ structure }: Scene): Shape[] {
  if (!structure) return [];
  const { layers } = structure;
  const shown = layers.length > MOST_INTERFACES ? [layers[0], layers[layers.length - 1]] : layers;
  return shown.map(({ radius }) => ({ kind: 'ball', radius }));
}
