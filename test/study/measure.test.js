import { expect, test } from 'vitest';
import { findModes, measure } from '../../src/index.ts';
import { cpuField, relativeError, sphereScene, UNIT_K } from '../support/fields.js';
import { powerThrough, scaled, sphereRule } from '../support/maxwell.js';

const BEAM = {
  type: 'gaussian-beam',
  waist: 3,
  focus: [1, -1, 0.5],
  direction: [1, 2, 2],
  polarization: [2, -2, 1],
  amplitude: 3,
};
const SCENE = sphereScene(
  [
    [1, [0.3, 2]],
    [2, [1.7, 0.02]],
  ],
  BEAM,
  { medium: { index: 1.2 } },
);

test.each([1e-2, 1e-5])('a sphere of size parameter %d scatters and absorbs as Rayleigh found', (x) => {
  const { scatteringCrossSection, extinctionCrossSection } = measure(sphereScene([[x, 2]]), [
    'scatteringCrossSection',
    'extinctionCrossSection',
  ]);
  expect(scatteringCrossSection / ((8 / 3) * Math.PI * x ** 6 * 0.25)).toBeCloseTo(1, 3);
  expect(extinctionCrossSection).toBe(scatteringCrossSection);
  const { absorptionCrossSection } = measure(sphereScene([[x, [2, 1e-4]]]), ['absorptionCrossSection']);
  expect(absorptionCrossSection / ((4 * Math.PI * x ** 3 * 3 * 4e-4) / 36)).toBeCloseTo(1, 3);
});

test('the far field is the scattered field far away, and adds up to cross-section and asymmetry', () => {
  const rule = sphereRule(14);
  const directions = rule.map(({ normal: [x, y, z] }) => [Math.acos(z), Math.atan2(y, x)]);
  const { farField, scatteringCrossSection, asymmetry } = measure(
    SCENE,
    ['farField', 'scatteringCrossSection', 'asymmetry'],
    { directions },
  );
  const moment = (weigh) =>
    rule.reduce(
      (sum, { normal, weight }, at) => sum + weight * weigh(normal) * farField[at].differentialCrossSection,
      0,
    );
  expect(moment(() => 1) / scatteringCrossSection).toBeCloseTo(1, 10);
  expect(moment(([x, y, z]) => (x + 2 * y + 2 * z) / 3) / scatteringCrossSection).toBeCloseTo(asymmetry, 10);
  const distance = (2 * Math.PI * 1e6) / 1.2;
  const { E } = cpuField(SCENE, [scaled(rule[100].normal, distance)], 'scattered');
  expect(relativeError(scaled(E, distance), farField[100].amplitude)).toBeLessThan(1e-5);
});

test('the absorbed power is the flux into the sphere', () => {
  expect(
    -powerThrough((points) => cpuField(SCENE, points), 2.2, 20).net / measure(SCENE, ['absorbedPower']).absorbedPower,
  ).toBeCloseTo(1, 9);
});

test('on a line, ω·stored energy over absorbed power is Q', () => {
  const scene = sphereScene(
    [[1, [3, 1e-5]]],
    { type: 'plane-wave' },
    { frequency: { resonance: { polarization: 'TE', order: 30 } } },
  );
  const { storedEnergy, absorbedPower, resonanceFrequency } = measure(scene, [
    'storedEnergy',
    'absorbedPower',
    'resonanceFrequency',
  ]);
  const [{ q }] = findModes(scene, { polarization: 'TE', radialOrder: 1 });
  // Some of the magnetic energy lies outside the body.
  expect((2 * Math.PI * resonanceFrequency * storedEnergy) / absorbedPower / q).toBeCloseTo(0.97, 1);
});

test.each([
  [SCENE, 'extinction', /"extinction" is no measure/],
  [SCENE, 'purcellFactor', /purcellFactor needs one of: dipole/],
  [SCENE, 'excitation', /needs a named mode/],
  [{ frequency: UNIT_K, source: BEAM }, 'storedEnergy', /structure is missing/],
  [sphereScene([[1, 2]], undefined, { medium: { index: [1, 0.1] } }), 'extinctionCrossSection', /absorbing host/],
])('request %# is refused', (scene, name, message) => expect(() => measure(scene, [name])).toThrow(message));
