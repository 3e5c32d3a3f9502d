/**
 * A plane cuts spheres in circles. With its normal as the polar axis the field is Σ Fₘ(ρ)·exp(imφ): one sum over n
 * for each ring and m, an FFT along each ring, and an interpolation for each site. Where sites are too sparse to
 * repay that, each gets a ring of its own, in the multipoles' frame, where a plane wave has only m = ±1.
 */
import type { SphericalWaves } from '../../field/expansion.ts';
import { cross, dot, type Frame, frameAround, norm, ORIGIN, subtract, toLocal, type Vec3 } from '../../math/vector.ts';
import { NODE_PLACES, NODES } from '../chebyshev.ts';
import { BATCH_BYTES, type Compute, FIELD_BYTES, STEPS_PER_SUBMISSION } from '../compute.ts';
import { transformRings } from '../passes/ring-fft.ts';
import { GATHER_STEPS, gatherRings, RING_KERNEL, RingSites, ringTableLength } from '../passes/ring-gather.ts';
import { prepareRing, type Ring, ringSteps, sumRings } from '../passes/ring-sums.ts';
import { concatenate, groupIndices, type Sites } from '../sites.ts';
import type { TermSampler } from '../term-sampler.ts';
import type { Coefficients, CoefficientTable } from './coefficients.ts';
import { panelEdges, panelOf } from './panels.ts';
import { RadialFunctions } from './radial-functions.ts';
import { RateProfile } from './rate-profile.ts';

/** What the host spends on one order of one ring, and on one product of a rotation, in steps of the shader. */
const RADIAL_STEPS = 2;
const ROTATION_STEPS = 0.1;

interface Panel {
  readonly inner: number;
  readonly width: number;
  readonly rings: readonly Ring[];
  readonly sites: Uint32Array;
}

export class SphericalSampler implements TermSampler {
  private readonly radial: RadialFunctions;
  private readonly center: Vec3;
  private profile?: RateProfile;

  /** `radii` bounds the distance of all sites from the multipoles' centre. */
  constructor(
    private readonly compute: Compute,
    terms: readonly SphericalWaves[],
    private readonly coefficients: Coefficients,
    private readonly radii: readonly [number, number],
  ) {
    this.radial = new RadialFunctions(terms, coefficients.norms);
    this.center = coefficients.multipoles.center ?? ORIGIN;
  }

  rateWithin(center: Vec3, radius: number): number {
    const distance = norm(subtract(center, this.center));
    if (distance <= radius && !this.radial.isRegular) return Number.POSITIVE_INFINITY;
    return this.rates().between(distance - radius, distance + radius);
  }

  async addTo(values: GPUBuffer, sites: Sites, chosen: Uint32Array): Promise<void> {
    const { center } = this;
    const points = center === ORIGIN ? sites.points : sites.points.map((value, at) => value - center[at % 3]);
    const plane = sites.layout?.strip.plane;
    const left = plane
      ? await this.addByPanels(values, points, chosen, { ...plane, center: subtract(plane.center, center) })
      : chosen;
    if (left.length > 0) await this.addOneByOne(values, points, left);
  }

  private rates(): RateProfile {
    this.profile ??= new RateProfile(this.radial, ...this.radii);
    return this.profile;
  }

  /** Returns the sites that are cheaper one by one. */
  private async addByPanels(
    values: GPUBuffer,
    points: Float64Array,
    chosen: Uint32Array,
    plane: { center: Vec3; u: Vec3; v: Vec3 },
  ): Promise<Uint32Array> {
    const { coefficients } = this;
    const { maxOrder, rows } = coefficients.multipoles;
    const normal = cross(plane.u, plane.v);
    const ownSteps = ringSteps(coefficients.ownMs, maxOrder, maxOrder);
    const siteSteps = ownSteps + RADIAL_STEPS * maxOrder + 2 * (coefficients.ownMs.at(-1) ?? 0) + GATHER_STEPS;
    const rotationSteps = coefficients.needsRotation(normal) ? ROTATION_STEPS * rows.length * maxOrder ** 2 : 0;
    if (!coefficients.canAlign(normal) || chosen.length * siteSteps < rotationSteps) return chosen;

    const radii = cylindricalRadii(points, chosen, frameAround(normal));
    let inner = Number.POSITIVE_INFINITY;
    let outer = 0;
    // No panel may reach a point source, whose own sample goes one by one.
    const closest = this.radial.isRegular
      ? 0
      : Math.sqrt(Math.max(0, (0.999 * this.rates().first) ** 2 - dot(plane.center, normal) ** 2));
    for (const radius of radii) {
      if (radius < inner && radius >= closest) inner = radius;
      if (radius > outer) outer = radius;
    }
    const edges =
      inner <= outer && panelEdges(this.rates(), dot(plane.center, normal), inner, outer, chosen.length / 2);
    if (!edges) return chosen;
    const holders = new Int32Array(chosen.length);
    for (let at = 0; at < chosen.length; at++) holders[at] = radii[at] < inner ? -1 : panelOf(edges, radii[at]);

    const sumSteps = coefficients.isAlong(normal) ? ownSteps : maxOrder ** 2 / 2;
    const panelSteps = NODES * (sumSteps + (RADIAL_STEPS + 30) * maxOrder);
    const sparse: Uint32Array[] = closest > 0 ? [chosen.filter((_, at) => holders[at] < 0)] : [];
    let batch: Panel[] = [];
    let batchLength = 0;
    for (const [panel, members] of groupIndices(holders, edges.length - 1).entries()) {
      if (members.length === 0) continue;
      for (let at = 0; at < members.length; at++) members[at] = chosen[members[at]];
      if (members.length * (siteSteps - GATHER_STEPS) < panelSteps) {
        sparse.push(members);
        continue;
      }
      await this.compute.breathe();
      const table = coefficients.along(normal);
      const width = edges[panel + 1] - edges[panel];
      const height = dot(plane.center, table.frame[2]);
      const largestM = table.rows[table.rows.length - 1].m;
      const rings = NODE_PLACES.map((place) =>
        prepareRing(this.radial, edges[panel] + place * width, height, largestM),
      );
      if (rings.every(({ lastOrder }) => lastOrder === 0)) continue;
      const length = ringTableLength(Math.max(...rings.map(({ lastM }) => lastM)));
      const ringCount = (batch.length + 1) * NODES;
      const isFull =
        ringCount * Math.max(length, batchLength, maxOrder) * FIELD_BYTES > BATCH_BYTES ||
        ringCount * sumSteps > STEPS_PER_SUBMISSION;
      if (batch.length > 0 && (isFull || (length !== batchLength && ringCount * length > 1 << 14))) {
        await this.addPanels(values, points, table, batch, batchLength);
        batch = [];
        batchLength = 0;
      }
      batch.push({ inner: edges[panel], width, rings, sites: members });
      batchLength = Math.max(batchLength, length);
    }
    if (batch.length > 0) await this.addPanels(values, points, coefficients.along(normal), batch, batchLength);
    return concatenate(sparse);
  }

  private async addPanels(
    values: GPUBuffer,
    points: Float64Array,
    coefficients: CoefficientTable,
    panels: readonly Panel[],
    length: number,
  ): Promise<void> {
    const { compute } = this;
    const { frame } = coefficients;
    const rings = panels.flatMap((panel) => panel.rings);
    const gain = (m: number): number => 1 / RING_KERNEL.transform(m / length);
    const spectra = await sumRings(compute, { coefficients, rings, tableLength: length, gain });
    const buffer = await transformRings(compute, spectra, rings.length, length);
    const targets = new RingSites(panels.reduce((sum, { sites }) => sum + sites.length, 0));
    panels.forEach(({ inner, width, sites }, panel) => {
      const stretch = width > 0 ? 2 / width : 0;
      for (const site of sites) {
        const x = along(frame[0], points, site);
        const y = along(frame[1], points, site);
        const across = (Math.sqrt(x * x + y * y) - inner) * stretch - 1;
        targets.add(site, NODES * panel, Math.max(-1, Math.min(1, across)), Math.atan2(y, x));
      }
    });
    await gatherRings(compute, { holds: 'panels', buffer, length, frame }, targets, values);
  }

  private async addOneByOne(values: GPUBuffer, points: Float64Array, chosen: Uint32Array): Promise<void> {
    const { compute } = this;
    const coefficients = this.coefficients.inOwnFrame();
    const { frame, rows } = coefficients;
    const { maxOrder } = this.radial;
    const largestM = rows[rows.length - 1].m;
    const length = 2 * largestM + 1;
    const byMemory = BATCH_BYTES / (FIELD_BYTES * Math.max(length, maxOrder, 256));
    const batchSize = Math.ceil(Math.min(byMemory, STEPS_PER_SUBMISSION / (rows.length * maxOrder)));
    for (let first = 0; first < chosen.length; first += batchSize) {
      const batch = chosen.subarray(first, first + batchSize);
      const targets = new RingSites(batch.length);
      const rings = Array.from(batch, (site, ring) => {
        const [x, y, z] = toLocal(frame, [points[3 * site], points[3 * site + 1], points[3 * site + 2]]);
        targets.add(site, ring, 0, Math.atan2(y, x));
        return prepareRing(this.radial, Math.hypot(x, y), z, largestM);
      });
      const buffer = await sumRings(compute, { coefficients, rings, tableLength: length, gain: () => 1 });
      await gatherRings(compute, { holds: 'harmonics', buffer, length, frame }, targets, values);
    }
  }
}

function along(axis: Vec3, points: Float64Array, site: number): number {
  return axis[0] * points[3 * site] + axis[1] * points[3 * site + 1] + axis[2] * points[3 * site + 2];
}

function cylindricalRadii(points: Float64Array, chosen: Uint32Array, frame: Frame): Float64Array {
  const radii = new Float64Array(chosen.length);
  for (let at = 0; at < chosen.length; at++) {
    const x = along(frame[0], points, chosen[at]);
    const y = along(frame[1], points, chosen[at]);
    radii[at] = Math.sqrt(x * x + y * y);
  }
  return radii;
}
