import { magnitude } from '../math/complex.ts';
import { addScaled, dot, frameAround, norm, type Vec3, WORLD } from '../math/vector.ts';
import type { Scene } from '../scene/schema.ts';
import { outerRadius } from '../scene/structure.ts';
import type { Setting } from './setting.ts';

/** The square, spanned by `along` and `across`, that shows a scene well. */
export interface Framing {
  readonly along: Vec3;
  readonly across: Vec3;
  readonly side: number;
  readonly center?: Vec3;
}

export function sourceFraming({ source, structure }: Scene, { k0, host }: Setting): Framing {
  const radius = structure ? outerRadius(structure).radius : 0;
  const wavelength = (2 * Math.PI) / (k0 * magnitude(host));
  const side = structure ? 4 * radius : 8 * wavelength;
  if (!source) return { along: WORLD[0], across: WORLD[1], side };
  const [sideways, , along] = frameAround(source.direction);
  if (source.type === 'plane-wave') return { along, across: sideways, side };
  if (!structure) return { along, across: sideways, side: Math.max(side, 8 * source.waist), center: source.focus };
  // A beam that misses the centre drives waves round the great circle through its axis.
  const offset = addScaled(source.focus, along, -dot(source.focus, along));
  return { along, across: norm(offset) > 1e-9 * radius ? offset : sideways, side: Math.max(side, 2.75 * norm(offset)) };
}
