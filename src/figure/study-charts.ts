import type { Spectrum } from '../formats/spectrum.ts';
import { InputError } from '../scene/messages.ts';
import { formatQuantity } from '../scene/units.ts';
import { MEASURE_NAMES, MEASURES, type Measured } from '../study/measure.ts';
import type { Axis } from '../study/sweep/axis.ts';
import type { SweepTable } from '../study/sweep/sweep.ts';
import type { Chart, Panel, Quantity } from './chart.ts';

/** With more curves than this, a sweep of two values becomes a colour map. */
const MOST_CURVES = 6;

function axisQuantity({ path, dimension }: Axis): Quantity {
  const words = path
    .replace(/^(source|structure)\./, '')
    .replace(/^(focus|position)\.([012])$/, (_, name, axis) => `${name} ${'xyz'[axis]}`);
  return { title: words[0].toUpperCase() + words.slice(1), dimension };
}

function columnQuantity(column: string): Quantity {
  const [name, part] = column.split('_');
  const known = MEASURE_NAMES.find((candidate) => candidate === name.replace(/\d+$/, ''));
  const { title, unit } = known ? MEASURES[known] : { title: name, unit: '' };
  const numbered = `${title}${/\d+$/.exec(name)?.[0].padStart(2) ?? ''}`;
  if (part === 'phase') return { title: 'Phase', dimension: 'angle' };
  const dimension = ({ m: 'length', Hz: 'frequency' } as const)[unit as 'm' | 'Hz'];
  return { title: part && part !== 'abs' ? `${numbered}, ${part}` : numbered, unit, dimension };
}

export function sweepChart({ columns, rows, best }: SweepTable, axes: readonly Axis[]): Chart {
  const distinct = axes.map((_, axis) => new Set(rows.map((row) => row[axis])).size);
  // The axis that was refined, else the one with more points, runs across.
  const refined = axes.findIndex(({ values }, axis) => distinct[axis] > values.length);
  const across = refined >= 0 ? refined : distinct.indexOf(Math.max(...distinct));
  const other: Axis | undefined = axes[1 - across];
  const isStacked = other !== undefined && other.values.length > MOST_CURVES;
  const groups = other ? other.values.map((value) => rows.filter((row) => row[1 - across] === value)) : [rows];
  const nameOf = (value: number): string =>
    `${axisQuantity(other as Axis).title} ${other?.dimension ? formatQuantity(value, other.dimension, 4) : Number(value.toPrecision(4))}`;
  const panels = columns.flatMap((name, column): Panel[] => {
    if (column < axes.length || /_(re|im)$/.test(name)) return [];
    const series = groups.map((group, at) => ({
      name: other && nameOf(other.values[at]),
      x: group.map((row) => row[across]),
      y: group.map((row) => row[column]),
    }));
    return [
      {
        y: columnQuantity(name),
        series,
        marked: best && [best[columns[across]], best[isStacked ? columns[1 - across] : name]],
      },
    ];
  });
  return {
    x: axisQuantity(axes[across]),
    panels,
    stacked: isStacked ? { ...axisQuantity(other), values: other.values } : undefined,
  };
}

export function measureChart({
  farField,
  internalResponse,
}: Partial<Measured<'farField' | 'internalResponse'>>): Chart {
  if (farField) {
    const series = [...new Set(farField.map(({ phi }) => phi))].map((phi) => {
      const cut = farField.filter((row) => row.phi === phi);
      return {
        name: `φ = ${formatQuantity(phi, 'angle', 4)}`,
        x: cut.map(({ theta }) => theta),
        y: cut.map((row) => row.differentialCrossSection),
      };
    });
    return { x: { title: 'θ', dimension: 'angle' }, panels: [{ y: MEASURES.farField, series }].map(plainPanel) };
  }
  if (!internalResponse)
    throw new InputError(
      'Only farField and internalResponse are tables that can be plotted. For a curve of the others, use "sweep".',
    );
  const x = internalResponse.map(({ order }) => order);
  const series = (['TE', 'TM'] as const).map((name) => ({
    name,
    x,
    y: internalResponse.map((row) => row[name]),
    hasDots: x.length < 80,
  }));
  return { x: { title: 'Order n' }, panels: [{ y: MEASURES.internalResponse, series }].map(plainPanel) };
}

const plainPanel = ({ y: { title, unit }, series }: Panel): Panel => ({ y: { title, unit }, series });

export function fitChart(data: Spectrum, model: Spectrum): Chart {
  const order = [...data.frequencies.keys()].sort((a, b) => data.frequencies[a] - data.frequencies[b]);
  const x = order.map((row) => data.frequencies[row]);
  const parts = data.im ? (['re', 'im'] as const) : (['re'] as const);
  const column = (spectrum: Spectrum, part: 're' | 'im'): number[] => order.map((row) => spectrum[part]?.[row] ?? 0);
  const nameOf = (kind: string, part: string): string => (data.im ? `${kind}, ${part}` : kind);
  const measured = parts.map((part) => ({ name: nameOf('Data', part), x, y: column(data, part), hasDots: true }));
  const fitted = parts.map((part) => ({ name: nameOf('Fit', part), x, y: column(model, part) }));
  const misses = measured.map((series, at) => ({
    ...series,
    y: series.y.map((value, row) => value - fitted[at].y[row]),
  }));
  return {
    x: { title: 'Frequency', dimension: 'frequency' },
    panels: [
      { y: { title: 'Value' }, series: [...measured, ...fitted] },
      { y: { title: 'Residual' }, series: misses },
    ],
  };
}
