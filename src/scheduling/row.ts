import { areTimersReplaced, host, IS_EDGE_RUNTIME, realGlobals, watchTurns } from './globals';
import { HostTask } from './host';
import { nextClockReading, now, SLICE_EVENTS, SLICE_MS, UNPACED_STEPS } from './slice';

/** A task that is coming at all comes within this many messages. */
const MESSAGES_BEFORE_GIVING_UP = 3;

/** A fake clock jumps, and says nothing of how long the host has waited. An edge runtime's moves between requests. */
function realTime(): number {
  return !IS_EDGE_RUNTIME && host.performance === realGlobals().performance ? now() : 0;
}

/**
 * Gives a slice's budget to work that goes from microtask to microtask, outside any scheduler. Nothing but a
 * task can tell that such a row has ended, so each row asks for one.
 */
export class Row {
  private steps = 0;
  private readClockAt = UNPACED_STEPS;
  private deadline = 0;
  private isSpent = false;
  /** How often it has started anew. */
  private spells = 0;
  private readonly onTask: () => void;
  private readonly realTask: HostTask;
  private readonly currentTask: HostTask;

  /** `onFresh` is called on the task that follows a spent row. */
  constructor(onFresh: () => void) {
    this.onTask = (): void => {
      const wasSpent = this.isSpent;
      this.restart();
      if (!wasSpent) return;
      // More is sure to come, so it is timed from the start.
      this.steps = UNPACED_STEPS - 1;
      onFresh();
    };
    this.realTask = new HostTask(this.onTask, true);
    this.currentTask = new HostTask(this.onTask);
  }

  /** Whether one more step may be taken before the host has had a task. */
  spend(): boolean {
    if (++this.steps === this.readClockAt) this.readClock();
    // The task that it asked for may have been lost.
    else if (this.isSpent) this.realTask.request();
    return !this.isSpent;
  }

  restart(): void {
    this.steps = 0;
    this.readClockAt = UNPACED_STEPS;
    this.isSpent = false;
    this.spells++;
    if (IS_EDGE_RUNTIME) watchTurns(this.askAgain, false);
  }

  private readonly askAgain = (): void => this.realTask.request();

  /** The timers that pass for real may be fake themselves, and never call back. Messages are not faked. */
  private checkOnTask(messages: number): void {
    if (typeof MessageChannel === 'undefined') return;
    const { port1, port2 } = new MessageChannel();
    const { spells } = this;
    port1.onmessage = () => {
      port1.close();
      if (spells !== this.spells) return;
      if (messages > 1) this.checkOnTask(messages - 1);
      else this.onTask();
    };
    port2.postMessage(0);
  }

  private readClock(): void {
    const timed = this.steps - UNPACED_STEPS;
    if (timed === 0) {
      this.deadline = realTime() + SLICE_MS;
      this.realTask.request();
    } else if (timed >= SLICE_EVENTS || realTime() >= this.deadline) {
      this.isSpent = true;
      if (IS_EDGE_RUNTIME) {
        // A task goes with its request, and the next request may wait for this work without taking a step.
        this.askAgain();
        watchTurns(this.askAgain, true);
      }
      // Running the fake timers should finish the work too.
      if (areTimersReplaced()) this.currentTask.request();
      this.checkOnTask(MESSAGES_BEFORE_GIVING_UP);
      return;
    }
    this.readClockAt = UNPACED_STEPS + (nextClockReading(timed) || 1);
  }
}
