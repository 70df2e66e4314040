import type { CoreEdge } from '../wiring/edge';
import type { Scope } from './abandon';
import type { Chain } from './chain';
import type { Delivery } from './delivery';
import type { Step } from './route';
import type { NodeState } from './state';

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
  readonly above?: Outlet;
  /** It has failed or abandoned, so no later result counts. */
  readonly hasFailed?: boolean;
  readonly isChain?: true;
  /** Only a frame that may abandon has one. */
  readonly scope?: Scope;
  /** Only a frame that carries several events has one. */
  readonly batch?: Batch;
  /** A run that it started has ended: delivered or dropped, or else with this failure. Once for each run. */
  close(failure: Failure | undefined): void;
}

/** Where an event joined a batch. */
export interface Member {
  readonly above: Outlet;
  readonly step: Step;
}

/** Both lists are oldest first, and take in the events of any batch above this one. */
export interface Batch {
  members(): Member[];
  /** The arguments of each, as they were emitted. */
  emitted(): unknown[][];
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
  /** Why only a caller gets it, and never `'error'`: it repeats an abort, or `clear` took the event. */
  silence: 'echo' | 'cleared' | undefined;
  /** The node that `clear` was called on. */
  readonly clearedOn?: NodeState;
}

/** The nearest at or above `outlet`, if anyone asks for that outcome. */
export function chainAt(outlet: Outlet | undefined): Chain | undefined {
  let at = outlet;
  while (at !== undefined && !at.isChain) at = at.above;
  return at as Chain | undefined;
}

/** The nearest batch at or above `outlet`, if there is one. */
export function batchAt(outlet: Outlet | undefined): Batch | undefined {
  let at = outlet;
  while (at !== undefined && at.batch === undefined) at = at.above;
  return at?.batch;
}

/** Whether a frame at or above `outlet` has abandoned what is beneath it. */
export function isAbandoned(outlet: Outlet): boolean {
  let at: Outlet | undefined = outlet;
  // The frames above a batch speak for one of its events only.
  while (at !== undefined && !at.scope?.isAbandoned) at = at.batch === undefined ? at.above : undefined;
  return at !== undefined;
}
