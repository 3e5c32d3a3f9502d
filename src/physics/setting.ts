import type { Complex } from 'complex.js';
import { magnitude, toPair } from '../math/complex.ts';
import { SPEED_OF_LIGHT } from '../math/constants.ts';
import { LIMITS } from '../scene/limits.ts';
import { badValue, showValue, significant } from '../scene/messages.ts';
import type { Scene } from '../scene/schema.ts';
import { outerRadius } from '../scene/structure.ts';
import { formatQuantity } from '../scene/units.ts';
import { refractiveIndex } from './materials/refractive-index.ts';

/** The frequency of a scene and the medium around its body. */
export interface Setting {
  readonly frequency: number;
  /** The wavenumber in vacuum. */
  readonly k0: number;
  readonly host: Complex;
}

export function settingAt(scene: Scene, frequency: number): Setting {
  return { frequency, k0: (2 * Math.PI * frequency) / SPEED_OF_LIGHT, host: hostIndex(scene, frequency) };
}

function hostIndex(scene: Scene, frequency: number): Complex {
  const host = refractiveIndex(scene.medium, frequency, 'medium');
  if (host.im >= 0 && host.re > 0) return host;
  throw badValue('medium', showValue({ index: toPair(host) }), 'the host must carry waves, and may not amplify them.');
}

export function hostMedium({ k0, host }: Setting): { k: Complex; index: Complex } {
  return { k: host.mul(k0), index: host };
}

export function checkSize(scene: Scene, { frequency, k0, host }: Setting, largest: number): void {
  if (!scene.structure) return;
  const { radius, path } = outerRadius(scene.structure);
  const size = k0 * magnitude(host) * radius;
  const tuning =
    scene.wavelength === undefined
      ? `frequency = ${formatQuantity(frequency, 'frequency')}`
      : `wavelength = ${formatQuantity(scene.wavelength, 'length')}`;
  const refuse = (problem: string): never => {
    const fact = `at ${tuning} the size parameter is ${significant(size)}`;
    throw badValue(path, formatQuantity(radius, 'length'), `${fact}, ${problem}`);
  };
  if (size > largest) {
    const cure = radius >= 0.01 ? metresHint(size / largest) : 'Shrink the body or lower the frequency.';
    refuse(`above the limit of ${largest}. ${cure}`);
  }
  if (size < LIMITS.minSizeParameter) {
    let cure = 'Enlarge the body or raise the frequency.';
    if (scene.wavelength !== undefined && scene.wavelength > 0.1)
      cure = metresHint((LIMITS.minSizeParameter / size) * 1e5);
    else if (frequency < 1e5) cure = `A bare number is in Hz: did you mean ${size < 1e-11 ? 'THz' : 'GHz'}?`;
    refuse(`below the limit of 1e-6. ${cure}`);
  }
}

/** Suggests the unit that would cure a length which is `excess` times too large. */
export function metresHint(excess: number): string {
  return `A bare number is in metres: did you mean ${excess <= 1e3 ? 'mm' : excess <= 1e6 ? 'µm' : 'nm'}?`;
}
