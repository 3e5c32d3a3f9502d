import type { Command } from 'commander';
import { sampleCount } from '../../field/grid.ts';
import { FIELD_FORMATS } from '../../formats/field-formats.ts';
import { sampleField } from '../../study/field.ts';
import { withBackend } from '../backends.ts';
import { checkOutput, writeWhole } from '../files.ts';
import { examples, type FieldFlags, pointsOption, readProblem, sceneCommand, withFieldOptions } from '../options.ts';
import { elapsed, notice, report } from '../report.ts';

const EXTENSIONS = Object.keys(FIELD_FORMATS) as (keyof typeof FIELD_FORMATS)[];

export function addField(program: Command): void {
  withFieldOptions(sceneCommand(program, 'field', 'write E and H to a data file'))
    .requiredOption('-o, --output <file>', `a file ending in .${EXTENSIONS.join(', .')}`)
    .addOption(pointsOption())
    .addHelpText(
      'after',
      examples('field sapphire-beam -o field.npz', 'field scene.yaml --points line.csv --backend cpu -o line.json'),
    )
    .action(async (scene: string, flags: FieldFlags & { output: string }) => {
      const { output } = flags;
      const format = FIELD_FORMATS[checkOutput(output, EXTENSIONS, [scene, flags.points])];
      const problem = readProblem(scene, flags);
      format.check?.(problem.grid, flags.backend === 'cpu' ? 8 : 4);
      const { field, backend, adapter } = await withBackend(flags.backend, async (chosen) => {
        if (chosen.name === 'cpu') format.check?.(problem.grid, 8);
        return { field: await sampleField(problem, chosen, notice), backend: chosen.name, adapter: chosen.adapter };
      });
      await writeWhole(output, format.encode(field));
      const samples = sampleCount(field.grid);
      const seconds = elapsed();
      const text = `Wrote ${output}: ${samples} samples in ${seconds.toFixed(1)} s, by ${backend} (${adapter}).`;
      report(flags, { backend, adapter, seconds, samples, output }, text);
    });
}
