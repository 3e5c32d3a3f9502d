import { Complex } from 'complex.js';
import code from '../../../shaders/planar-sums.wgsl?raw';
import type { PlanarWave, PlanarWaves } from '../../field/expansion.ts';
import { axisStep } from '../../field/grid.ts';
import { magnitude } from '../../math/complex.ts';
import type { Vec3 } from '../../math/vector.ts';
import { NODES } from '../chebyshev.ts';
import { type Compute, type Pass, STEPS_PER_SUBMISSION, Words } from '../compute.ts';
import { SITES_PER_PATCH } from '../patches.ts';
import type { Sites } from '../sites.ts';
import type { TermSampler } from '../term-sampler.ts';
import { fieldWeights } from './weights.ts';

const PASSES: readonly Pass[] = ['single', 'row'].map((entryPoint) => ({ name: 'planar-sums', code, entryPoint }));
const WORDS = { site: 6, wave: 16 };
/** Waves are left out where all of them together have faded to this share of the sum at the nearest site. */
const FADED = 2e-6;

export class PlanarSampler implements TermSampler {
  private waves: readonly (PlanarWave & { readonly strength: number; readonly rate: number })[];
  private readonly k: number;
  /** Depths are told apart in steps of a factor √2 from this one on. */
  private readonly shallow: number;
  private readonly rates: number[] = [];

  constructor(
    private readonly compute: Compute,
    private readonly term: PlanarWaves,
  ) {
    this.k = magnitude(term.k);
    this.waves = term.waves.map((wave) => {
      const rate = Math.max(this.k, Math.hypot(magnitude(wave.kx), wave.ky.im));
      return { ...wave, rate, strength: (magnitude(wave.amplitude) * rate) / this.k };
    });
    this.shallow = 1 / this.waves.reduce((fastest, { rate }) => Math.max(fastest, rate), this.k);
  }

  private readonly stepOf = (depth: number): number => Math.floor(2 * Math.log2(1 + Math.max(0, depth) / this.shallow));

  private strengthsAt(step: number): number[] {
    const depth = this.shallow * (2 ** (step / 2) - 1);
    return this.waves.map(({ strength, ky }) => strength * Math.exp(-Math.abs(ky.im) * depth));
  }

  rateWithin(center: Vec3, radius: number): number {
    const step = this.stepOf(Math.abs(center[1] - this.term.level) - radius);
    if (this.rates[step] === undefined) {
      const strengths = this.strengthsAt(step);
      const derivative = sum(strengths.map((strength, at) => strength * (this.waves[at].rate / this.k) ** NODES));
      this.rates[step] = this.k * Math.max(1, derivative / (sum(strengths) + 1e-300)) ** (1 / NODES);
    }
    return this.rates[step];
  }

  async addTo(values: GPUBuffer, { points, layout }: Sites, chosen: Uint32Array): Promise<void> {
    const { compute, term } = this;
    let nearest = Number.POSITIVE_INFINITY;
    for (const site of chosen)
      if (Math.abs(points[3 * site + 1] - term.level) < Math.abs(nearest)) nearest = points[3 * site + 1] - term.level;
    const faded = FADED * sum(this.strengthsAt(this.stepOf(Math.abs(nearest))));
    // Those that reach deepest come first.
    const reachOf = ({ strength, ky }: PlanarWave & { strength: number }): number =>
      Math.log((strength * this.waves.length) / faded + 1e-300) / (Math.abs(ky.im) + 1e-9 * this.k);
    this.waves = this.waves.toSorted(
      (a, b) => Math.max(0, reachOf(b)) - Math.max(0, reachOf(a)) || b.strength - a.strength,
    );
    const counts: number[] = [];
    const countAt = (step: number): number => {
      let tail = 0;
      return (
        1 +
        this.strengthsAt(step).findLastIndex((strength) => {
          tail += strength;
          return tail > faded;
        })
      );
    };
    const plane = layout?.strip.plane;
    const waves = compute.upload(this.waveWords(nearest, plane ? plane.u[0] * axisStep(plane, 0) : 0));
    const params = new Words(12);
    const { along, across } = fieldWeights(term);
    params.f32.set([...along, ...across]);
    for (const [kind, jobs] of jobsOf(chosen, layout).entries()) {
      const { u32, f32 } = new Words((WORDS.site * jobs.length) / 2);
      for (let at = 0, first = 0, steps = 0; 2 * at < jobs.length; at++) {
        const site = jobs[2 * at];
        const height = points[3 * site + 1] - term.level;
        const x = points[3 * site] / this.shallow;
        const y = (height - nearest) / this.shallow;
        const step = this.stepOf(Math.abs(height));
        counts[step] ??= countAt(step);
        const word = WORDS.site * at;
        u32[word] = Math.round(x);
        u32[word + 1] = Math.round(y);
        f32[word + 2] = x - Math.round(x);
        f32[word + 3] = y - Math.round(y);
        u32[word + 4] = site;
        u32[word + 5] = 256 * counts[step] + jobs[2 * at + 1];
        steps += counts[step] + 1;
        if (steps < STEPS_PER_SUBMISSION && 2 * at + 2 < jobs.length) continue;
        params.u32[8] = at + 1 - first;
        await compute.run(
          PASSES[kind],
          at + 1 - first,
          [params.u32, u32.subarray(WORDS.site * first, word + WORDS.site), waves, values],
          steps,
        );
        [first, steps] = [at + 1, 0];
      }
    }
    compute.release(waves);
  }

  /** Amplitudes are moved to `height` above the level, so that a far window does not underflow. */
  private waveWords(height: number, spacing: number): Uint32Array<ArrayBuffer> {
    const { u32, f32 } = new Words(WORDS.wave * Math.max(1, this.waves.length));
    this.waves.forEach(({ kx, ky, amplitude }, at) => {
      const word = WORDS.wave * at;
      [kx, ky].forEach(({ re, im }, axis) => {
        const turns = (re * this.shallow * 2 ** 31) / Math.PI;
        u32[word + axis] = Math.round(turns);
        f32[word + 2 + axis] = turns - Math.round(turns);
        f32[word + 4 + axis] = im * this.shallow;
      });
      const psi = new Complex(ky).mul(0, height).exp().mul(amplitude);
      const parts = [
        psi,
        psi.mul(ky).div(this.term.k),
        psi.mul(kx).div(this.term.k).neg(),
        new Complex(kx).mul(0, spacing).exp(),
      ];
      f32.set(
        parts.flatMap(({ re, im }) => [re, im]),
        word + 6,
      );
    });
    return u32;
  }
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Single sites, and rows of eight, each as its first site and a mask. */
function jobsOf(chosen: Uint32Array, layout: Sites['layout']): [singles: number[], rows: number[]] {
  const [singles, rows]: number[][] = [[], []];
  const isLevel = layout?.strip.plane.u[1] === 0;
  for (const site of chosen) {
    if (!isLevel || layout.patches[Math.floor(site / SITES_PER_PATCH)].interpolated) singles.push(site, 1);
    else if (rows[rows.length - 2] === (site & ~7)) rows[rows.length - 1] |= 1 << (site & 7);
    else rows.push(site & ~7, 1 << (site & 7));
  }
  return [singles, rows];
}
