import { type Action, Hold, type Outlet, type Step } from '../core/index';
import type { Context } from '../scheduling/context';

/** An event that is held for a time. Each has a timer of its own, since fake timers may leave the clock real. */
export class Sleeper extends Hold {
  /** `undefined` once the time is up. */
  timer: ReturnType<typeof setTimeout> | undefined;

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
      this.timer = setTimeout(this.wake.bind(this), ms);
    } catch (error) {
      // The stack has overflowed, and an event that nothing will wake must not stay unfinished.
      above.delivery.open--;
      throw error;
    }
  }

  override commit(): void {
    clearTimeout(this.timer);
    super.commit();
  }

  /** Its time is up, or is cut short. */
  wake(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.releaseNow(this.action);
  }
}
