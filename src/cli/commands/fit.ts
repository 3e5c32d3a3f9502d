import type { Command } from 'commander';
import { fitChart } from '../../figure/study-charts.ts';
import { parseSpectrum } from '../../formats/spectrum.ts';
import { tableText } from '../../formats/table.ts';
import type { ModeLabel } from '../../scene/frequency.ts';
import { InputError, significant } from '../../scene/messages.ts';
import type { SceneInput } from '../../scene/schema.ts';
import { unitFor } from '../../scene/units.ts';
import { type FitResult, type FitValue, fitSpectrum } from '../../study/fit/fit.ts';
import { checkOutput, readText, writeWhole } from '../files.ts';
import { collect, examples, type SceneFlags, sceneCommand, wholeNumber } from '../options.ts';
import { onThreads } from '../parallel.ts';
import { PLOT_FORMATS, writePlot } from '../plot.ts';
import { notice, report } from '../report.ts';
import { readSceneInput } from '../scene-file.ts';
import { modeOption } from '../study-options.ts';

interface FitFlags extends SceneFlags {
  readonly vary: string[];
  readonly data?: string;
  readonly what?: string;
  readonly mode?: ModeLabel;
  readonly conjugate?: boolean;
  readonly output?: string;
  readonly plot?: string;
  readonly threads?: number;
}

const MOST_DATA_BYTES = 16 << 20;

function parseValue(text: string): FitValue {
  const [, path, from, to] = /^([^=]+)(?:=([^:]+):([^:]+))?$/.exec(text) ?? [];
  if (!path) throw new InputError(`--vary ${text}: expected PATH, or PATH=FROM:TO to search between two ends.`);
  return { path: path.trim(), from, to };
}

function describe({ path, value, uncertainty, dimension }: FitResult['parameters'][number]): string {
  const { symbol, inSi } = dimension ? unitFor(value, dimension) : { symbol: '', inSi: 1 };
  const digits = uncertainty
    ? Math.min(12, Math.max(2, 2 + Math.floor(Math.log10(Math.abs(value) || 1)) - Math.floor(Math.log10(uncertainty))))
    : 6;
  const spread = uncertainty === null ? '(not settled by the data)' : `± ${significant(uncertainty / inSi, 2)}`;
  return `${path} = ${significant(value / inSi, digits)} ${spread} ${symbol}`.trimEnd();
}

export function addFit(program: Command): void {
  sceneCommand(program, 'fit', 'recover scene values from a measured spectrum')
    .argument('[data]', 'a table of frequency with re and im, or magnitude and phase')
    .option('--data <file>', 'the same, as an option')
    .requiredOption(
      '--vary <path[=from:to]>',
      "a value to recover, from the scene's own or by a search; may be repeated",
      collect,
    )
    .option('--what <name>', 'the measure that the data are of; calibratedCoupling unless given')
    .addOption(modeOption())
    .option('--conjugate', 'the data are written for exp(+jωt), as network analysers write them')
    .option('-o, --output <file>', 'a .csv of data, model and residual')
    .option('--plot <file>', 'draw them')
    .option('--threads <count>', 'one for each core unless given', wholeNumber)
    .addHelpText(
      'after',
      examples(
        'fit cornea measured.csv --vary structure.layers.0.depth=0.3mm:0.8mm --vary structure.layers.1.material.bruggeman.fraction --plot fit.png',
      ),
    )
    .action(async (name: string, given: string | undefined, flags: FitFlags) => {
      const { output, plot, what, mode, data: file = given } = flags;
      if (!file) throw new InputError('Name the file of measured data, after the scene.');
      if (output) checkOutput(output, ['csv'], [file]);
      if (plot) checkOutput(plot, PLOT_FORMATS);
      const read = parseSpectrum(readText(file, MOST_DATA_BYTES), file);
      const data = flags.conjugate ? { ...read, im: read.im?.map((value) => -value) } : read;
      const scene = readSceneInput(name, flags.set) as SceneInput;
      const onProgress = (spectra: number): unknown =>
        process.stderr.isTTY && process.stderr.write(`${spectra} spectra computed\r`);
      const options = { data, vary: flags.vary.map(parseValue), what, mode, onNotice: notice, onProgress };
      const result = await onThreads((runPoint) => fitSpectrum(scene, { ...options, runPoint }), flags.threads);
      if (output) {
        const parts = data.im ? (['re', 'im'] as const) : (['re'] as const);
        const columns = [
          'frequency',
          ...parts.flatMap((part) => ['data', 'model', 'residual'].map((kind) => `${kind}_${part}`)),
        ];
        const cells = (row: number) =>
          parts.flatMap((part) => [
            data[part]?.[row] ?? 0,
            result.model[part]?.[row] ?? 0,
            (data[part]?.[row] ?? 0) - (result.model[part]?.[row] ?? 0),
          ]);
        await writeWhole(
          output,
          tableText(
            columns,
            data.frequencies.map((frequency, row) => [frequency, ...cells(row)]),
          ),
        );
      }
      if (plot) await writePlot(plot, fitChart(data, result.model));
      const { model: _, ...summary } = result;
      report(
        flags,
        summary,
        [
          ...result.parameters.map(describe),
          `The residual is ${significant(result.residual, 3)}, as a root mean square.`,
        ].join('\n'),
      );
    });
}
