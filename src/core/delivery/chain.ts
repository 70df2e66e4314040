import type { CoreEdge } from '../wiring/edge';
import type { Slot } from '../wiring/slot';
import type { Delivery } from './delivery';
import type { Failure, Outlet } from './outlet';
import { HANDLER, type Step } from './route';

/** Someone who takes the outcome of a chain, so that its failure is not reported. */
export interface Caller {
  settled(chain: Chain): void;
  /** For the node's own chain: goes through the edges as the dispatch mode likes, and closes `above`. */
  visit?(above: Outlet, args: unknown[]): void;
}

/** What became of one event on one route. It is made only for a caller or a watcher. */
export class Chain implements Outlet {
  readonly delivery: Delivery;
  isSettled = false;
  failure: Failure | undefined = undefined;
  /** What the handler gave. */
  result: unknown = undefined;
  hasReachedHandler = false;
  /** The middleware that ran last: the one that stopped the event, if it went no further. */
  lastSlot: Slot | undefined = undefined;
  /** For a watcher that times it. */
  startedAt = 0;

  constructor(
    readonly above: Outlet,
    /** `undefined` for a node's own middleware. */
    readonly edge: CoreEdge | undefined,
    readonly caller: Caller | undefined,
  ) {
    this.delivery = above.delivery;
    this.delivery.showStarted(this);
  }

  get chain(): Chain {
    return this;
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  reach(step: Step): void {
    if (step.kind < HANDLER) this.lastSlot = step.slot;
    else this.hasReachedHandler = true;
  }

  /** The handler beneath `outlet` has given `result`. It counts unless a frame between has failed. */
  takeResult(outlet: Outlet, result: unknown): void {
    for (let at = outlet; at !== this.above; at = at.above as Outlet) if (at.hasFailed) return;
    this.result = result;
    // A late `next` has delivered what was thought dropped.
    if (this.isSettled) this.delivery.showSettled(this);
  }

  close(failure: Failure | undefined): void {
    this.isSettled = true;
    this.failure = failure;
    this.delivery.showSettled(this);
    if (this.caller === undefined) this.above.close(failure);
    else this.caller.settled(this);
  }
}
