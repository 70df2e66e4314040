/** What can stand in a {@link Waitlist}, and in one at a time. */
export interface Waiter {
  /** Only the list writes this. */
  isWaiting: boolean;
}

/** Sweeping a shorter list would cost more than it frees. */
const SWEEP_ABOVE = 32;

/**
 * A waiting line that takes one array slot for each waiter, where a `Fifo` takes an object. One that leaves
 * out of turn is only marked, and the array is swept when half of it is of no use.
 */
export class Waitlist<Item extends Waiter> {
  size = 0;
  private items: (Item | undefined)[] = [];
  private head = 0;

  /** The one that has waited longest. */
  get first(): Item | undefined {
    if (this.size === 0) return undefined;
    while (!this.items[this.head]?.isWaiting) this.items[this.head++] = undefined;
    return this.items[this.head];
  }

  /** `item` must not have left this list by `remove` before. */
  push(item: Item): void {
    item.isWaiting = true;
    this.items.push(item);
    this.size++;
  }

  shift(): Item | undefined {
    const { first } = this;
    if (first !== undefined) {
      this.items[this.head++] = undefined;
      this.remove(first);
    }
    return first;
  }

  /** Takes out all, oldest first. */
  takeAll(): Item[] {
    const taken = this.items.length === this.size ? (this.items as Item[]) : this.waiting();
    for (const item of taken) item.isWaiting = false;
    this.reset([]);
    return taken;
  }

  /** Does nothing if it has left already. */
  remove(item: Item): void {
    if (!item.isWaiting) return;
    item.isWaiting = false;
    if (--this.size === 0) this.reset([]);
    else if (this.items.length > 2 * this.size + SWEEP_ABOVE) this.reset(this.waiting());
  }

  /** Oldest first. */
  waiting(): Item[] {
    return this.items.filter((item): item is Item => item?.isWaiting === true);
  }

  private reset(items: Item[]): void {
    this.items = items;
    this.size = items.length;
    this.head = 0;
  }
}
