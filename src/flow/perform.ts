import { checkEventName, isThenable } from '../core/checks';
import type { Dispatch } from '../core/dispatch';
import type { CoreEdge } from '../core/edge';
import { checkNode } from '../core/state-of';

/** How one dispatch mode goes through the edges. It returns its result, or a promise of it, or throws. */
export type Visit = (dispatch: Dispatch, args: unknown[]) => unknown;

/**
 * Starts an event now and gives its outcome to the caller. `fallback` is the result if the node's own
 * middleware drops the event or catches its failure.
 */
export function perform(
  where: string,
  node: unknown,
  event: unknown,
  args: unknown[],
  visit: Visit,
  fallback?: unknown,
): Promise<any> {
  const state = checkNode(where, node);
  const dispatch = state.dispatch(checkEventName(state, event), args);
  try {
    const outcome = dispatch.perform((passed) => visit(dispatch, passed));
    return Promise.resolve(after(outcome, (result) => (result === undefined ? fallback : result)));
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Edges made by `onAny` see the event but give no result. */
export function givesResult(edge: CoreEdge): boolean {
  return edge.event !== undefined;
}

/** Goes on with a value at once, or with a promise's value later. */
export function after(value: unknown, proceed: (value: any) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(proceed) : proceed(value);
}

/** How a mode that takes one edge at a time starts each edge, and what it makes of the results. */
export interface Turns {
  start(edge: CoreEdge): unknown;
  take(result: unknown): void;
  result(): unknown;
}

/** Takes the edges one at a time. It is a loop, and stays synchronous until an edge returns a promise. */
export function inTurn(edges: readonly CoreEdge[], turns: Turns): unknown {
  for (let position = 0; position < edges.length; position++) {
    const edge = edges[position];
    const result = turns.start(edge);
    if (isThenable(result)) return finishInTurn(edges, turns, position, result);
    if (givesResult(edge)) turns.take(result);
  }
  return turns.result();
}

async function finishInTurn(
  edges: readonly CoreEdge[],
  turns: Turns,
  from: number,
  started: PromiseLike<unknown>,
): Promise<unknown> {
  for (let position = from; position < edges.length; position++) {
    const edge = edges[position];
    let result = position === from ? started : turns.start(edge);
    if (isThenable(result)) result = await result;
    if (givesResult(edge)) turns.take(result);
  }
  return turns.result();
}
