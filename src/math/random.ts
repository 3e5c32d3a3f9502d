/** A seeded stream of numbers in [0, 1), by the Park–Miller generator. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(Math.trunc(seed)) % (modulus - 1)) + 1;
  const next = (): number => {
    state = (state * 48271) % modulus;
    return (state - 1) / (modulus - 1);
  };
  // Small seeds give small first draws.
  next();
  next();
  return next;
}
