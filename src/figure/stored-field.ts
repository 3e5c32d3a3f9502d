import { DataTexture, ExternalTexture, FloatType, NearestFilter, RedFormat, type Texture } from 'three/webgpu';
import type { Expansion } from '../field/expansion.ts';
import { type Grid, sampleCount } from '../field/grid.ts';
import { type Extremes, type Scalar, scalarAt } from '../field/quantity.ts';
import type { FieldTile, FieldValues } from '../field/samples.ts';
import { Compute } from '../gpu/compute.ts';
import { evaluateOnGpu, type GpuTile, readTile } from '../gpu/evaluate.ts';
import { createPicture, fillPicture } from '../gpu/passes/quantity.ts';
import type { Notify } from '../scene/messages.ts';
import { SpotCheck } from '../study/spot-check.ts';

/** E and H on a grid, kept where they were computed, with a picture of one scalar of them. */
export abstract class StoredField {
  /** Holds the samples in order, `size[0]` to a row. */
  abstract readonly texture: Texture;
  readonly size: readonly [number, number];
  private shown?: { key: string; extremes: Promise<Extremes> };

  constructor(
    readonly grid: Grid,
    columns = grid.type === 'plane' ? grid.samples[0] : 2048,
  ) {
    this.size = [columns, Math.ceil(sampleCount(grid) / columns)];
  }

  /** Fills the picture, unless it shows this scalar already. */
  show(scalar: Scalar): Promise<Extremes> {
    const key = JSON.stringify(scalar);
    if (this.shown?.key !== key) this.shown = { key, extremes: this.fill(scalar) };
    return this.shown.extremes;
  }

  /** A copy for the host, made when first asked for. */
  abstract values(): Promise<FieldValues>;
  abstract dispose(): void;
  protected abstract fill(scalar: Scalar): Promise<Extremes>;

  /** Gives a notice if the field misses its accuracy. */
  async check(_notify: Notify): Promise<void> {}
}

/** Makes the field on a grid. `columns` sets the width of its picture. */
export type FieldSource = (grid: Grid, columns?: number) => Promise<StoredField>;

/** Larger fields are not kept: they pass through tile by tile, so that memory grows only with the picture. */
const MOST_KEPT = 2200 ** 2;

export class GpuField extends StoredField {
  readonly texture: Texture;
  readonly picture: GPUTexture;
  private readonly tiles: GpuTile[] = [];
  private readonly spots: SpotCheck;
  private copy?: Promise<FieldValues>;

  private constructor(
    private readonly device: GPUDevice,
    private readonly expansion: Expansion,
    grid: Grid,
    columns?: number,
  ) {
    super(grid, columns);
    this.spots = new SpotCheck(grid);
    this.picture = createPicture(device, this.size);
    this.texture = Object.assign(new ExternalTexture(this.picture), {
      type: FloatType,
      format: RedFormat,
      minFilter: NearestFilter,
      magFilter: NearestFilter,
      generateMipmaps: false,
    });
  }

  static source(device: GPUDevice, expansion: Expansion, signal?: () => AbortSignal): FieldSource {
    return async (grid, columns) => {
      const field = new GpuField(device, expansion, grid, columns);
      const keep = async (tile: GpuTile, compute: Compute): Promise<void> =>
        void field.tiles.push({ ...tile, buffer: compute.disown(tile.buffer) });
      try {
        if (sampleCount(grid) <= MOST_KEPT) await evaluateOnGpu(device, expansion, grid, keep, signal?.());
      } catch (error) {
        field.dispose();
        throw error;
      }
      return field;
    };
  }

  values(): Promise<FieldValues> {
    this.copy ??= (async () => {
      const [E, H] = [0, 1].map(() => new Float32Array(6 * sampleCount(this.grid)));
      await this.readAll((tile) => {
        E.set(tile.E, 6 * tile.start);
        H.set(tile.H, 6 * tile.start);
      });
      return { E, H };
    })();
    return this.copy;
  }

  override async check(notify: Notify): Promise<void> {
    await this.readAll((tile) => this.spots.watch(tile));
    this.spots.report('gpu', this.expansion, notify);
  }

  dispose(): void {
    for (const { buffer } of this.tiles) buffer.destroy();
    this.texture.dispose();
    this.picture.destroy();
  }

  protected fill(scalar: Scalar): Promise<Extremes> {
    return fillPicture(this.device, this.picture, scalar, (add) => {
      if (this.tiles.length > 0) return add(this.tiles);
      return evaluateOnGpu(this.device, this.expansion, this.grid, async (tile, compute) => {
        await readTile(compute, tile, (values) => this.spots.watch(values));
        await add([tile]);
      });
    });
  }

  private async readAll(use: (tile: FieldTile) => void): Promise<void> {
    const compute = new Compute(this.device);
    try {
      for (const tile of this.tiles) await readTile(compute, tile, use);
    } finally {
      compute.dispose();
    }
  }
}

export class CpuField extends StoredField {
  readonly texture: DataTexture;
  private readonly picture: Float32Array;

  constructor(
    private readonly samples: FieldValues,
    grid: Grid,
    columns?: number,
  ) {
    super(grid, columns);
    this.picture = new Float32Array(this.size[0] * this.size[1]);
    this.texture = new DataTexture(this.picture, ...this.size, RedFormat, FloatType);
  }

  async values(): Promise<FieldValues> {
    return this.samples;
  }

  dispose(): void {
    this.texture.dispose();
  }

  protected async fill(scalar: Scalar): Promise<Extremes> {
    let largest = 0;
    let smallest = Number.POSITIVE_INFINITY;
    for (let sample = 0; sample < sampleCount(this.grid); sample++) {
      this.picture[sample] = scalarAt(scalar, this.samples, sample);
      const size = Math.abs(this.picture[sample]);
      largest = Math.max(largest, size);
      if (size > 0) smallest = Math.min(smallest, size);
    }
    this.texture.needsUpdate = true;
    return { largest, smallest: Math.min(smallest, largest) };
  }
}
