/** A binary heap. `precedes` says which of two values comes out first. */
export class Heap<Value> {
  private values: Value[] = [];

  constructor(private readonly precedes: (one: Value, other: Value) => boolean) {}

  get size(): number {
    return this.values.length;
  }

  push(value: Value): void {
    const { values } = this;
    let at = values.length;
    while (at > 0 && this.precedes(value, values[(at - 1) >> 1])) {
      values[at] = values[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    values[at] = value;
  }

  shift(): Value | undefined {
    const { values } = this;
    const [first] = values;
    const last = values.pop() as Value;
    if (values.length === 0) return first;
    let at = 0;
    for (let child = 1; child < values.length; child = 2 * at + 1) {
      if (child + 1 < values.length && this.precedes(values[child + 1], values[child])) child++;
      if (!this.precedes(values[child], last)) break;
      values[at] = values[child];
      at = child;
    }
    values[at] = last;
    return first;
  }

  /** Takes out every value that fails `isKept`. */
  sweep(isKept: (value: Value) => boolean): void {
    const kept = this.values.filter(isKept);
    this.values = [];
    for (const value of kept) this.push(value);
  }
}
