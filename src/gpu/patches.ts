/**
 * Fields are band-limited within a region, so most samples need no sum of their own. A plane is cut into patches
 * of 8 × 8 sites. Where a block lies in one region and is small against the field's scale, its sites are Chebyshev
 * nodes and its samples are interpolated. Elsewhere the sites are the samples themselves.
 */
import type { Region } from '../field/expansion.ts';
import { axisStep, type PlaneGrid, planePoint } from '../field/grid.ts';
import { clearance, regionAt } from '../field/shape.ts';
import type { Vec3 } from '../math/vector.ts';
import { NODE_PLACES, NODES, PHASE_PER_SPAN } from './chebyshev.ts';

export const SITES_PER_PATCH = NODES * NODES;
export const LARGEST_PATCH = 128;

/** Whole rows of a plane. */
export interface Strip {
  readonly plane: PlaneGrid;
  readonly firstRow: number;
  readonly rows: number;
}

export interface Patch {
  readonly column: number;
  readonly row: number;
  readonly width: number;
  readonly height: number;
  readonly interpolated: boolean;
  /** Undefined where an interface may cross the patch. */
  readonly region?: number;
}

/** An upper bound on the wavenumber of a region's field within a ball. */
export type RateWithin = (region: number, center: Vec3, radius: number) => number;

export function cutIntoPatches(
  { plane, firstRow, rows }: Strip,
  regions: readonly Region[],
  rate: RateWithin,
): Patch[] {
  const columns = plane.samples[0];
  const patches: Patch[] = [];
  const visit = (column: number, row: number, size: number): void => {
    const width = Math.min(size, columns - column);
    const height = Math.min(size, firstRow + rows - row);
    if (width <= 0 || height <= 0) return;
    const across = (width - 1) * axisStep(plane, 0);
    const down = (height - 1) * axisStep(plane, 1);
    const center = planePoint(plane, column + (width - 1) / 2, row + (height - 1) / 2);
    const radius = (0.5 + 1e-6) * Math.hypot(across, down);
    const holder = regionAt(regions, ...center);
    const isWhole = regions.every(({ shape }, at) => at > holder || clearance(shape, center) > radius);
    const region = isWhole ? holder : undefined;
    if (size === NODES) {
      patches.push({ column, row, width, height, interpolated: false, region });
    } else if (
      isWhole &&
      width * height > SITES_PER_PATCH &&
      rate(holder, center, radius) * Math.max(across, down) <= PHASE_PER_SPAN
    ) {
      patches.push({ column, row, width, height, interpolated: true, region });
    } else {
      const half = size / 2;
      for (const below of [0, half]) for (const right of [0, half]) visit(column + right, row + below, half);
    }
  };
  for (let row = firstRow; row < firstRow + rows; row += LARGEST_PATCH) {
    for (let column = 0; column < columns; column += LARGEST_PATCH) visit(column, row, LARGEST_PATCH);
  }
  return patches;
}

/** The sample index, possibly fractional, of site `node` along one side of a patch. */
export function siteIndex(first: number, length: number, interpolated: boolean, node: number): number {
  return first + (interpolated ? (length - 1) * NODE_PLACES[node] : Math.min(node, length - 1));
}
