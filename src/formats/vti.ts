import { axisStep, type Grid, gridPoint, type PlaneGrid, sampleCount, type VolumeGrid } from '../field/grid.ts';
import { FIELD_NAMES, type FloatArray, squaredLength } from '../field/samples.ts';
import { cross, WORLD } from '../math/vector.ts';
import { InputError } from '../scene/messages.ts';
import { bytesOf, type FieldFormat, sampleRuns } from './chunks.ts';

function regularGrid(grid: Grid): PlaneGrid | VolumeGrid {
  if (grid.type !== 'points') return grid;
  throw new InputError('A vti file holds a plane or a volume, not listed points. Write npz, csv or json.');
}

interface DataArray {
  readonly name: string;
  readonly components: number;
  /** `at` counts numbers, not samples. */
  value(at: number): number;
}

function dataArrays(name: string, values: FloatArray): DataArray[] {
  return [
    { name: `${name}_re`, components: 3, value: (at) => values[2 * at] },
    { name: `${name}_im`, components: 3, value: (at) => values[2 * at + 1] },
    { name: `${name}_abs`, components: 1, value: (at) => Math.sqrt(squaredLength(values, at)) },
  ];
}

/** VTK's XML image data, with the arrays appended raw. `Direction`, which tilts a plane, needs VTK 9. */
export const vti: FieldFormat = {
  check: regularGrid,

  *encode(field) {
    const grid = regularGrid(field.grid);
    const Values = field.E instanceof Float32Array ? Float32Array : Float64Array;
    const arrays = FIELD_NAMES.flatMap((name) => dataArrays(name, field[name]));
    const sizeOf = ({ components }: DataArray): number => components * sampleCount(grid) * Values.BYTES_PER_ELEMENT;
    const axes = grid.type === 'plane' ? [grid.u, grid.v, cross(grid.u, grid.v)] : WORLD;
    const steps = grid.samples.map((_, axis) => axisStep(grid, axis));
    const spacing = [0, 1, 2].map((axis) => steps[axis] || Math.max(...steps) || 1);
    const extent = [0, 1, 2].map((axis) => `0 ${(grid.samples[axis] ?? 1) - 1}`).join(' ');
    const direction = [0, 1, 2].flatMap((row) => axes.map((axis) => axis[row]));
    let offset = 0;
    const declarations = arrays.map((array) => {
      const type = `Float${8 * Values.BYTES_PER_ELEMENT}`;
      const line = `<DataArray type="${type}" Name="${array.name}" NumberOfComponents="${array.components}" format="appended" offset="${offset}"/>`;
      offset += 8 + sizeOf(array);
      return line;
    });
    yield [
      '<?xml version="1.0"?>',
      '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
      `<ImageData WholeExtent="${extent}" Origin="${gridPoint(grid, 0).join(' ')}" Spacing="${spacing.join(' ')}" Direction="${direction.join(' ')}">`,
      `<Piece Extent="${extent}">`,
      '<PointData Scalars="E_abs" Vectors="E_re">',
      ...declarations,
      '</PointData>\n</Piece>\n</ImageData>\n<AppendedData encoding="raw">\n_',
    ].join('\n');
    for (const array of arrays) {
      yield bytesOf(BigUint64Array.of(BigInt(sizeOf(array))));
      for (const { start, count } of sampleRuns(grid)) {
        const first = start * array.components;
        yield bytesOf(new Values(count * array.components).map((_, at) => array.value(first + at)));
      }
    }
    yield '\n</AppendedData>\n</VTKFile>\n';
  },
};
