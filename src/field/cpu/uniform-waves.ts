/** Fields that do not vary along z. */
import { Complex } from 'complex.js';
import { magnitude, parity } from '../../math/complex.ts';
import { CylinderFunctions } from '../../math/cylinder-functions.ts';
import { powerOfTwo } from '../../math/scaled.ts';
import { WORLD } from '../../math/vector.ts';
import type { CylindricalWaves, PlanarWaves, UniformMedium } from '../expansion.ts';
import { addInAxes, addProduct, type TermEvaluator } from './field-sum.ts';

/** `parts` interleaves A along x, A along y, and ψ. */
function addField({ polarization, index }: UniformMedium, parts: Float64Array, sum: Float64Array): void {
  const local = new Float64Array(12);
  const { re, im } = polarization === 'te' ? Complex.ONE : new Complex(index).inverse();
  const [across, along, sign] = polarization === 'te' ? [3, 2, 1] : [0, 5, -1];
  for (const axis of [0, 1])
    addProduct(local, across + axis, sign * re, sign * im, parts[2 * axis], parts[2 * axis + 1]);
  addProduct(local, along, re, im, parts[4], parts[5]);
  addInAxes(sum, local, WORLD, index);
}

/** Aₓ ± iAᵧ is the same sum as ψ, with each wave's order moved by ±1. */
export function cylindricalWavesEvaluator(term: CylindricalWaves): TermEvaluator {
  const { k, radial, firstOrder, coefficients } = term;
  const last = Math.max(-firstOrder, firstOrder + coefficients.length);
  return ([x, y], sum) => {
    const rho = Math.max(Math.hypot(x, y), 1e-20 / magnitude(k));
    const phi = Math.atan2(y, x);
    const { re, im, exponents } = new CylinderFunctions(radial, Complex.ZERO, new Complex(k).mul(rho), last);
    const shifted = new Float64Array(6);
    for (let m = firstOrder - 1; m <= firstOrder + coefficients.length; m++) {
      const n = Math.abs(m);
      const [cos, sin] = [Math.cos(m * phi), Math.sin(m * phi)];
      const [waveRe, waveIm] = [re[n] * cos - im[n] * sin, re[n] * sin + im[n] * cos];
      for (let shift = -1; shift <= 1; shift++) {
        const coefficient = coefficients[m - shift - firstOrder];
        if (!coefficient) continue;
        const size = powerOfTwo(coefficient.exponent + exponents[n]) * (m < 0 ? parity(n) : 1);
        addProduct(shifted, shift + 1, size * coefficient.re, size * coefficient.im, waveRe, waveIm);
      }
    }
    const [lowRe, lowIm, psiRe, psiIm, highRe, highIm] = shifted;
    addField(
      term,
      Float64Array.of(
        (highRe + lowRe) / 2,
        (highIm + lowIm) / 2,
        (highIm - lowIm) / 2,
        (lowRe - highRe) / 2,
        psiRe,
        psiIm,
      ),
      sum,
    );
  };
}

export function planarWavesEvaluator(term: PlanarWaves): TermEvaluator {
  const overK = new Complex(term.k).inverse();
  return ([x, y], sum) => {
    const height = y - term.level;
    const [moments, parts] = [new Float64Array(4), new Float64Array(6)];
    for (const { kx, ky, amplitude } of term.waves) {
      const size = Math.exp(-kx.im * x - ky.im * height);
      if (size === 0) continue;
      const phase = kx.re * x + ky.re * height;
      const [cos, sin] = [size * Math.cos(phase), size * Math.sin(phase)];
      const [re, im] = [amplitude.re * cos - amplitude.im * sin, amplitude.re * sin + amplitude.im * cos];
      addProduct(moments, 0, ky.re, ky.im, re, im);
      addProduct(moments, 1, -kx.re, -kx.im, re, im);
      parts[4] += re;
      parts[5] += im;
    }
    for (const axis of [0, 1]) addProduct(parts, axis, overK.re, overK.im, moments[2 * axis], moments[2 * axis + 1]);
    addField(term, parts, sum);
  };
}
