import { hcl, lab, rgb } from 'd3-color';
import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { ColormapName } from '../scene/view.ts';

export const COLORMAP_STEPS = 256;

/** Dark at ±π and light at 0, with lightness linear in between: blue below zero, red above. */
function cyclic(place: number): string {
  const fromMiddle = Math.abs(2 * place - 1);
  const hue = place < 0.5 ? 230 + 85 * fromMiddle : 70 - 115 * fromMiddle;
  const chroma = 42 * Math.sin(Math.PI * fromMiddle) ** 0.8 + 22 * fromMiddle;
  return hcl(hue, chroma, 92 - 76 * fromMiddle).formatRgb();
}

const COLORS: Record<ColormapName, (place: number) => string> = {
  inferno: interpolateInferno,
  magma: interpolateMagma,
  plasma: interpolatePlasma,
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  gray: (place) => lab(100 * place, 0, 0).formatRgb(),
  diverging: (place) => interpolateRdBu(1 - place),
  cyclic,
};

/** sRGB and alpha of each step, from low to high. */
export function colormapBytes(name: ColormapName): Uint8ClampedArray<ArrayBuffer> {
  const bytes = new Uint8ClampedArray(4 * COLORMAP_STEPS);
  for (let step = 0; step < COLORMAP_STEPS; step++) {
    const { r, g, b } = rgb(COLORS[name](step / (COLORMAP_STEPS - 1)));
    bytes.set([r, g, b, 255], 4 * step);
  }
  return bytes;
}
