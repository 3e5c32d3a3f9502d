import { logFactorial } from './factorial.ts';
import { powerOfTwo } from './scaled.ts';

/**
 * The polar parts of the vector spherical harmonics of one m ≥ 0, indexed by n.
 * With the orthonormal Yₙₘ = p·exp(imφ) (Condon–Shortley phase) and s = √(n(n+1)):
 * pi = m·p/(s·sin θ) and tau = (dp/dθ)/s. For −m, p and tau gain (−1)ᵐ, and pi gains −(−1)ᵐ.
 */
export interface AngularFunctions {
  readonly p: Float64Array;
  readonly pi: Float64Array;
  readonly tau: Float64Array;
}

export function allocateAngular(maxOrder: number): AngularFunctions {
  const length = maxOrder + 1;
  return { p: new Float64Array(length), pi: new Float64Array(length), tau: new Float64Array(length) };
}

/** ln |pₘₘ/sinᵐθ|; the sign is (−1)ᵐ. */
export function logSectoralNorm(m: number): number {
  return 0.5 * (logFactorial(2 * m + 1) - Math.log(4 * Math.PI)) - m * Math.LN2 - logFactorial(m);
}

const recurrenceTables: Float64Array[] = [];

/** Per n: a in pₙ = a·(cos θ·pₙ₋₁ − pₙ₋₂/aₙ₋₁), its inverse, and 1/s. */
function recurrenceTable(m: number, maxOrder: number): Float64Array {
  const length = 3 * (maxOrder + 2 - m);
  if (recurrenceTables[m]?.length >= length) return recurrenceTables[m];
  const table = new Float64Array(length);
  for (let n = Math.max(m, 1); n <= maxOrder + 1; n++) {
    const inverse = Math.sqrt((n * n - m * m) / (4 * n * n - 1));
    table.set([n > m ? 1 / inverse : 0, inverse, 1 / Math.sqrt(n * (n + 1))], 3 * (n - m));
  }
  recurrenceTables[m] = table;
  return table;
}

/** Fills `out` for n = max(m, 1)…maxOrder. Exact at the poles. */
export function angularFunctions(m: number, maxOrder: number, cos: number, sin: number, out: AngularFunctions): void {
  if (m === 0) {
    zonalFunctions(maxOrder, cos, sin, out);
    return;
  }
  const table = recurrenceTable(m, maxOrder);
  // The recurrence runs on p/sin θ, whose first value underflows for large m.
  const logStart = logSectoralNorm(m) + (m > 1 ? (m - 1) * Math.log(sin) : 0);
  let exponent = logStart > -500 || sin === 0 ? 0 : Math.round(logStart / Math.LN2);
  let factor = powerOfTwo(exponent);
  let value = (m & 1 ? -1 : 1) * Math.exp(logStart - exponent * Math.LN2);
  let below = 0;
  for (let n = m, at = 0; n <= maxOrder; n++, at += 3) {
    const weightedBelow = below * table[at + 1];
    out.p[n] = value * sin * factor;
    out.pi[n] = m * value * table[at + 2] * factor;
    out.tau[n] = (n * cos * value - (2 * n + 1) * weightedBelow) * table[at + 2] * factor;
    below = value;
    value = table[at + 3] * (cos * value - weightedBelow);
    if (exponent < 0 && Math.abs(value) > 2 ** 64) {
      value *= 2 ** -64;
      below *= 2 ** -64;
      exponent += 64;
      factor = powerOfTwo(exponent);
    }
  }
}

function zonalFunctions(maxOrder: number, cos: number, sin: number, out: AngularFunctions): void {
  // dpₙ₀/dθ = s·pₙ₁, which has no quotient to spoil it at the poles.
  angularFunctions(1, maxOrder, cos, sin, out);
  const table = recurrenceTable(0, maxOrder);
  let below = 0;
  let value = Math.exp(logSectoralNorm(0));
  for (let n = 1; n <= maxOrder; n++) {
    const next = table[3 * n] * (cos * value - below * table[3 * n - 2]);
    below = value;
    value = next;
    out.tau[n] = out.p[n];
    out.pi[n] = 0;
    out.p[n] = value;
  }
}

/**
 * The same functions at an imaginary cos θ = i·`height`, where they grow as (2·sin θ)ⁿ. Entry n is multiplied by
 * exp(`logFactor`)·2^−exponents[n], and lacks its phase: iⁿ⁻ᵐ for pi, and iⁿ⁻ᵐ⁺¹ for tau. `p` is not filled.
 */
export function evanescentFunctions(
  m: number,
  maxOrder: number,
  height: number,
  logFactor: number,
  exponents: Int32Array | undefined,
  out: AngularFunctions,
): void {
  const sin = Math.hypot(1, height);
  const row = Math.max(m, 1);
  const table = recurrenceTable(row, maxOrder);
  const logStart = logSectoralNorm(row) + (row - 1) * Math.log(sin) + logFactor;
  let exponent = Math.round(logStart / Math.LN2);
  let value = (row & 1 ? -1 : 1) * Math.exp(logStart - exponent * Math.LN2);
  let below = 0;
  for (let n = row, at = 0; n <= maxOrder; n++, at += 3) {
    const factor = powerOfTwo(exponent - (exponents?.[n] ?? 0));
    const weightedBelow = below * table[at + 1];
    out.pi[n] = m * value * table[at + 2] * factor;
    out.tau[n] =
      m === 0 ? -value * sin * factor : (n * height * value + (2 * n + 1) * weightedBelow) * table[at + 2] * factor;
    below = value;
    value = table[at + 3] * (height * value + weightedBelow);
    if (Math.abs(value) > 2 ** 64) {
      value *= 2 ** -64;
      below *= 2 ** -64;
      exponent += 64;
    }
  }
}
