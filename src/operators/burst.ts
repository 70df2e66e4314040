// What `debounce` and a trailing `throttle` share: of the events in a burst, only the newest waits.

import { contextAt, dropAt, goOn, type Hold, type Outlet, run, type Step, type Taker } from '../core/index';
import { Hurry } from '../flow/hurry';
import { mindTime, timerTime } from '../scheduling/timer';
import { Sleeper } from './sleep';
import { Newest, noteDrop } from './tries';

interface BurstRules {
  /** A burst is over after this long without an event. */
  readonly quietMs: number;
  /** The longest time between two passes while events keep coming. It is no less than `quietMs`. */
  readonly maxWait: number;
  /** The event that starts a burst passes at once. */
  readonly leading: boolean;
  /** Dropping a further try reports its last failure. */
  readonly keepsFailures: boolean;
}

/**
 * A window opens with an event, and closes when the burst is over or `maxWait` has passed since the last pass,
 * though never sooner than `quietMs` after it opened. The newest event in it then goes on. There is a timer only
 * while an event is held, and without `leading` or `maxWait` the clock decides nothing.
 */
export class Burst implements Taker {
  private readonly newest = new Newest();
  private readonly hurry = new Hurry(() => this.held?.wake());
  private held: Sleeper | undefined = undefined;
  private cameAt = -Infinity;
  private passedAt = -Infinity;
  private openedAt = -Infinity;
  private closesAt = -Infinity;

  constructor(private readonly rules: BurstRules) {}

  take(above: Outlet, step: Step, args: unknown[]): void {
    if (this.newest.outdates(above)) {
      if (this.rules.keepsFailures) noteDrop(above, step.edge, 'repeat');
      return dropAt(above, step.edge);
    }
    const before = this.held?.timer === undefined ? undefined : this.held;
    const ms = this.timeToWait(timerTime(), before !== undefined);
    this.held =
      ms === undefined ? undefined : new Sleeper(above, step, args, contextAt(above), ms, this.pass);
    if (this.held === undefined) this.hurry.stop();
    else this.hurry.watch(above.delivery.state);
    this.held?.keep();
    if (before !== undefined) {
      if (this.rules.keepsFailures) noteDrop(before.above, before.step.edge, 'repeat');
      before.drop();
    }
    if (ms !== undefined) return;
    mindTime(this.rules.quietMs);
    run(above, step.next, args);
  }

  forget(hold: Hold): void {
    if (hold !== this.held) return;
    this.held = undefined;
    this.hurry.stop();
  }

  /** Moves the window for an event that comes at `time`. `undefined` means that it passes now. */
  private timeToWait(time: number, isHolding: boolean): number | undefined {
    const { quietMs, maxWait, leading } = this.rules;
    // A clock that went back, as when fake timers are installed, must not shut the edge.
    const hasGoneBack = time < this.cameAt;
    const isOpen = isHolding || (time < this.closesAt && !hasGoneBack);
    const isDue = hasGoneBack || time - this.cameAt >= quietMs || time - this.passedAt >= maxWait;
    const restarts = isDue && (!isOpen || maxWait < Infinity);
    this.cameAt = time;
    if (restarts) this.passedAt = time;
    if (restarts || !isOpen) this.openedAt = time;
    const atLatest = Math.max(this.openedAt + quietMs, this.passedAt + maxWait);
    const ms = maxWait === Infinity ? quietMs : Math.min(quietMs, Math.ceil(atLatest - time));
    this.closesAt = time + ms;
    return restarts && (leading || isOpen) ? undefined : ms;
  }

  private readonly pass = (hold: Hold): void => {
    if (hold === this.held) {
      this.passedAt = timerTime();
      this.closesAt = -Infinity;
      if (this.rules.leading) mindTime(this.rules.quietMs);
    }
    this.forget(hold);
    goOn(hold);
  };
}
