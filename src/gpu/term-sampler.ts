import type { Vec3 } from '../math/vector.ts';
import type { Sites } from './sites.ts';

/** Evaluates one term of an expansion on the GPU. */
export interface TermSampler {
  /** An upper bound on the term's wavenumber within a ball. */
  rateWithin(center: Vec3, radius: number): number;
  /** Adds the term to `values` at the sites whose indices are in `chosen`. */
  addTo(values: GPUBuffer, sites: Sites, chosen: Uint32Array): Promise<void>;
}
