export type Vec3 = readonly [number, number, number];

/** Three right-handed unit axes, each in world coordinates. */
export type Frame = readonly [Vec3, Vec3, Vec3];

export const ORIGIN: Vec3 = [0, 0, 0];
export const WORLD: Frame = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.hypot(a[0], a[1], a[2]);
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function normalize(a: Vec3): Vec3 {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function toLocal(frame: Frame, world: Vec3): Vec3 {
  return [dot(frame[0], world), dot(frame[1], world), dot(frame[2], world)];
}

export function toWorld(frame: Frame, local: Vec3): Vec3 {
  return addScaled(addScaled(scale(frame[0], local[0]), frame[1], local[1]), frame[2], local[2]);
}

/** A frame whose third axis is `axis`, and whose first is as near to x (else y) as it can be. */
export function frameAround(axis: Vec3): Frame {
  const third = normalize(axis);
  const seed = Math.abs(third[0]) < 0.9 ? WORLD[0] : WORLD[1];
  const first = normalize(addScaled(seed, third, -dot(seed, third)));
  return [first, cross(third, first), third];
}
