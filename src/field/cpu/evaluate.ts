/** The reference: direct sums in f64, with no rotation, no interpolation and no code of the GPU path. */

import type { Expansion, Term } from '../expansion.ts';
import { type Grid, gridPoint, sampleCount } from '../grid.ts';
import type { FieldTile } from '../samples.ts';
import { regionAt } from '../shape.ts';
import type { TermEvaluator } from './field-sum.ts';
import { planeWavesEvaluator } from './plane-waves.ts';
import { ringSourcesEvaluator } from './ring-sources.ts';
import { sphericalWavesEvaluator } from './spherical-waves.ts';
import { tabulatedEvaluator } from './tabulated-field.ts';
import { cylindricalWavesEvaluator, planarWavesEvaluator } from './uniform-waves.ts';

export function evaluateOnCpu(expansion: Expansion, grid: Grid, start = 0, count = sampleCount(grid)): FieldTile {
  const evaluators: TermEvaluator[][] = [];
  const E = new Float64Array(6 * count);
  const H = new Float64Array(6 * count);
  const sum = new Float64Array(12);
  for (let sample = 0; sample < count; sample++) {
    const point = gridPoint(grid, start + sample);
    const region = regionAt(expansion.regions, ...point);
    evaluators[region] ??= expansion.regions[region].terms.map(termEvaluator);
    sum.fill(0);
    for (const addTerm of evaluators[region]) addTerm(point, sum);
    for (let at = 0; at < 6; at++) {
      E[6 * sample + at] = sum[at];
      H[6 * sample + at] = sum[6 + at];
    }
  }
  return { start, E, H };
}

function termEvaluator(term: Term): TermEvaluator {
  switch (term.kind) {
    case 'spherical-waves':
      return sphericalWavesEvaluator(term);
    case 'plane-waves':
      return planeWavesEvaluator(term);
    case 'cylindrical-waves':
      return cylindricalWavesEvaluator(term);
    case 'planar-waves':
      return planarWavesEvaluator(term);
    case 'tabulated':
      return tabulatedEvaluator(term);
    case 'ring-sources':
      return ringSourcesEvaluator(term);
  }
}
