import { vi } from 'vitest';

export { range } from '../support/helpers.js';

/** Waits for something that another thread or process brings about. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 50_000, interval: 5 });

/** The arguments of each such event, as they come. */
export function record(node, event) {
  const seen = [];
  node.on(event, (...args) => {
    seen.push(args);
  });
  return seen;
}

/** Each failure on the node, as `{ error, code, event, args, edge }`. */
export function failures(node) {
  const seen = [];
  node.on('error', (error, info) => {
    seen.push({ error, code: error?.code, ...info });
  });
  return seen;
}

/** A handler that notes its first argument, and does not finish until `open` is called. */
export function gate() {
  const entered = [];
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  const handler = (value) => {
    entered.push(value);
    return opened;
  };
  return { entered, handler, open };
}

/** Follows a promise, so that a test can say that it has not settled. */
export function watch(promise) {
  const watched = { isDone: false };
  watched.promise = promise.then(() => {
    watched.isDone = true;
  });
  return watched;
}
