import code from '../../../shaders/ring-fft.wgsl?raw';
import type { Compute, Pass } from '../compute.ts';

const PASS: Pass = { name: 'ring-fft', code };

/** Turns each ring's Fourier coefficients into samples. Consumes `table`, whose length is a power of two. */
export async function transformRings(
  compute: Compute,
  table: GPUBuffer,
  ringCount: number,
  tableLength: number,
): Promise<GPUBuffer> {
  let source = table;
  let result = compute.allocate(table.size);
  for (let span = 1; span < tableLength; ) {
    const radix = tableLength / span === 2 ? 2 : 4;
    const threads = (ringCount * tableLength) / radix;
    await compute.run(PASS, threads, [Uint32Array.of(threads, tableLength, span, radix), source, result], 4 * threads);
    [source, result] = [result, source];
    span *= radix;
  }
  compute.release(result);
  return source;
}
