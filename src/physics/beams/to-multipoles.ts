import { Complex } from 'complex.js';
import type { Cone, MultipoleRow, Multipoles, PlaneWaves } from '../../field/expansion.ts';
import { besselBandwidth, besselJ } from '../../math/bessel.ts';
import { addComplexAt, complexAt, phasor, powerOfI } from '../../math/complex.ts';
import { toLocal, type Vec3 } from '../../math/vector.ts';
import { fromBlock } from '../blocks.ts';
import { ConeVectors } from './cone-vectors.ts';

/** The coefficients of the regular spherical waves, about the origin, that add up to an angular spectrum. */
export function toMultipoles(spectrum: PlaneWaves, maxOrder: number, exponents?: Int32Array): Multipoles {
  const k = new Complex(spectrum.k);
  const focus = toLocal(spectrum.frame, spectrum.origin);
  const cones = spectrum.cones.map((cone) => referToOrigin(cone, k, focus, maxOrder));
  const maxM = cones.reduce((largest, cone) => Math.max(largest, cone.maxHarmonic), 0);
  const rows: MultipoleRow[] = [];
  for (let size = 0; size <= maxM; size++) {
    const vectors = new ConeVectors(size, maxOrder, exponents);
    const [plus, minus] = [0, 1].map(() => new Float64Array(vectors.polar.length));
    for (const cone of cones) {
      if (size > cone.maxHarmonic) continue;
      vectors.fill(cone, k.mul(cone.cos).im * focus[2]);
      const amplitudes = (m: number) => [cone.theta, cone.phi].map((values) => complexAt(values, m + cone.maxHarmonic));
      const [theta, phi] = amplitudes(size);
      vectors.addRegular(plus, theta, phi);
      if (size === 0) continue;
      const [thetaBack, phiBack] = amplitudes(-size);
      vectors.addRegular(minus, thetaBack, phiBack.neg());
    }
    rows.push(fromBlock(size, maxOrder, plus), ...(size > 0 ? [fromBlock(-size, maxOrder, minus)] : []));
  }
  return { frame: spectrum.frame, maxOrder, rows, exponents };
}

/**
 * Multiplies by the phase of exp(−ik·focus); its sideways part mixes the harmonics by the Jacobi–Anger series.
 * The size of that factor may underflow, and is left to `ConeVectors`.
 */
function referToOrigin(cone: Cone, k: Complex, [x, y, z]: Vec3, maxOrder: number): Cone {
  const argument = k.re * cone.sin * Math.hypot(x, y);
  const spread = argument < 1e-15 ? 0 : Math.min(besselBandwidth(argument, 17), maxOrder + cone.maxHarmonic);
  const maxHarmonic = Math.min(maxOrder, cone.maxHarmonic + spread);
  const bessel = besselJ(spread, argument);
  const axial = phasor(-k.mul(cone.cos).re * z);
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
