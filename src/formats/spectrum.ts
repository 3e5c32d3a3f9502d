import type { Spectrum } from '../field/measured.ts';
import { SPEED_OF_LIGHT } from '../math/constants.ts';
import { InputError } from '../scene/messages.ts';
import { columnsOf } from './table.ts';

/** The columns of a sweep's own table count too, such as `calibratedCoupling_re`. */
const NAMES = {
  frequency: /^(frequency|freq|f)$/,
  wavelength: /^(wavelength|lambda|λ)$/,
  re: /^(.*[_ ])?(re|real)( part)?$/,
  im: /^(.*[_ ])?(im|imag|imaginary)( part)?$/,
  magnitude: /^(.*[_ ])?(abs|mag|magnitude|amplitude|value|db)$/,
  phase: /^(.*[_ ])?(phase|arg|angle)$/,
  sigma: /^(sigma|σ|error|uncertainty|std)$/,
};

export function parseSpectrum(text: string, file: string): Spectrum {
  const needs =
    'a column "frequency" with its unit, and columns re and im, or magnitude and phase (deg), or one of values';
  const table = columnsOf(text, file, NAMES, (has) => has('frequency') || has('wavelength'), needs, [
    'frequency',
    're',
    'im',
  ]);
  const frequencies = table.has('frequency')
    ? table.read('frequency', 'frequency')
    : table.read('wavelength', 'length').map((wavelength) => SPEED_OF_LIGHT / wavelength);
  if (!frequencies.every((frequency) => frequency > 1e5 && Number.isFinite(frequency))) {
    throw new InputError(
      `${file}: without a unit, frequencies are in Hz, and one is only ${Math.min(...frequencies)}. Name the unit in the header, such as "frequency (GHz)".`,
    );
  }
  const sigma = table.has('sigma') ? table.read('sigma') : undefined;
  if (sigma?.some((value) => !(value > 0))) throw new InputError(`${file}: every sigma must be above zero.`);
  if (table.has('re') && !table.has('im') && /^(re|real)( part)?$/.test(table.heading('re').name) && table.hasHeader)
    throw new InputError(
      `${file} has a real part but no imaginary one. Add the column "im", or name this one "value".`,
    );
  if (table.has('re'))
    return { frequencies, sigma, re: table.read('re'), im: table.has('im') ? table.read('im') : undefined };
  if (!table.has('magnitude')) return { frequencies, sigma, re: table.onlyOther() };

  const { name, unit } = table.heading('magnitude');
  const sizes = table.read('magnitude').map((value) => (/db$/i.test(unit || name) ? 10 ** (value / 20) : value));
  if (!table.has('phase')) return { frequencies, sigma, re: sizes };
  // Only a sweep's own table is known to be in radians.
  const phases = table.read('phase', 'angle', (heading) => {
    if (heading.unit || heading.name.includes('_')) return heading;
    throw new InputError(
      `${file}: the phase could be in degrees or in radians. Head its column "phase (deg)" or "phase (rad)".`,
    );
  });
  return {
    frequencies,
    sigma,
    re: sizes.map((size, at) => size * Math.cos(phases[at])),
    im: sizes.map((size, at) => size * Math.sin(phases[at])),
  };
}
