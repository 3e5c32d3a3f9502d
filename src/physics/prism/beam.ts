import type { Complex } from 'complex.js';
import { addComplexAt, fromPair } from '../../math/complex.ts';
import { oscillatoryRule } from '../../math/quadrature.ts';
import { cross, dot, type Vec3 } from '../../math/vector.ts';
import type { SourceOf } from '../../scene/source.ts';
import { beamSharpness, GAUSSIAN_TAIL } from '../beams/beam.ts';
import type { Face, FaceCone } from './face.ts';

/** The amplitudes of one cone, as in `Cone`. */
export interface Harmonics {
  readonly maxHarmonic: number;
  readonly theta: Float64Array;
  readonly phi: Float64Array;
}

export const noHarmonics = (maxHarmonic: number): Harmonics => ({
  maxHarmonic,
  theta: new Float64Array(4 * maxHarmonic + 2),
  phi: new Float64Array(4 * maxHarmonic + 2),
});

/** The Gaussian beam in the prism, as cones about the face's normal. Waves that run away from the face are left out. */
export class PrismBeam {
  /** The range of `sin` that the beam fills, and where its spectrum has a kink. */
  readonly band: { readonly from: number; readonly to: number; readonly kink?: number };
  readonly widest: number;
  private readonly sharpness: number;
  private readonly amplitude: Complex;
  private readonly direction: Vec3;
  private readonly polarization: Vec3;

  constructor(
    source: SourceOf<'prism-beam'>,
    private readonly face: Face,
  ) {
    const { incidence } = source;
    const [sin, cos] = [Math.sin(incidence), Math.cos(incidence)];
    this.sharpness = beamSharpness(face.k * face.ratio, source.waist);
    this.widest = Math.asin(Math.min(1, GAUSSIAN_TAIL / this.sharpness));
    this.amplitude = fromPair(source.amplitude);
    this.direction = [sin, 0, cos];
    this.polarization = source.polarization === 's' ? [0, -1, 0] : [cos, 0, -sin];
    this.band = {
      from: face.ratio * Math.sin(Math.max(0, incidence - this.widest)),
      to: face.ratio * Math.sin(Math.min(Math.PI / 2, incidence + this.widest)),
      // From this cone on, the rim of the beam's hemisphere cuts waves off.
      kink: this.sharpness < GAUSSIAN_TAIL ? face.ratio * cos : undefined,
    };
  }

  /**
   * The harmonics up to `mostHarmonics`, and for all of them together Σ|amplitude|² over the cone's solid angle,
   * along θ̂ and φ̂: that is the cone's power, but for a constant.
   */
  on({ sin: tangential, cosInPrism, area }: FaceCone, mostHarmonics: number): Harmonics & { powers: [number, number] } {
    const { sharpness, direction, polarization, amplitude, band } = this;
    const powers: [number, number] = [0, 0];
    if (tangential < band.from || tangential > band.to) return { ...noHarmonics(0), powers };
    const [sin, cos] = [tangential / this.face.ratio, cosInPrism.re];
    const solidAngle = area / (this.face.ratio ** 2 * cos);
    const edge = (Math.cos(this.widest) - cos * direction[2]) / (sin * direction[0]);
    const range = Math.acos(Math.max(-1, Math.min(1, edge || 0)));
    const natural = 2 * GAUSSIAN_TAIL * sharpness * Math.sqrt(sin * direction[0]) + 16;
    const isCut = band.kink !== undefined && range < Math.PI;
    const maxHarmonic = Math.ceil(isCut ? mostHarmonics : Math.min(mostHarmonics, natural));
    const sums = new Float64Array(4 * maxHarmonic + 4);
    for (const { x: psi, weight } of oscillatoryRule(-range, range, maxHarmonic, 40)) {
      const [cosPsi, sinPsi] = [Math.cos(psi), Math.sin(psi)];
      const wave: Vec3 = [sin * cosPsi, sin * sinPsi, cos];
      const aside = cross(wave, direction);
      const size = (sharpness ** 2 / Math.PI) * Math.exp(-dot(aside, aside) * sharpness ** 2);
      const along = (axis: Vec3): number => size * (dot(wave, direction) * dot(polarization, axis) - dot(wave, polarization) * dot(direction, axis));
      const polar = along([cos * cosPsi, cos * sinPsi, -sin]);
      const around = along([-sinPsi, cosPsi, 0]);
      powers[0] += 2 * Math.PI * weight * solidAngle * (polar * amplitude.abs()) ** 2;
      powers[1] += 2 * Math.PI * weight * solidAngle * (around * amplitude.abs()) ** 2;
      let [re, im] = [weight * solidAngle, 0];
      for (let at = 0; at < sums.length; at += 4) {
        sums[at] += polar * re;
        sums[at + 1] += polar * im;
        sums[at + 2] += around * re;
        sums[at + 3] += around * im;
        const turned = re * cosPsi + im * sinPsi;
        im = im * cosPsi - re * sinPsi;
        re = turned;
      }
    }
    const harmonics = noHarmonics(maxHarmonic);
    for (let m = -maxHarmonic; m <= maxHarmonic; m++) {
      const at = 4 * Math.abs(m);
      addComplexAt(harmonics.theta, m + maxHarmonic, amplitude.mul(sums[at], Math.sign(m) * sums[at + 1]));
      addComplexAt(harmonics.phi, m + maxHarmonic, amplitude.mul(sums[at + 2], Math.sign(m) * sums[at + 3]));
    }
    return { ...harmonics, powers };
  }
}
