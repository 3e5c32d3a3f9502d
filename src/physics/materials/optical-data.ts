/** The formulas and tables of refractiveindex.info. Wavelengths are in µm. */
import { Complex } from 'complex.js';
import type { OpticalData, OpticalFormula, OpticalTable } from '../../scene/dispersion.ts';

/** Where both n and k are known. */
export function wavelengthsOf({ n, k }: OpticalData): [number, number] {
  const known = [n, k ?? n].map(({ wavelengths }) => wavelengths);
  return [Math.max(...known.map((list) => list[0])), Math.min(...known.map((list) => list[list.length - 1]))];
}

export function indexFromData({ n, k }: OpticalData, wavelength: number): Complex {
  const real = 'formula' in n ? byFormula(n, wavelength) : new Complex(interpolated(n, wavelength), 0);
  return real.add(0, k ? interpolated(k, wavelength) : 0);
}

function interpolated({ wavelengths, values }: OpticalTable, wavelength: number): number {
  if (wavelengths.length === 1) return values[0];
  const at = Math.max(
    0,
    Math.min(
      wavelengths.length - 2,
      wavelengths.findLastIndex((known) => known <= wavelength),
    ),
  );
  return (
    values[at] +
    ((values[at + 1] - values[at]) * (wavelength - wavelengths[at])) / (wavelengths[at + 1] - wavelengths[at])
  );
}

function byFormula({ formula, coefficients }: OpticalFormula, wavelength: number): Complex {
  const square = wavelength * wavelength;
  // Numbered from 1, as the database does. Those left out are zero, and so are their terms.
  const c = (number: number): number => coefficients[number - 1] ?? 0;
  const term = (number: number, factor: number): number => (c(number) === 0 ? 0 : c(number) * factor);
  const pairs = (first: number, factor: (second: number) => number): number => {
    let sum = 0;
    for (let number = first; number <= coefficients.length; number += 2) sum += term(number, factor(c(number + 1)));
    return sum;
  };
  const root = (permittivity: number): Complex => new Complex(permittivity, 0).sqrt();
  const power = (exponent: number): number => wavelength ** exponent;
  const pole = (first: number): number => term(first, power(c(first + 1)) / (square - c(first + 2) ** c(first + 3)));
  switch (formula) {
    case 1:
      return root(1 + c(1) + pairs(2, (resonance) => square / (square - resonance ** 2)));
    case 2:
      return root(1 + c(1) + pairs(2, (resonance) => square / (square - resonance)));
    case 3:
      return root(c(1) + pairs(2, power));
    case 4:
      return root(c(1) + pole(2) + pole(6) + pairs(10, power));
    case 5:
      return new Complex(c(1) + pairs(2, power), 0);
    case 6:
      return new Complex(1 + c(1) + pairs(2, (resonance) => 1 / (resonance - 1 / square)), 0);
    case 7:
      return new Complex(
        c(1) +
          c(2) / (square - 0.028) +
          c(3) / (square - 0.028) ** 2 +
          c(4) * square +
          c(5) * power(4) +
          c(6) * power(6),
        0,
      );
    case 8: {
      const polarizability = c(1) + term(2, square / (square - c(3))) + c(4) * square;
      return root((1 + 2 * polarizability) / (1 - polarizability));
    }
    default:
      return root(
        c(1) + term(2, 1 / (square - c(3))) + term(4, (wavelength - c(5)) / ((wavelength - c(5)) ** 2 + c(6))),
      );
  }
}
