import { SPEED_OF_LIGHT } from '../../math/constants.ts';
import type { BuiltInName } from '../../scene/dispersion.ts';
import type { Medium } from '../../scene/material.ts';

export interface Band {
  /** Hz */
  readonly range: readonly [number, number];
  readonly medium: Medium;
  readonly source: string;
}

const micrometres = (shortest: number, longest: number): [number, number] => [
  (1e6 * SPEED_OF_LIGHT) / longest,
  (1e6 * SPEED_OF_LIGHT) / shortest,
];
const EVERYWHERE = [0, Number.POSITIVE_INFINITY] as const;

const sellmeier = (constant: number, ...terms: [strength: number, micrometres: number][]): Medium => ({
  sellmeier: { constant, terms: terms.map(([strength, wavelength]) => ({ strength, wavelength: wavelength * 1e-6 })) },
});

/** The source gives both numbers in 1/cm. Below 20 THz no interband transition plays a part. */
const drudeMetal = (plasma: number, damping: number): Band[] => [
  {
    range: [1e9, 20e12],
    medium: {
      drude: { infinity: 1, plasmaFrequency: 100 * SPEED_OF_LIGHT * plasma, damping: 100 * SPEED_OF_LIGHT * damping },
    },
    source: 'Drude fit of Ordal et al., Appl. Opt. 24, 4493 (1985)',
  },
];

const WATER: Medium = {
  debye: {
    infinity: 3.48,
    terms: [
      { strength: 78.36 - 4.93, time: 8.24e-12 },
      { strength: 4.93 - 3.48, time: 0.18e-12 },
    ],
  },
};

/** `docs/materials.md` lists the same, with what each leaves out. */
export const BUILT_IN: Record<BuiltInName, readonly Band[]> = {
  vacuum: [{ range: EVERYWHERE, medium: { index: [1, 0] }, source: 'exact' }],
  air: [{ range: EVERYWHERE, medium: { index: [1, 0] }, source: 'taken as vacuum' }],
  water: [
    { range: [1e9, 2e12], medium: WATER, source: 'double Debye model at room temperature' },
    {
      range: micrometres(0.182, 1.129),
      medium: sellmeier(
        1,
        [0.5684027565, Math.sqrt(5.101829712e-3)],
        [0.1726177391, Math.sqrt(1.821153936e-2)],
        [0.02086189578, Math.sqrt(2.620722293e-2)],
        [0.1130748688, Math.sqrt(10.69792721)],
      ),
      source: 'Daimon and Masumura, Appl. Opt. 46, 3811 (2007)',
    },
  ],
  stroma: [
    {
      range: [1e9, 2e12],
      medium: { bruggeman: { host: { permittivity: [2.9, 0] }, inclusion: WATER as never, fraction: 0.6 } },
      source: 'Zarrinkhat et al.: 60 % water in collagen',
    },
  ],
  silicon: [
    {
      range: [50e9, 2.5e12],
      medium: { index: [3.417, 0] },
      source: 'high-resistivity silicon, Zhang and Grischkowsky (2003)',
    },
  ],
  sapphire: [
    { range: [50e9, 110e9], medium: { index: [3.01, 0] }, source: 'Santamaría Botello et al. (2017)' },
    {
      range: micrometres(0.2, 5),
      medium: sellmeier(1, [1.4313493, 0.0726631], [0.65054713, 0.1193242], [5.3414021, 18.028251]),
      source: 'ordinary ray, Malitson and Dodge (1972)',
    },
  ],
  silica: [
    {
      range: micrometres(0.21, 6.7),
      medium: sellmeier(1, [0.6961663, 0.0684043], [0.4079426, 0.1162414], [0.8974794, 9.896161]),
      source: 'Malitson, J. Opt. Soc. Am. 55, 1205 (1965)',
    },
  ],
  GaAs: [
    {
      range: [1e9, 1.5e12],
      medium: { permittivity: [12.9, 0] },
      source: 'the static permittivity of semi-insulating GaAs',
    },
    {
      range: micrometres(0.97, 17),
      medium: sellmeier(5.372514, [5.466742, 0.4431307], [0.0242996, 0.8746453], [1.957522, 36.9166]),
      source: 'Skauli et al., J. Appl. Phys. 94, 6447 (2003)',
    },
  ],
  alumina: [
    {
      range: [1e9, 300e9],
      medium: { permittivity: [9.8, 0], lossTangent: 1e-4 },
      source: 'the usual values of substrate ceramic',
    },
  ],
  gold: drudeMetal(72_800, 215),
  copper: drudeMetal(59_600, 73.2),
  aluminium: drudeMetal(119_000, 660),
};
