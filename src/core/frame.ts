/**
 * What `next` returns while the rest of the chain is unfinished or has failed. It notices a subscriber:
 * `await`, `then` and the combinators all read `constructor` first.
 */
class RestPromise extends Promise<void> {
  isSubscribed = false;
  isSettled = false;
}

Object.defineProperty(RestPromise.prototype, 'constructor', {
  get(this: RestPromise): PromiseConstructor {
    this.isSubscribed = true;
    return Promise;
  },
});

/** What `next` returns when the rest of the chain has finished already. */
export const FINISHED: Promise<void> = Promise.resolve();

/** Whether a promise from `next` has its outcome already, which no promise can otherwise tell at once. */
export function isSettled(rest: Promise<void>): boolean {
  return rest === FINISHED || (rest as RestPromise).isSettled;
}

/** Where the failures and the outcome of the first frame go. */
export interface FrameOwner {
  settle(): void;
  stray(error: unknown): void;
}

/**
 * One call of a middleware or of the handler. Each `next` makes a child, so frames form a tree.
 *
 * A frame closes once, and that is its outcome: with a failure as soon as it has one, and otherwise when
 * it has returned and its children have closed. A child's failure waits in a running parent, which may
 * yet catch it. A failure that reaches a closed frame is a stray, and is reported by itself.
 */
export class Frame {
  /** Its function has not returned, or the promise that it returned has not settled. */
  isRunning = true;
  isClosed = false;
  hasFailed = false;
  error: unknown = undefined;
  /** What its latest `next` returned, once it has called `next`. */
  rest: Promise<void> | undefined = undefined;
  private openChildren = 0;
  private failedChildren: Frame[] | undefined = undefined;
  private promised: { promise: RestPromise; resolve(): void; reject(error: unknown): void } | undefined =
    undefined;

  constructor(
    readonly owner: FrameOwner,
    private readonly parent: Frame | undefined,
  ) {
    if (parent !== undefined) parent.openChildren++;
  }

  /** Whether a middleware above it has given up on it, as `timeout` does. */
  get isAbandoned(): boolean {
    for (let above = this.parent; above !== undefined; above = above.parent) if (above.hasFailed) return true;
    return false;
  }

  /** What `next` returns, once it has run `child`. */
  follow(child: Frame): Promise<void> {
    this.rest = child.promise();
    return this.rest;
  }

  /** Its outcome as a promise. Ask once. */
  promise(): Promise<void> {
    return this.isClosed && !this.hasFailed ? FINISHED : this.createPromise();
  }

  private createPromise(): Promise<void> {
    let resolve!: () => void;
    let reject!: (error: unknown) => void;
    const promise = new RestPromise((onResolve, onReject) => {
      resolve = onResolve;
      reject = onReject;
    });
    this.promised = { promise, resolve, reject };
    if (this.isClosed) this.settlePromise();
    return promise;
  }

  /** Its function has returned, or thrown, or (`wasAsync`) its promise has settled. */
  end(wasAsync: boolean, hasFailed: boolean, error: unknown): void {
    this.isRunning = false;
    const hasPassedOn =
      this.failedChildren !== undefined && this.passOn(this.failedChildren, wasAsync, hasFailed, error);
    if (hasFailed && !hasPassedOn) this.fail(error);
    else this.closeIfDone();
  }

  /**
   * Fails with each child's failure that it did not handle, and returns whether its own is among them. Of
   * those that it subscribed to, fulfilling catches all and a new error replaces all. To throw one of them
   * on, as a retry does with its last, stands for those before it.
   */
  private passOn(children: Frame[], wasAsync: boolean, hasFailed: boolean, error: unknown): boolean {
    const own = hasFailed ? children.findLastIndex((child) => Object.is(child.error, error)) : -1;
    for (const [position, child] of children.entries()) {
      const isHandled = wasAsync && child.promised?.promise.isSubscribed && (own < 0 || position < own);
      if (!isHandled) this.fail(child.error);
    }
    return own >= 0;
  }

  fail(error: unknown): void {
    if (this.isClosed) {
      this.owner.stray(error);
      return;
    }
    this.hasFailed = true;
    this.error = error;
    this.close();
  }

  private closeIfDone(): void {
    if (!this.isRunning && !this.isClosed && this.openChildren === 0) this.close();
  }

  private close(): void {
    const { parent } = this;
    this.isClosed = true;
    if (this.promised !== undefined) this.settlePromise();
    if (parent === undefined) {
      this.owner.settle();
      return;
    }
    parent.openChildren--;
    if (!this.hasFailed) parent.closeIfDone();
    else if (!parent.isRunning) parent.fail(this.error);
    else {
      parent.failedChildren ??= [];
      parent.failedChildren.push(this);
    }
  }

  private settlePromise(): void {
    const { promise, resolve, reject } = this.promised as NonNullable<Frame['promised']>;
    promise.isSettled = true;
    if (!this.hasFailed) {
      resolve();
      return;
    }
    // The frames report an ignored failure, so the host must not report it again as unhandled.
    const { isSubscribed } = promise;
    promise.catch(() => {});
    promise.isSubscribed = isSubscribed;
    reject(this.error);
  }
}
