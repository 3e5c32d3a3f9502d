import type { PlaneWaves } from '../../field/expansion.ts';
import { magnitude } from '../../math/complex.ts';
import type { Compute } from '../compute.ts';
import { sumWaves } from '../passes/wave-sums.ts';
import type { Sites } from '../sites.ts';
import type { TermSampler } from '../term-sampler.ts';
import { azimuthCount, strongCones, type WaveCone } from './discrete-waves.ts';
import { planSeparable } from './separable.ts';

/** What the host spends on spreading one wave, in steps of a shader's inner loop. */
const SPREAD_STEPS = 20;
/** Hours on the software adapter, and minutes on any other. */
const MOST_STEPS = 2e11;

export class SpectrumSampler implements TermSampler {
  private readonly cones: readonly WaveCone[];
  private readonly rate: number;

  constructor(
    private readonly compute: Compute,
    private readonly term: PlaneWaves,
    k0: number,
  ) {
    this.cones = strongCones(term, k0);
    this.rate = this.cones.reduce(
      (rate, { sideways, axial }) => Math.max(rate, Math.hypot(sideways, magnitude(axial))),
      0,
    );
  }

  rateWithin(): number {
    return this.rate;
  }

  async addTo(values: GPUBuffer, { points, layout }: Sites, chosen: Uint32Array): Promise<void> {
    const { compute, term, cones } = this;
    if (cones.length === 0) return;
    const reach = cones.some(({ sideways }) => sideways > 0) ? this.reachOf(points, chosen) : 0;
    const waves = cones.reduce((sum, cone) => sum + azimuthCount(cone, reach), 0);
    const plan = layout && planSeparable({ term, cones, reach, chosen, ...layout });
    if (plan && plan.cost + SPREAD_STEPS * waves < waves * chosen.length) return plan.addTo(compute, values);
    if (waves * chosen.length > MOST_STEPS) {
      throw new Error(
        `This grid is so many wavelengths wide that the beam needs ${waves} plane waves at each of ${chosen.length} ` +
          'samples. Make the grid smaller, or use the cpu back end.',
      );
    }
    return sumWaves(compute, { term, cones, reach, points, chosen }, values);
  }

  /** The largest distance of a site from the spectrum's axis. */
  private reachOf(points: Float64Array, chosen: Uint32Array): number {
    const { origin, frame } = this.term;
    const [first, second] = frame;
    let largest = 0;
    for (const site of chosen) {
      const x = points[3 * site] - origin[0];
      const y = points[3 * site + 1] - origin[1];
      const z = points[3 * site + 2] - origin[2];
      const square =
        (x * first[0] + y * first[1] + z * first[2]) ** 2 + (x * second[0] + y * second[1] + z * second[2]) ** 2;
      if (square > largest) largest = square;
    }
    return Math.sqrt(largest);
  }
}
