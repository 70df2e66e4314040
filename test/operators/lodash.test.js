import fc from 'fast-check';
import lodashDebounce from 'lodash/debounce.js';
import lodashThrottle from 'lodash/throttle.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { debounce, throttle } from '../../src/index';
import { timerlessNode } from '../support/helpers.js';
import { timedRecorder } from '../support/watching.js';

const MS = 20;
/** Gaps in steps of five make events coincide with timers. */
const GAP = fc.oneof(
  fc.nat(MS),
  fc.nat(3 * MS),
  fc.nat(5).map((steps) => 5 * steps),
);

// lodash reads `Date`, where Tickwire reads `performance`.
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] }));
afterEach(() => void vi.useRealTimers());

/** When each event passes, if they come with these gaps. */
async function passes(gaps, wrap) {
  const seen = timedRecorder();
  const call = wrap(seen);
  for (const [position, gap] of gaps.entries()) {
    if (gap > 0) await vi.advanceTimersByTimeAsync(gap);
    call(position);
  }
  await vi.runAllTimersAsync();
  return seen.calls;
}

const PAIRS = { debounce: [debounce, lodashDebounce], throttle: [throttle, lodashThrottle] };

test.each([
  ['debounce', {}],
  ['debounce', { leading: true }],
  ...[5, 20, 30, 70].flatMap((maxWait) => [
    ['debounce', { maxWait }],
    ['debounce', { leading: true, maxWait }],
  ]),
  ['throttle', { trailing: true }],
  ['throttle', { trailing: false }],
])('%s with %j passes the same events at the same times as lodash', async (name, options) => {
  const [ours, theirs] = PAIRS[name];
  function wire(listener) {
    const node = timerlessNode().on('x', ours(MS, options), listener);
    return (value) => node.emitSync('x', value);
  }
  const property = fc.asyncProperty(
    fc.array(GAP, { minLength: 1, maxLength: 30, size: 'max' }),
    async (gaps) => {
      const expected = await passes(gaps, (listener) => theirs(listener, MS, options));
      expect(await passes(gaps, wire)).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
