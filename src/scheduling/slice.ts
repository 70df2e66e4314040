/** How long one host callback may deliver events: short enough to leave room in a 60 Hz frame. */
export const SLICE_MS = 5;

/** Ends a slice where the clock stands still, as it does in some hosts and under fake timers. */
export const SLICE_EVENTS = 16_384;

/**
 * Ends a slice of async handlers. None of them can finish before the slice does, and a longer one has the
 * garbage collector copy them all.
 */
export const SLICE_PROMISES = 1024;

/** A few microtasks in a row starve nothing, so they go without the cost of a task. */
export const UNPACED_STEPS = 4;

/** Milliseconds from an arbitrary start. The clock is looked up each time, so fake timers apply. */
export function now(): number {
  return (globalThis.performance ?? Date).now();
}

/**
 * The count at which to read the clock next: 1, 2, 4 … 64, then every 64. Reading it costs more than a
 * delivery, and the early readings catch slow handlers.
 */
export function nextClockReading(count: number): number {
  return count + Math.min(count, 64);
}
