import code from '../../../shaders/quantity.wgsl?raw';
import { type Extremes, KINDS, type Scalar } from '../../field/quantity.ts';
import { WORLD } from '../../math/vector.ts';
import { Compute, type Pass, Words } from '../compute.ts';
import type { GpuTile } from '../evaluate.ts';

const PASS: Pass = { name: 'quantity', code };
const SAMPLES_PER_THREAD = 16;

/** A picture of one scalar, filled tile by tile. The caller destroys `texture`. */
export class ScalarTexture {
  readonly texture: GPUTexture;
  private readonly compute: Compute;
  private readonly extremes: GPUBuffer;

  constructor(
    device: GPUDevice,
    size: readonly [number, number],
    private readonly scalar: Scalar,
  ) {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
    this.texture = device.createTexture({ size: [...size], format: 'r32float', usage });
    this.compute = new Compute(device);
    this.extremes = this.compute.allocate(8);
  }

  /** The tile must have been submitted. */
  async add({ start, count, buffer }: GpuTile): Promise<void> {
    const { scalar, texture } = this;
    const params = new Words(8);
    params.u32.set([count, start, texture.width, KINDS.indexOf(scalar.kind)]);
    params.f32.set(WORLD[scalar.axis], 4);
    params.u32[7] = Number(scalar.field === 'H');
    const bindings = [params.u32, buffer, texture.createView(), this.extremes];
    await this.compute.run(PASS, Math.ceil(count / SAMPLES_PER_THREAD), bindings);
    await this.compute.finish();
  }

  async finish(): Promise<Extremes> {
    const words = new Words(2);
    try {
      await this.compute.read(this.extremes, 8, (data) => words.u32.set(new Uint32Array(data)));
    } finally {
      this.compute.dispose();
    }
    if (words.u32[1] > 0) words.u32[1] = ~words.u32[1];
    return { largest: words.f32[0], smallest: words.f32[1] };
  }
}
