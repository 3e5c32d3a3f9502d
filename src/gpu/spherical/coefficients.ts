import { type Multipoles, POLARIZATIONS, type Polarization } from '../../field/expansion.ts';
import { orderNorms, tiltTo } from '../../field/multipoles.ts';
import { parity } from '../../math/complex.ts';
import { cross, type Frame, norm, type Vec3 } from '../../math/vector.ts';
import { BATCH_BYTES, type Compute } from '../compute.ts';

/** Multipoles as `ring-sums.wgsl` reads them: a row of `Step`s for each |m|. */
export interface CoefficientTable {
  readonly frame: Frame;
  readonly rows: readonly { readonly m: number; readonly firstStep: number }[];
  readonly steps: GPUBuffer;
}

const STEP_FLOATS = 12;

/** The tables of one set of multipoles, which all the layers and tiles share. */
export class Coefficients {
  readonly norms: Record<Polarization, Float64Array>;
  /** The values of |m| in the multipoles' own frame. */
  readonly ownMs: readonly number[];
  private own?: CoefficientTable;
  private rotated?: CoefficientTable;

  constructor(
    private readonly compute: Compute,
    readonly multipoles: Multipoles,
  ) {
    this.norms = orderNorms(multipoles);
    this.ownMs = sizesOfM(multipoles);
  }

  inOwnFrame(): CoefficientTable {
    this.own ??= this.tabulate(this.multipoles);
    return this.own;
  }

  isAlong(normal: Vec3): boolean {
    return norm(cross(this.multipoles.frame[2], normal)) < 1e-14;
  }

  /** The table of every m must fit one binding. */
  canAlign(normal: Vec3): boolean {
    return this.isAlong(normal) || 2 * STEP_FLOATS * (this.multipoles.maxOrder + 2) ** 2 < 4 * BATCH_BYTES;
  }

  needsRotation(normal: Vec3): boolean {
    return !this.isAlong(normal) && !this.rotated;
  }

  /** In a frame whose polar axis is normal to the grid's planes, which are all parallel. */
  along(normal: Vec3): CoefficientTable {
    if (this.isAlong(normal)) return this.inOwnFrame();
    this.rotated ??= this.tabulate(tiltTo(this.multipoles, normal));
    return this.rotated;
  }

  private tabulate(multipoles: Multipoles): CoefficientTable {
    const { frame, maxOrder } = multipoles;
    let stepCount = 0;
    const rows = sizesOfM(multipoles).map((m) => {
      const firstStep = stepCount;
      stepCount += maxOrder + 1 - m;
      return { m, firstStep };
    });
    const steps = new Float32Array(STEP_FLOATS * stepCount);
    const firstSteps = new Map(rows.map(({ m, firstStep }) => [m, firstStep]));
    for (const { m, firstStep } of rows) {
      for (let n = m + 1, at = STEP_FLOATS * firstStep; n <= maxOrder; n++, at += STEP_FLOATS) {
        const growth = Math.sqrt(((2 * n + 1) * (n + m)) / ((2 * n - 1) * (n - m)));
        steps[at] = growth;
        steps[at + 1] = (growth * (n - m - 1)) / (n + m);
        steps[at + 2] = (growth * (2 * n - 1)) / (n + m);
      }
    }
    for (const row of multipoles.rows) {
      const size = Math.abs(row.m);
      const first = STEP_FLOATS * ((firstSteps.get(size) ?? 0) - size) + (row.m < 0 ? 8 : 4);
      const sign = row.m < 0 ? parity(size) : 1;
      POLARIZATIONS.forEach((polarization, slot) => {
        const norms = this.norms[polarization];
        for (let n = Math.max(size, 1); n <= maxOrder; n++) {
          const factor = norms[n] > 0 ? sign / (norms[n] * Math.sqrt(n * (n + 1))) : 0;
          steps[first + STEP_FLOATS * n + 2 * slot] = factor * row[polarization][2 * n];
          steps[first + STEP_FLOATS * n + 2 * slot + 1] = factor * row[polarization][2 * n + 1];
        }
      });
    }
    return { frame, rows, steps: this.compute.upload(steps) };
  }
}

function sizesOfM({ rows }: Multipoles): number[] {
  return [...new Set(rows.map(({ m }) => Math.abs(m)))].sort((a, b) => a - b);
}
