import { callWith } from '../base/arguments';
import { isThenable } from '../base/checks';
import {
  type AnyFunction,
  bareRoute,
  callEdge,
  type Caller,
  type Chain,
  conclude,
  type CoreEdge,
  failureAt,
  fulfilled,
  HAS_ABANDONED,
  IS_FOLLOWED,
  type Outlet,
  rejected,
  type Step,
  subscribe,
  type Wait,
} from '../core/index';
import { type Context, captureContext } from '../scheduling/context';
import { givesResult } from './call';

/** What a mode that takes one edge at a time makes of the results. `Sum` is what it has so far. */
export interface Fold<Sum> {
  /** The arguments for the next edge that gives a result, or `undefined` to pass over it. */
  argumentsFor(sum: Sum, args: unknown[]): unknown[] | undefined;
  add(sum: Sum, result: unknown): Sum;
  result(sum: Sum): unknown;
}

/** Takes the edges one at a time until one fails. It is a loop, and stays synchronous while they do. */
export class Turns<Sum> implements Caller, Wait<Outlet> {
  private position = 0;
  private isWaiting = false;
  /** The caller's, while an edge's middleware may end in a context of their own. */
  private context: Context | undefined = undefined;
  // As its own Wait, with one pair of callbacks for the promises of all its bare edges.
  step: Step = undefined as never;
  private onValue: AnyFunction | undefined = undefined;
  private onError: AnyFunction | undefined = undefined;

  constructor(
    readonly above: Outlet,
    readonly args: unknown[],
    private readonly fold: Fold<Sum>,
    private sum: Sum,
  ) {}

  goOn(): void {
    const { above, fold } = this;
    const { delivery } = above;
    while (this.position < delivery.edges.length) {
      const edge = delivery.edges[this.position++];
      const isOwn = givesResult(edge);
      const args = isOwn ? fold.argumentsFor(this.sum, this.args) : this.args;
      if (args === undefined) continue;
      const isBare =
        isOwn && edge.direct === edge.handler && !(delivery.flags & (IS_FOLLOWED | HAS_ABANDONED));
      if (!(isBare ? this.callBare(edge, args) : this.callChain(edge, args))) return;
    }
    conclude(above, false, fold.result(this.sum));
  }

  /** The shortcut. Like `callChain` and `take`, it returns whether the next edge is due now. */
  private callBare(edge: CoreEdge, args: unknown[]): boolean {
    let result: unknown;
    try {
      result = callWith(edge.handler, edge.state.node, args);
      if (isThenable(result)) {
        this.step = bareRoute(edge);
        this.onValue ??= fulfilled.bind(this);
        this.onError ??= rejected.bind(this);
        subscribe(this, result, this.onValue, this.onError);
        return false;
      }
    } catch (error) {
      this.fail(edge, error);
      return false;
    }
    edge.delivered++;
    this.sum = this.fold.add(this.sum, result);
    return true;
  }

  private fail(edge: CoreEdge, error: unknown): void {
    edge.extras.failed++;
    this.above.close(failureAt(this.above, edge, error));
  }

  proceed(_above: Outlet, step: Step, _args: unknown[], hasFailed: boolean, value: unknown): void {
    const edge = step.edge as CoreEdge;
    if (hasFailed) return this.fail(edge, value);
    edge.delivered++;
    this.sum = this.fold.add(this.sum, value);
    this.goOn();
  }

  private callChain(edge: CoreEdge, args: unknown[]): boolean {
    const hasMiddleware = edge.slots.length > 0;
    const chain = callEdge(this.above, edge, args, this);
    if (chain.isSettled) return this.take(chain);
    this.isWaiting = true;
    this.context =
      hasMiddleware && this.position < chain.delivery.edges.length ? captureContext() : undefined;
    return false;
  }

  private take({ edge, failure, result }: Chain): boolean {
    if (failure !== undefined) this.above.close(failure);
    else if (givesResult(edge as CoreEdge)) this.sum = this.fold.add(this.sum, result);
    return failure === undefined;
  }

  settled(chain: Chain): void {
    if (!this.isWaiting) return;
    this.isWaiting = false;
    if (!this.take(chain)) return;
    if (this.context === undefined) this.goOn();
    else this.context.runInAsyncScope(this.goOn, this);
  }
}
