import type { Region } from '../field/expansion.ts';
import { axisOffset } from '../field/grid.ts';
import { regionAt } from '../field/shape.ts';
import { NODES } from './chebyshev.ts';
import { type Patch, SITES_PER_PATCH, type Strip, siteIndex } from './patches.ts';

/** The points of one tile at which the sums are taken. Regions are assigned in f64, just as on the CPU. */
export interface Sites {
  /** x, y, z of each site in turn. */
  readonly points: Float64Array;
  /** By region, the indices of its sites, ascending. */
  readonly byRegion: readonly Uint32Array[];
  /** Absent for a list of points. */
  readonly layout?: { readonly strip: Strip; readonly patches: readonly Patch[] };
}

const UNUSED = -1;

export function sitesOfPatches(strip: Strip, patches: readonly Patch[], regions: readonly Region[]): Sites {
  const { plane } = strip;
  const { center, u, v } = plane;
  const points = new Float64Array(3 * SITES_PER_PATCH * patches.length);
  const holders = new Int16Array(SITES_PER_PATCH * patches.length).fill(UNUSED);
  const offsets = new Float64Array(NODES);
  patches.forEach(({ column, row, width, height, interpolated, region }, patch) => {
    const columns = interpolated ? NODES : width;
    for (let a = 0; a < columns; a++) offsets[a] = axisOffset(plane, 0, siteIndex(column, width, interpolated, a));
    for (let b = 0; b < (interpolated ? NODES : height); b++) {
      const down = axisOffset(plane, 1, siteIndex(row, height, interpolated, b));
      for (let a = 0; a < columns; a++) {
        const site = patch * SITES_PER_PATCH + b * NODES + a;
        // The same operations as in `planePoint`, so that a sample on an interface falls on the same side.
        const x = center[0] + v[0] * down + u[0] * offsets[a];
        const y = center[1] + v[1] * down + u[1] * offsets[a];
        const z = center[2] + v[2] * down + u[2] * offsets[a];
        points[3 * site] = x;
        points[3 * site + 1] = y;
        points[3 * site + 2] = z;
        holders[site] = region ?? regionAt(regions, x, y, z);
      }
    }
  });
  return { points, byRegion: groupIndices(holders, regions.length), layout: { strip, patches } };
}

export function sitesOfPoints(points: Float64Array, regions: readonly Region[]): Sites {
  const holders = new Int16Array(points.length / 3).map((_, site) =>
    regionAt(regions, points[3 * site], points[3 * site + 1], points[3 * site + 2]),
  );
  return { points, byRegion: groupIndices(holders, regions.length) };
}

/** For each key from 0 to `keyCount` − 1, the indices that have it. Negative keys are left out. */
export function groupIndices(keys: Int16Array | Int32Array, keyCount: number): Uint32Array[] {
  const counts = new Uint32Array(keyCount);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) counts[keys[at]]++;
  const groups = Array.from(counts, (count) => new Uint32Array(count));
  counts.fill(0);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) groups[keys[at]][counts[keys[at]]++] = at;
  return groups;
}

export function concatenate(lists: readonly Uint32Array[]): Uint32Array {
  if (lists.length === 1) return lists[0];
  const all = new Uint32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}
