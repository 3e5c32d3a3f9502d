import { besselJ } from '../../math/bessel.ts';
import { subtract, toLocal } from '../../math/vector.ts';
import type { PlaneWaves } from '../expansion.ts';
import { addInAxes, addProduct, type TermEvaluator } from './field-sum.ts';

/** Integrates each cone over its azimuth exactly: (1/2π)∮ exp(imψ + ix·cos(ψ − φ)) dψ = iᵐ·Jₘ(x)·exp(imφ). */
export function planeWavesEvaluator(term: PlaneWaves): TermEvaluator {
  const { re: kRe, im: kIm } = term.k;
  const top = term.cones.reduce((largest, cone) => Math.max(largest, cone.maxHarmonic), 0) + 1;
  const bessel = new Float64Array(top + 1);
  const turns = new Float64Array(4 * top + 2);
  const waves = new Float64Array(4 * top + 2);
  // Σₘ amplitudeₘ·waveₘ₊ₛ for s = −1, 0, 1: first of theta, then of phi.
  const moments = new Float64Array(12);
  // E and H as x + iy, x − iy and z.
  const circular = new Float64Array(12);
  const local = new Float64Array(12);

  return (point, sum) => {
    const [x, y, z] = toLocal(term.frame, subtract(point, term.origin));
    const rho = Math.hypot(x, y);
    const phi = Math.atan2(y, x);
    for (let m = -top; m <= top; m++) {
      const angle = m * phi + (Math.abs(m) * Math.PI) / 2;
      turns[2 * (m + top)] = Math.cos(angle);
      turns[2 * (m + top) + 1] = Math.sin(angle);
    }
    circular.fill(0);
    for (const { sin, cos, maxHarmonic, theta, phi: azimuthal } of term.cones) {
      besselJ(maxHarmonic + 1, kRe * sin * rho, bessel);
      const decay = Math.exp(-(kRe * cos.im + kIm * cos.re) * z);
      const phase = (kRe * cos.re - kIm * cos.im) * z;
      const axialRe = decay * Math.cos(phase);
      const axialIm = decay * Math.sin(phase);
      waves.fill(0);
      for (let m = -maxHarmonic - 1; m <= maxHarmonic + 1; m++) {
        const size = bessel[Math.abs(m)];
        addProduct(waves, m + top, size * axialRe, size * axialIm, turns[2 * (m + top)], turns[2 * (m + top) + 1]);
      }
      moments.fill(0);
      for (let at = 0; at <= 4 * maxHarmonic; at += 2) {
        for (let shift = 0; shift < 3; shift++) {
          const wave = at + 2 * (top - maxHarmonic + shift - 1);
          addProduct(moments, shift, theta[at], theta[at + 1], waves[wave], waves[wave + 1]);
          addProduct(moments, 3 + shift, azimuthal[at], azimuthal[at + 1], waves[wave], waves[wave + 1]);
        }
      }
      // H = k̂ × E turns the amplitudes (theta, phi) into (−phi, theta).
      for (let field = 0; field < 6; field += 3) {
        const polar = 2 * field;
        const around = 6 - polar;
        const sign = field === 0 ? 1 : -1;
        addProduct(circular, field, sign * cos.re, sign * cos.im, moments[polar + 4], moments[polar + 5]);
        addProduct(circular, field, 0, 1, moments[around + 4], moments[around + 5]);
        addProduct(circular, field + 1, sign * cos.re, sign * cos.im, moments[polar], moments[polar + 1]);
        addProduct(circular, field + 1, 0, -1, moments[around], moments[around + 1]);
        addProduct(circular, field + 2, -sign * sin, 0, moments[polar + 2], moments[polar + 3]);
      }
    }
    for (let at = 0; at < 12; at += 6) {
      local[at] = (circular[at] + circular[at + 2]) / 2;
      local[at + 1] = (circular[at + 1] + circular[at + 3]) / 2;
      local[at + 2] = (circular[at + 1] - circular[at + 3]) / 2;
      local[at + 3] = (circular[at + 2] - circular[at]) / 2;
      local[at + 4] = circular[at + 4];
      local[at + 5] = circular[at + 5];
    }
    addInAxes(sum, local, term.frame, term.index);
  };
}
