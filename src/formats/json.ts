import { gridPoint, gridShape } from '../field/grid.ts';
import { FIELD_NAMES } from '../field/samples.ts';
import { type FieldFormat, numberPrinter, sampleRuns } from './chunks.ts';

export const json: FieldFormat = {
  *encode(field) {
    const { grid } = field;
    function* list(name: string, item: (sample: number) => string): Generator<string> {
      yield `,\n"${name}": [\n`;
      for (const { start, count } of sampleRuns(grid)) {
        yield (start > 0 ? ',\n' : '') + Array.from({ length: count }, (_, at) => item(start + at)).join(',\n');
      }
      yield '\n]';
    }
    yield `{\n"shape": ${JSON.stringify(gridShape(grid))}`;
    yield* list('points', (sample) => JSON.stringify(gridPoint(grid, sample)));
    for (const name of FIELD_NAMES) {
      const print = numberPrinter(field[name]);
      const pair = (at: number): string => `[${print(at)},${print(at + 1)}]`;
      yield* list(name, (sample) => `[${pair(6 * sample)},${pair(6 * sample + 2)},${pair(6 * sample + 4)}]`);
    }
    yield '\n}\n';
  },
};
