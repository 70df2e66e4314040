import type { CoreEdge } from '../wiring/edge';
import type { Chain } from './chain';
import type { Delivery } from './delivery';

/**
 * Whoever starts a run, and is told its outcome. Outlets form a tree with the event at its root:
 *
 *     Delivery ── Chain ── Frame ── Around ── a hold, or a handler
 *                 only if   users'   an operator
 *                 someone   middleware that wraps
 *                 asks               the rest
 */
export interface Outlet {
  readonly delivery: Delivery;
  /** The nearest at or above it, if anyone asks for the outcome of this chain. */
  readonly chain: Chain | undefined;
  readonly above: Outlet | undefined;
  /** Its own outcome was a failure, so no later result counts. */
  readonly hasFailed: boolean;
  /** A run that it started has ended: delivered or dropped, or else with this failure. Once for each run. */
  close(failure: Failure | undefined): void;
}

/** A failure on its way up. Anything can be thrown, so the error alone could not tell of one. */
export interface Failure {
  readonly error: unknown;
  /** Orders it among the others. */
  readonly serial: number;
  /** The outlet beneath which it arose. */
  readonly origin: Outlet;
  /** `undefined` in a node's own middleware. */
  edge: CoreEdge | undefined;
  /** The promise from `next` that it rejected last. */
  rest: { readonly isSubscribed: boolean } | undefined;
  /** One for all the events that it fails together, so that `'error'` hears of it once. */
  shared: { isReported: boolean } | undefined;
}
