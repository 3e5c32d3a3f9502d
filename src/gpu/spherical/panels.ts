import { PHASE_PER_SPAN } from '../chebyshev.ts';
import type { RateProfile } from './rate-profile.ts';

/**
 * Cuts the radii from `inner` to `outer`, on a plane at `height` above the origin, into panels that eight rings
 * resolve. Returns their edges, or nothing if that takes more than `mostPanels`.
 */
export function panelEdges(
  profile: RateProfile,
  height: number,
  inner: number,
  outer: number,
  mostPanels: number,
): Float64Array | undefined {
  const edges = [inner];
  for (let start = inner; start < outer || edges.length === 1; ) {
    if (edges.length > mostPanels) return undefined;
    let width = outer - start;
    for (;;) {
      const allowed = PHASE_PER_SPAN / profile.between(Math.hypot(start, height), Math.hypot(start + width, height));
      if (width <= allowed) break;
      width = Math.max(allowed, width / 2);
    }
    start = width === outer - start ? outer : start + width;
    edges.push(start);
  }
  return Float64Array.from(edges);
}

export function panelOf(edges: Float64Array, radius: number): number {
  let low = 0;
  let high = edges.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (radius < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}
