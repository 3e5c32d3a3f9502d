import { peakSearch } from '../../math/maximize.ts';
import { namedMode } from '../../physics/tuning.ts';
import { LIMITS } from '../../scene/limits.ts';
import { InputError, suggest } from '../../scene/messages.ts';
import { parseScene } from '../../scene/parse.ts';
import type { Scene, SceneInput } from '../../scene/schema.ts';
import { MEASURES, type MeasureName, type MeasureOptions, measureNamed } from '../measure.ts';
import { noticeSink } from '../problem.ts';
import { type Axis, resolveAxis, type SweepAxis, sceneAt } from './axis.ts';
import { findLines, valuesAround } from './lines.ts';
import { measurePoint, noticeKind, type PointResult, type PointTask } from './point.ts';

export interface SweepOptions extends MeasureOptions {
  /** One or two scene values. */
  readonly vary: readonly SweepAxis[];
  readonly what: readonly MeasureName[];
  /** Add rows around narrow lines. True unless given. */
  readonly refine?: boolean;
  /** A column whose largest value to find; with `min:` before it, its smallest. */
  readonly best?: string;
  readonly onProgress?: (done: number, planned: number) => void;
  /** @internal Where points are computed. */
  readonly runPoint?: (task: PointTask) => PointResult | Promise<PointResult>;
}

export interface SweepTable {
  /** The varied paths, then the measures. */
  readonly columns: readonly string[];
  /** SI numbers, in the order of the sweep. */
  readonly rows: readonly (readonly number[])[];
  /** By column. It is found between the rows, and is not one of them. */
  readonly best?: Readonly<Record<string, number>>;
}

/** How many points may wait for a thread: enough to keep all busy, few enough to stop soon after a fault. */
const IN_FLIGHT = 256;
const BEND_ROUNDS = 5;

export async function sweep(input: SceneInput, options: SweepOptions): Promise<SweepTable> {
  const axes = checkedAxes(input, options.vary);
  const what = options.what.map(measureNamed);
  const table = what.find((name) => MEASURES[name].isTable);
  if (table)
    throw new InputError(`${table} is a table of its own, and fits no cell of a sweep. Use the "measure" command.`);
  const runner = new Runner(input, axes, what, options);
  const even = axes.reduce<number[][]>(
    (points, { values }) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
  const isRefined = options.refine !== false && what.some((name) => !MEASURES[name].isSmooth);
  const { along, added } = isRefined ? pointsOnLines(runner, axes) : { along: 0, added: [] };
  // One point first shows a wrong request before all cores are busy with it.
  let rows = await runner.run(even.slice(0, 1), even.length + added.length);
  const goal = options.best === undefined ? undefined : goalOf(options.best, runner.columns, axes.length);
  rows = inOrder([...rows, ...(await runner.run([...even.slice(1), ...added], 0))], axes);
  // A prism moves the lines away from where the bare body has them, so there the values must lead the way.
  const source = runner.sceneAt(even[0]).source;
  for (
    let round = 0;
    round < BEND_ROUNDS && added.length > 0 && source?.type === 'prism-beam' && source.reflections;
    round++
  ) {
    rows = inOrder([...rows, ...(await runner.run(pointsAtBends(rows, axes.length, along)))], axes);
  }
  return { columns: runner.columns, rows, ...(goal && { best: await findBest(runner, rows, axes.length, goal) }) };
}

class Runner {
  columns: string[] = [];
  readonly notify;
  private readonly task: Omit<PointTask, 'values'>;
  private done = 0;
  private planned = 0;

  constructor(
    scene: SceneInput,
    axes: readonly Axis[],
    what: readonly MeasureName[],
    private readonly options: SweepOptions,
  ) {
    const said = new Set<string>();
    this.notify = (notice: string): void => {
      // Notices that differ only in their numbers are said once.
      const kind = noticeKind(notice);
      if (!said.has(kind)) noticeSink(options)(notice);
      said.add(kind);
    };
    // Varying the frequency replaces the resonance that names the mode.
    const keepsMode = !axes.some(({ path }) => /^(frequency|wavelength)$/i.test(path));
    const mode = options.mode ?? (keepsMode ? undefined : namedMode(parseScene(scene)));
    this.task = { scene, paths: axes.map(({ path }) => path), what, settings: { mode } };
  }

  sceneAt(values: readonly number[]): Scene {
    return parseScene(sceneAt(this.task.scene, this.task.paths, values));
  }

  async run(points: readonly (readonly number[])[], newlyPlanned = points.length): Promise<number[][]> {
    const { runPoint = measurePoint, onProgress } = this.options;
    const rows: number[][] = [];
    this.planned += newlyPlanned;
    let next = 0;
    const work = async (): Promise<void> => {
      for (let at = next++; at < points.length; at = next++) {
        const result = await runPoint({ ...this.task, values: points[at] });
        if ('failure' in result) {
          next = points.length;
          throw result.isBadInput ? new InputError(result.failure) : new Error(result.failure);
        }
        result.notices.forEach(this.notify);
        this.columns = [...this.task.paths, ...Object.keys(result.cells)];
        rows[at] = [...points[at], ...Object.values(result.cells)];
        onProgress?.(++this.done, this.planned);
      }
    };
    await Promise.all(Array.from({ length: this.options.runPoint ? IN_FLIGHT : 1 }, work));
    return rows;
  }
}

function checkedAxes(input: SceneInput, vary: readonly SweepAxis[]): Axis[] {
  if (vary.length < 1 || vary.length > 2 || vary[0].path === vary[1]?.path)
    throw new InputError('A sweep varies one scene value, or two different ones.');
  const total = vary.reduce((product, { count }) => product * count, 1);
  if (total > LIMITS.sweepPoints)
    throw new InputError(`The sweep has ${total} points, above the limit of ${LIMITS.sweepPoints}. Use fewer.`);
  const axes = vary.map(resolveAxis);
  // The ends as they were written, so that a unit of the wrong kind is noticed.
  for (const end of ['from', 'to'] as const)
    parseScene(
      sceneAt(
        input,
        vary.map(({ path }) => path),
        vary.map((axis) => axis[end]),
      ),
    );
  return axes;
}

/** Refines along the first axis that crosses narrow lines, for each value of the other. */
function pointsOnLines(runner: Runner, axes: readonly Axis[]): { along: number; added: number[][] } {
  for (const [along, { values }] of axes.entries()) {
    if (values.length < 2) continue;
    const added = (axes[1 - along]?.values ?? [0]).flatMap((other) => {
      const pointOf = (value: number): number[] => axes.map((_, axis) => (axis === along ? value : other));
      return valuesAround(
        findLines((value) => runner.sceneAt(pointOf(value)), values, runner.notify),
        values,
      ).map(pointOf);
    });
    if (added.length > 0) return { along, added };
  }
  return { along: 0, added: [] };
}

function inOrder(rows: number[][], axes: readonly Axis[]): number[][] {
  const signs = axes.map(({ values }) => Math.sign(values[values.length - 1] - values[0]));
  return rows.sort((a, b) => signs.reduce((order, sign, axis) => order || sign * (a[axis] - b[axis]), 0));
}

/** The rows that differ from `row` along one axis only, ascending. */
function lineThrough(rows: readonly number[][], row: readonly number[], axisCount: number, along: number): number[][] {
  return rows
    .filter((other) => axisCount === 1 || other[1 - along] === row[1 - along])
    .sort((a, b) => a[along] - b[along]);
}

/** Halves the steps on either side of each row that lies well off the line between its neighbours. */
function pointsAtBends(rows: readonly number[][], axisCount: number, along: number): number[][] {
  const seeds = new Map(rows.map((row) => [axisCount === 1 ? 0 : row[1 - along], row]));
  return [...seeds.values()].flatMap((seed) => {
    const line = lineThrough(rows, seed, axisCount, along);
    const spans = seed.map(
      (_, column) => Math.max(...line.map((row) => row[column])) - Math.min(...line.map((row) => row[column])),
    );
    const bends = line.map((row, at) => {
      const [before, after] = [line[at - 1], line[at + 1]];
      const share = before && after && (row[along] - before[along]) / (after[along] - before[along]);
      return (
        share &&
        row.some(
          (value, column) =>
            Math.abs(value - before[column] - share * (after[column] - before[column])) >
            0.03 * spans[column] + 1e-5 * Math.abs(value),
        )
      );
    });
    return line
      .slice(1)
      .flatMap((row, at) =>
        bends[at] || bends[at + 1] ? [row.slice(0, axisCount).with(along, (row[along] + line[at][along]) / 2)] : [],
      );
  });
}

function goalOf(best: string, columns: readonly string[], axisCount: number): { column: number; sign: number } {
  const [, direction, name] = /^(?:(min|max):)?(.*)$/i.exec(best) as RegExpExecArray;
  const column = columns.findIndex((known) =>
    [name, `${name}_abs`].some((wanted) => wanted.toLowerCase() === known.toLowerCase()),
  );
  if (column < axisCount)
    throw new InputError(`best = "${best}": the sweep has no such column. ${suggest(name, columns.slice(axisCount))}`);
  return { column, sign: direction?.toLowerCase() === 'min' ? -1 : 1 };
}

/** Searches between the best row's neighbours, along one axis after the other. */
async function findBest(
  runner: Runner,
  rows: readonly number[][],
  axisCount: number,
  { column, sign }: { column: number; sign: number },
) {
  const seed = rows.reduce((leader, row) => (sign * row[column] > sign * leader[column] ? row : leader));
  const brackets = seed.slice(0, axisCount).map((value, along) => {
    const line = lineThrough(rows, seed, axisCount, along);
    const at = line.indexOf(seed);
    if (line.length > 1 && (at === 0 || at === line.length - 1))
      runner.notify(`The best row lies at an end of ${runner.columns[along]}; a better point may lie beyond it.`);
    return [line[at - 1]?.[along] ?? value, line[at + 1]?.[along] ?? value];
  });
  let best = seed;
  for (let turn = 0; turn < (axisCount === 1 ? 1 : 6); turn++) {
    const along = turn % axisCount;
    const [low, high] = brackets[along];
    const search = peakSearch(low, high, 1e-4 * (high - low), { x: best[along], value: sign * best[column] });
    for (let next = search.next(0); !next.done; ) {
      const [row] = await runner.run([best.slice(0, axisCount).with(along, next.value)]);
      if (sign * row[column] > sign * best[column]) best = row;
      next = search.next(sign * row[column]);
    }
  }
  return Object.fromEntries(runner.columns.map((name, at) => [name, best[at]]));
}
