import { VACUUM_IMPEDANCE } from '../../math/constants.ts';
import type { TabulatedField } from '../expansion.ts';
import { alongPath, interpolated } from '../tabulated.ts';
import { addInAxes, addProduct, type TermEvaluator } from './field-sum.ts';

export function tabulatedEvaluator(term: TabulatedField): TermEvaluator {
  return ([x, y, z], sum) => {
    const { across, azimuth, factor } = alongPath(term, x, y);
    const [values, local] = [interpolated(term, across, z), new Float64Array(12)];
    for (let part = 0; part < 6; part++)
      addProduct(local, part, factor.re, factor.im, values[2 * part], values[2 * part + 1]);
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    addInAxes(
      sum,
      local,
      [
        [cos, sin, 0],
        [-sin, cos, 0],
        [0, 0, 1],
      ],
      { re: VACUUM_IMPEDANCE, im: 0 },
    );
  };
}
