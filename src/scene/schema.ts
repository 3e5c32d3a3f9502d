import { z } from 'zod';
import { frequencySchema } from './frequency.ts';
import { gridSchema } from './grid.ts';
import { mediumSchema } from './material.ts';
import { sourceSchema } from './source.ts';
import { structureSchema } from './structure.ts';
import { keys, position, positive, quantity } from './values.ts';
import { viewSchema } from './view.ts';

const text = () => z.string({ error: 'expected text.' });

export const sceneSchema = keys({
  $schema: text().optional(),
  version: quantity()
    .refine((version) => version === 1, 'this whisperfield reads version 1. Update it to open later scenes.')
    .default(1),
  title: text().optional(),
  description: text().optional(),
  frequency: frequencySchema.optional(),
  wavelength: positive('length').optional(),
  medium: mediumSchema.prefault({ index: 1 }),
  structure: structureSchema.optional(),
  source: sourceSchema.optional(),
  reflectometry: keys({
    screen: positive('length').optional(),
    calibrationRadius: positive('length').optional(),
    backRadius: positive('length').optional(),
  }).optional(),
  droplet: keys({ position: position(), radius: positive('length'), material: mediumSchema }).optional(),
  analyser: keys({ dynamicRange: positive().optional(), resolution: positive().optional() }).optional(),
  grid: gridSchema.optional(),
  view: viewSchema.optional(),
}).refine(({ frequency, wavelength }) => frequency === undefined || wavelength === undefined, {
  path: ['wavelength'],
  error: 'give either frequency or wavelength, not both.',
});

/** A checked scene: every quantity is an SI number. It is itself valid input. */
export type Scene = z.output<typeof sceneSchema>;

/** A scene as people write it, with units. */
export type SceneInput = z.input<typeof sceneSchema> | Scene;
