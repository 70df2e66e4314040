// The timers and the clock of operators. With real timers that are never dropped, these are the host's own.

import { EdgeTimer } from './edge-timer';
import {
  areTimersReplaced,
  currentTurn,
  fakeClock,
  host,
  IS_EDGE_RUNTIME,
  realGlobals,
  watchMark,
} from './globals';
import type { Handle } from './host';
import { now } from './slice';

export type Timer = Handle;

/** How often to look whether a fake clock is still there. */
const LOOK_MS = 5;

/** Longer than any time that an operator takes. */
const AGES_MS = 2 ** 32;

/** The fake clock that was last used, and the timers that are set on it. */
let faked: { clock: object; readonly timers: Set<FakeTimer> } | undefined;
let isLooking = false;
/** How far `timerTime` is ahead of the host's clock, because fake timers left that real, or were lost. */
let skew = 0;

/**
 * If its fake clock is cleared or thrown away, the time counts as up, so that no event stays unfinished for good.
 * A deadline starts anew instead, since the work that it guards may be about to finish.
 */
export function setTimer(run: () => void, ms: number, isDeadline = false): Timer {
  rescueTimers();
  if (fakeClock() !== undefined) return new FakeTimer(run, ms, isDeadline);
  return IS_EDGE_RUNTIME ? new EdgeTimer(run, ms) : (setTimeout(run, ms) as Timer);
}

export function clearTimer(timer: Timer | undefined): void {
  if (timer instanceof FakeTimer || (IS_EDGE_RUNTIME && timer instanceof EdgeTimer)) timer.clear();
  else if (timer !== undefined) {
    // Fake timers cannot clear a real one.
    const { clearTimeout } = fakeClock() === undefined ? host : realGlobals();
    clearTimeout(timer as number);
  }
}

/** Milliseconds on the clock that goes with the timers in force. Ages pass when a fake clock is lost. */
export function timerTime(): number {
  if (faked === undefined && !areTimersReplaced()) return now() + skew;
  noteClock();
  const real = realGlobals();
  const isDateAlone = areTimersReplaced() && host.performance === real.performance && host.Date !== real.Date;
  return (isDateAlone ? Date.now() : now()) + skew;
}

function noteClock(): void {
  rescueTimers();
  const clock = fakeClock();
  if (clock !== undefined) faked ??= { clock, timers: new Set() };
}

/** Where fake timers move no clock, sets one so that `timerTime` will show when `ms` have passed. */
export function mindTime(ms: number): void {
  if (!isClockLeftReal()) return;
  setTimeout(catchUp.bind(undefined, timerTime() + ms), ms);
  noteClock();
}

function isClockLeftReal(): boolean {
  if (!areTimersReplaced() || fakeClock() === undefined) return false;
  const real = realGlobals();
  return host.performance === real.performance && host.Date === real.Date;
}

function catchUp(time: number): void {
  if (!isClockLeftReal()) return;
  const behind = time - timerTime();
  if (behind > 0) skew += behind;
}

/** Moves the timers of a fake clock that has gone, and in an edge runtime those of a request that has. */
export function rescueTimers(): void {
  if (IS_EDGE_RUNTIME) currentTurn();
  if (faked === undefined) return;
  const clock = fakeClock();
  // Unknown timers may be a spy on the same clock.
  if (clock === faked.clock || (clock === undefined && areTimersReplaced())) return;
  // A clock may make its list only for the first timer.
  if (clock !== undefined && faked.clock === host.setTimeout.clock) {
    faked.clock = clock;
    return;
  }
  const { timers } = faked;
  faked = undefined;
  skew = Math.ceil(skew) + AGES_MS;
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
    noteClock();
    faked?.timers.add(this);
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
