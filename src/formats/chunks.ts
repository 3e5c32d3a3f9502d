import { type Grid, sampleCount } from '../field/grid.ts';
import type { FloatArray, SampledField } from '../field/samples.ts';

/** A file format for fields. Encoders yield pieces, so that no file need fit in memory twice. */
export interface FieldFormat {
  /** Throws, before any work is done, if the format cannot hold such a field. */
  check?(grid: Grid, bytesPerNumber: number): void;
  encode(field: SampledField): Iterable<Uint8Array | string>;
}

const CHUNK_SAMPLES = 16_384;

export function* sampleRuns(grid: Grid): Generator<{ start: number; count: number }> {
  const total = sampleCount(grid);
  for (let start = 0; start < total; start += CHUNK_SAMPLES)
    yield { start, count: Math.min(CHUNK_SAMPLES, total - start) };
}

export const bytesOf = (values: ArrayBufferView): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** Prints the digits that identify a number in its own precision. */
export function numberPrinter(values: FloatArray): (at: number) => string {
  return values instanceof Float32Array
    ? (at) => String(Number(values[at].toPrecision(9)))
    : (at) => String(values[at]);
}
