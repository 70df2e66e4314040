import type { Failure } from './outlet';

/** What `next` returns when the rest of the chain has finished already. */
export const FINISHED: Promise<void> = /* @__PURE__ */ Promise.resolve();

/**
 * What `next` returns while the rest of the chain is unfinished or has failed. It notices a subscriber:
 * `await`, `then` and the combinators all read `constructor` first.
 */
class Rest extends Promise<void> {
  isSubscribed = false;
  private readonly resolve: () => void;
  private readonly reject: (error: unknown) => void;

  constructor() {
    let resolve!: () => void;
    let reject!: (error: unknown) => void;
    super((onResolve, onReject) => {
      resolve = onResolve;
      reject = onReject;
    });
    this.resolve = resolve;
    this.reject = reject;
  }

  settle(failure: Failure | undefined): void {
    if (failure === undefined) return this.resolve();
    // The frames report an ignored failure, so the host must not report it again as unhandled.
    const { isSubscribed } = this;
    this.catch(() => {});
    this.isSubscribed = isSubscribed;
    failure.rest = this;
    this.reject(failure.error);
  }
}

function noticeSubscribers(): typeof Rest {
  Object.defineProperty(Rest.prototype, 'constructor', {
    get(this: Rest): PromiseConstructor {
      this.isSubscribed = true;
      return Promise;
    },
  });
  return Rest;
}

export const RestPromise: typeof Rest = /* @__PURE__ */ noticeSubscribers();
export type RestPromise = Rest;
