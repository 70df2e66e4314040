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
    this.timer = setTimeout(this.wake.bind(this), ms);
  }

  override commit(): void {
    clearTimeout(this.timer);
    super.commit();
  }

  private wake(): void {
    this.timer = undefined;
    this.releaseNow(this.action);
  }
}
