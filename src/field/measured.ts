/** Data from an instrument. Readers make them, and studies take them. */

/** One measured value against frequency. */
export interface Spectrum {
  /** Hz */
  readonly frequencies: readonly number[];
  readonly re: readonly number[];
  /** Absent where the data are real, or are magnitudes alone. */
  readonly im?: readonly number[];
  /** The standard deviation of `re`, and of `im`. */
  readonly sigma?: readonly number[];
}

/** A field against time, in any order and at any steps. */
export interface Trace {
  /** s */
  readonly times: readonly number[];
  readonly values: readonly number[];
}
