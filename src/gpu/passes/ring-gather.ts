import code from '../../../shaders/ring-gather.wgsl?raw';
import type { Frame } from '../../math/vector.ts';
import { type Compute, type Pass, Words } from '../compute.ts';
import { Kernel } from '../kernel.ts';

const INTERPOLATE: Pass = { name: 'ring-gather', code, entryPoint: 'interpolate' };
const SYNTHESIZE: Pass = { name: 'ring-gather', code, entryPoint: 'synthesize' };

export const RING_KERNEL = new Kernel(6);
/** What one interpolated site costs, in steps of `ring-sums.wgsl`. */
export const GATHER_STEPS = 28;

/** The sites that one ring table serves. */
export class RingSites {
  readonly words: Words;
  count = 0;

  constructor(capacity: number) {
    this.words = new Words(4 * capacity);
  }

  add(index: number, firstRing: number, across: number, azimuth: number): void {
    const at = 4 * this.count++;
    this.words.u32[at] = index;
    this.words.u32[at + 1] = firstRing;
    this.words.f32[at + 2] = across;
    this.words.u32[at + 3] = azimuth * (2 ** 31 / Math.PI);
  }
}

export interface RingTable {
  readonly buffer: GPUBuffer;
  readonly length: number;
  readonly frame: Frame;
}

function gather(compute: Compute, pass: Pass, table: RingTable, extent: number, sites: RingSites, values: GPUBuffer) {
  const params = new Words(16);
  for (let axis = 0; axis < 3; axis++) params.f32.set(table.frame[axis], 4 * axis);
  params.u32.set([sites.count, table.length, extent], 12);
  const steps = sites.count * (pass === INTERPOLATE ? GATHER_STEPS : extent + 1);
  return compute.run(pass, sites.count, [params.u32, sites.words.u32, table.buffer, values], steps);
}

export function interpolateRings(
  compute: Compute,
  table: RingTable,
  sites: RingSites,
  values: GPUBuffer,
): Promise<void> {
  return gather(compute, INTERPOLATE, table, Math.log2(table.length), sites, values);
}

export function synthesizeRings(
  compute: Compute,
  table: RingTable,
  sites: RingSites,
  values: GPUBuffer,
): Promise<void> {
  return gather(compute, SYNTHESIZE, table, (table.length - 1) / 2, sites, values);
}
