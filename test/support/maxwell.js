import { fluxAlong } from '../../src/field/quantity.ts';
import { gaussLegendre } from '../../src/math/quadrature.ts';
import { peak } from './fields.js';

export const scaled = (vector, factor) => vector.map((value) => value * factor);

/** The largest jump of tangential E or H between two sets of samples, relative to that field's peak. */
export function tangentialJump(inside, outside, normals, names = ['E', 'H']) {
  const jumps = names.map((name) => {
    const jump = Float64Array.from(inside[name], (value, at) => value - outside[name][at]);
    normals.forEach((normal, sample) => {
      for (const part of [0, 1]) {
        const along = normal.reduce((sum, value, axis) => sum + value * jump[6 * sample + 2 * axis + part], 0);
        for (const axis of [0, 1, 2]) jump[6 * sample + 2 * axis + part] -= along * normal[axis];
      }
    });
    return peak(jump) / (Math.max(peak(outside[name]), peak(inside[name])) || 1);
  });
  return Math.max(...jumps);
}

/** Directions and weights that integrate harmonics up to degree 2·count − 1. */
export function sphereRule(count) {
  return gaussLegendre(-1, 1, count).flatMap(({ x: z, weight }) =>
    Array.from({ length: 2 * count }, (_, step) => {
      const [rho, phi] = [Math.sqrt(1 - z * z), (Math.PI * step) / count];
      return { normal: [rho * Math.cos(phi), rho * Math.sin(phi), z], weight: (weight * Math.PI) / count };
    }),
  );
}

/** The power that leaves a sphere, and the integral of the flux's size, as a yardstick. `fieldAt` takes points. */
export function powerThrough(fieldAt, radius, count, center = [0, 0, 0]) {
  const rule = sphereRule(count);
  const field = fieldAt(rule.map(({ normal }) => normal.map((value, axis) => center[axis] + radius * value)));
  const flows = rule.map(({ normal, weight }, sample) =>
    normal.reduce((sum, value, axis) => sum + value * fluxAlong(field, sample, axis) * weight * radius ** 2, 0),
  );
  return { net: flows.reduce((sum, flow) => sum + flow), gross: flows.reduce((sum, flow) => sum + Math.abs(flow), 0) };
}
