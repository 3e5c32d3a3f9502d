import type { PlaneGrid } from '../../field/grid.ts';
import { fluxAlong } from '../../field/quantity.ts';
import type { FieldValues } from '../../field/samples.ts';
import { dot } from '../../math/vector.ts';
import type { Point } from '../drawing.ts';

/** Lines keep about this share of the map's longer side apart. */
const SEPARATION = 1 / 34;
const MOST_STEPS = 3000;

/** Lines along the mean Poynting vector's part in the plane, in metres from its centre, each in the sense of the flow. */
export function streamlines(plane: PlaneGrid, values: FieldValues): Point[][] {
  const { size, samples, u, v } = plane;
  const gap = SEPARATION * Math.max(...size);
  const step = gap / 8;
  const flux = (sample: number): Point => {
    const vector = [fluxAlong(values, sample, 0), fluxAlong(values, sample, 1), fluxAlong(values, sample, 2)] as const;
    return [dot(vector, u), dot(vector, v)];
  };
  const flowAt = (point: Point): Point | undefined => {
    const [x, y] = point.map((place, axis) => (place / size[axis] + 0.5) * (samples[axis] - 1));
    if (!(x >= 0 && y >= 0 && x < samples[0] - 1 && y < samples[1] - 1)) return undefined;
    const sum = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const weight = (corner & 1 ? x % 1 : 1 - (x % 1)) * (corner & 2 ? y % 1 : 1 - (y % 1));
      flux((Math.floor(y) + (corner >> 1)) * samples[0] + Math.floor(x) + (corner & 1)).forEach((part, axis) => {
        sum[axis] += weight * part;
      });
    }
    return [sum[0], sum[1]];
  };

  const seeds: { point: Point; strength: number }[] = [];
  for (let y = (gap - size[1]) / 2; y < size[1] / 2; y += gap) {
    for (let x = (gap - size[0]) / 2; x < size[0] / 2; x += gap)
      seeds.push({ point: [x, y], strength: Math.hypot(...(flowAt([x, y]) ?? [0, 0])) });
  }
  seeds.sort((a, b) => b.strength - a.strength);
  // Below this the direction is rounding noise.
  const least = 1e-6 * (seeds[0]?.strength ?? 0);
  const advance = (point: Point, from: Point, length: number): Point | undefined => {
    const flow = flowAt(point);
    const strength = flow ? Math.hypot(...flow) : 0;
    return flow && strength > least
      ? [from[0] + (length * flow[0]) / strength, from[1] + (length * flow[1]) / strength]
      : undefined;
  };

  const taken = new Set<number>();
  const cellOf = ([x, y]: Point): number => Math.floor(x / gap) + 1000 * Math.floor(y / gap);
  return seeds.flatMap(({ point: seed }) => {
    if (taken.has(cellOf(seed))) return [];
    const own = new Map([[cellOf(seed), 0]]);
    const [back, forth] = [-1, 1].map((sense) => {
      const line = [seed];
      for (let count = 1; count < MOST_STEPS; count++) {
        const last = line[line.length - 1];
        const middle = advance(last, last, (sense * step) / 2);
        const next = middle && advance(middle, last, sense * step);
        if (!next || taken.has(cellOf(next)) || Math.abs((own.get(cellOf(next)) ?? sense * count) - sense * count) > 24)
          break;
        if (!own.has(cellOf(next))) own.set(cellOf(next), sense * count);
        line.push(next);
      }
      return line;
    });
    if (back.length + forth.length < 24) return [];
    for (const cell of own.keys()) taken.add(cell);
    return [[...back.reverse(), ...forth.slice(1)]];
  });
}
