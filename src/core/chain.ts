import { callWith, fitArguments } from './arguments';
import { isThenable, place, show } from './checks';
import type { Dispatch } from './dispatch';
import type { CoreEdge } from './edge';
import { type ErrorCode, TickwireError } from './errors';
import { FINISHED, Frame, type FrameOwner } from './frame';
import { Interception } from './interception';
import type { Step } from './step';
import type { AnyFunction } from './types';

/** Whatever was holding an event resolves with this when it lets go because its edge is gone. */
export const LOST: unique symbol = Symbol.for('tickwire.1.lost');

/** One event's run through one list of middleware and into a handler. A StraightRun leaves to it whatever is hard. */
export class Chain implements FrameOwner {
  hasReachedHandler = false;
  /** The middleware that ran last: the one that stopped the event, if it went no further. */
  lastStep: Step | undefined = undefined;
  /** For a watcher that times it. */
  startedAt = 0;
  readonly root: Frame = new Frame(this, undefined);
  private result: unknown = undefined;

  constructor(
    readonly dispatch: Dispatch,
    /** `undefined` for a node's own middleware. */
    readonly edge: CoreEdge | undefined,
    private readonly steps: readonly Step[],
    private readonly handler: AnyFunction,
    /** The caller takes a failure from `outcome`, so it is not reported. */
    private readonly isTaken: boolean,
  ) {}

  get isSettled(): boolean {
    return this.root.isClosed;
  }

  start(args: unknown[]): void {
    for (const watcher of this.dispatch.watchers) watcher.started?.(this);
    this.run(this.root, 0, args);
  }

  /** Returns the handler's result, throws the failure, or returns a promise of either. Ask once. */
  outcome(): unknown {
    const { root } = this;
    if (!root.isClosed) return root.promise().then(() => this.result);
    if (root.hasFailed) throw root.error;
    return this.result;
  }

  settle(): void {
    for (const watcher of this.dispatch.watchers) watcher.settled?.(this);
    if (this.root.hasFailed && !this.isTaken) this.dispatch.fail(this.root.error, this.edge);
  }

  stray(error: unknown): void {
    for (const watcher of this.dispatch.watchers) watcher.strayed?.(error, this.edge);
    this.dispatch.fail(error, this.edge);
  }

  /**
   * Runs one step, which is a middleware or at the end the handler. This and `next` stay on the stack for
   * each middleware, so they leave to other methods whatever need not.
   */
  private run(frame: Frame, from: number, args: unknown[]): void {
    const index = this.findStep(from);
    if (this.edge?.connected === false) {
      frame.end(false, false, undefined);
      return;
    }
    const step = index < this.steps.length ? this.steps[index] : undefined;
    let hasFailed = false;
    let value: unknown;
    try {
      if (step === undefined) value = this.callHandler(args);
      else {
        const { node } = this.dispatch.state;
        const next = (...given: unknown[]): Promise<void> => this.next(frame, index, args, given);
        this.lastStep = step;
        if (step.interceptor) value = step.interceptor.call(node, new Interception(this, step, args), next);
        else if (step.arity === 2) value = step.middleware.call(node, args[0], next);
        else value = step.middleware.call(node, ...fitArguments(args, step.arity), next);
      }
    } catch (error) {
      hasFailed = true;
      value = error;
    }
    this.returned(frame, step === undefined, hasFailed, value);
  }

  /** The middleware at `index`, which got `args`, has called `next(...given)`. */
  next(frame: Frame, index: number, args: unknown[], given: unknown[]): Promise<void> {
    this.dispatch.enter();
    try {
      if (!this.mayGoOn(frame, this.steps[index], given[0])) return FINISHED;
      const child = new Frame(this, frame);
      this.run(child, index + 1, given.length > 1 ? given.slice(1) : args);
      return frame.follow(child);
    } finally {
      this.dispatch.leave();
    }
  }

  /** A step's function has returned `value`, or thrown it. */
  returned(frame: Frame, isHandler: boolean, hasFailed: boolean, value: unknown): void {
    try {
      // `return next()` adds nothing to wait for: a frame waits for its children anyway.
      if (!hasFailed && value !== FINISHED && value !== frame.rest && isThenable(value)) {
        this.endLater(frame, isHandler, value);
        return;
      }
    } catch (error) {
      // Even reading `then` can throw.
      this.end(frame, isHandler, false, true, error);
      return;
    }
    this.end(frame, isHandler, false, hasFailed, value);
  }

  private callHandler(args: unknown[]): unknown {
    const { node } = this.dispatch.state;
    this.hasReachedHandler = true;
    // The edge is spent now, but its middleware are told only when the handler is done.
    if (this.edge?.settings.once) this.edge.detach();
    return callWith(this.handler, node, args);
  }

  /** Passes over middleware that was taken off while the event was on its way. */
  private findStep(from: number): number {
    let index = from;
    while (index < this.steps.length && this.steps[index].isRemoved) index++;
    return index;
  }

  /** Whether a call of `next` runs the rest of the chain. If not, the reason is raised here. */
  private mayGoOn(frame: Frame, step: Step, error: unknown): boolean {
    const { dispatch } = this;
    const isRepeat = frame.rest !== undefined && step.interceptor === undefined;
    frame.rest ??= FINISHED;
    if (isRepeat) {
      frame.fail(this.misuse('ERR_NEXT_TWICE', step, 'twice. To retry or split, use intercept.', error));
    } else if (dispatch.isAwaited && !frame.isRunning) {
      const how = 'after it had finished. Return a promise to be waited for.';
      const late = this.misuse('ERR_NEXT_LATE', step, how, error);
      for (const watcher of dispatch.watchers) watcher.strayed?.(late, this.edge);
      dispatch.report(late, this.edge);
    } else if (error === undefined || error === null) {
      return true;
    } else if (isError(error)) {
      frame.fail(error);
    } else {
      const how = `with ${show(error)}. Use next(error) or next(null, ...args).`;
      frame.fail(this.misuse('ERR_NEXT_VALUE', step, how, error));
    }
    return false;
  }

  /** Apart from `returned`, so that a synchronous step does not pay for this closure's scope. */
  private endLater(frame: Frame, isHandler: boolean, promise: PromiseLike<unknown>): void {
    this.dispatch.wait(promise, (hasFailed, value) => this.end(frame, isHandler, true, hasFailed, value));
  }

  private end(frame: Frame, isHandler: boolean, wasAsync: boolean, hasFailed: boolean, value: unknown): void {
    if (value === LOST) this.hasReachedHandler = false;
    if (isHandler) {
      if (this.edge?.settings.once) this.edge.release();
      if (!hasFailed && value !== LOST && !frame.isAbandoned) {
        this.result = value;
        // A late `next` has delivered what was thought dropped.
        if (this.root.isClosed) this.settle();
      }
    }
    frame.end(wasAsync, hasFailed, value);
  }

  private misuse(code: ErrorCode, step: Step, how: string, cause: unknown): TickwireError {
    const { state, event } = this.dispatch;
    const message = `${place(state, event)}: middleware ${show(step.middleware.name || 'anonymous')} called next ${how}`;
    return new TickwireError(code, message, cause === undefined ? undefined : { cause });
  }
}

/** The tag finds errors from other realms, such as a frame or a `vm` context. */
function isError(value: unknown): boolean {
  return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
}
