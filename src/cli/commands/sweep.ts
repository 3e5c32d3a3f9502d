import type { Command } from 'commander';
import { sweepChart } from '../../figure/study-charts.ts';
import { tableText } from '../../formats/table.ts';
import { touchstoneText } from '../../formats/touchstone.ts';
import type { ModeLabel } from '../../scene/frequency.ts';
import { InputError, significant } from '../../scene/messages.ts';
import type { SceneInput } from '../../scene/schema.ts';
import { formatQuantity } from '../../scene/units.ts';
import type { MeasureName } from '../../study/measure.ts';
import { parseAxis, resolveAxis } from '../../study/sweep/axis.ts';
import { sweep } from '../../study/sweep/sweep.ts';
import { checkOutput, writeWhole } from '../files.ts';
import { collect, examples, type SceneFlags, sceneCommand, wholeNumber } from '../options.ts';
import { onThreads } from '../parallel.ts';
import { PLOT_FORMATS, writePlot } from '../plot.ts';
import { progressBar } from '../progress.ts';
import { elapsed, notice, report } from '../report.ts';
import { readSceneInput } from '../scene-file.ts';
import { modeOption, whatOption } from '../study-options.ts';

interface SweepFlags extends SceneFlags {
  readonly vary: string[];
  readonly what: MeasureName[];
  readonly mode?: ModeLabel;
  readonly output?: string;
  readonly plot?: string;
  readonly best?: string | true;
  readonly refine: boolean;
  readonly threads?: number;
}

export function addSweep(program: Command): void {
  sceneCommand(program, 'sweep', 'measure a scene while one or two of its values vary')
    .requiredOption('--vary <path=from:to:count>', 'may be given twice', collect)
    .addOption(whatOption())
    .addOption(modeOption())
    .option('-o, --output <file>', 'a .csv, or a Touchstone .s2p; without it the table is printed')
    .option('--plot <file>', 'draw the table too')
    .option(
      '--best [column]',
      'find where a column is largest, or with "min:" before it smallest; the first unless named',
    )
    .option('--no-refine', 'add no rows around narrow lines')
    .option('--threads <count>', 'one for each core unless given', wholeNumber)
    .addHelpText(
      'after',
      examples(
        'sweep sapphire-beam --vary frequency=70GHz:82GHz:121 --what storedEnergy -o spectrum.csv --plot spectrum.png',
        'sweep sapphire-prism --vary source.incidence=20deg:50deg:61 --what excitation --best -o angle.csv',
      ),
    )
    .action(async (name: string, flags: SweepFlags) => {
      const { output, plot, what, mode, refine } = flags;
      const isTouchstone = output && checkOutput(output, ['csv', 's2p']) === 's2p';
      if (plot) checkOutput(plot, PLOT_FORMATS);
      const vary = flags.vary.map(parseAxis);
      if (
        isTouchstone &&
        (vary.length > 1 || vary[0].path !== 'frequency' || what.length > 1 || !/Transmission$/.test(what[0]))
      )
        throw new InputError(
          'A Touchstone file holds one transmission against frequency: vary that alone, for sensorTransmission or guidedTransmission.',
        );
      const scene = readSceneInput(name, flags.set) as SceneInput;
      const bar = progressBar('points');
      const options = {
        vary,
        what,
        mode,
        refine,
        best: flags.best === true ? what[0] : flags.best,
        onNotice: notice,
        onProgress: bar.update,
      };
      const table = await onThreads((runPoint) => sweep(scene, { ...options, runPoint }), flags.threads).finally(
        bar.close,
      );
      const axes = vary.map(resolveAxis);
      const [frequencies, re, im] = [0, 1, 2].map((column) => table.rows.map((row) => row[column]));
      if (output)
        await writeWhole(
          output,
          isTouchstone ? touchstoneText({ frequencies, re, im }) : tableText(table.columns, table.rows),
        );
      if (plot) await writePlot(plot, sweepChart(table, axes));

      const added = table.rows.length - vary.reduce((product, { count }) => product * count, 1);
      if (added > 0) notice(`${added} rows were added around narrow lines. --no-refine leaves them out.`);
      const best = Object.entries(table.best ?? {}).map(([column, value], at) => {
        const dimension = axes[at]?.dimension;
        return `${column} = ${dimension ? formatQuantity(value, dimension, 9) : significant(value, 7)}`;
      });
      const lines = [
        output
          ? `Wrote ${output}: ${table.rows.length} rows in ${elapsed().toFixed(1)} s.`
          : [...tableText(table.columns, table.rows)].join('').trimEnd(),
      ];
      if (best.length > 0) lines.push(`${output ? '' : '# '}Best: ${best.join(', ')}`);
      report(flags, { ...table, output, seconds: elapsed() }, lines.join('\n'));
    });
}
