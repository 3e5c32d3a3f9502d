export const SILICON = { index: 3.417 };
export const QUIET = { onNotice() {} };

/** The geometry of Zhang and Grischkowsky. */
export const coupler = (frequency, source = {}, material = SILICON) => ({
  frequency,
  structure: { type: 'cylinder', radius: 2.5e-3, material },
  source: { type: 'guided-wave', guide: { thickness: 1e-4, material: SILICON }, gap: 0, ...source },
});
