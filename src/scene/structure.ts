import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { materialSchema } from './material.ts';
import { formatQuantity } from './units.ts';
import { keys, positive, typed } from './values.ts';

const layer = keys({ radius: positive('length'), material: materialSchema });

const sphere = keys({
  type: z.literal('sphere'),
  layers: z
    .array(layer, { error: 'expected a list of layers, each with a radius and a material.' })
    .min(1, 'a sphere needs at least one layer, with a radius and a material.')
    .max(LIMITS.layers, `a sphere may have at most ${LIMITS.layers} layers. Merge some.`)
    .superRefine((layers, context) => {
      const at = layers.findIndex(({ radius }, index) => index > 0 && radius <= layers[index - 1].radius);
      if (at < 0) return;
      context.addIssue({
        code: 'custom',
        path: [at, 'radius'],
        message:
          `must be larger than the radius before it, ${formatQuantity(layers[at - 1].radius, 'length')}. ` +
          'List the layers from the inside out, each with its outer radius, not its thickness.',
      });
    }),
});

export const structureSchema = typed([sphere]);

export type Structure = z.output<typeof structureSchema>;
export type SphereStructure = z.output<typeof sphere>;

/** The radius of the smallest ball about the origin that holds the body, and the key that sets it. */
export function outerRadius(structure: Structure): { radius: number; path: string } {
  const last = structure.layers.length - 1;
  return { radius: structure.layers[last].radius, path: `structure.layers.${last}.radius` };
}
