import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { complex, complexVector, direction, keys, position, positive, typed } from './values.ts';

const amplitude = complex('field')
  .refine(
    (value) => Math.hypot(...value) >= LIMITS.minAmplitude && Math.hypot(...value) <= LIMITS.maxAmplitude,
    'its size must lie between 1e-15 and 1e15. Fields are linear in it, so scale the result.',
  )
  .prefault(1);

const wave = {
  direction: direction().prefault([0, 0, 1]),
  polarization: complexVector().optional(),
  amplitude,
};

const planeWave = keys({ type: z.literal('plane-wave'), ...wave });

const gaussianBeam = keys({
  type: z.literal('gaussian-beam'),
  waist: positive('length'),
  focus: position().prefault([0, 0, 0]),
  ...wave,
});

export const sourceSchema = typed([planeWave, gaussianBeam]);

export type Source = z.output<typeof sourceSchema>;
export type PlaneWaveSource = z.output<typeof planeWave>;
export type GaussianBeamSource = z.output<typeof gaussianBeam>;
