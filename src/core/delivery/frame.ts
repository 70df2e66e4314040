import { place, show } from '../../base/checks';
import { type ErrorCode, TickwireError } from '../../base/errors';
import type { Delivery } from './delivery';
import { dropAt, failureAt, report, showStray, stray } from './failures';
import { IS_AWAITED } from './flags';
import type { Failure, Outlet } from './outlet';
import { FINISHED, RestPromise } from './rest';
import type { Step } from './route';

/** Its function has not returned, or the promise that it returned has not settled. */
const IS_RUNNING = 1;
/** It is the promise that has not. */
const IS_WAITING = 2;
const HAS_THROWN = 4;
const IS_CLOSED = 8;
const HAS_FAILED = 16;
/** It may call `next` again, so each call gets a frame of its own beneath this one. */
export const MAY_REPEAT = 32;

/**
 * One call of a users' middleware.
 *
 * A frame closes once, and that is its outcome: with a failure as soon as it has one, and otherwise when it
 * has returned and what it passed on has ended. A failure from beneath waits in a running frame, which may
 * yet catch it. A failure that reaches a closed frame is a stray, and is reported by itself.
 */
export class Frame implements Outlet {
  readonly delivery: Delivery;
  /** What its latest `next` returned, once it has called `next`. */
  rest: Promise<void> | undefined = undefined;
  private flags: number;
  /** How many runs that it started have not ended. */
  private open = 0;
  private parked: Failure[] | undefined = undefined;

  constructor(
    readonly above: Outlet,
    readonly step: Step,
    readonly args: unknown[],
    flags: number,
  ) {
    this.delivery = above.delivery;
    this.flags = flags | IS_RUNNING;
  }

  get hasFailed(): boolean {
    return (this.flags & HAS_FAILED) !== 0;
  }

  /** If this is its first `next`, and its function is on the stack, opens it for that run and returns true. */
  startFirst(): boolean {
    if (this.flags !== IS_RUNNING || this.rest !== undefined) return false;
    this.rest = FINISHED;
    this.open = 1;
    return true;
  }

  /** What `next` returns, once it has run the rest. */
  follow(): Promise<void> {
    if (this.open > 0) this.rest = new RestPromise();
    return this.rest as Promise<void>;
  }

  /** Whether any other call of `next(error)` runs the rest of the chain. If not, the reason is raised here. */
  mayGoOn(error: unknown): boolean {
    const { flags, rest } = this;
    const isRepeat = rest !== undefined && !(flags & MAY_REPEAT);
    const isLate = !(flags & IS_RUNNING) && this.delivery.flags & IS_AWAITED;
    if (rest === undefined) this.rest = FINISHED;
    if (!isRepeat && !isLate && (error === undefined || error === null)) return !(flags & HAS_THROWN);
    this.refuseNext(isRepeat, isLate, error);
    return false;
  }

  /** The outlet for one call of `next`. */
  branch(): Frame {
    if (this.open++ === 0 && this.flags & IS_WAITING) this.delivery.countRunning(this.step, -1);
    if (!(this.flags & MAY_REPEAT)) return this;
    const branch = new Frame(this, this.step, this.args, 0);
    branch.rest = FINISHED;
    branch.open = 1;
    return branch;
  }

  followBranch(branch: Frame): Promise<void> {
    const rest = branch.follow();
    this.rest = rest;
    if (branch !== this) branch.returned();
    return rest;
  }

  /** It has returned a promise. While the rest is unfinished it is the rest that runs or is held. */
  startWaiting(): void {
    this.flags |= IS_WAITING;
    if (this.open > 0) this.delivery.countRunning(this.step, -1);
  }

  close(failure: Failure | undefined): void {
    // The rest has finished inside its `next`, so there is nobody to tell.
    if (failure === undefined && this.flags === IS_RUNNING && this.rest === FINISHED) this.open = 0;
    else this.tell(failure);
  }

  private tell(failure: Failure | undefined): void {
    const { flags } = this;
    if (!(flags & MAY_REPEAT)) {
      if (failure !== undefined && this.rest === FINISHED) this.rest = new RestPromise();
      if (this.rest !== FINISHED) (this.rest as RestPromise).settle(failure);
    }
    if (--this.open === 0 && flags & IS_WAITING) this.delivery.countRunning(this.step, 1);
    if (failure === undefined) this.closeIfDone();
    else if (!(flags & IS_RUNNING)) this.fail(failure);
    else {
      this.parked ??= [];
      this.parked.push(failure);
    }
  }

  /** Its function has returned, and not with a promise. */
  returned(): void {
    if (this.flags !== IS_RUNNING || this.open > 0 || this.parked !== undefined || this.rest === undefined)
      return this.end(false, false, undefined);
    this.flags = IS_CLOSED;
    this.above.close(undefined);
  }

  /** Its function has returned, or thrown `value`, or (`wasAsync`) its promise has settled. */
  end(wasAsync: boolean, hasThrown: boolean, value: unknown): void {
    if (wasAsync && this.open > 0) this.delivery.countRunning(this.step, 1);
    this.flags = (this.flags & ~(IS_RUNNING | IS_WAITING)) | (hasThrown ? HAS_THROWN : 0);
    const { parked } = this;
    const hasPassedOn = parked !== undefined && this.passOn(parked, wasAsync, hasThrown, value);
    if (!hasThrown || hasPassedOn) return this.closeIfDone();
    // An error that only wraps a failure which is not to be reported is not reported either.
    this.failWith(
      value,
      parked?.find(({ silence, error }) => silence && error === (value as Error)?.cause),
    );
  }

  /**
   * Fails with each parked failure that it did not handle, and returns whether its own is among them. Of
   * those that it subscribed to, fulfilling catches all and a new error replaces all. To throw one of them
   * on, as a retry does with its last, stands for those before it.
   */
  private passOn(parked: Failure[], wasAsync: boolean, hasThrown: boolean, error: unknown): boolean {
    const own = hasThrown ? parked.findLastIndex((failure) => Object.is(failure.error, error)) : -1;
    this.parked = undefined;
    for (const [position, failure] of parked.entries()) {
      const isHandled = wasAsync && failure.rest?.isSubscribed && (own < 0 || position < own);
      if (!isHandled) this.fail(failure);
    }
    return own >= 0;
  }

  private closeIfDone(): void {
    if (this.flags & (IS_RUNNING | IS_CLOSED) || this.open > 0) return;
    this.flags |= IS_CLOSED;
    if (this.rest === undefined) dropAt(this.above, this.step.edge);
    else this.above.close(undefined);
  }

  private failWith(error: unknown, wrapped?: Failure): void {
    const failure = failureAt(this, this.step.edge, error);
    failure.silence = wrapped?.silence;
    this.fail(failure);
  }

  private fail(failure: Failure): void {
    if (this.flags & IS_CLOSED) return stray(this.delivery, this.step.edge, failure);
    this.flags |= IS_CLOSED | HAS_FAILED;
    this.above.close(failure);
  }

  private refuseNext(isRepeat: boolean, isLate: unknown, error: unknown): void {
    const { delivery, step } = this;
    const misuse = (code: ErrorCode, how: string): TickwireError =>
      new TickwireError(
        code,
        `${place(delivery.state, delivery.event)}: middleware ${show(step.call.name || 'anonymous')} called next ${how}`,
        error === undefined ? undefined : { cause: error },
      );
    if (isRepeat) this.failWith(misuse('ERR_NEXT_TWICE', 'twice. To retry or split, use intercept.'));
    else if (isLate) {
      const late = misuse('ERR_NEXT_LATE', 'after it had finished. Return a promise to be waited for.');
      const failure = failureAt(this, step.edge, late);
      showStray(delivery, failure);
      report(delivery, failure);
    } else if (isError(error)) this.failWith(error);
    else
      this.failWith(misuse('ERR_NEXT_VALUE', `with ${show(error)}. Use next(error) or next(null, ...args).`));
  }
}

/** The tag finds errors from other realms, such as a frame or a `vm` context. */
function isError(value: unknown): boolean {
  return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
}
