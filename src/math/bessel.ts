/** The order above which |Jₘ(x)| stays below about 10^−digits. */
export function besselBandwidth(x: number, digits: number): number {
  return Math.ceil(x + 1.8 * digits ** (2 / 3) * Math.cbrt(x) + Math.min(digits, 3 + digits * x) / 2 + 1);
}

/** J₀(x)…J_maxOrder(x) for x ≥ 0, written into `out`. */
export function besselJ(maxOrder: number, x: number, out = new Float64Array(maxOrder + 1)): Float64Array {
  if (x < 1e-20) {
    out[0] = 1;
    for (let m = 1; m <= maxOrder; m++) out[m] = (out[m - 1] * x) / (2 * m);
  } else if (x > 25 && maxOrder < x) {
    out[0] = asymptoticJ(0, x);
    if (maxOrder > 0) out[1] = asymptoticJ(1, x);
    for (let m = 1; m < maxOrder; m++) out[m + 1] = ((2 * m) / x) * out[m] - out[m - 1];
  } else {
    recurDownwards(maxOrder, x, out);
  }
  return out;
}

/** Miller's method, normalised by J₀ + 2J₂ + 2J₄ + … = 1. */
function recurDownwards(maxOrder: number, x: number, out: Float64Array): void {
  const start = Math.max(maxOrder + 10, besselBandwidth(x, 17));
  const twoOverX = 2 / x;
  let above = 0;
  let value = 1e-150;
  let sum = 0;
  for (let m = start; m >= 0; m--) {
    if (m <= maxOrder) out[m] = value;
    if ((m & 1) === 0) sum += m === 0 ? value : 2 * value;
    const below = m * twoOverX * value - above;
    above = value;
    value = below;
    if (Math.abs(value) > 1e150 && m > 0) {
      value *= 1e-150;
      above *= 1e-150;
      sum *= 1e-150;
      for (let stored = m; stored <= maxOrder; stored++) out[stored] *= 1e-150;
    }
  }
  for (let m = 0; m <= maxOrder; m++) out[m] /= sum;
}

/** Hankel's expansion, whose terms fall below rounding for x > 25. */
function asymptoticJ(order: 0 | 1, x: number): number {
  let even = 1;
  let odd = 0;
  let term = 1;
  for (let k = 1; Math.abs(term) > 1e-17; k++) {
    term *= (4 * order - (2 * k - 1) ** 2) / (8 * k * x);
    const signed = k & 2 ? -term : term;
    if (k & 1) odd += signed;
    else even += signed;
  }
  const sum = Math.cos(x) + Math.sin(x);
  const difference = Math.sin(x) - Math.cos(x);
  const wave = order === 0 ? even * sum - odd * difference : even * difference + odd * sum;
  return wave / Math.sqrt(Math.PI * x);
}
