import { areTimersReplaced, timersMark } from './globals';
import { HostTask } from './host';
import { microtask } from './microtask';
import { nextClockReading, now, SLICE_EVENTS, SLICE_MS, UNPACED_STEPS } from './slice';

/** How a scheduler gets its host callbacks. Asking twice before the callback comes is harmless. */
export interface Pace {
  /** The queue was quiet and now has an event. */
  start(): void;
  /** A slice is spent and events are left. */
  resume(): void;
}

export type CreatePace = (run: () => void) => Pace;

export function taskPace(run: () => void): Pace {
  const task = new HostTask(run);
  return { start: () => task.requestAheadOfTimers(), resume: () => task.request() };
}

/**
 * An async handler that emits again starts a new microtask each time, and no single slice is ever spent.
 * So a row of microtasks has a slice's budget too. Only a task can tell that the row has ended.
 */
export function microtaskPace(run: () => void): Pace {
  let inRow = 0;
  let readClockAt = 0;
  let deadline = 0;
  let isSpent = false;
  const task = new HostTask(() => {
    endRow();
    run();
  });
  // Fake timers may never run, and the events after them must not wait for that.
  const realTask = new HostTask(() => isSpent || endRow(), true);

  function endRow(): void {
    inRow = 0;
    isSpent = false;
  }

  function start(): void {
    if (++inRow === UNPACED_STEPS) {
      deadline = now() + SLICE_MS;
      readClockAt = inRow + 1;
      task.request();
      if (areTimersReplaced()) realTask.request();
    } else if (inRow === readClockAt) {
      readClockAt = nextClockReading(inRow);
      isSpent ||= inRow >= SLICE_EVENTS || now() >= deadline;
    }
    if (isSpent) task.requestAheadOfTimers();
    else microtask(runUnlessSpent);
  }

  function runUnlessSpent(): void {
    if (!isSpent) run();
  }

  function resume(): void {
    isSpent = true;
    task.request();
  }

  return { start, resume };
}

/** Paces by the user's `schedule`. One that calls back at once is served by a loop, on a flat stack. */
export function customPace(schedule: (run: () => void) => unknown, run: () => void): Pace {
  /** The timers' mark at the outstanding request. */
  let requestedUnder: unknown = null;
  let isAsking = false;
  let mustAsk = false;

  function onCallback(): void {
    requestedUnder = null;
    run();
  }

  function request(): void {
    if (requestedUnder === timersMark()) return;
    requestedUnder = timersMark();
    mustAsk = true;
    if (isAsking) return;
    isAsking = true;
    try {
      while (mustAsk) {
        mustAsk = false;
        schedule(onCallback);
      }
    } catch (error) {
      requestedUnder = null;
      throw error;
    } finally {
      isAsking = false;
    }
  }

  return { start: request, resume: request };
}
