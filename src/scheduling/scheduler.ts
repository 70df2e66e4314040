import { inBlankContext } from './context';
import { timersMark } from './globals';
import type { CreatePace, Pace } from './pace';
import { type Job, Queue } from './queue';
import { nextClockReading, now, SLICE_EVENTS, SLICE_MS, SLICE_PROMISES } from './slice';
import { throwUncaught } from './uncaught';

/** One queue, emptied in slices on the callbacks that its pace provides. */
export class QueueScheduler {
  readonly queue = new Queue();
  private readonly pace: Pace;
  private isRunning = false;
  private isSliceOver = false;
  private promisesInSlice = 0;
  /**
   * The timers' mark when a callback was requested, or `null` while quiet. One comparison with `setTimeout`
   * then tells `push` both that nobody has asked and that the callback may have been lost.
   */
  private requestedUnder: unknown = null;

  constructor(
    createPace: CreatePace,
    private readonly sliceMs: number = SLICE_MS,
    private readonly sliceEvents: number = SLICE_EVENTS,
    private readonly slicePromises: number = SLICE_PROMISES,
  ) {
    this.pace = createPace(() => {
      if (this.queue.size > 0) this.exclusively(this.runSlice);
      // What it was asked for has been taken out, so the next push must ask again.
      else this.requestedUnder = null;
    });
  }

  push(job: Job, payload: unknown, tag: number): void {
    this.queue.push(job, payload, tag);
    if (this.requestedUnder !== globalThis.setTimeout) this.wake();
  }

  /** Makes sure that a callback is coming for whatever is queued. */
  wake(): void {
    if (!this.isRunning && this.requestedUnder !== timersMark()) this.request(this.pace.start);
  }

  /** Leaves the jobs after the current one to a later task, so that promise callbacks get their turn. */
  endSlice(): void {
    if (this.isRunning) this.isSliceOver = true;
    else this.request(this.pace.resume);
  }

  /** The running job has left a promise open. */
  addPromise(): void {
    if (this.isRunning && ++this.promisesInSlice >= this.slicePromises) this.isSliceOver = true;
  }

  /** Runs up to `max` jobs now, and returns how many. From inside a job it runs none, to keep the order. */
  flush(max: number): number {
    let count = 0;
    this.exclusively(() => {
      for (; count < max && this.queue.size > 0; count++) this.queue.runNext();
    });
    return count;
  }

  private readonly runSlice = (): void => {
    const { queue, sliceEvents } = this;
    const deadline = now() + this.sliceMs;
    let count = 0;
    this.isSliceOver = false;
    this.promisesInSlice = 0;
    for (let readClockAt = 1; ; readClockAt = Math.min(nextClockReading(count), sliceEvents)) {
      for (; count < readClockAt; count++) {
        queue.runNext();
        if (queue.size === 0 || this.isSliceOver) return;
      }
      if (count === sliceEvents || now() >= deadline) return;
    }
  };

  private exclusively(runJobs: () => void): void {
    if (this.isRunning) return;
    this.isRunning = true;
    try {
      inBlankContext(runJobs);
    } finally {
      this.isRunning = false;
      this.request(this.pace.resume);
    }
  }

  private request(ask: () => void): void {
    this.requestedUnder = null;
    if (this.queue.size === 0) return;
    this.requestedUnder = timersMark();
    try {
      ask();
    } catch (error) {
      // The user's `schedule` threw. The events stay queued, and the next emit asks again.
      this.requestedUnder = null;
      throwUncaught(error);
    }
  }
}
