import { gridPoint } from '../field/grid.ts';
import { FIELD_NAMES } from '../field/samples.ts';
import { type FieldFormat, numberPrinter, sampleRuns } from './chunks.ts';

export const csv: FieldFormat = {
  *encode(field) {
    const columns = FIELD_NAMES.flatMap((name) =>
      [...'xyz'].flatMap((axis) => [`${name}${axis}_re`, `${name}${axis}_im`]),
    );
    yield `x,y,z,${columns.join(',')}\n`;
    const printers = FIELD_NAMES.map((name) => numberPrinter(field[name]));
    for (const { start, count } of sampleRuns(field.grid)) {
      let text = '';
      for (let sample = start; sample < start + count; sample++) {
        text += gridPoint(field.grid, sample).join(',');
        for (const print of printers) for (let part = 0; part < 6; part++) text += `,${print(6 * sample + part)}`;
        text += '\n';
      }
      yield text;
    }
  },
};
