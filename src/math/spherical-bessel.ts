import type { ComplexLike } from './complex.ts';
import { powerOfTwo, Scaled } from './scaled.ts';

/**
 * A spherical Bessel function zₙ(x) and its slope (x·zₙ)′/x for n = 0…maxOrder.
 * Both are interleaved complex mantissas, to be multiplied by 2^exponent[n].
 */
export interface BesselSeries {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  readonly exponent: Int32Array;
}

const RESCALE_BITS = 64;
const RESCALE_ABOVE = 2 ** RESCALE_BITS;

/** Below this argument jₙ(x)/xⁿ equals its limit to the last bit, so it stands for zero. */
export const VANISHING_ARGUMENT = 1e-18;

export function valueAt(series: BesselSeries, n: number): Scaled {
  return new Scaled(series.value[2 * n], series.value[2 * n + 1], series.exponent[n]);
}

export function slopeAt(series: BesselSeries, n: number): Scaled {
  return new Scaled(series.slope[2 * n], series.slope[2 * n + 1], series.exponent[n]);
}

/** jₙ(x), for any complex x but zero. */
export function sphericalJ(maxOrder: number, x: ComplexLike): BesselSeries {
  const size = Math.hypot(x.re, x.im);
  const damping = Math.abs(x.im) / (size * size);
  const { sin, cos, exponent } = scaledSinCos(x);
  const inverse = invert(x);
  const zeroth = multiply(sin, inverse);
  const minusFirst = multiply(cos, inverse);
  // Upwards, errors grow as exp(n²·damping), and without bound once n passes |x|.
  if (maxOrder < 0.7 * size && size > 10 && maxOrder * maxOrder * damping < 2) {
    return recurUpwards(maxOrder, inverse, minusFirst, zeroth, exponent);
  }
  const turningPoint = Math.max(maxOrder, size);
  const start = Math.min(turningPoint + 8 * Math.cbrt(turningPoint), Math.sqrt(maxOrder * maxOrder + 45 / damping));
  const series = recurDownwards(maxOrder, Math.ceil(start) + 12, inverse);
  // The slope of order 0 is cos(x)/x. It and sin(x)/x are never both near a zero.
  const [computed, exact] =
    valueAt(series, 0).log2() > slopeAt(series, 0).log2()
      ? [valueAt(series, 0), zeroth]
      : [slopeAt(series, 0), minusFirst];
  rescale(series, new Scaled(exact.re, exact.im, exponent).div(computed));
  return series;
}

/** hₙ⁽¹⁾(x), the outgoing wave, for any complex x but zero. */
export function sphericalH(maxOrder: number, x: ComplexLike): BesselSeries {
  if (x.im < -1) return hankelBelowAxis(maxOrder, x);
  const exponent = Math.round(-x.im / Math.LN2);
  const size = Math.exp(-x.im - exponent * Math.LN2);
  const inverse = invert(x);
  const minusFirst = multiply({ re: size * Math.cos(x.re), im: size * Math.sin(x.re) }, inverse);
  return recurUpwards(maxOrder, inverse, minusFirst, { re: minusFirst.im, im: -minusFirst.re }, exponent);
}

/** Below the real axis the upward recurrence is stable for h⁽²⁾ only, so take h⁽¹⁾ = 2j − h⁽²⁾. */
function hankelBelowAxis(maxOrder: number, x: ComplexLike): BesselSeries {
  const series = sphericalJ(maxOrder, x);
  const mirrored = sphericalH(maxOrder, { re: x.re, im: -x.im });
  for (let n = 0; n <= maxOrder; n++) {
    const exponent = Math.max(series.exponent[n], mirrored.exponent[n]);
    const ofJ = 2 * powerOfTwo(series.exponent[n] - exponent);
    const ofMirrored = powerOfTwo(mirrored.exponent[n] - exponent);
    for (const part of ['value', 'slope'] as const) {
      series[part][2 * n] = ofJ * series[part][2 * n] - ofMirrored * mirrored[part][2 * n];
      series[part][2 * n + 1] = ofJ * series[part][2 * n + 1] + ofMirrored * mirrored[part][2 * n + 1];
    }
    series.exponent[n] = exponent;
  }
  return series;
}

function emptySeries(maxOrder: number): BesselSeries {
  const length = maxOrder + 1;
  const memory = new ArrayBuffer(36 * length);
  return {
    value: new Float64Array(memory, 0, 2 * length),
    slope: new Float64Array(memory, 16 * length, 2 * length),
    exponent: new Int32Array(memory, 32 * length, length),
  };
}

function recurUpwards(
  maxOrder: number,
  inverse: ComplexLike,
  minusFirst: ComplexLike,
  zeroth: ComplexLike,
  startExponent: number,
): BesselSeries {
  const series = emptySeries(maxOrder);
  let { re: belowRe, im: belowIm } = minusFirst;
  let { re, im } = zeroth;
  let exponent = startExponent;
  for (let n = 0; n <= maxOrder; n++) {
    while (Math.abs(re) + Math.abs(im) > RESCALE_ABOVE && Number.isFinite(re + im)) {
      re /= RESCALE_ABOVE;
      im /= RESCALE_ABOVE;
      belowRe /= RESCALE_ABOVE;
      belowIm /= RESCALE_ABOVE;
      exponent += RESCALE_BITS;
    }
    const overRe = re * inverse.re - im * inverse.im;
    const overIm = re * inverse.im + im * inverse.re;
    store(series, n, re, im, belowRe - n * overRe, belowIm - n * overIm, exponent);
    const aboveRe = (2 * n + 1) * overRe - belowRe;
    const aboveIm = (2 * n + 1) * overIm - belowIm;
    belowRe = re;
    belowIm = im;
    re = aboveRe;
    im = aboveIm;
  }
  return series;
}

/** Miller's method: the result is jₙ up to one common factor. */
function recurDownwards(maxOrder: number, start: number, inverse: ComplexLike): BesselSeries {
  const series = emptySeries(maxOrder);
  let aboveRe = 0;
  let aboveIm = 0;
  let re = 1;
  let im = 0;
  let exponent = 0;
  for (let n = start; n >= 0; n--) {
    while (Math.abs(re) + Math.abs(im) > RESCALE_ABOVE && Number.isFinite(re + im)) {
      re /= RESCALE_ABOVE;
      im /= RESCALE_ABOVE;
      aboveRe /= RESCALE_ABOVE;
      aboveIm /= RESCALE_ABOVE;
      exponent += RESCALE_BITS;
    }
    const overRe = re * inverse.re - im * inverse.im;
    const overIm = re * inverse.im + im * inverse.re;
    if (n <= maxOrder) {
      store(series, n, re, im, (n + 1) * overRe - aboveRe, (n + 1) * overIm - aboveIm, exponent);
    }
    const belowRe = (2 * n + 1) * overRe - aboveRe;
    const belowIm = (2 * n + 1) * overIm - aboveIm;
    aboveRe = re;
    aboveIm = im;
    re = belowRe;
    im = belowIm;
  }
  return series;
}

function store(
  series: BesselSeries,
  n: number,
  valueRe: number,
  valueIm: number,
  slopeRe: number,
  slopeIm: number,
  exponent: number,
): void {
  series.value[2 * n] = valueRe;
  series.value[2 * n + 1] = valueIm;
  series.slope[2 * n] = slopeRe;
  series.slope[2 * n + 1] = slopeIm;
  series.exponent[n] = exponent;
}

function rescale(series: BesselSeries, factor: Scaled): void {
  for (const values of [series.value, series.slope]) {
    for (let at = 0; at < values.length; at += 2) {
      const re = values[at];
      values[at] = re * factor.re - values[at + 1] * factor.im;
      values[at + 1] = re * factor.im + values[at + 1] * factor.re;
    }
  }
  for (let n = 0; n < series.exponent.length; n++) series.exponent[n] += factor.exponent;
}

function scaledSinCos(x: ComplexLike): { sin: ComplexLike; cos: ComplexLike; exponent: number } {
  const height = Math.abs(x.im);
  const exponent = height > 40 ? Math.round(height / Math.LN2) : 0;
  const cosh = exponent ? Math.exp(height - exponent * Math.LN2) / 2 : Math.cosh(x.im);
  const sinh = exponent ? Math.sign(x.im) * cosh : Math.sinh(x.im);
  const sin = Math.sin(x.re);
  const cos = Math.cos(x.re);
  return { sin: { re: sin * cosh, im: cos * sinh }, cos: { re: cos * cosh, im: -sin * sinh }, exponent };
}

function invert(x: ComplexLike): ComplexLike {
  if (x.im === 0) return { re: 1 / x.re, im: 0 };
  const square = x.re * x.re + x.im * x.im;
  return { re: x.re / square, im: -x.im / square };
}

function multiply(a: ComplexLike, b: ComplexLike): ComplexLike {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}
