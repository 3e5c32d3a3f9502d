import fc from 'fast-check';
import { frameAround, toWorld } from '../../src/math/vector.ts';
import { sphereScene } from './fields.js';

/** Uniform, unlike `fc.double`, which crowds around zero. */
export const between = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => min + ((max - min) * step) / 1e6);
export const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);

export const unitVector = fc.tuple(between(-1, 1), between(0, 2 * Math.PI)).map(([z, phi]) => {
  const rho = Math.sqrt(1 - z * z);
  return [rho * Math.cos(phi), rho * Math.sin(phi), z];
});

export const losslessIndex = between(0.6, 3.5).map((n) => [n, 0]);
export const anyIndex = fc.oneof(
  losslessIndex,
  fc.tuple(between(1, 3), logBetween(1e-4, 1)),
  fc.tuple(between(0.1, 1), between(2, 8)),
);

export function layersOf(radius, index) {
  return fc
    .tuple(fc.array(fc.tuple(between(0.05, 1), index), { minLength: 1, maxLength: 4 }), fc.nat(3))
    .map(([shells, core]) => {
      const total = shells.reduce((sum, [thickness]) => sum + thickness, 0);
      let reached = 0;
      return shells.map(([thickness, material], at) => {
        reached += thickness;
        return [(radius * reached) / total, at === 0 && core === 0 && shells.length > 1 ? 'pec' : material];
      });
    });
}

export function sourceNear(radius) {
  const wave = fc.tuple(unitVector, between(0, 3), between(0, 6)).map(([direction, mix, delay]) => {
    const frame = frameAround(direction);
    const re = toWorld(frame, [Math.cos(mix), Math.sin(mix) * Math.cos(delay), 0]);
    const im = toWorld(frame, [0, Math.sin(mix) * Math.sin(delay), 0]);
    return { direction, polarization: re.map((value, axis) => [value, im[axis]]) };
  });
  const beam = fc
    .tuple(logBetween(1.5, 6 + 2 * radius), unitVector, between(0, radius))
    .map(([waist, towards, distance]) => ({
      type: 'gaussian-beam',
      waist,
      focus: towards.map((value) => value * distance),
    }));
  return fc
    .tuple(wave, fc.oneof(fc.constant({ type: 'plane-wave' }), beam))
    .map((parts) => Object.assign({}, ...parts));
}

export function sphereScenes({ smallest = 1e-3, largest = 30, index = anyIndex } = {}) {
  return fc
    .oneof(logBetween(smallest, largest), between(largest / 10, largest))
    .chain((radius) => fc.tuple(layersOf(radius, index), sourceNear(radius), fc.constantFrom(1, 1.33)))
    .map(([layers, source, host]) => sphereScene(layers, source, { medium: { index: host } }));
}

/** Seeded, and without shrinking: a run is the same everywhere. STRESS=20 makes twenty times as many, with another seed. */
export const runs = (count) => ({
  seed: Number(process.env.STRESS ?? 1),
  numRuns: count * Number(process.env.STRESS ?? 1),
  endOnFailure: true,
});
