import { checkCount, checkDuration, checkFunction, checkOptions } from '../base/checks';
import { Fifo } from '../base/fifo';
import { type AnyFunction, type Args, type Given, type Keeping, operator, resumer, run } from '../core/index';
import { areTimersReplaced } from '../scheduling/globals';
import type { Job } from '../scheduling/queue';
import { clearTimer, mindTime, setTimer, type Timer, timerTime } from '../scheduling/timer';
import { type Lane, Lanes } from './lanes';

type RateOptions<In extends Args> = {
  /** How many events may pass in any stretch of `ms` milliseconds. */
  count: number;
  ms: number;
  /** Gives each key its own count and its own line. */
  key?: ((...args: In) => unknown) | undefined;
};

/**
 * Lets at most `count` events pass in any `ms` milliseconds. The others wait in order, and none is dropped.
 *
 * @example
 * client.on('request', rate({ count: 10, ms: 1000 }), send);
 */
export function rate<In extends Args = any[]>(options: RateOptions<Given<In>>): Keeping<In> {
  checkOptions('rate', options, ['count', 'ms', 'key']);
  const { count, ms, key } = options;
  checkCount('rate', 'count', count, 1);
  checkDuration('rate', 'ms', ms);
  if (key !== undefined) checkFunction('rate', 'key', key);

  const lanes = new Lanes(count, key as AnyFunction | undefined, (lane, above, step, args) => {
    window.add(lane);
    run(above, step.next, args);
  });
  const window = new Window(lanes, ms, key !== undefined);

  return operator('rate', {
    take(above, step, args): void {
      window.expire();
      const lane = lanes.byKey.acquireFor(args);
      if (!lanes.tryStart(lane, above, step, args)) lanes.join(lane, above, step, args, undefined);
      window.setTimer();
    },
    forget(hold): void {
      lanes.forget(hold);
      window.setTimer();
    },
    rejoin(hold): void {
      lanes.rejoin(hold);
      window.expire();
      window.setTimer();
    },
  });
}

/** The places that are taken, under all keys. Each comes back `ms` after its event passed, so they go in order. */
class Window implements Job {
  private readonly passes = new Fifo<{ readonly lane: Lane; readonly at: number }>();
  private timer: Timer | undefined = undefined;
  /** The time that the timer is set for, and the `setTimeout` that set it. */
  private dueAt = 0;
  private setUnder: unknown = undefined;
  /** How far fake timers have run ahead of a clock that was left real. */
  private skew = 0;

  constructor(
    private readonly lanes: Lanes,
    private readonly ms: number,
    private readonly hasKeys: boolean,
  ) {}

  add(lane: Lane): void {
    this.passes.push({ lane, at: timerTime() + this.skew });
    mindTime(this.ms);
    this.setTimer();
  }

  expire(): void {
    const { passes } = this;
    const time = timerTime() + this.skew;
    // A clock that went back, as when fake timers are installed, must not shut the edge.
    const hasGoneBack = time < (passes.newest?.at ?? time);
    for (let pass = passes.oldest; pass && (hasGoneBack || time >= pass.at + this.ms); pass = passes.oldest) {
      passes.shift();
      this.lanes.giveBack(pass.lane);
    }
  }

  /** The timer holds the process only while events wait. Otherwise it is there to free idle keys, if at all. */
  setTimer(): void {
    const { oldest } = this.passes;
    const isAwaited = this.lanes.waiting > 0;
    const isNeeded = oldest !== undefined && (isAwaited || this.hasKeys);
    if (
      this.timer !== undefined &&
      (!isNeeded || this.setUnder !== setTimeout || this.dueAt > oldest.at + this.ms)
    ) {
      clearTimer(this.timer);
      this.timer = undefined;
    }
    if (!isNeeded) return;
    if (this.timer === undefined) {
      this.dueAt = oldest.at + this.ms;
      this.setUnder = setTimeout;
      this.timer = setTimer(this.onTimer, Math.ceil(this.dueAt - timerTime() - this.skew));
    }
    this.timer?.[isAwaited ? 'ref' : 'unref']?.();
  }

  run(): void {
    this.expire();
    this.setTimer();
  }

  private readonly onTimer = (): void => {
    this.timer = undefined;
    // A real timer may be a little early, and is then set again. A fake one is taken at its word.
    if (areTimersReplaced()) this.skew += Math.max(0, this.dueAt - timerTime() - this.skew);
    resumer().now(this);
  };
}
