/** An angular spectrum on a plane, as two matrix products: first along v for each line of sites, then along u. */
import type { PlaneWaves } from '../../field/expansion.ts';
import { axisOffset } from '../../field/grid.ts';
import { cross, dot, subtract, toLocal, type Vec3 } from '../../math/vector.ts';
import { NODES } from '../chebyshev.ts';
import { BATCH_BYTES, type Compute, FIELD_BYTES, STEPS_PER_SUBMISSION } from '../compute.ts';
import { addMatrixProduct } from '../passes/matrix-product.ts';
import { type Patch, type Strip, siteIndex } from '../patches.ts';
import { type AxisBasis, axisBasis, factorTable } from './axis-basis.ts';
import { visitCone, type WaveCone } from './discrete-waves.ts';

const LARGEST_MATRIX = 8e6;

/** The distinct sets of eight places that patches have along one axis. */
class LineGroups {
  readonly places: number[] = [];
  private readonly known = new Map<number, number>();

  constructor(private readonly placeOf: (index: number) => number) {}

  groupOf(first: number, length: number, interpolated: boolean): number {
    const key = 2 * (first * 256 + length) + Number(interpolated);
    let group = this.known.get(key);
    if (group === undefined) {
      group = this.known.size;
      this.known.set(key, group);
      for (let node = 0; node < NODES; node++)
        this.places.push(this.placeOf(siteIndex(first, length, interpolated, node)));
    }
    return group;
  }
}

export interface SeparablePlan {
  /** In steps of a shader's inner loop. */
  readonly cost: number;
  addTo(compute: Compute, values: GPUBuffer): Promise<void>;
}

export interface SpectrumOnStrip {
  readonly term: PlaneWaves;
  readonly cones: readonly WaveCone[];
  /** The largest distance of a site from the spectrum's axis. */
  readonly reach: number;
  readonly strip: Strip;
  readonly patches: readonly Patch[];
  readonly chosen: Uint32Array;
}

export function planSeparable(task: SpectrumOnStrip): SeparablePlan | undefined {
  const { term, cones, patches, chosen } = task;
  const { plane } = task.strip;
  const shift = subtract(plane.center, term.origin);
  const [across, down] = [plane.u, plane.v].map(
    (axis, at) => new LineGroups((index) => dot(shift, axis) + axisOffset(plane, at, index)),
  );

  // A job is one row of one patch.
  const masks = new Uint8Array(patches.length * NODES);
  for (const site of chosen) masks[site >> 3] |= 1 << (site & 7);
  const rows: number[] = [];
  masks.forEach((mask, job) => {
    if (mask === 0) return;
    const { column, row, width, height, interpolated } = patches[job >> 3];
    const line = NODES * down.groupOf(row, height, interpolated) + (job & 7);
    rows.push(line, across.groupOf(column, width, interpolated), NODES * job, mask);
  });

  const [uPlaces, vPlaces] = [across, down].map(({ places }) => Float64Array.from(places));
  const [uAxis, vAxis] = [plane.u, plane.v].map((axis) => toLocal(term.frame, axis));
  const basisFor = (axis: Vec3, places: Float64Array) =>
    axisBasis(cones, axis, Math.min(...places), Math.max(...places));
  const uBasis = basisFor(uAxis, uPlaces);
  const vBasis = basisFor(vAxis, vPlaces);
  if (!uBasis || !vBasis) return undefined;
  if (uBasis.size * vBasis.size > LARGEST_MATRIX || 8 * vPlaces.length * vBasis.size > 3 * BATCH_BYTES)
    return undefined;
  const stepsPerMember = (vBasis.size * vPlaces.length) / NODES + rows.length / 4;

  return {
    cost: uBasis.size * stepsPerMember,
    async addTo(compute, values) {
      const normal = cross(plane.u, plane.v);
      const anchor = toLocal(term.frame, normal).map(
        (value, axis) => value * dot(shift, normal) + uAxis[axis] * uBasis.center + vAxis[axis] * vBasis.center,
      );
      const matrix = await spread(compute, task, [uAxis, vAxis], [uBasis, vBasis], anchor);
      const vFactors = compute.upload(factorTable(vBasis, vPlaces, 0, vBasis.size));
      const widest = Math.max(uPlaces.length / 6, vPlaces.length, vBasis.size);
      const chunk = Math.ceil(Math.min(BATCH_BYTES / (FIELD_BYTES * widest), STEPS_PER_SUBMISSION / stepsPerMember));
      for (let first = 0; first < uBasis.size; first += chunk) {
        const count = Math.min(chunk, uBasis.size - first);
        const lines = compute.allocate(FIELD_BYTES * vPlaces.length * count);
        await addMatrixProduct(compute, {
          jobs: lineJobs(count, vPlaces.length / NODES, vBasis.size),
          termCount: vBasis.size,
          source: new Float32Array(matrix.subarray(12 * vBasis.size * first, 12 * vBasis.size * (first + count))),
          factors: vFactors,
          result: lines,
          resultStride: count,
        });
        const jobs = Uint32Array.from(rows);
        for (let at = 0; at < jobs.length; at += 4) {
          jobs[at] *= count;
          jobs[at + 1] *= count;
        }
        const factors = factorTable(uBasis, uPlaces, first, count);
        await addMatrixProduct(compute, {
          jobs,
          termCount: count,
          source: lines,
          factors,
          result: values,
          resultStride: 1,
        });
        compute.release(lines);
      }
      compute.release(vFactors);
    },
  };
}

function lineJobs(members: number, groups: number, termCount: number): Uint32Array<ArrayBuffer> {
  const jobs = new Uint32Array(4 * members * groups);
  for (let group = 0, at = 0; group < groups; group++) {
    for (let member = 0; member < members; member++, at += 4) {
      jobs[at] = member * termCount;
      jobs[at + 1] = group * termCount;
      jobs[at + 2] = NODES * group * members + member;
      jobs[at + 3] = 0xff;
    }
  }
  return jobs;
}

/** The amplitude of each product of a u function and a v function. Phases count from `anchor`. */
async function spread(
  compute: Compute,
  { term, cones, reach }: SpectrumOnStrip,
  [uAxis, vAxis]: readonly Vec3[],
  [uBasis, vBasis]: readonly AxisBasis[],
  anchor: readonly number[],
): Promise<Float64Array> {
  const matrix = new Float64Array(12 * uBasis.size * vBasis.size);
  const shifted = new Float64Array(12);
  for (const [at, { axial }] of cones.entries()) {
    await compute.breathe();
    const size = Math.exp(-axial.im * anchor[2]);
    visitCone(term, cones, at, reach, (cone, kx, ky, amplitude) => {
      const phase = kx * anchor[0] + ky * anchor[1] + axial.re * anchor[2];
      const re = size * Math.cos(phase);
      const im = size * Math.sin(phase);
      for (let part = 0; part < 12; part += 2) {
        shifted[part] = amplitude[part] * re - amplitude[part + 1] * im;
        shifted[part + 1] = amplitude[part] * im + amplitude[part + 1] * re;
      }
      const firstU = uBasis.combine(cone, kx * uAxis[0] + ky * uAxis[1] + axial.re * uAxis[2]);
      const firstV = vBasis.combine(cone, kx * vAxis[0] + ky * vAxis[1] + axial.re * vAxis[2]);
      const uShares = uBasis.shares;
      const vShares = vBasis.shares;
      for (let p = 0; p < uShares.length; p++) {
        let target = 12 * ((firstU + p) * vBasis.size + firstV);
        for (let q = 0; q < vShares.length; q++, target += 12) {
          const share = uShares[p] * vShares[q];
          for (let part = 0; part < 12; part++) matrix[target + part] += share * shifted[part];
        }
      }
    });
  }
  return matrix;
}
