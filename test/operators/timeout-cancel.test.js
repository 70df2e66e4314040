import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  batch,
  delay,
  filter,
  idle,
  invoke,
  iterate,
  limit,
  pause,
  resume,
  retry,
  series,
  tap,
  timeout,
} from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  recorder,
  thrower,
  timerlessNode,
  watch,
  withCode,
} from '../support/helpers.js';
import { after, HOLDS } from '../support/holds.js';
import { middlewareOf, outcomesOf } from '../support/watching.js';

const failure = new Error('failed');
const timedOut = withCode('ERR_TIMEOUT');
const cancelAfter = (ms) => timeout(ms, { cancel: true });

beforeEach(fakeTimers);

describe.each(HOLDS)('an event held by %s', (_name, wire) => {
  test('is finished when the time is up, is reported once, and never starts', async () => {
    const [node, seen] = [timerlessNode(), recorder()];
    const errors = errorsOf(node);
    wire(node, [cancelAfter(20)], seen);
    node.emit('x', 1);
    await elapse(19);
    expect(errors).toEqual([]);
    await elapse(1);
    expect([errors, await isPending(idle(node))]).toEqual([[timedOut], false]);
    await elapse(1000);
    expect([seen.calls, errors, vi.getTimerCount()]).toEqual([[], [timedOut], 0]);
  });

  test('rejects its caller, and is not reported as well', async () => {
    const [node, seen] = [timerlessNode(), recorder()];
    const errors = errorsOf(node);
    wire(node, [cancelAfter(20)], seen);
    const result = watch(series(node, 'x', 1));
    await elapse(1000);
    expect([result.error, seen.calls, errors]).toEqual([timedOut, [], []]);
  });

  test("is abandoned by the node's own timeout too", async () => {
    const [node, seen] = [timerlessNode().use('x', cancelAfter(20)), recorder()];
    const errors = errorsOf(node);
    wire(node, [], seen);
    node.emit('x', 1);
    await elapse(1000);
    expect([seen.calls, errors, await isPending(idle(node))]).toEqual([[], [timedOut], false]);
  });

  test.each([
    ['if it is in time', () => cancelAfter(101), []],
    ['late without cancel', () => timeout(20), [timedOut]],
  ])('starts %s', async (_title, operator, expected) => {
    const [node, seen] = [timerlessNode(), recorder()];
    const errors = errorsOf(node);
    wire(node, [operator()], seen);
    node.emit('x', 1);
    await elapse(1000);
    expect([seen.values.flat(), errors]).toEqual([[1], expected]);
  });
});

test.each([
  ['an async filter', filter(() => after(100).then(() => true))],
  ['a middleware that calls next late', (_value, next) => after(100).then(() => next())],
])('nothing starts behind %s that outlasts the time', async (_title, slow) => {
  const seen = recorder();
  const node = timerlessNode().on('x', cancelAfter(20), slow, tap(seen), seen);
  const errors = errorsOf(node);
  node.emit('x', 1);
  await elapse(100);
  expect([seen.calls, errors, await isPending(idle(node))]).toEqual([[], [timedOut], false]);
});

test('an event that a pause keeps does not start on resume', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', cancelAfter(20), delay(10), seen);
  const errors = errorsOf(node);
  node.emitSync('x', 1);
  await pause(node);
  await elapse(20);
  expect(errors).toEqual([timedOut]);
  resume(node);
  await idle(node);
  expect(seen.calls).toEqual([]);
});

test('an item that timed out in an iterator is not given', async () => {
  const node = timerlessNode().use('x', cancelAfter(20));
  const [errors, items] = [errorsOf(node), iterate(node, 'x')];
  node.emit('x', 'stale');
  await elapse(20);
  node.emit('x', 'fresh');
  expect([(await items.next()).value, errors]).toEqual([['fresh'], [timedOut]]);
});

test('a payment that timed out in the line is never made, and later ones are', async () => {
  const slow = blocker();
  const node = timerlessNode().on('pay', cancelAfter(20), limit(), slow);
  const results = ['first', 'second'].map((name) => watch(invoke(node, 'pay', name)));
  await elapse(20);
  node.emit('pay', 'third');
  await elapse(1);
  expect(slow.values).toEqual(['first']);
  slow.open();
  await idle(node);
  expect(results.map(({ error }) => error)).toEqual([timedOut, timedOut]);
  expect(slow.values).toEqual(['first', 'third']);
});

test('a running handler goes on, keeps its event unfinished, and has its own failure reported', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', cancelAfter(20), slow);
  const errors = errorsOf(node);
  node.emit('x');
  await elapse(20);
  expect(await isPending(idle(node))).toBe(true);
  slow.fail(failure);
  await idle(node);
  expect(errors).toEqual([timedOut, failure]);
});

test('a try that fails after the time is not tried again', async () => {
  const handler = vi.fn(() => after(30).then(thrower(failure)));
  const node = timerlessNode().on('x', cancelAfter(20), retry(), handler);
  const errors = errorsOf(node);
  node.emit('x');
  await elapse(1000);
  expect([handler.mock.calls.length, errors]).toEqual([1, [timedOut, failure]]);
});

test('behind retry, only the try that timed out is abandoned', async () => {
  const seen = recorder();
  const waits = [100, 5];
  const slow = tap(() => after(waits.shift()));
  const node = timerlessNode().on('x', retry(), cancelAfter(20), slow, seen);
  const errors = errorsOf(node);
  node.emit('x', 1);
  await elapse(1000);
  expect([seen.values, errors]).toEqual([[1], []]);
});

test("the event's other edges go on", async () => {
  const [cancelled, other] = [recorder(), recorder()];
  const node = timerlessNode().on('x', cancelAfter(20), delay(100), cancelled).on('x', delay(100), other);
  errorsOf(node);
  node.emit('x', 1);
  await elapse(100);
  expect([cancelled.values, other.values]).toEqual([[], [1]]);
});

test('a batch that waits further on goes without the member that timed out', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', cancelAfter(50), batch({ size: 2, ms: 1000 }), limit(), slow);
  errorsOf(node);
  for (const value of ['a', 'b', 'old']) node.emit('x', value);
  await elapse(40);
  node.emit('x', 'new');
  await elapse(10);
  slow.open();
  await elapse(2000);
  expect(slow.values).toEqual([['a', 'b'], ['new']]);
});

test('a trace has one error for the event, and graph names the operator', async () => {
  const node = timerlessNode().on('x', cancelAfter(20), delay(100), recorder());
  expect(middlewareOf(node)).toEqual([['timeout', 'delay']]);
  const outcomes = outcomesOf(node);
  errorsOf(node);
  node.emit('x', 1);
  await elapse(1000);
  expect(outcomes).toEqual(['error 1 ERR_TIMEOUT']);
});

test.each([[null], [true], [{ cancel: 1 }], [{ cancle: true }]])('refuses the options %j', (options) => {
  expectRefusal(() => timeout(1, options));
});
