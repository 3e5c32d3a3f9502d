import { type Extremes, scalarNamed } from '../field/quantity.ts';
import { type ColormapName, isPhase, isSigned, type Quantity, type Scale, type View } from '../scene/view.ts';

export const DEFAULT_QUANTITY: Quantity = 'E';

/** How values become colours. */
export interface ColorScale {
  readonly quantity: Quantity;
  readonly scale: Scale;
  readonly colormap: ColormapName;
  readonly range: readonly [number, number];
}

/** Completes a view with what suits its quantity and the values at hand. */
export function colorScaleOf(view: View, extremes: Extremes): ColorScale {
  const { quantity = DEFAULT_QUANTITY, scale = 'linear' } = view;
  const colormap = view.colormap ?? (isPhase(quantity) ? 'cyclic' : isSigned(quantity) ? 'diverging' : 'inferno');
  return { quantity, scale, colormap, range: view.range ?? automaticRange(quantity, scale, extremes) };
}

export function scaleEnds({ scale, range }: ColorScale): number[] {
  return scale === 'log' ? range.map(Math.log) : [...range];
}

/** Whether a weak field is drawn light. */
export const isOnLight = ({ colormap }: ColorScale): boolean => colormap === 'diverging';

/** sRGB from 0 to 1, for what lies behind the field. */
export const backdropOf = (colors: ColorScale): [number, number, number] =>
  isOnLight(colors) ? [0.95, 0.95, 0.95] : [0.035, 0.04, 0.065];

function automaticRange(quantity: Quantity, scale: Scale, { smallest, largest }: Extremes): [number, number] {
  if (isPhase(quantity)) return [-Math.PI, Math.PI];
  const top = largest || 1;
  if (scale === 'linear') return [isSigned(quantity) ? -top : 0, top];
  // Down to 1e-3 of the peak field, which stays clear of the GPU's rounding.
  const { kind } = scalarNamed(quantity);
  const depth = kind === 'square' || kind === 'flux' ? 1e-6 : 1e-3;
  return [Math.min(top / 10, Math.max(smallest, top * depth)), top];
}
