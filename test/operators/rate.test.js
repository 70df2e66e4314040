import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { idle, invoke, pipe, rate, retry } from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  range,
  recorder,
  thrower,
  timerlessNode,
} from '../support/helpers.js';
import { runProgram } from '../support/own-process.js';
import { middlewareOf, outcomesOf, timedRecorder } from '../support/watching.js';

const failure = new Error('failed');

beforeEach(fakeTimers);

test('lets count events pass at once, and the others wait in order, unfinished', async () => {
  const seen = timedRecorder();
  const node = timerlessNode().on('x', rate({ count: 2, ms: 100 }), seen);
  for (const value of range(5)) node.emit('x', value);
  await elapse(199);
  expect(await isPending(idle(node))).toBe(true);
  await elapse(1);
  await idle(node);
  expect(seen.calls).toEqual([
    [0, 0],
    [0, 1],
    [100, 2],
    [100, 3],
    [200, 4],
  ]);
  expect(vi.getTimerCount()).toBe(0);
});

test('passes each event at the first moment that keeps every stretch of its key within the count', async () => {
  const arrivals = fc.array(fc.tuple(fc.nat(30), fc.constantFrom('a', 'b')), { maxLength: 20, size: 'max' });
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 3 }), arrivals, async (count, events) => {
    const [seen, expected] = [timedRecorder(), { a: [], b: [] }];
    const node = timerlessNode().on('x', rate({ count, ms: 50, key: (key) => key }), seen);
    let time = 0;
    for (const [gap, key] of events) {
      await vi.advanceTimersByTimeAsync(gap);
      time += gap;
      node.emitSync('x', key);
      expected[key].push(Math.max(time, (expected[key].at(-count) ?? -Infinity) + 50));
    }
    await vi.runAllTimersAsync();
    const timesOf = (key) => seen.calls.filter((call) => call[1] === key).map(([at]) => at);
    expect({ a: timesOf('a'), b: timesOf('b') }).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('does not wait for handlers to finish', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', rate({ count: 1, ms: 100 }), slow);
  for (const value of range(3)) node.emit('x', value);
  await elapse(200);
  expect(slow.values).toEqual([0, 1, 2]);
  slow.open();
});

test('counts failed tries, and gives a caller the result', async () => {
  const seen = timedRecorder();
  const handler = (value) => seen(value) ?? (seen.calls.length < 3 ? Promise.reject(failure) : 'done');
  const result = invoke(timerlessNode().on('x', retry(), rate({ count: 1, ms: 100 }), handler), 'x', 1);
  await elapse(200);
  expect([await result, seen.calls.map(([at]) => at)]).toEqual(['done', [0, 100, 200]]);
});

test('is shared by its edges, and the events of a disconnected one use none of it', async () => {
  const [node, seen, shared] = [timerlessNode(), timedRecorder(), rate({ count: 1, ms: 100 })];
  const edge = pipe(node.on('kept', shared, seen), 'left', shared, seen);
  for (const name of ['left', 'left', 'kept']) node.emitSync(name, name);
  edge.disconnect();
  await elapse(1000);
  expect(seen.calls).toEqual([
    [0, 'left'],
    [100, 'kept'],
  ]);
});

test('a disconnect drops the waiting events and leaves no timer', async () => {
  const node = timerlessNode();
  const edge = pipe(node, 'x', rate({ count: 1, ms: 100 }), recorder());
  const outcomes = outcomesOf(node);
  expect(middlewareOf(node)).toEqual([['rate']]);
  for (const value of [1, 2]) node.emitSync('x', value);
  edge.disconnect();
  await idle(node);
  expect([outcomes, vi.getTimerCount()]).toEqual([['deliver 1', 'drop 2 disconnected rate'], 0]);
});

test('a key that throws fails its event alone', async () => {
  const [seen, key] = [recorder(), vi.fn().mockImplementationOnce(thrower(failure))];
  const node = timerlessNode().on('x', rate({ count: 1, ms: 100, key }), seen);
  const errors = errorsOf(node);
  for (const value of [1, 2]) node.emit('x', value, 'more');
  await idle(node);
  expect([seen.values, errors, key.mock.calls[1]]).toEqual([[2], [failure], [2, 'more']]);
});

test('keeps a process alive while events wait, and no longer', () => {
  const logged = runProgram(({ Node, rate }, log) => {
    const key = (value) => value;
    new Node().on('x', rate({ count: 1, ms: 3_600_000, key }), log).emit('x', 'once');
    new Node().on('x', rate({ count: 1, ms: 20, key }), log).emit(['x', 'x'], 'twice');
  });
  expect(logged).toEqual(['once', 'twice', 'twice']);
});

test.each([
  [undefined],
  [5],
  [{ count: 1 }],
  [{ ms: 1 }],
  [{ count: 0, ms: 1 }],
  [{ count: 1.5, ms: 1 }],
  [{ count: 1, ms: -1 }],
  [{ count: 1, ms: 1, key: 'host' }],
  [{ count: 1, ms: 1, burst: 2 }],
])('refuses %j', (options) => {
  expectRefusal(() => rate(options));
});
