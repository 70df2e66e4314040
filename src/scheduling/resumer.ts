import { inBlankContext } from './context';
import { areTimersReplaced, IS_EDGE_RUNTIME } from './globals';
import { type Job, Queue } from './queue';
import { Row } from './row';

const RESOLVED = /* @__PURE__ */ Promise.resolve();

const CALL: Job = { run: (callback) => (callback as () => void)() };

/**
 * Runs the work that has been waiting: in order, on a flat stack, in the blank context, and as soon as it may
 * without starving the host. It belongs to no node, so no `flush` is needed to move it.
 */
export class Resumer {
  private readonly queue = new Queue();
  private readonly row = new Row(() => this.drain());
  /** A microtask is on its way. */
  private isDue = false;
  private isDraining = false;

  /** Runs `job` on a microtask, so that it starts inside nobody's call. */
  soon(job: Job, payload?: unknown, tag = 0): void {
    this.queue.push(job, payload, tag);
    if (this.isDue || this.isDraining) return;
    this.isDue = true;
    RESOLVED.then(this.onMicrotask);
  }

  /** For a timer's callback: runs `job` before it returns, unless the slice is spent. */
  now(job: Job, payload?: unknown, tag = 0): void {
    // A test may fire any number of fake timers within one task, and expects each to act at its time.
    // In an edge runtime, work that is put off may go on in another request.
    if (areTimersReplaced() || IS_EDGE_RUNTIME) this.row.restart();
    this.queue.push(job, payload, tag);
    this.drain();
  }

  /** For a loop that does such work itself: whether it may take one more step now. */
  mayGoOn(): boolean {
    return this.row.spend();
  }

  /** Calls `settle` now, or after a task if the slice is spent. A loop that awaits it then starves nothing. */
  pace(settle: () => void): void {
    if (this.row.spend()) settle();
    else this.soon(CALL, settle);
  }

  /** A promise of `value` that is settled in that way. */
  paced<Value>(value: Value): Promise<Value> {
    if (this.row.spend()) return Promise.resolve(value);
    return new Promise((resolve) => this.soon(CALL, () => resolve(value)));
  }

  private drain(): void {
    if (this.isDraining || this.queue.size === 0) return;
    this.isDraining = true;
    try {
      inBlankContext(this.runJobs);
    } finally {
      this.isDraining = false;
    }
  }

  private readonly runJobs = (): void => {
    while (this.queue.size > 0 && this.row.spend()) this.queue.runNext();
  };

  private readonly onMicrotask = (): void => {
    this.isDue = false;
    this.drain();
  };
}
