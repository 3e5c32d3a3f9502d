import { strToU8, Zip, ZipPassThrough } from 'fflate';
import { gridPoints, gridShape, sampleCount } from '../field/grid.ts';
import { InputError } from '../scene/messages.ts';
import { bytesOf, type FieldFormat, sampleRuns } from './chunks.ts';

/** Version 1.0 of NumPy's array format: the data start at a multiple of 64 bytes. */
function npyHeader(dtype: string, shape: readonly number[]): Uint8Array {
  const description = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const length = 64 * Math.ceil((description.length + 11) / 64) - 10;
  const text = strToU8(`${description.padEnd(length - 1)}\n`);
  return Uint8Array.from([0x93, ...strToU8('NUMPY'), 1, 0, length & 0xff, length >> 8, ...text]);
}

export const npz: FieldFormat = {
  check(grid, bytesPerNumber) {
    const gigabytes = (sampleCount(grid) * (12 * bytesPerNumber + 24)) / 1e9;
    if (gigabytes > 4.29) {
      throw new InputError(
        `grid.samples: the npz would hold ${gigabytes.toFixed(1)} GB, above its limit of 4.29. Use fewer samples, or vti.`,
      );
    }
  },

  *encode(field) {
    const { grid } = field;
    const complex = `<c${2 * field.E.BYTES_PER_ELEMENT}`;
    const pieces: Uint8Array[] = [];
    const zip = new Zip((error, piece) => {
      if (error) throw error;
      pieces.push(piece);
    });
    for (const name of ['E', 'H', 'points'] as const) {
      const entry = new ZipPassThrough(`${name}.npy`);
      // A fixed date makes equal fields give equal files.
      entry.mtime = new Date(1980, 0, 2);
      zip.add(entry);
      entry.push(npyHeader(name === 'points' ? '<f8' : complex, [...gridShape(grid), 3]));
      for (const { start, count } of sampleRuns(grid)) {
        entry.push(
          bytesOf(
            name === 'points' ? gridPoints(grid, start, count) : field[name].subarray(6 * start, 6 * (start + count)),
          ),
        );
        yield* pieces.splice(0);
      }
      entry.push(new Uint8Array(0), true);
    }
    zip.end();
    yield* pieces;
  },
};
