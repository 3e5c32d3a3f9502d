import code from '../../../shaders/ring-gather.wgsl?raw';
import type { Frame } from '../../math/vector.ts';
import { type Compute, type Pass, Words } from '../compute.ts';
import { Kernel } from '../kernel.ts';

const PASSES = {
  panels: { name: 'ring-gather', code, entryPoint: 'interpolate' },
  cells: { name: 'ring-gather', code, entryPoint: 'interpolate_cells' },
  harmonics: { name: 'ring-gather', code, entryPoint: 'synthesize' },
} satisfies Record<string, Pass>;

export const RING_KERNEL = new Kernel(6);
/** What one site in a panel costs, in steps of `ring-sums.wgsl`. */
export const GATHER_STEPS = 24;
const SITE_WORDS = 5;

/** Somewhat more than twice the Nyquist rate, which the kernel needs. */
export function ringTableLength(lastM: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(16, 4.25 * lastM)));
}

/** The sites that one ring table serves. */
export class RingSites {
  readonly words: Words;
  count = 0;

  constructor(capacity: number) {
    this.words = new Words(SITE_WORDS * capacity);
  }

  add(index: number, firstRing: number, across: number, azimuth: number, up = 0): void {
    const at = SITE_WORDS * this.count++;
    this.words.u32[at] = index;
    this.words.u32[at + 1] = firstRing;
    this.words.f32[at + 2] = across;
    this.words.u32[at + 3] = azimuth * (2 ** 31 / Math.PI);
    this.words.f32[at + 4] = up;
  }
}

export interface RingTable {
  /** Samples in φ on panels of 8 rings or cells of 8 × 8; or the harmonics of one ring for each site. */
  readonly holds: keyof typeof PASSES;
  readonly buffer: GPUBuffer;
  readonly length: number;
  readonly frame: Frame;
}

/** Adds the table's field to the sites, and releases the table. */
export async function gatherRings(
  compute: Compute,
  table: RingTable,
  sites: RingSites,
  values: GPUBuffer,
): Promise<void> {
  const { holds, buffer, length, frame } = table;
  const params = new Words(16);
  for (let axis = 0; axis < 3; axis++) params.f32.set(frame[axis], 4 * axis);
  params.u32.set([sites.count, length, holds === 'harmonics' ? (length - 1) / 2 : Math.log2(length)], 12);
  const steps = sites.count * { panels: GATHER_STEPS, cells: 8 * GATHER_STEPS, harmonics: length / 2 }[holds];
  await compute.run(PASSES[holds], sites.count, [params.u32, sites.words.u32, buffer, values], steps);
  compute.release(buffer);
}
