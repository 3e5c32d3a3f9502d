import code from '../../../shaders/resample.wgsl?raw';
import { NODES } from '../chebyshev.ts';
import { type Compute, FIELD_BYTES, type Pass, Words } from '../compute.ts';
import { SITES_PER_PATCH } from '../patches.ts';
import type { Sites } from '../sites.ts';

const INTERPOLATE: Pass = { name: 'resample', code, entryPoint: 'interpolate' };
const COPY: Pass = { name: 'resample', code, entryPoint: 'copy' };

/** Returns the samples of a tile: E, then H, each as six floats a sample. */
export async function resample(compute: Compute, sites: Sites, values: GPUBuffer, count: number): Promise<GPUBuffer> {
  const samples = compute.allocate(FIELD_BYTES * count);
  const run = (pass: Pass, { u32 }: Words): Promise<void> =>
    compute.run(pass, u32.length / 4, [Uint32Array.of(u32.length / 4, count), u32, values, samples], count);
  if (sites.layout) {
    await run(INTERPOLATE, patchRows(sites.layout, true));
    await run(COPY, patchRows(sites.layout, false));
  } else {
    const jobs = new Words(4 * Math.ceil(count / NODES));
    for (let first = 0; first < count; first += NODES) {
      jobs.u32.set([first, first, Math.min(NODES, count - first)], (4 * first) / NODES);
    }
    await run(COPY, jobs);
  }
  return samples;
}

function patchRows({ strip, patches }: NonNullable<Sites['layout']>, interpolated: boolean): Words {
  const columns = strip.plane.samples[0];
  const jobs = new Words(
    4 * patches.reduce((sum, patch) => sum + (patch.interpolated === interpolated ? patch.height : 0), 0),
  );
  let at = 0;
  patches.forEach((patch, index) => {
    if (patch.interpolated !== interpolated) return;
    for (let row = 0; row < patch.height; row++, at += 4) {
      jobs.u32[at] = index * SITES_PER_PATCH + (interpolated ? 0 : row * NODES);
      jobs.u32[at + 1] = (patch.row - strip.firstRow + row) * columns + patch.column;
      jobs.u32[at + 2] = patch.width;
      jobs.f32[at + 3] = (2 * row) / Math.max(1, patch.height - 1) - 1;
    }
  });
  return jobs;
}
