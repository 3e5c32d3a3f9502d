import { Complex } from 'complex.js';
import { magnitude, parity } from '../../math/complex.ts';
import { allocateAngular, angularFunctions } from '../../math/legendre.ts';
import { powerOfTwo } from '../../math/scaled.ts';
import { sphericalH, sphericalJ, VANISHING_ARGUMENT } from '../../math/spherical-bessel.ts';
import { type Frame, ORIGIN, subtract, toLocal, toWorld } from '../../math/vector.ts';
import { POLARIZATIONS, type SphericalWaves } from '../expansion.ts';
import { isAtCenter } from '../multipoles.ts';
import { addInAxes, addProduct, type TermEvaluator } from './field-sum.ts';

/** The double sum over n and m, in the multipoles' own frame. */
export function sphericalWavesEvaluator(term: SphericalWaves): TermEvaluator {
  const { frame, maxOrder, center = ORIGIN } = term.multipoles;
  const rows = [...term.multipoles.rows].sort((a, b) => Math.abs(a.m) - Math.abs(b.m));
  const k = new Complex(term.k);
  const admittance = new Complex(0, -1).mul(term.index);
  const angular = allocateAngular(maxOrder);
  const local = new Float64Array(12);

  return (point, sum) => {
    const [x, y, z] = toLocal(frame, subtract(point, center));
    const r = Math.hypot(x, y, z);
    if (term.outgoing && isAtCenter(r, term)) return;
    const cos = r > 0 ? z / r : 1;
    const sin = r > 0 ? Math.hypot(x, y) / r : 0;
    const phi = Math.atan2(y, x);
    const radial = radialFunctions(term, k.mul(Math.max(r, VANISHING_ARGUMENT / magnitude(k))));
    local.fill(0);
    let filledFor = -1;
    for (const row of rows) {
      const size = Math.abs(row.m);
      if (size !== filledFor) angularFunctions(size, maxOrder, cos, sin, angular);
      filledFor = size;
      const sign = row.m < 0 ? parity(size) : 1;
      const turnRe = sign * Math.cos(row.m * phi);
      const turnIm = sign * Math.sin(row.m * phi);
      const piSign = Math.sign(row.m);
      for (const polarization of POLARIZATIONS) {
        // A TE wave has E along M and H along N; a TM wave the reverse.
        const alongM = polarization === 'te' ? 0 : 3;
        const alongN = 3 - alongM;
        const coefficients = row[polarization];
        const { value, slope, overX } = radial[polarization];
        for (let n = Math.max(size, 1); n <= maxOrder; n++) {
          const re = coefficients[2 * n] * turnRe - coefficients[2 * n + 1] * turnIm;
          const im = coefficients[2 * n] * turnIm + coefficients[2 * n + 1] * turnRe;
          const p = angular.p[n];
          const pi = piSign * angular.pi[n];
          const tau = angular.tau[n];
          addProduct(local, alongM + 1, -im * pi, re * pi, value[2 * n], value[2 * n + 1]);
          addProduct(local, alongM + 2, -re * tau, -im * tau, value[2 * n], value[2 * n + 1]);
          addProduct(local, alongN, re * p, im * p, overX[2 * n], overX[2 * n + 1]);
          addProduct(local, alongN + 1, re * tau, im * tau, slope[2 * n], slope[2 * n + 1]);
          addProduct(local, alongN + 2, -im * pi, re * pi, slope[2 * n], slope[2 * n + 1]);
        }
      }
    }
    const axes: Frame = [
      toWorld(frame, [sin * Math.cos(phi), sin * Math.sin(phi), cos]),
      toWorld(frame, [cos * Math.cos(phi), cos * Math.sin(phi), -sin]),
      toWorld(frame, [-Math.sin(phi), Math.cos(phi), 0]),
    ];
    addInAxes(sum, local, axes, admittance);
  };
}

/** By polarization and n: f, (x·f)′/x and √(n(n+1))·f/x. */
function radialFunctions(term: SphericalWaves, x: Complex) {
  const { maxOrder, exponents } = term.multipoles;
  const inverse = x.inverse();
  const parts = [
    term.regular && { weights: term.regular, series: sphericalJ(maxOrder, x) },
    term.outgoing && { weights: term.outgoing, series: sphericalH(maxOrder, x) },
  ].filter((part) => part !== undefined);
  const [te, tm] = POLARIZATIONS.map((polarization) => {
    const [value, slope, overX] = [0, 1, 2].map(() => new Float64Array(2 * maxOrder + 2));
    for (let n = 1; n <= maxOrder; n++) {
      for (const { weights, series } of parts) {
        const weight = weights[polarization][n];
        const size = powerOfTwo(weight.exponent + series.exponent[n] + (exponents?.[n] ?? 0));
        addProduct(value, n, size * weight.re, size * weight.im, series.value[2 * n], series.value[2 * n + 1]);
        addProduct(slope, n, size * weight.re, size * weight.im, series.slope[2 * n], series.slope[2 * n + 1]);
      }
      const s = Math.sqrt(n * (n + 1));
      addProduct(overX, n, s * inverse.re, s * inverse.im, value[2 * n], value[2 * n + 1]);
    }
    return { value, slope, overX };
  });
  return { te, tm };
}
