import { Complex } from 'complex.js';
import type { Cone, PlaneWaves } from '../../field/expansion.ts';
import { besselBandwidth } from '../../math/bessel.ts';
import { type ComplexLike, magnitude } from '../../math/complex.ts';
import { VACUUM_IMPEDANCE } from '../../math/constants.ts';

/** A cone that is strong enough to matter in f32, with its wave vector in the term's frame. */
export interface WaveCone {
  readonly cone: Cone;
  readonly sideways: number;
  readonly axial: ComplexLike;
  /** The sum of the sizes of its amplitudes. */
  readonly strength: number;
}

/** `amplitude` is a WGSL `Field` in world components, and is reused for the next wave. */
export type WaveVisitor = (cone: number, kx: number, ky: number, amplitude: Float64Array) => void;

export function strongCones(term: PlaneWaves): WaveCone[] {
  const k = new Complex(term.k);
  const sizeOf = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);
  const cones = term.cones.map((cone) => ({
    cone,
    sideways: k.re * cone.sin,
    axial: k.mul(cone.cos),
    strength: (sizeOf(cone.theta) + sizeOf(cone.phi)) * Math.max(1, cone.sin, magnitude(cone.cos)),
  }));
  const total = cones.reduce((sum, { strength }) => sum + strength, 0);
  return cones.filter(({ strength }) => strength > 1e-11 * total);
}

/** Enough for the trapezoidal rule to hold to 1e-9 up to the distance `reach` from the axis. */
export function azimuthCount({ cone, sideways }: WaveCone, reach: number): number {
  return cone.maxHarmonic + 2 + (sideways === 0 ? 0 : besselBandwidth(sideways * reach, 9));
}

/** Splits cone number `at` into single plane waves. */
export function visitCone(
  term: PlaneWaves,
  cones: readonly WaveCone[],
  at: number,
  reach: number,
  visit: WaveVisitor,
): void {
  const { cone, sideways } = cones[at];
  const { sin, cos, maxHarmonic, theta, phi } = cone;
  const [first, second, third] = term.frame;
  const admittanceRe = term.index.re / VACUUM_IMPEDANCE;
  const admittanceIm = term.index.im / VACUUM_IMPEDANCE;
  const count = azimuthCount(cones[at], reach);
  const cosines = new Float64Array(count).map((_, step) => Math.cos((2 * Math.PI * step) / count));
  const sines = new Float64Array(count).map((_, step) => Math.sin((2 * Math.PI * step) / count));
  const amplitude = new Float64Array(12);
  for (let step = 0; step < count; step++) {
    let polarRe = 0;
    let polarIm = 0;
    let aroundRe = 0;
    let aroundIm = 0;
    let turn = ((count - maxHarmonic) * step) % count;
    for (let harmonic = 0; harmonic < theta.length; harmonic += 2) {
      const re = cosines[turn] / count;
      const im = sines[turn] / count;
      polarRe += theta[harmonic] * re - theta[harmonic + 1] * im;
      polarIm += theta[harmonic] * im + theta[harmonic + 1] * re;
      aroundRe += phi[harmonic] * re - phi[harmonic + 1] * im;
      aroundIm += phi[harmonic] * im + phi[harmonic + 1] * re;
      turn = turn + step < count ? turn + step : turn + step - count;
    }
    for (let axis = 0; axis < 3; axis++) {
      const outward = first[axis] * cosines[step] + second[axis] * sines[step];
      const phiHat = second[axis] * cosines[step] - first[axis] * sines[step];
      const thetaHatRe = cos.re * outward - sin * third[axis];
      const thetaHatIm = cos.im * outward;
      // H = k̂ × E = polar·φ̂ − around·θ̂
      const magneticRe = polarRe * phiHat - (aroundRe * thetaHatRe - aroundIm * thetaHatIm);
      const magneticIm = polarIm * phiHat - (aroundRe * thetaHatIm + aroundIm * thetaHatRe);
      amplitude[4 * axis] += polarRe * thetaHatRe - polarIm * thetaHatIm + aroundRe * phiHat;
      amplitude[4 * axis + 1] += polarRe * thetaHatIm + polarIm * thetaHatRe + aroundIm * phiHat;
      amplitude[4 * axis + 2] += magneticRe * admittanceRe - magneticIm * admittanceIm;
      amplitude[4 * axis + 3] += magneticRe * admittanceIm + magneticIm * admittanceRe;
    }
    // A cone without width is a single wave.
    if (sideways === 0 && step < count - 1) continue;
    visit(at, sideways * cosines[step], sideways * sines[step], amplitude);
    amplitude.fill(0);
  }
}
