import { Complex } from 'complex.js';

/** A complex number as plain data, which survives JSON and `postMessage`. */
export interface ComplexLike {
  readonly re: number;
  readonly im: number;
}

/** A complex number as scenes and results write it. */
export type ComplexPair = readonly [re: number, im: number];

export const fromPair = (pair: ComplexPair): Complex => new Complex(pair[0], pair[1]);
export const toPair = (z: ComplexLike): ComplexPair => [z.re, z.im];
export const magnitude = (z: ComplexLike): number => Math.hypot(z.re, z.im);
export const phasor = (angle: number): Complex => new Complex(Math.cos(angle), Math.sin(angle));

const POWERS_OF_I = [new Complex(1, 0), new Complex(0, 1), new Complex(-1, 0), new Complex(0, -1)];

/** iⁿ, exactly. */
export const powerOfI = (n: number): Complex => POWERS_OF_I[n & 3];

/** (−1)ⁿ */
export const parity = (n: number): number => (n & 1 ? -1 : 1);

/** Entry `index` of an array that interleaves real and imaginary parts. */
export function complexAt(values: ArrayLike<number>, index: number): Complex {
  return new Complex(values[2 * index], values[2 * index + 1]);
}

export function addComplexAt(values: Float64Array, index: number, z: ComplexLike): void {
  values[2 * index] += z.re;
  values[2 * index + 1] += z.im;
}
