const memories: Map<string, unknown>[] = [];

/** For timing, which must start from nothing. */
export function forgetAll(): void {
  for (const memory of memories) memory.clear();
}

/** Remembers the last few results, by a key that JSON can write. A sweep that leaves them alone then skips the work. */
export class Memo<Value> {
  private readonly known = new Map<string, Value>();

  constructor(private readonly capacity: number) {
    memories.push(this.known);
  }

  get(parts: unknown, compute: () => Value): Value {
    const key = JSON.stringify(parts);
    const value = this.known.has(key) ? (this.known.get(key) as Value) : compute();
    this.known.delete(key);
    this.known.set(key, value);
    for (const oldest of this.known.keys()) if (this.known.size > this.capacity) this.known.delete(oldest);
    return value;
  }
}

export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}
