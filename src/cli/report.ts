const said = new Set<string>();

/** Says each thing once, on standard error. */
export function notice(message: string): void {
  if (!said.has(message)) process.stderr.write(`notice: ${message}\n`);
  said.add(message);
}

/** Prints a command's result: as JSON, or for people. */
export function report(flags: { readonly json?: boolean }, result: unknown, text: string): void {
  process.stdout.write(`${flags.json ? JSON.stringify(result) : text}\n`);
}

/** Seconds since the process began. */
export const elapsed = (): number => Number((performance.now() / 1000).toFixed(3));

/** Aligns the first column to the left and the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
