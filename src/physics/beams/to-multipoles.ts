import { Complex } from 'complex.js';
import type { Cone, Multipoles, PlaneWaves } from '../../field/expansion.ts';
import { emptyRows } from '../../field/multipoles.ts';
import { besselBandwidth, besselJ } from '../../math/bessel.ts';
import { addComplexAt, complexAt, parity, phasor, powerOfI } from '../../math/complex.ts';
import { allocateAngular, angularFunctions } from '../../math/legendre.ts';
import { toLocal, type Vec3 } from '../../math/vector.ts';

/** The coefficients of the regular spherical waves, about the origin, that add up to an angular spectrum. */
export function toMultipoles(spectrum: PlaneWaves, k0: number, maxOrder: number): Multipoles {
  const k = new Complex(spectrum.index).mul(k0);
  const focus = toLocal(spectrum.frame, spectrum.origin);
  const cones = spectrum.cones.map((cone) => referToOrigin(cone, k, focus, maxOrder));
  const maxM = cones.reduce((largest, cone) => Math.max(largest, cone.maxHarmonic), 0);
  const rows = emptyRows(maxM, maxOrder);
  const angular = allocateAngular(maxOrder);
  const { pi, tau } = angular;
  for (let size = 0; size <= maxM; size++) {
    for (const cone of cones) {
      if (size > cone.maxHarmonic) continue;
      angularFunctions(size, maxOrder, cone.cos.re, cone.sin, angular);
      for (const m of size === 0 ? [0] : [size, -size]) {
        const sign = m < 0 ? parity(m) : 1;
        const piSign = sign * Math.sign(m);
        const { re: thetaRe, im: thetaIm } = complexAt(cone.theta, m + cone.maxHarmonic);
        const { re: phiRe, im: phiIm } = complexAt(cone.phi, m + cone.maxHarmonic);
        const { te, tm } = rows[m + maxM];
        for (let n = Math.max(size, 1); n <= maxOrder; n++) {
          const signedPi = piSign * pi[n];
          const signedTau = sign * tau[n];
          te[2 * n] += signedPi * thetaIm - signedTau * phiRe;
          te[2 * n + 1] -= signedPi * thetaRe + signedTau * phiIm;
          tm[2 * n] += signedTau * thetaRe + signedPi * phiIm;
          tm[2 * n + 1] += signedTau * thetaIm - signedPi * phiRe;
        }
      }
    }
  }
  for (const { te, tm } of rows) {
    multiplyByPowersOfI(te, 0);
    multiplyByPowersOfI(tm, -1);
  }
  return { frame: spectrum.frame, maxOrder, rows };
}

/** Multiplies entry n by 4π·i^(n + shift). */
function multiplyByPowersOfI(values: Float64Array, shift: number): void {
  for (let n = 0; 2 * n < values.length; n++) {
    const turn = powerOfI(n + shift);
    const re = values[2 * n];
    values[2 * n] = 4 * Math.PI * (re * turn.re - values[2 * n + 1] * turn.im);
    values[2 * n + 1] = 4 * Math.PI * (re * turn.im + values[2 * n + 1] * turn.re);
  }
}

/** Multiplies by exp(−ik·focus); its sideways part mixes the harmonics by the Jacobi–Anger series. */
function referToOrigin(cone: Cone, k: Complex, [x, y, z]: Vec3, maxOrder: number): Cone {
  const argument = k.re * cone.sin * Math.hypot(x, y);
  const spread = argument < 1e-15 ? 0 : Math.min(besselBandwidth(argument, 17), maxOrder + cone.maxHarmonic);
  const maxHarmonic = Math.min(maxOrder, cone.maxHarmonic + spread);
  const bessel = besselJ(spread, argument);
  const axial = k.mul(cone.cos).mul(0, -z).exp();
  const azimuth = Math.atan2(y, x);
  const theta = new Float64Array(4 * maxHarmonic + 2);
  const phi = new Float64Array(4 * maxHarmonic + 2);
  for (let shift = -spread; shift <= spread; shift++) {
    const factor = axial
      .mul(powerOfI(-Math.abs(shift)))
      .mul(phasor(-shift * azimuth))
      .mul(bessel[Math.abs(shift)]);
    const last = Math.min(cone.maxHarmonic, maxHarmonic - shift);
    for (let m = Math.max(-cone.maxHarmonic, -maxHarmonic - shift); m <= last; m++) {
      addComplexAt(theta, m + shift + maxHarmonic, factor.mul(complexAt(cone.theta, m + cone.maxHarmonic)));
      addComplexAt(phi, m + shift + maxHarmonic, factor.mul(complexAt(cone.phi, m + cone.maxHarmonic)));
    }
  }
  return { ...cone, maxHarmonic, theta, phi };
}
