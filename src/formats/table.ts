/** Tables of numbers as people and spreadsheets save them. */
import Papa from 'papaparse';
import { InputError } from '../scene/messages.ts';
import { type Dimension, parseQuantity } from '../scene/units.ts';

export interface TableRow {
  /** Counted from 1, for messages. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Heading {
  /** In lower case. */
  readonly name: string;
  readonly unit: string;
}

/** A spreadsheet's #N/A or #DIV/0! is a broken value, not a comment. */
const COMMENT = /^\s*"?(#(?!N\/A|NV\b|[A-Z/0]+[!?]|##+[,;\t])|%|!|\/\/|```)\s*/;

/** The rows that hold anything, with comment marks noted: a header may stand in a comment. */
export function splitRows(text: string): (TableRow & { readonly isComment: boolean })[] {
  const lines = text.split('\n');
  const delimiter = guessDelimiter(lines);
  const rows = lines.map((whole, index) => {
    const line = whole.replace(COMMENT, '');
    let cells: string[];
    if (!delimiter)
      cells = line
        .trim()
        .replace(/\s+([([])/g, '$1')
        .split(/\s+/);
    else if (line.includes('"')) cells = Papa.parse<string[]>(line, { delimiter }).data[0] ?? [];
    else cells = line.split(delimiter);
    return { line: index + 1, cells: cells.map((cell) => cell.trim()), isComment: line !== whole };
  });
  return rows.filter(({ cells }) => cells.some(Boolean));
}

/** Judged on the rows of numbers. A comma counts last, since it may mark decimals. */
function guessDelimiter(lines: readonly string[]): string | undefined {
  const sample = lines.filter((line) => !COMMENT.test(line) && /\d\D+\d/.test(line)).slice(-50);
  const isUsual = (pattern: RegExp): boolean => sample.filter((line) => pattern.test(line)).length > sample.length / 2;
  if (isUsual(/;/)) return ';';
  if (isUsual(/\S *\t+ *\S/) && !isUsual(/, *\t|\t *,/)) return '\t';
  if (isUsual(/\|/)) return '|';
  return isUsual(/,/) && !isUsual(/^[^"]*\d +[-+]?\d/) ? ',' : undefined;
}

/** Reads "x", "x (mm)", "x [mm]", "x/mm" and "x_mm". */
export function readHeading(cell: string): Heading {
  const [, name = cell, unit = ''] = /^(.+?)(?:\s*[([/_]\s*|\s+(?:in\s+)?)([^\s()[\]/_]+)\s*[)\]]?$/.exec(cell) ?? [];
  return { name: name.toLowerCase(), unit };
}

export const isNumeric = (cell: string): boolean => /^[-+−]?[.,]?\d/.test(cell);

/** A cell's own unit outranks its column's. */
export function readCell(
  row: TableRow,
  column: number,
  heading: Heading,
  dimension: Dimension | undefined,
  file: string,
): number {
  const cell = row.cells[column] ?? '';
  const parsed = parseQuantity(/[\d.]$/.test(cell) ? `${cell} ${heading.unit}` : cell, dimension);
  if (parsed.problem === undefined) return parsed.value;
  const problem = cell === '' ? 'is empty. Fill it in, or remove the row.' : `= "${cell}": ${parsed.problem}`;
  throw new InputError(`${file}, line ${row.line}: ${heading.name} ${problem}`);
}

/** CSV with a header. A name that a spreadsheet would run as a formula is escaped. */
export function* tableText(columns: readonly string[], rows: readonly (readonly number[])[]): Generator<string> {
  yield `${Papa.unparse([[...columns]], { escapeFormulae: true })}\n`;
  for (let first = 0; first < rows.length; first += 4096) yield `${rows.slice(first, first + 4096).join('\n')}\n`;
}
