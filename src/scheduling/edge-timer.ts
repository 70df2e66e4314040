import { watchTurns } from './globals';
import type { Handle } from './host';

/** A timer this late has gone with its request. A shorter time could take one from a request that is only slow. */
const LOST_AFTER_MS = 1000;

const pending = /* @__PURE__ */ new Set<EdgeTimer>();
/** None of them is due sooner. */
let firstDueAt = Infinity;

/** Sets the timers that have been lost again, in the request that is running. */
function adoptLost(): void {
  const lostBefore = Date.now() - LOST_AFTER_MS;
  if (firstDueAt > lostBefore) return;
  firstDueAt = Infinity;
  for (const timer of pending) {
    firstDueAt = Math.min(firstDueAt, timer.dueAt);
    if (timer.dueAt <= lostBefore) timer.setAgain();
  }
}

/** A timer in an edge runtime, which drops those of a request that has been answered. */
export class EdgeTimer implements Handle {
  readonly dueAt: number;
  private handle: Handle;

  constructor(
    private readonly run: () => void,
    ms: number,
  ) {
    this.handle = setTimeout(this.onTime, ms) as Handle;
    this.dueAt = Date.now() + ms;
    firstDueAt = Math.min(firstDueAt, this.dueAt);
    pending.add(this);
    watchTurns(adoptLost, true);
  }

  ref(): void {
    this.handle.ref?.();
  }

  unref(): void {
    this.handle.unref?.();
  }

  setAgain(): void {
    clearTimeout(this.handle as number);
    this.handle = setTimeout(this.onTime, 0) as Handle;
  }

  clear(): void {
    pending.delete(this);
    clearTimeout(this.handle as number);
  }

  /** One request cannot clear the timer of another, so this may be called when it is no longer wanted. */
  private readonly onTime = (): void => {
    if (pending.delete(this)) this.run();
  };
}
