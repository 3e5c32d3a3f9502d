import type { Complex } from 'complex.js';
import { refractiveIndex } from '../../scene/material.ts';
import type { SphereStructure } from '../../scene/structure.ts';

export interface Layer {
  readonly radius: number;
  readonly index: Complex;
}

export interface Sphere {
  /** The radius of the outermost perfect conductor, which hides all within it; 0 where there is none. */
  readonly conductorRadius: number;
  /** The layers outside the conductor, from the inside out, and last the host, with an infinite radius. */
  readonly layers: readonly Layer[];
  readonly radius: number;
}

export function sphereOf({ layers }: SphereStructure, host: Complex): Sphere {
  const conductor = layers.findLastIndex(({ material }) => material === 'pec');
  const shells = layers.flatMap(({ radius, material }, at) => {
    if (at <= conductor || material === 'pec') return [];
    // Both roots of ε describe the material. With Im ≥ 0, hₙ decays outwards and stays distinct from jₙ.
    const index = refractiveIndex(material);
    return [{ radius, index: index.im < 0 ? index.neg() : index }];
  });
  return {
    conductorRadius: conductor < 0 ? 0 : layers[conductor].radius,
    layers: [...shells, { radius: Number.POSITIVE_INFINITY, index: host }],
    radius: layers[layers.length - 1].radius,
  };
}

export function innerRadius(sphere: Sphere, layer: number): number {
  return layer === 0 ? sphere.conductorRadius : sphere.layers[layer - 1].radius;
}
