import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { choice, flag, integer, keys, positive } from './values.ts';

export const modeKeys = {
  // A disk's or a ring's modes go by the names of their families.
  polarization: choice(
    ['TE', 'TM'],
    new Map([
      ['WGH', 'TM'],
      ['WGE', 'TE'],
    ] as const),
  ),
  order: integer(1, LIMITS.order),
  radialOrder: integer(1, LIMITS.radialOrder),
  m: integer(-LIMITS.order, LIMITS.order),
};

const resonance = keys({
  ...modeKeys,
  radialOrder: modeKeys.radialOrder.default(1),
  m: modeKeys.m.optional(),
  loaded: flag().optional(),
});

export const frequencySchema = z.union([positive('frequency'), keys({ resonance })], {
  error: 'expected a frequency such as "73.28 GHz", or {"resonance": {"polarization": "TE", "order": 8}}.',
});

/** Names a mode. `m` is its azimuthal order about z; it equals `order` unless given. */
export type ModeLabel = Omit<z.output<typeof resonance>, 'loaded'>;

export function modeName({ polarization, order, radialOrder }: ModeLabel): string {
  return `${polarization} ${order}${radialOrder > 1 ? ` of radial order ${radialOrder}` : ''}`;
}
