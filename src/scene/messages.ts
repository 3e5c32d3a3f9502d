import { closest, distance } from 'fastest-levenshtein';

/** A fault in what the user gave. The message names the key, the value and the cure. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** `path` is the scene key at fault, such as `structure.layers.0.radius`. */
  constructor(
    message: string,
    readonly path?: string,
  ) {
    super(message);
  }
}

/** Receives remarks that do not stop the work. */
export type Notify = (notice: string) => void;

export function badValue(path: string, shown: string, problem: string): InputError {
  return new InputError(`${path} = ${shown}: ${problem}`, path);
}

export function missingKey(path: string, cure: string): InputError {
  return new InputError(`${path} is missing: ${cure}`, path);
}

export function showValue(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > 70 ? `${text.slice(0, 67)}...` : text;
}

/** Names the nearest choice if one is near, else all of them. */
export function suggest(given: string, choices: readonly string[]): string {
  const lowered = choices.map((choice) => choice.toLowerCase());
  const word = given.toLowerCase().slice(0, 100);
  const nearest = closest(word, lowered);
  return distance(word, nearest) <= Math.max(2, word.length / 3)
    ? `Did you mean "${choices[lowered.indexOf(nearest)]}"?`
    : `Use one of: ${choices.join(', ')}.`;
}

export const significant = (value: number, digits = 4): string => {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 10 ** Math.max(6, digits))
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
};
