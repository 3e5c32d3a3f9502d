import type { Expansion } from '../field/expansion.ts';
import { type Grid, sampleCount } from '../field/grid.ts';
import { seededRandom } from '../math/random.ts';
import { type Notify, significant } from '../scene/messages.ts';
import { ACCURACY, type BackendName } from './backend.ts';
import { Probe } from './probe.ts';

const SPOTS = 12;

/** Every GPU result is tried against the CPU at its peaks and a few more samples. */
export class SpotCheck extends Probe {
  constructor(grid: Grid) {
    const random = seededRandom(1);
    super(
      grid,
      Array.from({ length: SPOTS }, () => Math.floor(random() * sampleCount(grid))),
    );
  }

  report(backend: BackendName, expansion: Expansion, notify: Notify): void {
    if (backend === 'cpu') return;
    const { errorE, errorH } = this.compare(expansion);
    const error = Math.max(errorE, errorH);
    if (error <= ACCURACY.gpu) return;
    notify(
      `The GPU is off by ${significant(error, 2)} of the largest value here, above its usual 1e-4. That happens where ` +
        'every sample is far weaker than the waves that cancel to make it, as in a deep shadow. Use the cpu back end.',
    );
  }
}
