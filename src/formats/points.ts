import { InputError } from '../scene/messages.ts';
import { type Heading, isNumeric, readCell, readHeading, splitRows } from './table.ts';

const AXES = ['x', 'y', 'z'];

/** Reads a table with columns x, y and z, in any order. Without a header it must have just those three. */
export function parsePoints(text: string, file: string): Float64Array {
  const rows = splitRows(text);
  const namesAxes = (cells: readonly string[]): boolean =>
    AXES.every((axis) => cells.some((cell) => readHeading(cell).name === axis));
  const headerAt = rows.slice(0, 200).findIndex(({ cells }) => namesAxes(cells));
  const first =
    headerAt >= 0
      ? headerAt + 1
      : rows.findIndex(({ cells, isComment }) => !isComment && cells.filter(isNumeric).length > 1);
  const data = first < 0 ? [] : rows.slice(first).filter(({ isComment }) => !isComment);
  if (data.length === 0)
    throw new InputError(`${file} holds no points. It needs columns x, y and z, with a point on each row.`);

  const headings: Heading[] =
    headerAt >= 0 ? rows[headerAt].cells.map(readHeading) : AXES.map((name) => ({ name, unit: '' }));
  // Units may stand in a row of their own, under the names.
  if (headerAt >= 0 && data.length > 1 && data[0].cells.every((cell) => /^[([]?([a-zµμ]?m|-)?[)\]]?$/i.test(cell))) {
    data.shift()?.cells.forEach((cell, column) => {
      if (/m/i.test(cell)) headings[column] = { ...headings[column], unit: cell.replace(/[()[\]]/g, '') };
    });
  }
  const above = rows[first - 1];
  if (headerAt < 0 && above && !above.isComment && above.cells.filter(Boolean).length >= 3) {
    throw new InputError(
      `${file}, line ${above.line}: the header "${above.cells.join(', ')}" must name the columns x, y and z.`,
    );
  }
  const columns = AXES.map((axis) => {
    const column = headings.findIndex(({ name }) => name === axis);
    if (headings.findLastIndex(({ name }) => name === axis) === column) return column;
    throw new InputError(`${file}, line ${above.line}: two columns are named ${axis}. Keep one.`);
  });

  const points = new Float64Array(3 * data.length);
  data.forEach((row, at) => {
    if (row.cells.slice(headings.length).some(Boolean)) {
      throw new InputError(
        `${file}, line ${row.line}: ${row.cells.length} values stand in ${headings.length} columns. ` +
          'Name every column in a header, and separate columns by semicolons if commas mark decimals.',
      );
    }
    columns.forEach((column, axis) => {
      points[3 * at + axis] = readCell(row, column, headings[column], 'length', file);
    });
  });
  return points;
}
