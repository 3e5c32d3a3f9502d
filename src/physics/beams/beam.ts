import { Complex } from 'complex.js';
import type { Cone, PlaneWaves } from '../../field/expansion.ts';
import { addComplexAt, toPair } from '../../math/complex.ts';
import { oscillatoryRule } from '../../math/quadrature.ts';
import { ORIGIN, subtract, toLocal, type Vec3 } from '../../math/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import { badValue, type Notify, showValue, significant } from '../../scene/messages.ts';
import type { GaussianBeamSource, PlaneWaveSource } from '../../scene/source.ts';
import { formatQuantity } from '../../scene/units.ts';
import { metresHint, type Setting } from '../setting.ts';
import { type Polarized, polarize } from './polarization.ts';

/** Where a spectrum must be right: within `margin` of the convex hull of `points`. */
export interface Reach {
  readonly points: readonly Vec3[];
  readonly margin: number;
}

/** A beam gives its angular spectrum with as many cones as a reach needs. */
export type Beam = (reach: Reach) => PlaneWaves;

/** exp(−x²) is below rounding from here on. */
export const GAUSSIAN_TAIL = 6.1;

export function planeWave(source: PlaneWaveSource, { host }: Setting, notify: Notify): Beam {
  const { frame, jones } = polarize(source, notify);
  const cones = [polarizedCone(0, jones, 1)];
  return () => ({ kind: 'plane-waves', index: host, frame, origin: ORIGIN, cones });
}

export function gaussianBeam(source: GaussianBeamSource, setting: Setting, notify: Notify): Beam {
  const { frame, jones } = polarize(source, notify);
  const k = losslessWavenumber(setting);
  const sharpness = (k * source.waist) / 2;
  if (!(sharpness > 1e-3 && sharpness < 1e9)) {
    const wavelengths = significant(sharpness / Math.PI);
    const cure = sharpness > 1 ? metresHint(sharpness / 1e3) : 'Widen the waist.';
    throw badValue(
      'source.waist',
      formatQuantity(source.waist, 'length'),
      `that is ${wavelengths} wavelengths. ${cure}`,
    );
  }
  const widest = Math.asin(Math.min(1, GAUSSIAN_TAIL / sharpness));
  return ({ points, margin }) => {
    const rates = points.map((point) => {
      const [x, y, z] = toLocal(frame, subtract(point, source.focus));
      return k * (Math.hypot(Math.hypot(x, y), z * Math.sin(widest)) + margin);
    });
    const rate = Math.max(...rates);
    checkDrift(rate * widest, source.focus);
    const cones = oscillatoryRule(0, widest, rate, 24).map(({ x: theta, weight }) => {
      const density = 2 * sharpness ** 2 * Math.exp(-((sharpness * Math.sin(theta)) ** 2));
      return polarizedCone(theta, jones, weight * density * Math.sin(theta));
    });
    return { kind: 'plane-waves', index: setting.host, frame, origin: source.focus, cones };
  };
}

export function losslessWavenumber({ k0, host }: Setting): number {
  if (host.im === 0) return k0 * host.re;
  const problem = 'only a plane wave is defined in an absorbing host. Remove the loss, or use "plane-wave".';
  throw badValue('medium', showValue({ index: toPair(host) }), problem);
}

function checkDrift(phase: number, focus: Vec3): void {
  if (phase <= LIMITS.beamPhase) return;
  throw badValue(
    'source.focus',
    showValue(focus),
    `the samples or the body lie so far from it that the beam's waves drift apart by ${significant(phase)} rad, ` +
      `above the limit of ${LIMITS.beamPhase}. Bring them nearer, or check the units of focus and grid. ` +
      metresHint(phase / 100),
  );
}

/** The waves weight·cos θ·(e1 − (k1/k3)·e3) at the polar angle θ. */
function polarizedCone(theta: number, [first, second]: Polarized['jones'], weight: number): Cone {
  const cos = Math.cos(theta);
  const cone = {
    sin: Math.sin(theta),
    cos: { re: cos, im: 0 },
    maxHarmonic: 1,
    theta: new Float64Array(6),
    phi: new Float64Array(6),
  };
  for (const m of [-1, 1]) {
    const circular = first.add(second.mul(new Complex(0, -m))).mul(weight / 2);
    addComplexAt(cone.theta, m + 1, circular);
    addComplexAt(cone.phi, m + 1, circular.mul(0, m * cos));
  }
  return cone;
}
