import { DataTexture, ExternalTexture, FloatType, NearestFilter, RedFormat, type Texture } from 'three/webgpu';
import type { Expansion } from '../field/expansion.ts';
import { type PlaneGrid, sampleCount } from '../field/grid.ts';
import { type Extremes, type Scalar, scalarAt } from '../field/quantity.ts';
import type { FieldTile } from '../field/samples.ts';
import { evaluateOnGpu, readTile } from '../gpu/evaluate.ts';
import { ScalarTexture } from '../gpu/passes/quantity.ts';
import { cpuBackend } from '../study/backend.ts';

/** One number for each sample of a plane, ready for three.js. */
export interface ScalarMap {
  readonly texture: Texture;
  readonly samples: readonly [number, number];
  readonly extremes: Extremes;
  dispose(): void;
}

interface MapTask {
  readonly expansion: Expansion;
  readonly plane: PlaneGrid;
  readonly scalar: Scalar;
  readonly watch: (tile: FieldTile) => void;
}

/** Holds one tile of the field at a time, so that memory grows only with the picture. */
export async function scalarMapOnGpu(
  device: GPUDevice,
  { expansion, plane, scalar, watch }: MapTask,
): Promise<ScalarMap> {
  const target = new ScalarTexture(device, plane.samples, scalar);
  await evaluateOnGpu(device, expansion, plane, async (tile, compute) => {
    await readTile(compute, tile, watch);
    await target.add(tile);
  });
  const texture = new ExternalTexture(target.texture);
  Object.assign(texture, {
    type: FloatType,
    format: RedFormat,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
    generateMipmaps: false,
  });
  return {
    texture,
    samples: plane.samples,
    extremes: await target.finish(),
    dispose() {
      texture.dispose();
      target.texture.destroy();
    },
  };
}

export async function scalarMapOnCpu({ expansion, plane, scalar, watch }: MapTask): Promise<ScalarMap> {
  const values = new Float32Array(sampleCount(plane));
  await cpuBackend().evaluate(expansion, plane, (tile) => {
    watch(tile);
    for (let sample = 0; 6 * sample < tile.E.length; sample++)
      values[tile.start + sample] = scalarAt(scalar, tile, sample);
  });
  let largest = 0;
  let smallest = Number.POSITIVE_INFINITY;
  for (const value of values) {
    largest = Math.max(largest, Math.abs(value));
    if (value !== 0) smallest = Math.min(smallest, Math.abs(value));
  }
  const texture = new DataTexture(values, ...plane.samples, RedFormat, FloatType);
  texture.needsUpdate = true;
  return {
    texture,
    samples: plane.samples,
    extremes: { largest, smallest: Math.min(smallest, largest) },
    dispose: () => texture.dispose(),
  };
}
