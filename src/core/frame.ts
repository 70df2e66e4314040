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
  /** What its latest `next` returned. */
  rest: Promise<void> | undefined = undefined;
  hasCalledNext = false;
  private openChildren = 0;
  private failedChildren: Frame[] | undefined = undefined;
  private promised: { promise: RestPromise; resolve(): void; reject(error: unknown): void } | undefined =
    undefined;

  constructor(
    private readonly owner: FrameOwner,
    private readonly parent: Frame | undefined,
  ) {
    if (parent !== undefined) parent.openChildren++;
  }

  /** Its outcome as a promise. Ask once. */
  promise(): Promise<void> {
    if (this.isClosed && !this.hasFailed) return FINISHED;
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
    const { failedChildren } = this;
    let passedOn = -1;
    if (failedChildren !== undefined) {
      // Of the failures that it subscribed to, fulfilling catches all and a new error replaces all.
      // Passing one on, as a retry does with its last, stands for those before it.
      if (hasFailed) passedOn = failedChildren.findLastIndex((child) => Object.is(child.error, error));
      failedChildren.forEach((child, position) => {
        const isHandled =
          wasAsync && child.promised?.promise.isSubscribed && (passedOn < 0 || position < passedOn);
        if (!isHandled) this.fail(child.error);
      });
    }
    if (hasFailed && passedOn < 0) this.fail(error);
    else this.closeIfDone();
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
