import { range, tickStep, ticks } from 'd3-array';
import { plain, type RichText } from './drawing.ts';

export interface Tick {
  /** From 0 at the axis's start to 1 at its end. */
  readonly place: number;
  /** Absent on a minor tick. */
  readonly text?: RichText;
}

const withMinus = (text: string): string => text.replace('-', '−');

export const powerOfTen = (exponent: number): RichText => [
  { text: '10' },
  { text: withMinus(String(exponent)), script: 'super' },
];

/** `from` may exceed `to`. */
export function linearTicks(from: number, to: number, wanted: number): Tick[] {
  const count = ticks(from, to, wanted).length < 3 ? wanted + 2 : wanted;
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(Math.abs(tickStep(from, to, count))) + 1e-9)));
  return ticks(from, to, count).map((value) => ({
    place: (value - from) / (to - from),
    text: plain(value === 0 ? '0' : withMinus(value.toFixed(decimals))),
  }));
}

export function logTicks(from: number, to: number, count: number): Tick[] {
  const [low, high] = [Math.log10(from), Math.log10(to)];
  const placeOf = (value: number): number => (Math.log10(value) - low) / (high - low);
  if (high - low < 0.8)
    return ticks(from, to, count).map((value) => ({ place: placeOf(value), text: numberText(value) }));
  const every = Math.ceil((high - low) / (count + 2));
  const multiples = high - low > 8 ? [1] : range(1, 10);
  const labelled = high - low < 2 ? [1, 2, 5] : [1];
  const isPlain = low >= -3 && high < 4;
  return range(Math.floor(low), Math.ceil(high) + 1)
    .flatMap((exponent) =>
      multiples.map((multiple): Tick => {
        const value = Number(`${multiple}e${exponent}`);
        if (exponent % every !== 0 || !labelled.includes(multiple)) return { place: placeOf(value) };
        const power = [...(multiple > 1 ? plain(`${multiple}×`) : []), ...powerOfTen(exponent)];
        return { place: placeOf(value), text: isPlain ? plain(String(value)) : power };
      }),
    )
    .filter(({ place }) => place > -1e-9 && place < 1 + 1e-9);
}

function numberText(value: number): RichText {
  if (value >= 1e-3 && value < 1e4) return plain(String(value));
  const [digits, exponent] = value.toExponential().split('e');
  return [{ text: `${digits}×` }, ...powerOfTen(Number(exponent))];
}

/** The power of ten to take out of the labels of a linear axis, so that they stay short. */
export function commonExponent(from: number, to: number): number {
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  return exponent >= -2 && exponent <= 3 ? 0 : exponent;
}
