import { z } from 'zod';
import { choice, keys, pair, quantity } from './values.ts';

const COMPONENTS = ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz'] as const;
const ASPECTS = ['re', 'im', 'abs', 'phase'] as const;

export const QUANTITIES = [
  'E2',
  'E',
  'H',
  'S',
  'Sx',
  'Sy',
  'Sz',
  ...COMPONENTS.flatMap((component) => ASPECTS.map((aspect) => `${component}.${aspect}` as const)),
] as const;
export const SCALES = ['linear', 'log'] as const;
export const COLORMAPS = ['inferno', 'magma', 'plasma', 'viridis', 'cividis', 'gray', 'diverging', 'cyclic'] as const;
export const PARTS = ['total', 'incident', 'scattered'] as const;

export type Quantity = (typeof QUANTITIES)[number];
export type Scale = (typeof SCALES)[number];
export type ColormapName = (typeof COLORMAPS)[number];
/** `scattered` is the total field minus the incident one, inside the body too. */
export type Part = (typeof PARTS)[number];

export const isPhase = (name: Quantity): boolean => name.endsWith('.phase');
export const isSigned = (name: Quantity): boolean => /\.(re|im|phase)$|^S[xyz]$/.test(name);

export const viewSchema = keys({
  quantity: choice(QUANTITIES).optional(),
  part: choice(PARTS).optional(),
  scale: choice(SCALES).optional(),
  colormap: choice(COLORMAPS).optional(),
  range: pair(quantity())
    .refine(([low, high]) => low < high, 'the first value must be below the second.')
    .optional(),
  title: z.string({ error: 'expected text.' }).max(200, 'keep it to 200 characters.').optional(),
}).superRefine(({ quantity: name, scale, range }, context) => {
  if (scale !== 'log') return;
  if (name && isSigned(name)) {
    const message = `${name} takes both signs. Use the linear scale, or a size such as Ez.abs.`;
    context.addIssue({ code: 'custom', path: ['scale'], message });
  } else if (range && range[0] <= 0) {
    context.addIssue({ code: 'custom', path: ['range'], message: 'a log scale must start above zero.' });
  }
});

export type View = z.output<typeof viewSchema>;
