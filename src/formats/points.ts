import { columnsOf } from './table.ts';

const AXES = ['x', 'y', 'z'] as const;

/** Reads a table with columns x, y and z, in any order. Without a header it must have just those three. */
export function parsePoints(text: string, file: string): Float64Array {
  const table = columnsOf(
    text,
    file,
    { x: /^x$/, y: /^y$/, z: /^z$/ },
    (has) => AXES.every(has),
    'the columns x, y and z, with a point on each row',
    AXES,
  );
  const columns = AXES.map((axis) => table.read(axis, 'length'));
  return new Float64Array(3 * columns[0].length).map((_, at) => columns[at % 3][Math.floor(at / 3)]);
}
