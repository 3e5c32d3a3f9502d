import { Complex } from 'complex.js';
import { fromPair, magnitude } from '../../math/complex.ts';
import { SPEED_OF_LIGHT, VACUUM_PERMITTIVITY } from '../../math/constants.ts';
import type { Dispersion } from '../../scene/dispersion.ts';
import { LIMITS } from '../../scene/limits.ts';
import { indexOfPermittivity, type Medium } from '../../scene/material.ts';
import { badValue, type InputError, showValue } from '../../scene/messages.ts';
import { formatQuantity } from '../../scene/units.ts';
import { BUILT_IN } from './built-in.ts';
import { indexFromData, wavelengthsOf } from './optical-data.ts';

export type FrequencyRange = readonly [low: number, high: number];

const ALL: FrequencyRange[] = [[0, Number.POSITIVE_INFINITY]];
/** A frequency that was a wavelength on the very edge may have been rounded past it. */
const EDGE = 1 + 1e-9;

const holds = ([low, high]: FrequencyRange, frequency: number): boolean =>
  frequency * EDGE >= low && frequency <= high * EDGE;

export function sharedRanges(lists: readonly (readonly FrequencyRange[])[]): FrequencyRange[] {
  return lists.reduce<FrequencyRange[]>(
    (shared, list) =>
      shared
        .flatMap(([low, high]) => list.map(([from, to]): FrequencyRange => [Math.max(low, from), Math.min(high, to)]))
        .filter(([low, high]) => low <= high),
    ALL,
  );
}

function partsOf(medium: Exclude<Medium, string>): Medium[] {
  if ('lossless' in medium) return [medium.lossless];
  const mixture =
    'bruggeman' in medium ? medium.bruggeman : 'maxwellGarnett' in medium ? medium.maxwellGarnett : undefined;
  return mixture ? [mixture.host, mixture.inclusion] : [];
}

/** The frequencies at which a material is known. */
export function rangesOf(medium: Medium): FrequencyRange[] {
  if (typeof medium === 'string') return BUILT_IN[medium].map(({ range }) => range);
  if ('range' in medium && medium.range) return [medium.range];
  if (!('data' in medium && medium.data)) return sharedRanges(partsOf(medium).map(rangesOf));
  const [shortest, longest] = wavelengthsOf(medium.data);
  return [[(1e6 * SPEED_OF_LIGHT) / longest, (1e6 * SPEED_OF_LIGHT) / shortest]];
}

/** `path` is the material's key in the scene, for messages. */
export function refractiveIndex(medium: Medium, frequency: number, path: string): Complex {
  const refuse = (problem: string): InputError =>
    badValue(path, showValue(typeof medium === 'object' && 'file' in medium ? { file: medium.file } : medium), problem);
  const ranges = rangesOf(medium);
  if (!ranges.some((range) => holds(range, frequency))) {
    const text = (at: number): string =>
      at > 2e13
        ? `${formatQuantity(at, 'frequency', 4)} (${formatQuantity(SPEED_OF_LIGHT / at, 'length', 4)})`
        : formatQuantity(at, 'frequency', 4);
    const known =
      ranges.map(([low, high]) => `from ${text(low)} to ${text(high)}`).join(' and ') || 'at no common frequency';
    throw refuse(
      `this material is known ${known}. ${text(frequency)} is outside that range, and nothing is extrapolated. Give an index, a model or a file for it.`,
    );
  }
  const index = indexAt(medium, frequency, refuse);
  if (magnitude(index) >= LIMITS.minIndex && magnitude(index) <= LIMITS.maxIndex) return index;
  throw refuse(
    `at ${formatQuantity(frequency, 'frequency')} the size of its index is not between 1e-6 and 1e6. Give a resonance its damping, or use "pec" for a conductor.`,
  );
}

function indexAt(medium: Medium, frequency: number, refuse: (problem: string) => InputError): Complex {
  if (typeof medium === 'string')
    return indexAt(
      (BUILT_IN[medium].find(({ range }) => holds(range, frequency)) ?? BUILT_IN[medium][0]).medium,
      frequency,
      refuse,
    );
  if ('index' in medium) return fromPair(medium.index);
  if ('permittivity' in medium) return indexOfPermittivity(medium.permittivity, medium.lossTangent ?? 0);
  if ('file' in medium) {
    if (medium.data) return indexFromData(medium.data, (1e6 * SPEED_OF_LIGHT) / frequency);
    throw refuse(
      'the file has not been read. The commands and `readScene` read it; in the viewer, drop it on the page.',
    );
  }
  const [host, inclusion] = partsOf(medium).map((part) => {
    const index = indexAt(part, frequency, refuse);
    return index.mul(index);
  });
  if ('lossless' in medium) return new Complex(host.re, 0).sqrt();
  if ('bruggeman' in medium) return bruggeman(host, inclusion, medium.bruggeman.fraction).sqrt();
  if ('maxwellGarnett' in medium) {
    const contrast = inclusion.sub(host).mul(medium.maxwellGarnett.fraction);
    return host
      .add(
        host
          .mul(3)
          .mul(contrast)
          .div(inclusion.add(host.mul(2)).sub(contrast)),
      )
      .sqrt();
  }
  return modelPermittivity(medium, frequency).sqrt();
}

/** Of the quadratic's two roots, the one that absorbs; without loss, the one that a trace of loss would pick. */
function bruggeman(host: Complex, inclusion: Complex, fraction: number): Complex {
  const rootsOf = (a: Complex, b: Complex): Complex[] => {
    const sum = a.mul(2 - 3 * fraction).add(b.mul(3 * fraction - 1));
    const spread = sum.mul(sum).add(a.mul(b).mul(8)).sqrt();
    return [sum.add(spread).div(4), sum.sub(spread).div(4)];
  };
  const [damped] = rootsOf(host.add(0, 1e-9 * host.abs()), inclusion.add(0, 1e-9 * inclusion.abs())).sort(
    (a, b) => b.im - a.im,
  );
  const [root] = rootsOf(host, inclusion).sort((a, b) => magnitude(a.sub(damped)) - magnitude(b.sub(damped)));
  return root.im < 0 && host.im >= 0 && inclusion.im >= 0 ? new Complex(root.re, 0) : root;
}

function modelPermittivity(model: Exclude<Dispersion, { file: string }>, f: number): Complex {
  const sum = <Term>(start: number, terms: readonly Term[], part: (term: Term) => Complex | number): Complex =>
    terms.reduce((total, term) => total.add(part(term)), new Complex(start, 0));
  if ('conductivity' in model) return new Complex(1, model.conductivity / (2 * Math.PI * f * VACUUM_PERMITTIVITY));
  if ('debye' in model)
    return sum(model.debye.infinity, model.debye.terms, ({ strength, time }) =>
      new Complex(1, -2 * Math.PI * f * time).inverse().mul(strength),
    );
  if ('drude' in model)
    return sum(model.drude.infinity, [model.drude], ({ plasmaFrequency, damping }) =>
      new Complex(f * f, f * damping).inverse().mul(-(plasmaFrequency ** 2)),
    );
  if ('lorentz' in model) {
    return sum(model.lorentz.infinity, model.lorentz.terms, ({ strength, frequency, damping }) =>
      new Complex(frequency ** 2 - f * f, -f * damping).inverse().mul(strength * frequency ** 2),
    );
  }
  return sum(
    model.sellmeier.constant,
    model.sellmeier.terms,
    ({ strength, wavelength }) => strength / (1 - ((wavelength * f) / SPEED_OF_LIGHT) ** 2),
  );
}
