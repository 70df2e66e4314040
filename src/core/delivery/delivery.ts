import type { AnyFunction, EventName } from '../../base/types';
import { type Context, inContext } from '../../scheduling/context';
import { throwUncaught } from '../../scheduling/uncaught';
import type { Job } from '../../scheduling/queue';
import { realm } from '../realm';
import type { Channel } from '../wiring/channel';
import type { CoreEdge } from '../wiring/edge';
import { Around, batchAt } from './around';
import { type Caller, Chain } from './chain';
import { HAS_FAILURES, HAS_THROWN, IS_AWAITED, IS_FOLLOWED, IS_SYNC, WAS_COUNTED } from './flags';
import type { Failure, Outlet } from './outlet';
import { detour, edgeRoute, nodeRoute, type Step, TO_EDGES } from './route';
import { handlerEnded, run, wait } from './runner';
import type { NodeState } from './state';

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

/** What few events need, kept apart so that the others are small. */
class Extras {
  readonly watchers: Watcher[] = [];
  /** Those that nothing can catch any more, until the stack has unwound far enough to put them in order. */
  failures: Failure[] = [];
  /** The one that `emitSync` throws. */
  thrown: unknown = undefined;
  /** Takes the failures that would otherwise go to `'error'`. */
  onFailure: ((failure: Failure) => void) | undefined = undefined;
  /** Whether an edge that has been removed since the emit still gets the event. */
  revives: ((edge: CoreEdge) => boolean) | undefined = undefined;
  /** The other events of the node that travel with this one, in a batch. */
  passengers = 0;
}

/**
 * One event on its way through a node: the node's route, and inside that a route for each edge. It keeps the
 * event counted as unfinished for as long as any of them has something open, and reports what fails.
 */
export class Delivery implements Job, Outlet {
  /** With `stamp`, this orders events as they were emitted. */
  serial = ++realm.serial;
  /** How many promises and holds it waits for. Change it only between `enter` and `leave`. */
  open = 0;
  /** How many calls into this event are on the stack. */
  private depth = 0;
  private rare: Extras | undefined = undefined;

  constructor(
    readonly channel: Channel<NodeState>,
    readonly args: unknown[],
    public edges: readonly CoreEdge[],
    readonly stamp: number,
    public flags: number,
  ) {}

  get state(): NodeState {
    return this.channel.state;
  }

  get event(): EventName {
    return this.channel.event as EventName;
  }

  get extras(): Extras {
    this.rare ??= new Extras();
    return this.rare;
  }

  // As the outlet at the root.

  get delivery(): Delivery {
    return this;
  }

  get chain(): undefined {
    return undefined;
  }

  get above(): undefined {
    return undefined;
  }

  get hasFailed(): boolean {
    return false;
  }

  close(failure: Failure | undefined): void {
    if (failure === undefined) return;
    this.flags |= HAS_FAILURES;
    this.extras.failures.push(failure);
  }

  // The ways to start.

  /** Queues the event, room or not. On a `'sync'` node it runs now. `announce` comes when it has its place. */
  enqueue(context: Context | undefined, announce: ((delivery: Delivery) => void) | undefined): void {
    const { state } = this;
    const { scheduler } = state;
    this.open = 1;
    this.flags |= WAS_COUNTED;
    state.addPending(1);
    scheduler?.queue.push(context === undefined ? this : inContext(context, this), undefined, 0);
    announce?.(this);
    if (scheduler === undefined) this.run();
    else scheduler.wake();
  }

  /** Its turn has come. Its edges are those of its `emit`, in the order that they have now. */
  run(): void {
    const mark = this.enter();
    this.open--;
    this.serial = ++realm.serial;
    if (realm.reorderedAt > this.stamp) {
      const own = new Set(this.edges);
      const inOrder = this.state.edgesAt(this.channel, this.stamp).filter((edge) => own.has(edge));
      let taken = 0;
      this.edges = this.edges.map((edge) => (edge.connected ? inOrder[taken++] : edge));
    }
    this.start();
    this.leave(mark);
  }

  /** Delivers as `emit` does: to all edges at once, each failing alone. */
  deliver(): void {
    const mark = this.enter();
    this.start();
    this.leave(mark);
  }

  /** Delivers as `emitSync` does: the first synchronous failure stops it, and is thrown. */
  deliverSync(): void {
    this.startSync();
    this.deliver();
    this.endSync();
  }

  startSync(): void {
    this.flags |= IS_SYNC;
  }

  endSync(): void {
    const { flags } = this;
    this.flags &= ~(IS_SYNC | HAS_THROWN);
    if (flags & HAS_THROWN) throw this.extras.thrown;
  }

  /** Runs the node's route for a caller who goes through the edges, and takes the outcome. */
  perform(caller: Caller): Chain {
    const mark = this.enter();
    const chain = new Chain(this, undefined, caller);
    this.flags |= IS_AWAITED;
    run(chain, nodeRoute(this.state.slots?.for(this.event)), this.args);
    this.leave(mark);
    return chain;
  }

  /** Runs one edge for a caller who takes its outcome. `handler` may stand in for the edge's own. */
  call(above: Outlet, edge: CoreEdge, args: unknown[], caller: Caller, handler?: AnyFunction): Chain {
    const chain = new Chain(above, edge, caller);
    this.runEdge(chain, edge, args, handler);
    return chain;
  }

  /** Ends a caller's `visit` with a result or an error of its own. */
  conclude(above: Outlet, hasFailed: boolean, value: unknown): void {
    handlerEnded(above, TO_EDGES, this.args, hasFailed, value);
  }

  /** Keeps the event unfinished until `promise` settles, and then calls `then`. */
  wait(promise: PromiseLike<unknown>, then: (hasFailed: boolean, value: unknown) => void): void {
    const mark = this.enter();
    wait(this, TO_EDGES, this.args, promise, (_above, _step, _args, hasFailed, value) =>
      then(hasFailed, value),
    );
    this.leave(mark);
  }

  private start(): void {
    const route = nodeRoute(this.state.slots?.for(this.event));
    if (route.next === undefined) this.visit(this, this.args);
    else run(this.flags & IS_FOLLOWED ? new Chain(this, undefined, undefined) : this, route, this.args);
  }

  /** The end of the node's route. `above` is closed when every edge has ended, and gets no failure of theirs. */
  visit(above: Outlet, args: unknown[]): void {
    const caller = above.chain?.caller;
    if (caller?.visit !== undefined) return caller.visit(above, args);
    if (this.event === 'error') this.findErrorListeners(args[0]);
    if (above === this) return this.runEdges(this, args, 0);
    const all = new Around<number>(above, TO_EDGES, args, edgeEnded, 1);
    this.runEdges(all, args, 0);
    all.close(undefined);
  }

  runEdges(above: Delivery | Around<number>, args: unknown[], from: number): void {
    const { edges } = this;
    for (let position = from; position < edges.length && !(this.flags & HAS_THROWN); position++) {
      const edge = edges[position];
      if (above !== this) (above as Around<number>).note++;
      this.runEdge(
        this.flags & IS_FOLLOWED ? new Chain(above, edge, undefined) : above,
        edge,
        args,
        undefined,
      );
      if (this.flags & HAS_FAILURES) this.reportFailures();
    }
  }

  private runEdge(above: Outlet, edge: CoreEdge, given: unknown[], handler: AnyFunction | undefined): void {
    const isRevived = edge.channel === undefined;
    if (isRevived && !this.rare?.revives?.(edge)) return above.close(undefined);
    const route = isRevived || handler !== undefined ? detour(edge, handler, isRevived) : edgeRoute(edge);
    let args = given;
    if (edge.event === undefined) args = [this.event, ...args];
    else if (edge.event === 'error' && args.length < 2 && declaresInfo(edge, route))
      args = [args[0], { event: 'error', args: this.args, edge: undefined }];
    run(above, route, args);
  }

  /** As in EventEmitter, an emitted `'error'` must have a listener. One that was there at the emit will do. */
  private findErrorListeners(error: unknown): void {
    const own = this.edges.filter((edge) => edge.event === 'error');
    if (own.some((edge) => edge.connected)) return;
    const wasRemoved = (edge: CoreEdge): boolean => edge.event === 'error' && !edge.isSpent;
    if (own.some(wasRemoved)) this.extras.revives = wasRemoved;
    else if (!this.throwSync(error)) throwUncaught(error);
  }

  // Counting.

  /** Call it before running users' code. A running event does not count against what that code emits. */
  enter(): number {
    if (this.depth++ === 0 && this.open > 0) this.state.addPending(-1);
    return realm.serial;
  }

  /** `mark` is what `enter` gave. The sends that are numbered above it were made by this event. */
  leave(mark: number): void {
    if (this.depth === 1 && this.flags & HAS_FAILURES) this.reportFailures();
    if (--this.depth > 0) return;
    const { state } = this;
    if (this.open > 0) {
      this.flags |= WAS_COUNTED;
      state.addPending(1);
      // Its promise may be settled already. Let that show before the next event finds the node full.
      if (state.pending > state.capacity) state.scheduler?.endSlice();
      state.line?.claim(this, mark);
      return;
    }
    if (this.rare !== undefined) for (const watcher of this.rare.watchers) watcher.finished?.();
    if (this.flags & WAS_COUNTED) state.finished(this);
  }

  countRunning({ edge }: Step, change: number): void {
    this.state.running += change;
    if (edge !== undefined) edge.running += change;
  }

  /** Whether a frame at or above `outlet` has abandoned what is beneath it. */
  isAbandoned(outlet: Outlet): boolean {
    for (let at: Outlet | undefined = outlet; at !== undefined; at = at.above) {
      const { scope, batch } = at as Around;
      if (scope?.isAbandoned) return true;
      // The frames above a batch speak for one of its events only.
      if (batch !== undefined) break;
    }
    return false;
  }

  // Failing.

  failure(error: unknown, origin: Outlet, edge: CoreEdge | undefined): Failure {
    return { error, serial: ++realm.serial, origin, edge, rest: undefined, shared: undefined };
  }

  /** A failure that has reached a frame which had its outcome already. */
  stray(failure: Failure, edge: CoreEdge | undefined): void {
    failure.edge = edge;
    this.showStray(failure.error, edge);
    this.close(failure);
  }

  /** Sends an error to the node's `'error'` listeners. */
  report(error: unknown, edge: CoreEdge | undefined, origin?: Outlet): void {
    const batch = batchAt(origin);
    this.state.report(error, { event: this.event, args: this.args, edge, ...(batch && { batch }) });
  }

  private reportFailures(): void {
    const { extras } = this;
    while (this.flags & HAS_FAILURES) {
      this.flags &= ~HAS_FAILURES;
      for (const failure of extras.failures.splice(0).sort((a, b) => a.serial - b.serial)) {
        const shared = this.flags & IS_AWAITED ? undefined : failure.shared;
        if (this.throwSync(failure.error) || shared?.isReported) continue;
        if (shared !== undefined) shared.isReported = true;
        if (extras.onFailure !== undefined) extras.onFailure(failure);
        else this.report(failure.error, failure.edge, failure.origin);
      }
    }
  }

  /** Gives `error` to `emitSync`, if that is on the stack and has none yet. */
  private throwSync(error: unknown): boolean {
    if ((this.flags & (IS_SYNC | HAS_THROWN)) !== IS_SYNC) return false;
    this.flags |= HAS_THROWN;
    this.extras.thrown = error;
    return true;
  }

  // Watching.

  watch(watcher: Watcher): void {
    this.extras.watchers.push(watcher);
    if (watcher.settled !== undefined) this.flags |= IS_FOLLOWED;
  }

  showStarted(chain: Chain): void {
    if (this.flags & IS_FOLLOWED) for (const watcher of this.extras.watchers) watcher.started?.(chain);
  }

  showSettled(chain: Chain): void {
    if (this.flags & IS_FOLLOWED) for (const watcher of this.extras.watchers) watcher.settled?.(chain);
  }

  showStray(error: unknown, edge: CoreEdge | undefined): void {
    for (const watcher of this.extras.watchers) watcher.strayed?.(error, edge);
  }
}

/** `note` counts the edges that have not ended, and one more while they are being started. */
function edgeEnded(all: Around<number>, failure: Failure | undefined): void {
  all.delivery.close(failure);
  if (--all.note === 0) all.end(undefined);
}

/** Whether the handler of an `'error'` edge, or one of its middleware, has a parameter for the `info`. */
function declaresInfo({ target, method }: CoreEdge, route: Step): boolean {
  let step = route;
  for (; step.next !== undefined; step = step.next) if (step.arity > 2) return true;
  const handler = method === undefined ? step.call : (target as Record<PropertyKey, unknown>)[method];
  return typeof handler === 'function' && handler.length > 1;
}
