/** Cylindrical waves: the harmonics of a few rings, summed round each by an FFT and interpolated to the sites. */
import { Complex } from 'complex.js';
import type { CylindricalWaves } from '../../field/expansion.ts';
import { magnitude, parity } from '../../math/complex.ts';
import { CylinderFunctions } from '../../math/cylinder-functions.ts';
import { powerOfTwo } from '../../math/scaled.ts';
import { type Vec3, WORLD } from '../../math/vector.ts';
import { NODE_PLACES, NODES, PHASE_PER_SPAN } from '../chebyshev.ts';
import { BATCH_BYTES, type Compute, FIELD_BYTES } from '../compute.ts';
import { transformRings } from '../passes/ring-fft.ts';
import { gatherRings, RING_KERNEL, RingSites, ringTableLength } from '../passes/ring-gather.ts';
import { groupIndices, type Sites } from '../sites.ts';
import { panelOf } from '../spherical/panels.ts';
import type { TermSampler } from '../term-sampler.ts';
import { fieldWeights } from './weights.ts';

/** An order is left out of a ring where it is weaker than this share of the strongest there. */
const NEGLIGIBLE = 1e-8;
const RATE_STEP = 1.02;

interface Ring {
  /** For each coefficient, A along ρ, A along φ and ψ, interleaved. */
  readonly harmonics: Float64Array;
  readonly lastM: number;
  /** The wavenumber of one wave with the same eighth derivative. */
  readonly rate: number;
}

interface Panel {
  readonly inner: number;
  readonly width: number;
  readonly rings: readonly Ring[];
  readonly sites: Uint32Array;
}

export class CylindricalSampler implements TermSampler {
  private readonly k: number;
  private readonly rates = new Map<number, number>();

  constructor(
    private readonly compute: Compute,
    private readonly term: CylindricalWaves,
  ) {
    this.k = magnitude(term.k);
  }

  private ringAt(radius: number): Ring {
    const { k, radial, firstOrder, coefficients } = this.term;
    const x = Math.max(this.k * radius, 1e-20);
    const { re, im, exponents } = new CylinderFunctions(
      radial,
      Complex.ZERO,
      new Complex(k).mul(x / this.k),
      Math.max(-firstOrder, firstOrder + coefficients.length),
    );
    const harmonics = new Float64Array(6 * coefficients.length);
    const sizes = new Float64Array(coefficients.length);
    const near = new Float64Array(6);
    let [total, derivative] = [1e-300, 0];
    coefficients.forEach((coefficient, at) => {
      for (let shift = 0; shift < 3; shift++) {
        const m = firstOrder + at + shift - 1;
        const n = Math.abs(m);
        const size = powerOfTwo(coefficient.exponent + exponents[n]) * (m < 0 ? parity(n) : 1);
        near[2 * shift] = size * (coefficient.re * re[n] - coefficient.im * im[n]);
        near[2 * shift + 1] = size * (coefficient.re * im[n] + coefficient.im * re[n]);
        sizes[at] += Math.abs(near[2 * shift]) + Math.abs(near[2 * shift + 1]);
      }
      harmonics[6 * at] = (near[0] + near[4]) / 2;
      harmonics[6 * at + 1] = (near[1] + near[5]) / 2;
      harmonics[6 * at + 2] = (near[5] - near[1]) / 2;
      harmonics[6 * at + 3] = (near[0] - near[4]) / 2;
      harmonics[6 * at + 4] = near[2];
      harmonics[6 * at + 5] = near[3];
      // Low powers of ρ are polynomials that the nodes fit exactly.
      const order = Math.abs(firstOrder + at);
      const degree = radial === 'outgoing' ? order + 6 : order > NODES ? order - 4 : 0;
      total += sizes[at];
      if (sizes[at] > 0) derivative += sizes[at] * Math.max(1, degree / Math.max(x, 1e-9)) ** NODES;
    });
    const lastM = sizes.reduce(
      (last, size, at) => (size > NEGLIGIBLE * total ? Math.max(last, Math.abs(firstOrder + at)) : last),
      0,
    );
    return { harmonics, lastM, rate: this.k * Math.max(1, derivative / total) ** (1 / NODES) };
  }

  /** An outgoing wave varies fastest at the inner end. A regular one is resolved against its size at the outer end. */
  private rateBetween(inner: number, outer: number): number {
    const radius = Math.max(this.term.radial === 'outgoing' ? inner : outer, 1e-9 / this.k);
    const step = (this.term.radial === 'outgoing' ? Math.ceil : Math.floor)(Math.log(radius) / Math.log(RATE_STEP));
    const rateAt = (at: number): number => {
      if (!this.rates.has(at)) this.rates.set(at, this.ringAt(RATE_STEP ** at).rate);
      return this.rates.get(at) as number;
    };
    return this.term.radial === 'outgoing'
      ? rateAt(Math.max(step - 1, Math.log(this.term.rim) / Math.log(RATE_STEP)))
      : rateAt(step);
  }

  rateWithin([x, y]: Vec3, radius: number): number {
    const rho = Math.hypot(x, y);
    return this.rateBetween(Math.max(this.term.rim, rho - radius), Math.min(this.term.rim, rho + radius));
  }

  async addTo(values: GPUBuffer, { points }: Sites, chosen: Uint32Array): Promise<void> {
    const radii = new Float64Array(chosen.length);
    let [inner, outer] = [Number.POSITIVE_INFINITY, 0];
    for (let at = 0; at < chosen.length; at++) {
      radii[at] = Math.sqrt(points[3 * chosen[at]] ** 2 + points[3 * chosen[at] + 1] ** 2);
      inner = Math.min(inner, radii[at]);
      outer = Math.max(outer, radii[at]);
    }
    const bounds = [inner];
    for (let start = inner; start < outer || bounds.length === 1; bounds.push(start)) {
      let width = Math.min(outer - start, PHASE_PER_SPAN / this.k);
      while (width * this.rateBetween(start, start + width) > 1.0001 * PHASE_PER_SPAN) width *= 0.8;
      start = width === outer - start ? outer : start + width;
    }
    const edges = Float64Array.from(bounds);
    const holders = new Int32Array(chosen.length).map((_, at) => panelOf(edges, radii[at]));
    let batch: Panel[] = [];
    let batchLength = 0;
    for (const [panel, sites] of groupIndices(holders, edges.length - 1).entries()) {
      if (sites.length === 0) continue;
      await this.compute.breathe();
      const width = edges[panel + 1] - edges[panel];
      const rings = NODE_PLACES.map((place) => this.ringAt(edges[panel] + place * width));
      const length = ringTableLength(Math.max(...rings.map(({ lastM }) => lastM)));
      if (
        batch.length > 0 &&
        (length !== batchLength || (batch.length + 1) * NODES * length * FIELD_BYTES > BATCH_BYTES)
      ) {
        await this.addPanels(values, points, batch, batchLength);
        batch = [];
      }
      batch.push({ inner: edges[panel], width, rings, sites: sites.map((at) => chosen[at]) });
      batchLength = length;
    }
    await this.addPanels(values, points, batch, batchLength);
  }

  private async addPanels(
    values: GPUBuffer,
    points: Float64Array,
    panels: readonly Panel[],
    length: number,
  ): Promise<void> {
    const { compute, term } = this;
    const rings = panels.flatMap((panel) => panel.rings);
    const { along, across } = fieldWeights(term);
    const gains = Array.from({ length: length / 4 + 1 }, (_, m) => 1 / RING_KERNEL.transform(m / length));
    const spectra = new Float32Array(12 * length * rings.length);
    rings.forEach(({ harmonics, lastM }, ring) => {
      for (
        let m = Math.max(-lastM, term.firstOrder);
        m <= lastM && m - term.firstOrder < term.coefficients.length;
        m++
      ) {
        for (let part = 0; part < 6; part++) {
          const weights = part < 4 ? across : along;
          const [from, to, field] = [
            6 * (m - term.firstOrder) + (part & 6),
            12 * (ring * length + (m & (length - 1))) + 2 * part,
            2 * (part & 1),
          ];
          spectra[to] =
            gains[Math.abs(m)] * (harmonics[from] * weights[field] - harmonics[from + 1] * weights[field + 1]);
          spectra[to + 1] =
            gains[Math.abs(m)] * (harmonics[from] * weights[field + 1] + harmonics[from + 1] * weights[field]);
        }
      }
    });
    const buffer = await transformRings(compute, compute.upload(spectra), rings.length, length);
    const targets = new RingSites(panels.reduce((sum, { sites }) => sum + sites.length, 0));
    panels.forEach(({ inner, width, sites }, panel) => {
      for (const site of sites) {
        const x = points[3 * site];
        const y = points[3 * site + 1];
        const place = width > 0 ? (2 * (Math.sqrt(x * x + y * y) - inner)) / width - 1 : 0;
        targets.add(site, NODES * panel, Math.max(-1, Math.min(1, place)), Math.atan2(y, x));
      }
    });
    await gatherRings(compute, { holds: 'panels', buffer, length, frame: WORLD }, targets, values);
  }
}
