import type { CoreEdge } from '../wiring/edge';
import type { Slot } from '../wiring/slot';
import type { Delivery } from './delivery';
import { countFailure } from './failures';
import { IS_FOLLOWED } from './flags';
import type { Failure, Outlet } from './outlet';
import type { Step } from './route';

/** Someone who takes the outcome of a chain, so that its failure is not reported. */
export interface Caller {
  settled(chain: Chain): void;
  /** For the node's own chain: goes through the edges as the dispatch mode likes, and closes `above`. */
  visit?(above: Outlet, args: unknown[]): void;
}

/** Follows one event, as `trace` and the bridges do. It changes nothing. */
export interface Watcher {
  started?(chain: Chain): void;
  /** The node's middleware, which had kept it back, passes it to the edges. */
  visited?(): void;
  /** A chain has its outcome. It comes again if a late `next` turns a drop into a delivery. */
  settled?(chain: Chain): void;
  /** A failure that is no chain's outcome, because its chain already had one. */
  strayed?(failure: Failure): void;
  /** Nothing is left running. It comes again after each late `next`. */
  finished?(): void;
}

export function watch(delivery: Delivery, watcher: Watcher): void {
  delivery.extras.watchers.push(watcher);
  if (watcher.settled === undefined) return;
  delivery.flags |= IS_FOLLOWED;
  delivery.extras.follow = (above, edge) => new Chain(above, edge, undefined);
}

/** What became of one event on one route. It is made only for a caller or a watcher. */
export class Chain implements Outlet {
  readonly delivery: Delivery;
  isSettled = false;
  failure: Failure | undefined = undefined;
  /** What the handler gave. */
  result: unknown = undefined;
  /** This and the next two are kept only while a watcher follows the event. */
  hasReachedHandler = false;
  /** The middleware that ran last: the one that stopped the event, if it went no further. */
  lastSlot: Slot | undefined = undefined;
  startedAt = 0;

  constructor(
    readonly above: Outlet,
    /** `undefined` for a node's own middleware. */
    readonly edge: CoreEdge | undefined,
    readonly caller: Caller | undefined,
  ) {
    this.delivery = above.delivery;
    if (this.delivery.flags & IS_FOLLOWED) this.show('started');
  }

  /** Tells it from the other outlets, in any build. */
  get isChain(): true {
    return true;
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  reach(step: Step): void {
    if (step.next === undefined) this.hasReachedHandler = true;
    else this.lastSlot = step.slot;
  }

  /** The handler beneath `outlet` has given `result`. It counts unless a frame between has failed. */
  takeResult(outlet: Outlet, result: unknown): void {
    for (let at = outlet; at !== this.above; at = at.above as Outlet) if (at.hasFailed) return;
    this.result = result;
    // A late `next` has delivered what was thought dropped.
    if (this.isSettled && this.delivery.flags & IS_FOLLOWED) this.show('settled');
  }

  close(failure: Failure | undefined): void {
    this.isSettled = true;
    this.failure = failure;
    if (this.delivery.flags & IS_FOLLOWED) this.show('settled');
    if (this.caller === undefined) return this.above.close(failure);
    // A caller's chain for the node gets the failures of the edges again.
    if (failure !== undefined && failure.edge === this.edge) countFailure(failure);
    this.caller.settled(this);
  }

  private show(moment: 'started' | 'settled'): void {
    for (const watcher of this.delivery.extras.watchers) watcher[moment]?.(this);
  }
}
