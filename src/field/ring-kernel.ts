/** The field of a ring of dipoles, harmonic by harmonic, on a coaxial ring. See `RingSources`. */
import { besselBandwidth } from '../math/bessel.ts';
import { type ComplexLike, magnitude } from '../math/complex.ts';
import type { MeridianPoint, RingSources } from './expansion.ts';
import { meridianDistance } from './profile.ts';

/** The azimuthal order above which the field of one ring has faded to 10^−digits on another. */
export function ringBandwidth(k: number, a: MeridianPoint, b: MeridianPoint, digits: number): number {
  const mean = Math.sqrt(a.rho * b.rho);
  const decay = 2 * Math.asinh(meridianDistance(a, b) / (2 * mean));
  return Math.ceil(
    Math.max(besselBandwidth(k * Math.min(a.rho, b.rho), digits), (2.3 * digits + 6) / decay + (k * mean) / 2),
  );
}

const cosineTables = new Map<number, Float64Array>();

function cosines(count: number): Float64Array {
  const table =
    cosineTables.get(count) ?? new Float64Array(count).map((_, step) => Math.cos((2 * Math.PI * step) / count));
  cosineTables.set(count, table);
  return table;
}

/**
 * P and Q are made of three scalars of the distance: a = g + g′/X, b = g′/X and c = (g′/X)′/X, with X = kR.
 * Their cosine series serve every m.
 */
export class RingKernel {
  /** Of the last `apply`: P·v in entries 0 to 5 and Q·v in 6 to 11, as complex components along ρ, φ and z. */
  readonly result = new Float64Array(12);
  /** By harmonic: a, k·b and k²·c. */
  private readonly series: Float64Array;
  private samples = new Float64Array(0);
  private target = 0;
  private source = 0;
  private rise = 0;

  /** Serves firstM ≤ |m| ≤ lastM. */
  constructor(
    private readonly k: ComplexLike,
    private readonly firstM: number,
    private readonly lastM: number,
    private readonly digits: number,
  ) {
    this.series = new Float64Array(6 * (lastM + 3));
  }

  between(target: MeridianPoint, source: MeridianPoint): void {
    this.target = target.rho;
    this.source = source.rho;
    this.rise = target.z - source.z;
    const bandwidth = ringBandwidth(magnitude(this.k), target, source, this.digits);
    // Harmonics beyond the bandwidth are zero, and the others must not alias.
    const top = Math.min(this.lastM + 2, bandwidth);
    const half = 2 * Math.ceil((top + bandwidth + 1) / 4);
    const table = cosines(2 * half);
    this.sample(half, table);
    const { series, samples } = this;
    series.fill(0);
    for (let m = Math.max(0, this.firstM - 2); m <= top; m++) {
      let aRe = 0;
      let aIm = 0;
      let bRe = 0;
      let bIm = 0;
      let cRe = 0;
      let cIm = 0;
      for (let at = 0, turn = 0; at <= 6 * half; at += 6) {
        const cos = table[turn];
        aRe += cos * samples[at];
        aIm += cos * samples[at + 1];
        bRe += cos * samples[at + 2];
        bIm += cos * samples[at + 3];
        cRe += cos * samples[at + 4];
        cIm += cos * samples[at + 5];
        turn += m;
        if (turn >= 2 * half) turn -= 2 * half;
      }
      series[6 * m] = aRe;
      series[6 * m + 1] = aIm;
      series[6 * m + 2] = bRe;
      series[6 * m + 3] = bIm;
      series[6 * m + 4] = cRe;
      series[6 * m + 5] = cIm;
    }
  }

  /** For the dipoles v·exp(imφ′), whose three complex components start at `vector[first]`. */
  apply(m: number, vector: Float64Array, first: number): void {
    const { series, result, target: rho, source: rho0, rise } = this;
    const [zero, up, down, up2, down2] = [m, m + 1, m - 1, m + 2, m - 2].map((order) => 6 * Math.abs(order));
    result.fill(0);
    // With δ = φ′ − φ, a factor cos δ averages the neighbouring harmonics, and sin δ takes their difference over 2i.
    for (let part = 0; part < 2; part++) {
      const a = series[zero + part];
      const aCos = (series[up + part] + series[down + part]) / 2;
      const aSin = (series[down + part] - series[up + part]) / 2;
      const b = series[zero + part + 2];
      const bCos = (series[up + part + 2] + series[down + part + 2]) / 2;
      const bSin = (series[down + part + 2] - series[up + part + 2]) / 2;
      const c = series[zero + part + 4];
      const cCos = (series[up + part + 4] + series[down + part + 4]) / 2;
      const cSin = (series[down + part + 4] - series[up + part + 4]) / 2;
      const cCosCos = c / 2 + (series[up2 + part + 4] + series[down2 + part + 4]) / 4;
      const cSinCos = (series[down2 + part + 4] - series[up2 + part + 4]) / 4;
      for (let of = 0; of < 2; of++) {
        // Products of real and imaginary parts land in the real part, the imaginary part, or minus the real part.
        const sign = part & of ? -1 : 1;
        const plain = part ^ of;
        const turned = 1 - plain;
        const turn = plain ? -sign : sign;
        const vRho = vector[first + of];
        const vPhi = vector[first + 2 + of];
        const vZ = vector[first + 4 + of];
        const rhoRho = aCos + (rho * rho + rho0 * rho0) * cCos - rho * rho0 * (c + cCosCos);
        result[plain] += sign * (rhoRho * vRho + rise * (rho * c - rho0 * cCos) * vZ);
        result[turned] += turn * (rho * (rho0 * cSinCos - rho * cSin) - aSin) * vPhi;
        result[2 + plain] += sign * (aCos + rho * rho0 * (c - cCosCos)) * vPhi;
        result[2 + turned] += turn * ((aSin + rho0 * (rho0 * cSin - rho * cSinCos)) * vRho - rise * rho0 * cSin * vZ);
        result[4 + plain] += sign * (rise * (rho * cCos - rho0 * c) * vRho + (a + rise * rise * c) * vZ);
        result[4 + turned] -= turn * rise * rho * cSin * vPhi;
        result[6 + plain] -= sign * rise * bCos * vPhi;
        result[6 + turned] -= turn * bSin * (rise * vRho + rho0 * vZ);
        result[8 + plain] += sign * (rise * bCos * vRho + (rho0 * bCos - rho * b) * vZ);
        result[8 + turned] -= turn * rise * bSin * vPhi;
        result[10 + plain] += sign * (rho * bCos - rho0 * b) * vPhi;
        result[10 + turned] += turn * rho * bSin * vRho;
      }
    }
  }

  /** The three scalars, with their trapezoidal weights, at δ = 0…π. */
  private sample(half: number, table: Float64Array): void {
    if (this.samples.length < 6 * (half + 1)) this.samples = new Float64Array(12 * (half + 1));
    const { samples, target, source, rise } = this;
    const { re: kRe, im: kIm } = this.k;
    const square = kRe * kRe + kIm * kIm;
    const [inverseRe, inverseIm] = [kRe / square, -kIm / square];
    const nearest = (target - source) ** 2 + rise * rise;
    for (let step = 0; step <= half; step++) {
      const r = Math.sqrt(nearest + 2 * target * source * (1 - table[step]));
      const size = ((step === 0 || step === half ? 0.5 : 1) * (kIm === 0 ? 1 : Math.exp(-kIm * r))) / half;
      const waveRe = size * Math.cos(kRe * r);
      const waveIm = size * Math.sin(kRe * r);
      const uRe = inverseRe / r;
      const uIm = inverseIm / r;
      // g, g/X and g/X²
      const gRe = waveRe * uRe - waveIm * uIm;
      const gIm = waveRe * uIm + waveIm * uRe;
      const onceRe = gRe * uRe - gIm * uIm;
      const onceIm = gRe * uIm + gIm * uRe;
      const bRe = -onceIm - (onceRe * uRe - onceIm * uIm);
      const bIm = onceRe - (onceRe * uIm + onceIm * uRe);
      samples[6 * step] = gRe + bRe;
      samples[6 * step + 1] = gIm + bIm;
      samples[6 * step + 2] = kRe * bRe - kIm * bIm;
      samples[6 * step + 3] = kRe * bIm + kIm * bRe;
      samples[6 * step + 4] = -(gRe + 3 * bRe) / (r * r);
      samples[6 * step + 5] = -(gIm + 3 * bIm) / (r * r);
    }
  }
}

/** Returns a function that gives, for each row in turn, E and then Z₀·H on a ring: six complex components. */
export function ringHarmonics(
  { k, index, rings, rows }: RingSources,
  digits: number,
): (point: MeridianPoint) => Float64Array {
  const sizes = rows.map(({ m }) => Math.abs(m));
  const kernel = new RingKernel(k, Math.min(...sizes), Math.max(...sizes), digits);
  const { result } = kernel;
  return (point) => {
    const sums = new Float64Array(12 * rows.length);
    rings.forEach((ring, at) => {
      kernel.between(point, ring);
      rows.forEach(({ m, electric, magnetic }, row) => {
        kernel.apply(m, electric, 6 * at);
        for (let part = 0; part < 12; part++) sums[12 * row + part] += result[part];
        kernel.apply(m, magnetic, 6 * at);
        for (let part = 0; part < 12; part++) sums[12 * row + part] += result[part < 6 ? part + 6 : part - 6];
      });
    });
    for (let at = 0; at < sums.length; at += 2) {
      if (at % 12 < 6) continue;
      const re = sums[at];
      sums[at] = re * index.im + sums[at + 1] * index.re;
      sums[at + 1] = sums[at + 1] * index.im - re * index.re;
    }
    return sums;
  };
}
