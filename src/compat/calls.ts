// The core tells a caller of an outcome by a method. The adapters want a result, a throw or a promise.

import { isThenable } from '../base/checks';
import type { AnyFunction, Caller, Chain, CoreEdge, Delivery, Outlet } from '../core/index';

/** Runs the node's middleware around `visitEdges`, which uses `call` on the edges in any order it likes. */
export function perform(delivery: Delivery, visitEdges: (args: unknown[]) => unknown): unknown {
  function visit(above: Outlet, args: unknown[]): void {
    const conclude = (hasFailed: boolean, value: unknown): void => delivery.conclude(above, hasFailed, value);
    let value: unknown;
    try {
      value = visitEdges(args);
      if (isThenable(value)) return delivery.wait(value, conclude);
    } catch (error) {
      return conclude(true, error);
    }
    conclude(false, value);
  }
  return outcomeOf((settled) => delivery.perform({ settled, visit }));
}

/** Runs one edge. `handler` may stand in for the edge's own. */
export function call(delivery: Delivery, edge: CoreEdge, args: unknown[], handler?: AnyFunction): unknown {
  const mark = delivery.enter();
  try {
    return outcomeOf((settled) => delivery.call(delivery, edge, args, { settled }, handler));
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
