import { checkEventName } from '../base/checks';
import {
  bareRoute,
  type Caller,
  callNode,
  type Chain,
  checkNode,
  type CoreEdge,
  type Outlet,
} from '../core/index';

/** How one dispatch mode goes through the edges. It ends by `conclude`, or by closing `above` with a failure. */
export type Visit = (above: Outlet, args: unknown[]) => void;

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
  const delivery = state.begin(checkEventName(state, event), args);
  return new Promise((resolve, reject) => {
    callNode(delivery, new PromisedCall(visit, fallback, resolve, reject));
  });
}

class PromisedCall implements Caller {
  constructor(
    readonly visit: Visit,
    private readonly fallback: unknown,
    private readonly resolve: (result: unknown) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  settled({ failure, result }: Chain): void {
    if (failure !== undefined) this.reject(failure.error);
    else this.resolve(result === undefined ? this.fallback : result);
  }
}

/** Edges made by `onAny` or `retain` see the event but give no result. */
export function givesResult(edge: CoreEdge): boolean {
  return (
    edge.event !== undefined && (edge.end === undefined || bareRoute(edge).operator?.facts?.kind !== 'retain')
  );
}
