import code from '../../../shaders/ring-sums.wgsl?raw';
import { besselBandwidth } from '../../math/bessel.ts';
import { parity } from '../../math/complex.ts';
import { VACUUM_IMPEDANCE } from '../../math/constants.ts';
import { logSectoralNorm } from '../../math/legendre.ts';
import { type Compute, FIELD_BYTES, type Pass, Words } from '../compute.ts';
import type { CoefficientTable } from '../spherical/coefficients.ts';
import { RADIAL_STRIDE, type RadialFunctions } from '../spherical/radial-functions.ts';

const PASS: Pass = { name: 'ring-sums', code };
const UNDERFLOW_STEP = 40 * Math.LN2;

/** A circle about the polar axis, with the radial functions on it. */
export interface Ring {
  readonly sin: number;
  readonly cos: number;
  readonly lastOrder: number;
  readonly lastM: number;
  readonly radial: Float32Array;
}

export function prepareRing(radial: RadialFunctions, rho: number, height: number, largestM: number): Ring {
  const radius = Math.hypot(rho, height);
  const [sin, cos] = radius > 0 ? [rho / radius, height / radius] : [0, 1];
  radial.moveTo(radius);
  const lastOrder = radial.lastOrder();
  return {
    sin,
    cos,
    lastOrder,
    // Towards the poles, harmonics fade with m at least as fast as Jₘ(n·sin θ).
    lastM: Math.min(largestM, lastOrder, besselBandwidth(lastOrder * sin, 9) + 1),
    radial: new Float32Array(radial.values.subarray(0, RADIAL_STRIDE * (lastOrder + 1))),
  };
}

/** The inner-loop steps of one ring. */
export function ringSteps(ms: readonly number[], lastOrder: number, lastM: number): number {
  let steps = 0;
  for (let row = 0; row < ms.length && ms[row] <= lastM; row++) steps += lastOrder + 1 - ms[row];
  return steps;
}

export interface RingSumsJob {
  readonly coefficients: CoefficientTable;
  readonly rings: readonly Ring[];
  readonly tableLength: number;
  readonly gain: (m: number) => number;
}

/** Returns a table with each ring's Fourier coefficient m at `m mod tableLength`. */
export async function sumRings(compute: Compute, job: RingSumsJob): Promise<GPUBuffer> {
  const { coefficients, rings, tableLength } = job;
  const lastM = rings.reduce((largest, ring) => Math.max(largest, ring.lastM), 0);
  const rows = coefficients.rows.filter(({ m }) => m <= lastM);
  const ms = rows.map(({ m }) => m);

  const ringWords = new Words(6 * rings.length);
  const radials = new Float32Array(rings.reduce((sum, { radial }) => sum + radial.length, 0));
  const starts = new Float32Array(2 * rows.length * rings.length);
  const logNorms = ms.map(logSectoralNorm);
  let filled = 0;
  let steps = 0;
  rings.forEach((ring, at) => {
    const halfTangent = ring.sin / (1 + Math.abs(ring.cos));
    ringWords.f32.set([halfTangent * ring.sin, ring.sin, ring.cos, halfTangent], 6 * at);
    ringWords.u32[6 * at + 4] = filled / RADIAL_STRIDE;
    ringWords.u32[6 * at + 5] = ring.lastOrder | (ring.lastM << 16);
    radials.set(ring.radial, filled);
    filled += ring.radial.length;
    steps += ringSteps(ms, ring.lastOrder, ring.lastM);
    const logSin = Math.log(Math.max(ring.sin, 1e-300));
    for (let row = 0; row < ms.length && ms[row] <= ring.lastM; row++) {
      const logStart = logNorms[row] + Math.max(0, ms[row] - 1) * logSin;
      const underflow = Math.min(0, Math.ceil(logStart / UNDERFLOW_STEP));
      starts[2 * (row * rings.length + at)] = parity(ms[row]) * Math.exp(logStart - underflow * UNDERFLOW_STEP);
      starts[2 * (row * rings.length + at) + 1] = underflow;
    }
  });

  const rowWords = new Words(3 * rows.length);
  rows.forEach(({ m, firstStep }, at) => {
    rowWords.u32.set([m, firstStep], 3 * at);
    rowWords.f32[3 * at + 2] = job.gain(m);
  });
  const params = new Words(4);
  params.u32.set([rings.length, rows.length, tableLength]);
  params.f32[3] = 1 / VACUUM_IMPEDANCE;

  const table = compute.allocate(FIELD_BYTES * tableLength * rings.length);
  const bindings = [params.u32, ringWords.u32, rowWords.u32, coefficients.steps, radials, starts, table];
  await compute.run(PASS, rings.length * rows.length, bindings, steps);
  return table;
}
