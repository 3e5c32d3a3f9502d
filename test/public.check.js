// Checks against other people's data, which the project does not hold. PUBLIC_DATA names their folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { measure } from '../src/index.ts';
import { toLocal } from '../src/math/vector.ts';
import { sphereScene } from './support/fields.js';

const read = (name) => readFileSync(join(process.env.PUBLIC_DATA, name), 'utf8');

const wiscombe = read('wiscombe-miev0.csv')
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(','));

test.each(wiscombe)("Wiscombe's case %s", (number, pec, n, k, x, ...printed) => {
  const scene = sphereScene([[Number(x), pec === '1' ? 'pec' : [Number(n), Number(k)]]]);
  const { extinctionCrossSection, scatteringCrossSection, asymmetry } = measure(scene, [
    'extinctionCrossSection',
    'scatteringCrossSection',
    'asymmetry',
  ]);
  const area = Math.PI * x * x;
  // The data's own notes say that these two hold to 1e-3 only.
  const tolerance = ['1', '15'].includes(number) ? 1e-3 : 1e-6;
  [extinctionCrossSection / area, scatteringCrossSection / area, asymmetry].forEach((value, at) => {
    if (printed[at] !== '') expect(Math.abs(value - printed[at])).toBeLessThan(tolerance);
  });
});

/** θ̂, φ̂ and r̂, for angles in degrees. */
function basis(thetaDegrees, phiDegrees) {
  const [theta, phi] = [thetaDegrees, phiDegrees].map((angle) => (angle * Math.PI) / 180);
  const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
  return [
    [cos * Math.cos(phi), cos * Math.sin(phi), -sin],
    [-Math.sin(phi), Math.cos(phi), 0],
    [sin * Math.cos(phi), sin * Math.sin(phi), cos],
  ];
}

test.each(JSON.parse(read('spheroids.json')).cases)(
  '$name',
  ({ a, c, wavelength, index, alpha, beta, incident, scattered, S }) => {
    const [from, to] = [incident, scattered].map(({ theta, phi }) =>
      basis(theta, phi).map((vector) => toLocal(basis(beta, alpha), vector)),
    );
    const structure = { type: 'spheroid', equatorialRadius: a, polarRadius: c, material: { index } };
    const directions = [[Math.acos(to[2][2]), Math.atan2(to[2][1], to[2][0])]];
    for (const column of [0, 1]) {
      const source = { type: 'plane-wave', direction: from[2], polarization: from[column] };
      const [{ amplitude }] = measure({ wavelength, structure, source }, ['farField'], { directions }).farField;
      for (const row of [0, 1]) {
        const misses = [0, 1].map(
          (part) => amplitude.reduce((sum, value, axis) => sum + value[part] * to[row][axis], 0) - S[row][column][part],
        );
        expect(Math.hypot(...misses) / Math.hypot(...S[1][1])).toBeLessThan(1e-3);
      }
    }
  },
);
