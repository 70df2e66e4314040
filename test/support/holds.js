import { batch, debounce, delay, forward, limit, pipe, rate, retry, tap, throttle } from '../../src/index';
import { timerlessNode } from './helpers.js';

/** Resolves when the fake clock has moved on by `ms`. */
export const after = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Has another node take the operator's place for 100 ms. */
function taken(operator) {
  timerlessNode()
    .on('x', operator, () => after(100))
    .emitSync('x', 'other');
  return operator;
}

function failsOnce() {
  let hasFailed = false;
  return tap(() => {
    if (hasFailed) return;
    hasFailed = true;
    throw new Error('first try');
  });
}

const behind = (middleware) => (node, before, listener) =>
  pipe(node, 'x', ...before, ...middleware(), listener);

/**
 * Every way in which an edge holds an event, for use under fake timers. `wire(node, before, listener)` makes an
 * edge for `'x'`, with the middleware `before` ahead of the hold, which keeps an event until 100 ms from now.
 */
export const HOLDS = Object.entries({
  limit: behind(() => [taken(limit())]),
  'a limit with keys and priorities': behind(() => [taken(limit({ key: () => 'key', priority: () => 1 }))]),
  rate: behind(() => [taken(rate({ count: 1, ms: 100 }))]),
  delay: behind(() => [delay(100)]),
  debounce: behind(() => [debounce(100)]),
  'a trailing throttle': behind(() => [taken(throttle(100, { trailing: true }))]),
  batch: behind(() => [batch({ ms: 100 })]),
  'a delay behind a batch': behind(() => [batch({ size: 1, ms: 1 }), delay(100)]),
  'the delay of retry': behind(() => [retry({ delay: 100 }), failsOnce()]),
  'a forward to a full node': (node, before, listener) => {
    const target = timerlessNode({ capacity: 1 }).on('x', listener);
    target.on('busy', () => after(100)).emitSync('busy');
    return forward(node, 'x', target, ...before);
  },
});
