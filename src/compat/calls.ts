// The core tells a caller of an outcome by a method. The adapters want a result, a throw or a promise.

import { isThenable } from '../base/checks';
import { borrow } from '../base/lend';
import type { AnyFunction, Caller, Chain, CoreEdge, Delivery, Outlet } from '../core/index';
import type { AdapterTools } from '../flow/callback';
import { callback } from '../index';

export const { callEdge, callNode, conclude, deliver, deliverSync, keepOpen, report } =
  borrow<AdapterTools>(callback);

/** Runs the node's middleware around `visitEdges`, which uses `call` on the edges in any order it likes. */
export function perform(delivery: Delivery, visitEdges: (args: unknown[]) => unknown): unknown {
  function visit(above: Outlet, args: unknown[]): void {
    const end = (hasFailed: boolean, value: unknown): void => conclude(above, hasFailed, value);
    let value: unknown;
    try {
      value = visitEdges(args);
      if (isThenable(value)) return keepOpen(delivery, value, end);
    } catch (error) {
      return end(true, error);
    }
    end(false, value);
  }
  return outcomeOf((settled) => callNode(delivery, { settled, visit }));
}

/** Runs one edge. `handler` may stand in for the edge's own. */
export function call(delivery: Delivery, edge: CoreEdge, args: unknown[], handler?: AnyFunction): unknown {
  const mark = delivery.enter();
  try {
    return outcomeOf((settled) => callEdge(delivery, edge, args, { settled }, handler));
  } finally {
    delivery.leave(mark);
  }
}

function outcomeOf(start: (settled: Caller['settled']) => Chain): unknown {
  let onSettled: (() => void) | undefined;
  const chain = start(() => onSettled?.());
  const outcome = (): unknown => {
    if (chain.failure !== undefined) throw chain.failure.error;
    return chain.result;
  };
  if (chain.isSettled) return outcome();
  return new Promise<void>((resolve) => {
    onSettled = resolve;
  }).then(outcome);
}
