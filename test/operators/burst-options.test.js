import { beforeEach, expect, test, vi } from 'vitest';
import { debounce, idle, pipe, retry, throttle } from '../../src/index';
import {
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  recorder,
  timerlessNode,
} from '../support/helpers.js';
import { outcomesOf, timedRecorder } from '../support/watching.js';

const failure = new Error('failed');
const trailing = (ms) => throttle(ms, { trailing: true });

beforeEach(fakeTimers);

// Each event carries the time at which it is emitted.
test.each([
  ['throttle drops the last by default', () => throttle(50), [0, 10, 20], [[0, 0]]],
  ['a trailing throttle passes a lone event once', () => trailing(50), [0], [[0, 0]]],
  [
    'a trailing throttle passes the last of a stretch',
    () => trailing(50),
    [0, 10, 20],
    [
      [0, 0],
      [50, 20],
    ],
  ],
  ['a leading debounce passes a lone event once', () => debounce(50, { leading: true }), [0], [[0, 0]]],
  [
    'a leading debounce passes both ends of each burst',
    () => debounce(50, { leading: true }),
    [0, 30, 60, 200],
    [
      [0, 0],
      [110, 60],
      [200, 200],
    ],
  ],
  [
    'maxWait passes the newest though the burst goes on',
    () => debounce(50, { maxWait: 100 }),
    [0, 40, 80, 120],
    [
      [100, 80],
      [170, 120],
    ],
  ],
  ['a maxWait below the time counts as that time', () => debounce(50, { maxWait: 10 }), [0, 20], [[50, 20]]],
])('%s', async (_title, operator, times, expected) => {
  const seen = timedRecorder();
  const node = timerlessNode().on('x', operator(), seen);
  for (const [position, time] of times.entries()) {
    await elapse(time - (times[position - 1] ?? 0));
    node.emitSync('x', time);
  }
  await elapse(1000);
  expect([seen.calls, vi.getTimerCount()]).toEqual([expected, 0]);
});

test('progress through a trailing throttle ends on 100, and idle waits for that', async () => {
  const node = timerlessNode().on('progress', trailing(50), recorder());
  const outcomes = outcomesOf(node);
  for (const percent of [0, 50, 100]) node.emit('progress', percent);
  await elapse(49);
  expect(await isPending(idle(node))).toBe(true);
  await elapse(1);
  expect(outcomes).toEqual(['deliver 0', 'drop 50 middleware throttle', 'deliver 100']);
});

const OPERATORS = [
  ['a trailing throttle', () => trailing(50)],
  ['a leading debounce', () => debounce(50, { leading: true, maxWait: 200 })],
];

test.each(OPERATORS)(
  '%s sets no timer until it holds an event, and clears it on a disconnect',
  async (_title, operator) => {
    const [node, seen] = [timerlessNode(), recorder()];
    const edge = pipe(node, 'x', operator(), seen);
    node.emitSync('x', 1);
    expect(vi.getTimerCount()).toBe(0);
    node.emitSync('x', 2);
    edge.disconnect();
    await idle(node);
    expect([seen.values, vi.getTimerCount()]).toEqual([[1], 0]);
  },
);

test.each([
  [...OPERATORS[0], [failure]],
  [...OPERATORS[1], []],
])('in %s a further try does not displace a newer event', async (_title, operator, expected) => {
  const handler = vi.fn().mockRejectedValueOnce(failure);
  const node = timerlessNode().on('x', retry({ delay: 20 }), operator(), handler);
  const errors = errorsOf(node);
  for (const value of ['old', 'new']) node.emit('x', value);
  await elapse(1000);
  expect([handler.mock.calls, errors]).toEqual([[['old'], ['new']], expected]);
});

test.each([[null], [true], [{ trailing: 1 }], [{ leading: false }]])('throttle refuses %j', (options) => {
  expectRefusal(() => throttle(1, options));
});

test.each([[null], [{ leading: 1 }], [{ maxWait: -1 }], [{ maxWait: '5' }], [{ trailing: false }]])(
  'debounce refuses %j',
  (options) => {
    expectRefusal(() => debounce(1, options));
  },
);
