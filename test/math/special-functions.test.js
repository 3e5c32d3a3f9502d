import { expect, test } from 'vitest';
import { besselBandwidth, besselJ } from '../../src/math/bessel.ts';
import { allocateAngular, angularFunctions } from '../../src/math/legendre.ts';
import { oscillatoryRule } from '../../src/math/quadrature.ts';
import { Scaled } from '../../src/math/scaled.ts';
import { slopeAt, sphericalH, sphericalJ, valueAt } from '../../src/math/spherical-bessel.ts';
import { WignerD } from '../../src/math/wigner.ts';
import { readReference } from '../support/fields.js';

const { spherical, cylindrical, legendre } = readReference('special-functions');
const misfit = (actual, expected) => 2 ** (actual.sub(new Scaled(...expected)).log2() - new Scaled(...expected).log2());

test.each(spherical)('spherical Bessel functions of order $n at $x match mpmath', (row) => {
  const x = { re: row.x[0], im: row.x[1] };
  const [j, h] = [sphericalJ(row.maxOrder, x), sphericalH(row.maxOrder, x)];
  const errors = [
    misfit(valueAt(j, row.n), row.j),
    misfit(slopeAt(j, row.n), row.jSlope),
    misfit(valueAt(h, row.n), row.h),
    misfit(slopeAt(h, row.n), row.hSlope),
  ];
  expect(Math.max(...errors)).toBeLessThan(1e-11);
});

test.each(cylindrical)('J%i(%f) matches mpmath', (m, x, expected) => {
  expect(Math.abs(besselJ(m, x)[m] - expected)).toBeLessThanOrEqual(1e-12 * Math.abs(expected));
});

test.each([9, 17])('besselBandwidth holds to %i digits', (digits) => {
  for (const x of [1e-12, 1e-6, 1e-3, 0.03, 0.3, 1, 5, 40, 900]) {
    const order = besselBandwidth(x, digits);
    expect(Math.abs(besselJ(order + 1, x)[order + 1]), `x = ${x}`).toBeLessThan(3 * 10 ** -digits);
  }
});

test.each(legendre)('the harmonic n = %i, m = %i matches mpmath', (n, m, theta, p, tau) => {
  const out = allocateAngular(n);
  angularFunctions(m, n, Math.cos(theta), Math.sin(theta), out);
  expect(out.p[n] / p).toBeCloseTo(1, 9);
  expect(out.tau[n] / tau).toBeCloseTo(1, 9);
});

test("Wigner's matrix has its closed form at n = 1, and unit rows at n = 2000", () => {
  const wigner = new WignerD(2000, 0.7);
  expect(wigner.series(0, 1)[1]).toBeCloseTo(Math.sin(0.7) / Math.SQRT2, 14);
  expect(wigner.series(1, -1)[1]).toBeCloseTo((1 - Math.cos(0.7)) / 2, 14);
  let sum = 0;
  for (let m = -2000; m <= 2000; m++) sum += wigner.series(1200, m)[2000] ** 2;
  expect(sum).toBeCloseTo(1, 9);
});

test.each([0.1, 30, 700, 20000])('the oscillatory rule integrates cos(%f·x)', (rate) => {
  const sum = oscillatoryRule(0, 1, rate, 8).reduce((total, { x, weight }) => total + weight * Math.cos(rate * x), 0);
  expect(sum).toBeCloseTo(Math.sin(rate) / rate, 12);
});
