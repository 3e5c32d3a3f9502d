/** The number of interpolation nodes across a panel of rings or a patch of samples; `lagrange` in WGSL knows it too. */
export const NODES = 8;

/** From 0 to 1, ascending. */
export const NODE_PLACES = Array.from({ length: NODES }, (_, at) => (1 - Math.cos((Math.PI * (at + 0.5)) / NODES)) / 2);

/** The phase that one set of nodes may span. The error is 2·(phase/4)⁸/8! = 5e-6 of the wave. */
export const PHASE_PER_SPAN = 3;
