import { place } from '../base/checks';
import { TickwireError } from '../base/errors';
import type { NodeState } from '../core/index';
import { Fifo } from '../base/fifo';
import type { Outbound } from './outbound';
import { pack } from './port-messages';

/** A quarter of the largest window, so that one side can clone a batch while the other handles the last. */
const LARGEST_BATCH = 256;

/** The sending half of a port bridge. An event is unfinished until the other side has received it. */
export class Outbox {
  /** Unsent events, in batches: a long list of single ones is slow for the garbage collector to walk. */
  private readonly waiting = new Fifo<Outbound[]>();
  /** The batch that has left `waiting` and goes next, and the one that new events join. They may be the same. */
  private oldest: Outbound[] = [];
  private newest: Outbound[] = this.oldest;
  /** Posted and not yet received, by batch number, oldest first. */
  private readonly posted = new Map<number, Outbound[]>();
  private batches = 0;
  /** How many more events the other side will take. */
  private room = 0;
  private isFlushDue = false;
  private whyClosed: string | undefined = undefined;

  constructor(
    private readonly state: NodeState,
    private readonly post: (batch: number, events: unknown[]) => void,
  ) {}

  get awaitsReceipt(): boolean {
    return this.posted.size > 0;
  }

  add(outbound: Outbound): void {
    if (this.whyClosed !== undefined)
      throw this.closedError(outbound.event, `not delivered, because ${this.whyClosed}`);
    if (!this.isFlushDue && this.room > 0) {
      this.isFlushDue = true;
      // Promise callbacks run when the slice is over, so all its events go in one message.
      Promise.resolve().then(() => this.flush());
    }
    if (this.newest.length === LARGEST_BATCH) {
      this.newest = [];
      this.waiting.push(this.newest);
    }
    this.newest.push(outbound);
  }

  addRoom(count: number): void {
    this.room += count;
    this.flush();
  }

  /** Messages keep their order, so an earlier batch with no receipt was unreadable to the other side. */
  received(batch: number): void {
    for (const [number, events] of this.posted) {
      if (number > batch) break;
      this.posted.delete(number);
      if (number === batch) for (const outbound of events) outbound.resolve();
      else {
        this.fail(
          events,
          'not delivered, because the other side could not read the message that held it. Send only what it can clone',
        );
        this.addRoom(events.length);
      }
    }
  }

  postBatch(events: Outbound[]): void {
    // It is noted first, because a getter may close the bridge, or a port answer, before `post` returns.
    const batch = this.batches++;
    this.posted.set(batch, events);
    this.room -= events.length;
    try {
      this.post(batch, pack(events));
    } catch (error) {
      if (!this.posted.delete(batch)) return;
      this.room += events.length;
      // Some payload cannot be cloned. Halving finds it, and lets the others go in their order.
      if (events.length > 1) {
        this.postBatch(events.splice(0, events.length >> 1));
        this.postBatch(events);
      } else events[0]?.reject(error);
    }
  }

  /** Fails what is unsent, and all that is added from now on. */
  close(why: string): void {
    this.whyClosed ??= why;
    for (const events of [this.oldest, ...this.waiting.take()]) {
      this.fail(events.splice(0), `not delivered, because ${why}`);
    }
  }

  /** No more receipts will come. */
  abandon(why: string): void {
    for (const events of this.posted.values()) this.fail(events, `it may not have arrived, because ${why}`);
    this.posted.clear();
  }

  private flush(): void {
    this.isFlushDue = false;
    while (this.room > 0) {
      if (this.oldest.length === 0) this.oldest = this.waiting.shift() ?? this.oldest;
      if (this.oldest.length === 0) return;
      this.postBatch(this.oldest.splice(0, this.room));
    }
  }

  private fail(events: Outbound[], what: string): void {
    for (const outbound of events) outbound.reject(this.closedError(outbound.event, what));
  }

  private closedError(event: string, what: string): TickwireError {
    const message = `${place(this.state, event)}: ${what}.`;
    return new TickwireError('ERR_CLOSED', message);
  }
}
