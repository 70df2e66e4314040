import { isThenable, place, show } from './checks';
import type { Dispatch } from './dispatch';
import type { CoreEdge } from './edge';
import { type ErrorCode, TickwireError } from './errors';
import { FINISHED, Frame, type FrameOwner } from './frame';
import { Interception } from './interception';
import { fitArguments, type Step } from './step';
import type { AnyFunction } from './types';

/** Whatever was holding an event resolves with this when it lets go because its edge is gone. */
export const LOST: unique symbol = Symbol.for('tickwire.1.lost');

/** One event's run through one list of middleware and into a handler. It is the only chain runner. */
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

  private run(frame: Frame, from: number, args: unknown[]): void {
    const { steps, edge } = this;
    if (edge !== undefined && !edge.connected) {
      frame.end(false, false, undefined);
      return;
    }
    let index = from;
    while (index < steps.length && steps[index].isRemoved) index++;
    const isHandler = index === steps.length;

    let hasFailed = false;
    let value: unknown;
    try {
      value = isHandler ? this.callHandler(args) : this.callMiddleware(frame, index, args);
      // `return next()` adds nothing to wait for: a frame waits for its children anyway.
      if (value !== frame.rest && isThenable(value)) {
        this.dispatch.wait(value, (hasRejected, settled) =>
          this.end(frame, isHandler, true, hasRejected, settled),
        );
        return;
      }
    } catch (error) {
      hasFailed = true;
      value = error;
    }
    this.end(frame, isHandler, false, hasFailed, value);
  }

  private callHandler(args: unknown[]): unknown {
    this.hasReachedHandler = true;
    // The edge is spent now, but its middleware are told only when the handler is done.
    if (this.edge?.settings.once) this.edge.detach();
    return this.handler.apply(this.dispatch.state.node, args);
  }

  private callMiddleware(frame: Frame, index: number, args: unknown[]): unknown {
    const step = this.steps[index];
    const { middleware, interceptor, arity } = step;
    const { node } = this.dispatch.state;
    const next = (error?: unknown, ...changed: unknown[]): Promise<void> =>
      this.next(frame, index, error, changed.length > 0 ? changed : args);
    this.lastStep = step;

    if (interceptor !== undefined) return interceptor.call(node, new Interception(this, step, args), next);
    if (arity === 2) return middleware.call(node, args[0], next);
    return middleware.call(node, ...fitArguments(args, arity), next);
  }

  private next(frame: Frame, index: number, error: unknown, args: unknown[]): Promise<void> {
    const { dispatch } = this;
    const step = this.steps[index];
    const isRepeat = frame.hasCalledNext && step.interceptor === undefined;
    const hasError = error !== undefined && error !== null;
    let rest = FINISHED;
    frame.hasCalledNext = true;
    dispatch.enter();
    try {
      if (isRepeat) {
        frame.fail(this.misuse('ERR_NEXT_TWICE', step, 'twice. To retry or split, use intercept.', error));
      } else if (dispatch.isAwaited && !frame.isRunning) {
        const late = this.misuse(
          'ERR_NEXT_LATE',
          step,
          'after it had finished. Return a promise to be waited for.',
          error,
        );
        for (const watcher of dispatch.watchers) watcher.strayed?.(late, this.edge);
        dispatch.report(late, this.edge);
      } else if (hasError) {
        frame.fail(
          isError(error)
            ? error
            : this.misuse(
                'ERR_NEXT_VALUE',
                step,
                `with ${show(error)}. Use next(error) or next(null, ...args).`,
                error,
              ),
        );
      } else {
        const child = new Frame(this, frame);
        this.run(child, index + 1, args);
        rest = child.promise();
      }
    } finally {
      dispatch.leave();
    }
    frame.rest = rest;
    return rest;
  }

  private end(frame: Frame, isHandler: boolean, wasAsync: boolean, hasFailed: boolean, value: unknown): void {
    if (value === LOST) this.hasReachedHandler = false;
    if (isHandler) {
      if (this.edge?.settings.once) this.edge.release();
      if (!hasFailed && value !== LOST) {
        this.result = value;
        // A late `next` has delivered what was thought dropped.
        if (this.root.isClosed && !this.root.hasFailed) this.settle();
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
