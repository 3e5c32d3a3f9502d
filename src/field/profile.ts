import type { MeridianPoint } from './expansion.ts';

/** A smooth surface of revolution about z: (r(θ)/size)^−power = Σ coefficients[j]·cos jθ. */
export interface Profile {
  readonly size: number;
  readonly power: number;
  readonly coefficients: readonly number[];
}

export interface SurfacePoint extends MeridianPoint {
  readonly r: number;
  /** (dr/dθ)/r */
  readonly slope: number;
  /** The outward unit normal. */
  readonly normal: MeridianPoint;
}

export function profileRadius({ size, power, coefficients }: Profile, cos: number): number {
  let above = 0;
  let value = 0;
  for (let j = coefficients.length - 1; j > 0; j--) {
    const next = 2 * cos * value - above + coefficients[j];
    above = value;
    value = next;
  }
  return size * (cos * value - above + coefficients[0]) ** (-1 / power);
}

export function surfacePoint(profile: Profile, theta: number): SurfacePoint {
  const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
  const r = profileRadius(profile, cos);
  const derivative = profile.coefficients.reduce((sum, value, j) => sum - j * value * Math.sin(j * theta), 0);
  const slope = (-derivative * (r / profile.size) ** profile.power) / profile.power;
  const length = Math.hypot(1, slope);
  return {
    rho: r * sin,
    z: r * cos,
    r,
    slope,
    normal: { rho: (sin - slope * cos) / length, z: (cos + slope * sin) / length },
  };
}

const outlines = new WeakMap<Profile, SurfacePoint[]>();
const OUTLINE_STEPS = 720;

/** The meridian from the upper pole to the lower, at even steps of θ. */
export function profileOutline(profile: Profile): readonly SurfacePoint[] {
  const outline =
    outlines.get(profile) ??
    Array.from({ length: OUTLINE_STEPS + 1 }, (_, step) => surfacePoint(profile, (Math.PI * step) / OUTLINE_STEPS));
  outlines.set(profile, outline);
  return outline;
}

/** The least and the greatest r, and the greatest ρ. */
export function profileExtent(profile: Profile): { inner: number; outer: number; equator: number } {
  const outline = profileOutline(profile);
  const radii = outline.map(({ r }) => r);
  return { inner: Math.min(...radii), outer: Math.max(...radii), equator: Math.max(...outline.map(({ rho }) => rho)) };
}

export const meridianDistance = (a: MeridianPoint, b: MeridianPoint): number =>
  Math.sqrt((a.rho - b.rho) ** 2 + (a.z - b.z) ** 2);
