// The timers and the clock of operators. With real timers these are the host's own functions and no more.

import { areTimersReplaced, fakeClock, host, realGlobals, watchMark } from './globals';
import type { Handle } from './host';
import { now } from './slice';

export type Timer = Handle;

/** How often to look whether a fake clock is still there. */
const LOOK_MS = 5;

/** The timers that are set on one fake clock. */
let faked: { readonly clock: object; readonly timers: Set<FakeTimer> } | undefined;
let isLooking = false;
/** How far fake timers have run ahead of a clock that was left real. */
let skew = 0;

/**
 * If its fake clock is cleared or thrown away, the time counts as up, so that no event stays unfinished for good.
 * A deadline starts anew instead, since the work that it guards may be about to finish.
 */
export function setTimer(run: () => void, ms: number, isDeadline = false): Timer {
  rescueTimers();
  return fakeClock() === undefined ? (setTimeout(run, ms) as Timer) : new FakeTimer(run, ms, isDeadline);
}

export function clearTimer(timer: Timer | undefined): void {
  if (timer instanceof FakeTimer) timer.clear();
  else if (timer !== undefined) {
    // Fake timers cannot clear a real one.
    const { clearTimeout } = fakeClock() === undefined ? host : realGlobals();
    clearTimeout(timer as number);
  }
}

/** Milliseconds on the clock that goes with the timers in force. */
export function timerTime(): number {
  if (!areTimersReplaced() || host.performance !== realGlobals().performance) return now();
  return host.Date === realGlobals().Date ? now() + skew : Date.now();
}

/** Where fake timers move no clock, sets one so that `timerTime` will show when `ms` have passed. */
export function mindTime(ms: number): void {
  if (isClockLeftReal()) setTimeout(catchUp.bind(undefined, timerTime() + ms), ms);
}

function isClockLeftReal(): boolean {
  if (!areTimersReplaced() || fakeClock() === undefined) return false;
  const { performance, Date } = realGlobals();
  return host.performance === performance && host.Date === Date;
}

function catchUp(time: number): void {
  if (isClockLeftReal()) skew += Math.max(0, time - timerTime());
}

/** Moves the timers of a fake clock that has gone. */
export function rescueTimers(): void {
  if (faked === undefined) return;
  const clock = fakeClock();
  // Unknown timers may be a spy on the same clock.
  if (clock === faked.clock || (clock === undefined && areTimersReplaced())) return;
  const { timers } = faked;
  faked = undefined;
  watchMark(undefined);
  for (const timer of timers) timer.move();
}

function look(): void {
  rescueTimers();
  isLooking = faked !== undefined && faked.timers.size > 0;
  const { setTimeout } = realGlobals();
  if (isLooking) (setTimeout(look, LOOK_MS) as Handle).unref?.();
}

class FakeTimer implements Timer {
  private cancels: (() => void)[] = [];
  private isHolding = true;

  constructor(
    private readonly run: () => void,
    private readonly ms: number,
    private readonly isDeadline: boolean,
  ) {
    this.setOn(host, ms);
    // Only now, since a clock may make its list for the first timer.
    faked ??= { clock: fakeClock() as object, timers: new Set() };
    faked.timers.add(this);
    watchMark(rescueTimers);
    if (!isLooking) look();
  }

  ref(): void {
    this.isHolding = true;
  }

  unref(): void {
    this.isHolding = false;
  }

  /** The next test may run its own fake timers, or wait in real time. */
  move(): void {
    const ms = this.isDeadline ? this.ms : 0;
    // A clock that was cleared gives its numbers out again.
    this.cancels = [];
    const real = this.setOn(realGlobals(), ms);
    if (!this.isHolding) real.unref?.();
    if (areTimersReplaced()) this.setOn(host, ms);
  }

  clear(): void {
    rescueTimers();
    faked?.timers.delete(this);
    for (const cancel of this.cancels.splice(0)) cancel();
  }

  private setOn({ setTimeout, clearTimeout }: typeof host, ms: number): Handle {
    const dueAt = timerTime() + ms;
    const handle = setTimeout(() => {
      this.clear();
      catchUp(dueAt);
      this.run();
    }, ms);
    this.cancels.push(() => clearTimeout(handle));
    return handle as Handle;
  }
}
