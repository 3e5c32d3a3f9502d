import { Complex } from 'complex.js';
import { magnitude } from '../../math/complex.ts';
import { WORLD } from '../../math/vector.ts';
import type { RingSources } from '../expansion.ts';
import { ringBandwidth } from '../ring-kernel.ts';
import { addInAxes, addProduct, type TermEvaluator } from './field-sum.ts';

/** Numbers per dipole: x and y, then the electric and the magnetic moment as complex Cartesian vectors. */
const STRIDE = 14;

/** Adds up single dipoles, as many on each ring as the point's distance from it needs. */
export function ringSourcesEvaluator(term: RingSources): TermEvaluator {
  const k = new Complex(term.k);
  const inverse = k.inverse();
  const admittance = new Complex(0, -1).mul(term.index);
  const lastM = Math.max(...term.rows.map(({ m }) => Math.abs(m)));
  const known = term.rings.map(() => new Map<number, Float64Array>());
  const local = new Float64Array(12);
  const offset = new Float64Array(3);

  return ([x, y, z], sum) => {
    const place = { rho: Math.hypot(x, y), z };
    local.fill(0);
    term.rings.forEach((ring, at) => {
      const count = 16 * Math.ceil((lastM + 3 + ringBandwidth(magnitude(k), place, ring, 13)) / 16);
      const dipoles = known[at].get(count) ?? splitRing(term, at, count);
      known[at].set(count, dipoles);
      offset[2] = z - ring.z;
      for (let first = 0; first < dipoles.length; first += STRIDE) {
        offset[0] = x - dipoles[first];
        offset[1] = y - dipoles[first + 1];
        addDipole(local, k, inverse, offset, dipoles, first + 2);
      }
    });
    addInAxes(sum, local, WORLD, admittance);
  };
}

function splitRing({ rings, rows }: RingSources, ring: number, count: number): Float64Array {
  const dipoles = new Float64Array(STRIDE * count);
  for (let step = 0; step < count; step++) {
    const phi = (2 * Math.PI * step) / count;
    const [cos, sin] = [Math.cos(phi), Math.sin(phi)];
    const moments = new Float64Array(12);
    for (const { m, electric, magnetic } of rows) {
      const [re, im] = [Math.cos(m * phi) / count, Math.sin(m * phi) / count];
      for (let axis = 0, at = 6 * ring; axis < 3; axis++, at += 2) {
        addProduct(moments, axis, re, im, electric[at], electric[at + 1]);
        addProduct(moments, 3 + axis, re, im, magnetic[at], magnetic[at + 1]);
      }
    }
    for (const at of [0, 1, 6, 7]) {
      [moments[at], moments[at + 2]] = [
        cos * moments[at] - sin * moments[at + 2],
        sin * moments[at] + cos * moments[at + 2],
      ];
    }
    dipoles.set([rings[ring].rho * cos, rings[ring].rho * sin, ...moments], STRIDE * step);
  }
  return dipoles;
}

/** P·v = g·((1 + i/X − 1/X²)·v − (1 + 3i/X − 3/X²)·n(n·v)) and Q·v = g·(i − 1/X)·n × v. */
function addDipole(
  sum: Float64Array,
  k: Complex,
  inverse: Complex,
  offset: Float64Array,
  moments: Float64Array,
  first: number,
): void {
  const r = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
  const [uRe, uIm] = [inverse.re / r, inverse.im / r];
  const size = Math.exp(-k.im * r);
  const [waveRe, waveIm] = [size * Math.cos(k.re * r), size * Math.sin(k.re * r)];
  const [gRe, gIm] = [waveRe * uRe - waveIm * uIm, waveRe * uIm + waveIm * uRe];
  const [curlRe, curlIm] = [-gIm - (gRe * uRe - gIm * uIm), gRe - (gRe * uIm + gIm * uRe)];
  const [nearRe, nearIm] = [curlRe * uRe - curlIm * uIm, curlRe * uIm + curlIm * uRe];
  for (let own = 0; own < 6; own += 3) {
    const at = first + 2 * own;
    const alongRe = (offset[0] * moments[at] + offset[1] * moments[at + 2] + offset[2] * moments[at + 4]) / (r * r);
    const alongIm = (offset[0] * moments[at + 1] + offset[1] * moments[at + 3] + offset[2] * moments[at + 5]) / (r * r);
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      addProduct(sum, own + axis, gRe + nearRe, gIm + nearIm, moments[at + 2 * axis], moments[at + 2 * axis + 1]);
      addProduct(sum, own + axis, -gRe - 3 * nearRe, -gIm - 3 * nearIm, alongRe * offset[axis], alongIm * offset[axis]);
      const crossRe = (offset[next] * moments[at + 2 * last] - offset[last] * moments[at + 2 * next]) / r;
      const crossIm = (offset[next] * moments[at + 2 * last + 1] - offset[last] * moments[at + 2 * next + 1]) / r;
      addProduct(sum, 3 - own + axis, curlRe, curlIm, crossRe, crossIm);
    }
  }
}
