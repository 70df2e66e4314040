import { checkEventName } from '../base/checks';
import { type Caller, type Chain, type CoreEdge, checkNode, type Outlet } from '../core/index';
import { type Context, captureContext } from '../scheduling/context';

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
    delivery.perform(new PromisedCall(visit, fallback, resolve, reject));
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

/** Edges made by `onAny` see the event but give no result. */
export function givesResult(edge: CoreEdge): boolean {
  return edge.event !== undefined;
}

/** What a mode that takes one edge at a time makes of the results. `Sum` is what it has so far. */
export interface Fold<Sum> {
  /** The arguments for the next edge that gives a result, or `undefined` to pass over it. */
  argumentsFor(sum: Sum, args: unknown[]): unknown[] | undefined;
  add(sum: Sum, result: unknown): Sum;
  result(sum: Sum): unknown;
}

/** Takes the edges one at a time until one fails. It is a loop, and stays synchronous while they do. */
export class Turns<Sum> implements Caller {
  private position = 0;
  private isWaiting = false;
  /** The caller's, while an edge's middleware may end in a context of their own. */
  private context: Context | undefined = undefined;

  constructor(
    private readonly above: Outlet,
    private readonly args: unknown[],
    private readonly fold: Fold<Sum>,
    private sum: Sum,
  ) {}

  goOn(): void {
    const { above, fold } = this;
    const { delivery } = above;
    while (this.position < delivery.edges.length) {
      const edge = delivery.edges[this.position++];
      const args = givesResult(edge) ? fold.argumentsFor(this.sum, this.args) : this.args;
      if (args === undefined) continue;
      const chain = delivery.call(above, edge, args, this);
      if (!chain.isSettled) {
        this.isWaiting = true;
        this.context = chain.lastSlot === undefined ? undefined : captureContext();
        return;
      }
      if (!this.take(chain)) return;
    }
    delivery.conclude(above, false, fold.result(this.sum));
  }

  settled(chain: Chain): void {
    if (!this.isWaiting) return;
    this.isWaiting = false;
    if (!this.take(chain)) return;
    if (this.context === undefined) this.goOn();
    else this.context.runInAsyncScope(this.goOn, this);
  }

  /** Returns whether the later edges still run. */
  private take({ edge, failure, result }: Chain): boolean {
    if (failure !== undefined) this.above.close(failure);
    else if (givesResult(edge as CoreEdge)) this.sum = this.fold.add(this.sum, result);
    return failure === undefined;
  }
}
