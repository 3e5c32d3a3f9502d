import { gridPoint, type PlaneGrid, pointList } from '../../field/grid.ts';
import { FIELD_NAMES, squaredLength } from '../../field/samples.ts';
import { plain } from '../../figure/drawing.ts';
import { MapPanel } from '../../figure/map/map-panel.ts';
import { CpuField } from '../../figure/stored-field.ts';
import { significant } from '../../scene/messages.ts';
import { ACCURACY } from '../../study/backend.ts';
import { Comparison } from '../../study/probe.ts';
import { inWorker } from '../helper.ts';
import type { Presenter } from './presenter.ts';

const SAMPLES = 80;

/** Compares pixels of the map on the screen with the CPU reference, shows the error map, and returns the verdict. */
export async function checkAgainstCpu(presenter: Presenter, map: MapPanel, signal: AbortSignal): Promise<string> {
  const { plane, subject } = map;
  const values = await map.fields[0].values();
  const [columns, rows] = plane.samples;
  const coarse: PlaneGrid = { ...plane, samples: [SAMPLES, Math.max(2, Math.round((SAMPLES * rows) / columns))] };
  const along = (axis: number, step: number): number =>
    Math.round((step * (plane.samples[axis] - 1)) / (coarse.samples[axis] - 1));
  const chosen = Array.from(
    { length: SAMPLES * coarse.samples[1] },
    (_, at) => along(1, Math.floor(at / SAMPLES)) * columns + along(0, at % SAMPLES),
  );
  const reference = await inWorker(
    'evaluate',
    { expansion: subject.expansion, grid: pointList(chosen.map((index) => gridPoint(plane, index))) },
    { signal },
  );
  const [E, H] = FIELD_NAMES.map((name) =>
    Float64Array.from(chosen.flatMap((index) => [...values[name].subarray(6 * index, 6 * index + 6)])),
  );
  const comparison = new Comparison();
  comparison.add({ E, H }, reference);
  const { errorE, errorH } = comparison.errors();

  const peak = Math.sqrt(Math.max(...chosen.map((_, sample) => squaredLength(reference.E, sample)))) || 1;
  const misses = E.map((value, at) => (value - reference.E[at]) / peak);
  const panel = new MapPanel(subject, coarse, async () => new CpuField({ E: misses, H: misses }, coarse));
  presenter.setInsert({
    panel,
    view: { scale: 'log', range: [1e-9, 1e-3], colormap: 'viridis', title: 'GPU against CPU' },
    barTitle: plain('Error of E, over its peak'),
  });
  await presenter.redraw(false);
  const verdict = Math.max(errorE, errorH) <= ACCURACY.gpu ? 'Passed' : 'Failed';
  return `${verdict}: at ${chosen.length} pixels, E is off by at most ${significant(errorE, 2)} and H by ${significant(errorH, 2)}. The limit is 1e-4.`;
}
