import { type Grid, type PlaneGrid, sampleCount, volumeSlice } from '../field/grid.ts';
import { LARGEST_PATCH, type Strip } from './patches.ts';

/** At 48 bytes a sample this fits a binding twice over. */
const TILE_SAMPLES = 1 << 20;
const MOST_ROWS = 1024;
const TILE_POINTS = 1 << 18;

/** Consecutive samples of a grid, which the GPU takes in one go. */
export type Tile = { readonly start: number; readonly count: number } & (
  | { readonly strip: Strip }
  | { readonly points: Float64Array }
);

export function* tilesOf(grid: Grid): Generator<Tile> {
  if (grid.type === 'points') {
    for (let start = 0; start < sampleCount(grid); start += TILE_POINTS) {
      const points = grid.points.subarray(3 * start, 3 * (start + TILE_POINTS));
      yield { start, count: points.length / 3, points };
    }
  } else if (grid.type === 'plane') {
    yield* stripsOf(grid, 0);
  } else {
    for (let layer = 0; layer < grid.samples[2]; layer++) {
      yield* stripsOf(volumeSlice(grid, layer), layer * grid.samples[0] * grid.samples[1]);
    }
  }
}

function* stripsOf(plane: PlaneGrid, offset: number): Generator<Tile> {
  const [columns, allRows] = plane.samples;
  const height = Math.min(MOST_ROWS, LARGEST_PATCH * Math.max(1, Math.floor(TILE_SAMPLES / columns / LARGEST_PATCH)));
  for (let firstRow = 0; firstRow < allRows; firstRow += height) {
    const rows = Math.min(height, allRows - firstRow);
    yield { start: offset + firstRow * columns, count: rows * columns, strip: { plane, firstRow, rows } };
  }
}
