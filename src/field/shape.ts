import { norm, type Vec3 } from '../math/vector.ts';

export type Shape = { readonly kind: 'ball'; readonly radius: number } | { readonly kind: 'everywhere' };

export const EVERYWHERE: Shape = { kind: 'everywhere' };

/** A point on a surface belongs to its inner side, however its coordinates were rounded. */
const ON_SURFACE = 1 + 8 * Number.EPSILON;

export function contains(shape: Shape, x: number, y: number, z: number): boolean {
  switch (shape.kind) {
    case 'ball':
      return x * x + y * y + z * z <= shape.radius * shape.radius * ON_SURFACE;
    case 'everywhere':
      return true;
  }
}

/** A lower bound on the distance from a point to the shape's surface. */
export function clearance(shape: Shape, point: Vec3): number {
  switch (shape.kind) {
    case 'ball':
      return Math.abs(norm(point) - shape.radius);
    case 'everywhere':
      return Number.POSITIVE_INFINITY;
  }
}

/** The radii between which the shape's surface lies, for a shape that surrounds the origin. */
export function radialBounds(shape: Shape): readonly [number, number] | undefined {
  return shape.kind === 'ball' ? [shape.radius, shape.radius] : undefined;
}

/** The index of the first region that holds the point. */
export function regionAt(regions: readonly { readonly shape: Shape }[], x: number, y: number, z: number): number {
  let index = 0;
  while (index < regions.length - 1 && !contains(regions[index].shape, x, y, z)) index++;
  return index;
}
