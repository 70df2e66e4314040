/** A value's place in a {@link Fifo}. */
export interface Place<Value> {
  readonly value: Value;
  previous: Place<Value> | undefined;
  next: Place<Value> | undefined;
}

/** A waiting line that anyone can leave. Each operation takes constant time, as an array's `shift` does not. */
export class Fifo<Value> {
  size = 0;
  private first: Place<Value> | undefined = undefined;
  private last: Place<Value> | undefined = undefined;

  get oldest(): Value | undefined {
    return this.first?.value;
  }

  get newest(): Value | undefined {
    return this.last?.value;
  }

  push(value: Value): Place<Value> {
    const place: Place<Value> = { value, previous: this.last, next: undefined };
    if (this.last === undefined) this.first = place;
    else this.last.next = place;
    this.last = place;
    this.size++;
    return place;
  }

  shift(): Value | undefined {
    const { first } = this;
    if (first !== undefined) this.remove(first);
    return first?.value;
  }

  pop(): Value | undefined {
    const { last } = this;
    if (last !== undefined) this.remove(last);
    return last?.value;
  }

  /** Takes out up to `most` values, oldest first. */
  take(most = Infinity): Value[] {
    const values: Value[] = [];
    while (this.size > 0 && values.length < most) values.push(this.shift() as Value);
    return values;
  }

  /** Does nothing if that place has left already. */
  remove(place: Place<Value>): void {
    const { previous, next } = place;
    if (previous === undefined && this.first !== place) return;
    if (previous === undefined) this.first = next;
    else previous.next = next;
    if (next === undefined) this.last = previous;
    else next.previous = previous;
    place.previous = place.next = undefined;
    this.size--;
  }
}
