import { Complex } from 'complex.js';
import type { UniformMedium } from '../../field/expansion.ts';
import { VACUUM_IMPEDANCE } from '../../math/constants.ts';

/** What ψ adds along z, and what A adds across it, each as (Re E, Im E, Re H, Im H). */
export function fieldWeights({ polarization, index }: UniformMedium): { along: number[]; across: number[] } {
  if (polarization === 'te')
    return { along: [1, 0, 0, 0], across: [0, 0, index.re / VACUUM_IMPEDANCE, index.im / VACUUM_IMPEDANCE] };
  const { re, im } = new Complex(index).inverse();
  return { along: [0, 0, 1 / VACUUM_IMPEDANCE, 0], across: [-re, -im, 0, 0] };
}
