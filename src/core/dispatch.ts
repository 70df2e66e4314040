import { type Context, inContext } from '../scheduling/context';
import { throwUncaught } from '../scheduling/host';
import type { Job } from '../scheduling/queue';
import { callWith } from './arguments';
import { Chain, LOST } from './chain';
import { isThenable } from './checks';
import type { CoreEdge } from './edge';
import type { NodeState } from './state';
import { NO_STEPS } from './step';
import type { AnyFunction, EventName } from './types';

/** Follows one event, as `trace` and the bridges do. */
export interface Watcher {
  started?(chain: Chain): void;
  /** A chain has its outcome. It comes again if a late `next` turns a drop into a delivery. */
  settled?(chain: Chain): void;
  /** A failure that is no chain's outcome, because its chain already had one. */
  strayed?(error: unknown, edge: CoreEdge | undefined): void;
  /** Nothing is left running. It comes again after each late `next`. */
  finished?(): void;
}

type OnSettled = (hasFailed: boolean, value: unknown) => void;

const NO_WATCHERS: readonly Watcher[] = [];

/**
 * One event on its way through a node: the node's middleware, and inside that a chain for each edge. It
 * keeps the event counted as unfinished for as long as any of them has a promise open.
 */
export class Dispatch implements Job {
  /** Someone acts on the outcome, so a `next` that comes late must not deliver. */
  isAwaited = false;
  watchers: readonly Watcher[] = NO_WATCHERS;
  /** Takes the failures that would otherwise go to `'error'`. */
  onFailure: ((error: unknown, edge: CoreEdge | undefined) => void) | undefined = undefined;
  /** Some watcher wants the outcome of each edge, which only a chain has. */
  private isFollowed = false;
  private openPromises = 0;
  /** One callback serves the promises of all its plain edges. */
  private onFulfilled: (() => void) | undefined = undefined;
  /** How many calls into this event are on the stack. */
  private depth = 0;
  private isCounted = false;
  private wasCounted = false;
  /** While `emitSync` is on the stack: a list that takes its first failure. */
  private thrown: unknown[] | undefined = undefined;

  constructor(
    readonly state: NodeState,
    readonly event: EventName,
    readonly args: unknown[],
    public edges: readonly CoreEdge[],
  ) {}

  watch(watcher: Watcher): void {
    this.watchers = [...this.watchers, watcher];
    this.isFollowed ||= watcher.settled !== undefined;
  }

  /** Queues the event, room or not. On a `'sync'` node it runs now. */
  enqueue(context?: Context): void {
    const { scheduler } = this.state;
    this.count();
    if (scheduler === undefined) this.run();
    else scheduler.push(context === undefined ? this : inContext(context, this), undefined, 0);
  }

  /** Delivers as `emit` does: to all edges at once, each failing alone. */
  run(): void {
    const steps = this.state.steps?.for(this.event) ?? NO_STEPS;
    if (steps.length === 0) {
      this.raiseIfUnheard(this.args);
      this.runEdges();
      return;
    }
    this.enter();
    new Chain(this, undefined, steps, (...args) => this.startAndAwaitEdges(args), false).start(this.args);
    this.leave();
  }

  /** The same without node middleware. A fast path that has met a promise passes it on, with its edge. */
  runEdges(edge?: CoreEdge, promise?: PromiseLike<unknown>): void {
    this.enter();
    if (promise !== undefined) this.waitForHandler(edge, promise);
    for (const each of this.edges) {
      if (this.thrown?.length) break;
      if (this.needsChain(each)) this.startEdge(each, this.args, each.handler, false);
      else this.runPlain(each);
    }
    this.leave();
  }

  /** Delivers as `emitSync` does: the first synchronous failure stops it, and is thrown. */
  runSync(isHandedOver = false, edge?: CoreEdge, promise?: PromiseLike<unknown>): void {
    const thrown: unknown[] = [];
    this.thrown = thrown;
    if (isHandedOver) this.runEdges(edge, promise);
    else this.run();
    this.thrown = undefined;
    if (thrown.length > 0) throw thrown[0];
  }

  /**
   * Runs the node's middleware around `visitEdges`, which uses `call` on the edges in any order it likes.
   * Like `call`, it returns a result, throws a failure, or returns a promise of either.
   */
  perform(visitEdges: (args: unknown[]) => unknown): unknown {
    this.isAwaited = true;
    const steps = this.state.steps?.for(this.event) ?? NO_STEPS;
    const chain = new Chain(this, undefined, steps, (...args) => visitEdges(args), true);
    this.enter();
    chain.start(this.args);
    this.leave();
    return chain.outcome();
  }

  /** Runs one edge for a caller who takes its outcome. `handler` may stand in for the edge's own. */
  call(edge: CoreEdge, args: unknown[], handler: AnyFunction = edge.handler): unknown {
    this.enter();
    try {
      if (this.needsChain(edge)) return this.startEdge(edge, args, handler, true).outcome();
      const result = callWith(handler, this.state.node, this.argumentsFor(edge, args));
      return isThenable(result)
        ? Promise.resolve(result).then((value) => (value === LOST ? undefined : value))
        : result;
    } finally {
      this.leave();
    }
  }

  /** Keeps the event unfinished until `promise` settles, and then calls `onSettled`. */
  wait(promise: PromiseLike<unknown>, onSettled: OnSettled): void {
    Promise.resolve(promise).then(
      (value) => this.settle(onSettled, false, value),
      (error) => this.settle(onSettled, true, error),
    );
    this.openPromises++;
  }

  /** A failure that no middleware caught and no caller takes. */
  fail(error: unknown, edge: CoreEdge | undefined): void {
    if (this.thrown?.length === 0) this.thrown.push(error);
    else if (this.onFailure !== undefined) this.onFailure(error, edge);
    else this.report(error, edge);
  }

  report(error: unknown, edge: CoreEdge | undefined): void {
    this.state.report(error, { event: this.event, args: this.args, edge });
  }

  /** Call it before running users' code. A running event does not count against what that code emits. */
  enter(): void {
    if (this.depth++ > 0 || !this.isCounted) return;
    this.isCounted = false;
    this.state.addPending(-1);
  }

  leave(): void {
    if (--this.depth > 0) return;
    const { state } = this;
    if (this.openPromises > 0) {
      this.count();
      state.scheduler?.addPromises(this.openPromises);
      // The promise may be settled already. Let that show before the next event finds the node full.
      if (state.pending > state.capacity) state.scheduler?.endSlice();
      return;
    }
    for (const watcher of this.watchers) watcher.finished?.();
    if (this.wasCounted) state.finished();
  }

  private count(): void {
    this.isCounted = this.wasCounted = true;
    this.state.addPending(1);
  }

  /** As in EventEmitter, an emitted `'error'` must have a listener. */
  private raiseIfUnheard(args: unknown[]): void {
    if (this.event !== 'error' || this.edges.some((edge) => edge.event === 'error' && edge.connected)) return;
    if (this.thrown?.length === 0) this.thrown.push(args[0]);
    else throwUncaught(args[0]);
  }

  private needsChain(edge: CoreEdge): boolean {
    return !edge.isPlain || this.isFollowed;
  }

  /** The fast path for an edge with nothing but a handler, whose outcome nobody takes. */
  private runPlain(edge: CoreEdge): void {
    try {
      const result = callWith(edge.handler, this.state.node, this.argumentsFor(edge, this.args));
      if (isThenable(result)) this.waitForHandler(edge, result);
    } catch (error) {
      this.fail(error, edge);
    }
  }

  /** As `wait`, with fewer closures, since it runs for each call of an async handler. */
  private waitForHandler(edge: CoreEdge | undefined, promise: PromiseLike<unknown>): void {
    this.onFulfilled ??= () => this.settle(undefined, false, undefined);
    Promise.resolve(promise).then(this.onFulfilled, (error) =>
      this.settle(() => this.fail(error, edge), true, error),
    );
    this.openPromises++;
  }

  private settle(onSettled: OnSettled | undefined, hasFailed: boolean, value: unknown): void {
    this.enter();
    this.openPromises--;
    onSettled?.(hasFailed, value);
    this.leave();
  }

  private startAndAwaitEdges(args: unknown[]): Promise<unknown> | undefined {
    this.raiseIfUnheard(args);
    const chains: Chain[] = [];
    for (const edge of this.edges) {
      if (this.thrown?.length) break;
      chains.push(this.startEdge(edge, args, edge.handler, false));
    }
    const unsettled = chains.filter((chain) => !chain.isSettled);
    return unsettled.length > 0 ? Promise.allSettled(unsettled.map((chain) => chain.outcome())) : undefined;
  }

  private startEdge(edge: CoreEdge, args: unknown[], handler: AnyFunction, isTaken: boolean): Chain {
    const chain = new Chain(this, edge, edge.steps, handler, isTaken);
    chain.start(this.argumentsFor(edge, args));
    return chain;
  }

  private argumentsFor(edge: CoreEdge, args: unknown[]): unknown[] {
    return edge.event === undefined ? [this.event, ...args] : args;
  }
}
