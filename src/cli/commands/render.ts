import { type Command, Option } from 'commander';
import { mapRequest } from '../../figure/map-request.ts';
import { NoWebGpuError } from '../../gpu/device.ts';
import { withValue } from '../../scene/edit.ts';
import { parseScene } from '../../scene/parse.ts';
import { COLORMAPS, SCALES } from '../../scene/view.ts';
import { JobPage } from '../browser/page.ts';
import { checkOutput, writeWhole } from '../files.ts';
import { examples, type FieldFlags, sceneCommand, withFieldOptions } from '../options.ts';
import { elapsed, notice, report } from '../report.ts';
import { readSceneInput } from '../scene-file.ts';

/** Each flag sets the key of the same name in the scene's `view`. */
const VIEW_FLAGS = ['quantity', 'part', 'scale', 'colormap', 'range', 'title'] as const;

type RenderFlags = FieldFlags & Partial<Record<(typeof VIEW_FLAGS)[number], unknown>> & { output: string };

export function addRender(program: Command): void {
  withFieldOptions(sceneCommand(program, 'render', 'draw a field map as a figure'))
    .requiredOption('-o, --output <file>', 'a file ending in .png')
    .option('--quantity <name>', 'E2, E, H, S, Sx, Sy, Sz, or a component with .re, .im, .abs or .phase, such as Ez.re')
    .addOption(new Option('--scale <name>', 'of the colours').choices(SCALES))
    .addOption(new Option('--colormap <name>', 'chosen to suit the quantity unless given').choices(COLORMAPS))
    .option('--range <low:high>', 'the ends of the colour bar, in SI units', (text) => text.split(':'))
    .option('--title <text>', 'the line above the map; "" for none')
    .addHelpText(
      'after',
      examples('render sapphire-beam -o mode.png', 'render scene.yaml --quantity Ez.re --part scattered -o wave.png'),
    )
    .action(async (name: string, flags: RenderFlags) => {
      const { output } = flags;
      checkOutput(output, ['png']);
      const request = mapRequest(parseScene(withViewFlags(readSceneInput(name, flags.set), flags)), notice);
      const page = await JobPage.open();
      try {
        const { gpu } = page;
        if ('problem' in gpu && flags.backend === 'gpu') throw new NoWebGpuError(gpu.problem);
        if ('problem' in gpu && !flags.backend) notice(`${gpu.problem} The cpu back end stands in, and is slower.`);
        const [backend, adapter] =
          'adapter' in gpu && flags.backend !== 'cpu'
            ? (['gpu', gpu.adapter] as const)
            : (['cpu', 'f64 reference'] as const);
        const pieces: Uint8Array[] = [];
        const onData = (_: number, data: ArrayBuffer): void => void pieces.push(new Uint8Array(data));
        const summary = await page.run('render', { request, backend }, { onData, onNotice: notice });
        await writeWhole(output, pieces);
        const seconds = elapsed();
        const text = `Wrote ${output}: ${summary.width} × ${summary.height} pixels in ${seconds.toFixed(1)} s, by ${backend} (${adapter}).`;
        report(flags, { backend, adapter, seconds, output, ...summary }, text);
      } finally {
        await page.close();
      }
    });
}

function withViewFlags(input: unknown, flags: RenderFlags): unknown {
  // The scene's scale, colours and range were chosen for its own quantity.
  const { view } = parseScene(input);
  const isNewQuantity = flags.quantity !== undefined && flags.quantity !== (view?.quantity ?? 'E');
  const stale = isNewQuantity
    ? ['scale', 'colormap', 'range']
    : flags.scale && flags.scale !== view?.scale
      ? ['range']
      : [];
  const cleared = stale.reduce((scene, key) => withValue(scene, `view.${key}`, null), input);
  return VIEW_FLAGS.reduce(
    (scene, key) => (flags[key] === undefined ? scene : withValue(scene, `view.${key}`, flags[key])),
    cleared,
  );
}
