// Running an event for a caller who takes the outcome, as `series` and the adapters do.

import type { AnyFunction } from '../../base/types';
import type { CoreEdge } from '../wiring/edge';
import { type Caller, Chain } from './chain';
import type { Delivery } from './delivery';
import { LAST_STEP, nodeRoute, runEdge, runNode } from './dispatch';
import { IS_AWAITED } from './flags';
import type { Outlet } from './outlet';
import { handlerEnded } from './runner';
import { wait } from './wait';

/** Runs the node's route. At its end `caller.visit` goes through the edges. */
export function callNode(delivery: Delivery, caller: Caller): Chain {
  const mark = delivery.enter();
  const chain = new Chain(delivery, undefined, caller);
  delivery.flags |= IS_AWAITED;
  runNode(chain, nodeRoute(delivery));
  delivery.leave(mark);
  return chain;
}

/** Runs one edge. `handler` may stand in for the edge's own. */
export function callEdge(
  above: Outlet,
  edge: CoreEdge,
  args: unknown[],
  caller: Caller,
  handler?: AnyFunction,
): Chain {
  const chain = new Chain(above, edge, caller);
  runEdge(chain, edge, args, handler);
  return chain;
}

/** Ends a caller's `visit` with a result, or with an error of its own. */
export function conclude(above: Outlet, hasFailed: boolean, value: unknown): void {
  handlerEnded(above, LAST_STEP, above.delivery.args, hasFailed, value);
}

/** Keeps the event unfinished until `promise` settles, and then calls `proceed`. */
export function keepOpen(
  delivery: Delivery,
  promise: PromiseLike<unknown>,
  proceed: (hasFailed: boolean, value: unknown) => void,
): void {
  const mark = delivery.enter();
  wait(delivery, LAST_STEP, delivery.args, promise, (_above, _step, _args, hasFailed, value) =>
    proceed(hasFailed, value),
  );
  delivery.leave(mark);
}
