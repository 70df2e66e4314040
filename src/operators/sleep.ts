import { type Action, Hold, type Outlet, type Step } from '../core/index';
import type { Context } from '../scheduling/context';
import { clearTimer, setTimer, type Timer } from '../scheduling/timer';

/** An event that is held for a time. Each has a timer of its own, since fake timers may leave the clock real. */
export class Sleeper extends Hold {
  /** `undefined` once the time is up. */
  timer: Timer | undefined;

  constructor(
    above: Outlet,
    step: Step,
    args: unknown[],
    context: Context | undefined,
    ms: number,
    private readonly action: Action,
  ) {
    super(above, step, args, context);
    try {
      this.timer = setTimer(this.wake.bind(this), ms);
    } catch (error) {
      // The stack has overflowed, and an event that nothing will wake must not stay unfinished.
      above.delivery.open--;
      throw error;
    }
  }

  override commit(): void {
    clearTimer(this.timer);
    super.commit();
  }

  /** Its time is up, or is cut short. */
  wake(): void {
    if (this.timer === undefined) return;
    clearTimer(this.timer);
    this.timer = undefined;
    this.releaseNow(this.action);
  }
}
