import { beforeEach, expect, test, vi } from 'vitest';
import { feed, filter, idle, invoke, limit, map, retry, series, timeout } from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  range,
  recorder,
  thrower,
  timerlessNode,
  watch,
  withCode,
} from '../support/helpers.js';

const failure = new Error('failed');

beforeEach(fakeTimers);

test.each([
  [undefined, 4],
  [{ times: 0 }, 1],
  [{ times: 1 }, 2],
])('with %j it tries %i times in all, and reports only the last failure', async (options, total) => {
  let tries = 0;
  const node = timerlessNode().on('x', retry(options), () => {
    throw new Error(`try ${++tries}`);
  });
  const errors = errorsOf(node);
  node.emit('x');
  await idle(node);
  expect(errors).toEqual([new Error(`try ${total}`)]);
});

test.each([failure, undefined])('reports %s once when every try rejects with it', async (error) => {
  const node = timerlessNode().on('x', retry(), () => Promise.reject(error));
  const errors = errorsOf(node);
  node.emit('x');
  await idle(node);
  expect(errors).toEqual([error]);
});

test('stops at the first success, gives its result, and reports nothing', async () => {
  const handler = vi.fn().mockRejectedValueOnce(failure).mockResolvedValue('result');
  const node = timerlessNode().on(
    'x',
    retry(),
    map((value) => value + 1),
    handler,
  );
  const errors = errorsOf(node);
  expect(await invoke(node, 'x', 1, 'rest')).toBe('result');
  expect([handler.mock.calls, errors]).toEqual([
    [
      [2, 'rest'],
      [2, 'rest'],
    ],
    [],
  ]);
});

test('waits between tries, and not after the last', async () => {
  const times = [];
  const node = timerlessNode().on('x', retry({ times: 2, delay: 100 }), () => {
    times.push(performance.now());
    throw failure;
  });
  const result = watch(invoke(node, 'x'));
  await elapse(200);
  expect([times, result.error]).toEqual([[0, 100, 200], failure]);
});

test('does not try a dropped event again', async () => {
  const isKept = vi.fn(() => false);
  await invoke(timerlessNode().on('x', retry(), filter(isKept), recorder()), 'x');
  expect(isKept).toHaveBeenCalledTimes(1);
});

test.each([
  ['disconnected', (node, handler) => node.on('x', retry(), () => handler(node.removeAllListeners()))],
  ['spent', (node, handler) => node.once('x', retry(), handler)],
])('passes the failure on if the edge is %s by then', async (_title, wire) => {
  const handler = vi.fn(() => Promise.reject(failure));
  await expect(invoke(wire(timerlessNode(), handler), 'x')).rejects.toBe(failure);
  expect(handler).toHaveBeenCalledTimes(1);
});

test('endless tries without a delay let timers run', async () => {
  vi.useRealTimers();
  const node = timerlessNode().on('x', retry({ times: Infinity }), thrower(failure));
  setTimeout(() => node.removeAllListeners());
  expect(await invoke(node, 'x')).toBeUndefined();
});

test('gives each try its own timeout, and keeps the result of the try that succeeded', async () => {
  const slow = blocker();
  const handler = vi.fn().mockImplementationOnce(slow).mockReturnValue('second');
  const node = timerlessNode().on('x', retry(), timeout(10), handler);
  const result = watch(invoke(node, 'x'));
  await elapse(10);
  expect(result.value).toBe('second');
  slow.open();
  await idle(node);
  expect(handler).toHaveBeenCalledTimes(2);
});

test('behind a timeout its tries go on after the time is up', async () => {
  const handler = vi.fn(thrower(failure));
  const node = timerlessNode().on('x', timeout(15), retry({ delay: 10 }), handler);
  const errors = errorsOf(node);
  node.emit('x');
  await elapse(30);
  expect([errors, handler.mock.calls.length]).toEqual([[withCode('ERR_TIMEOUT'), failure], 4]);
});

test('behind a limit it keeps the order of events', async () => {
  const handler = vi.fn().mockRejectedValueOnce(failure);
  await feed(timerlessNode().on('x', limit(), retry({ delay: 10 }), handler), 'x', range(2));
  await elapse(10);
  expect(handler.mock.calls).toEqual([[0], [0], [1]]);
});

test('on a node it repeats a whole series, and nothing under emit', async () => {
  const first = recorder();
  const node = timerlessNode()
    .use(retry({ times: 1 }))
    .on('x', first)
    .on('x', thrower(failure));
  const errors = errorsOf(node);
  await expect(series(node, 'x', 'series')).rejects.toBe(failure);
  node.emit('x', 'emit');
  await idle(node);
  expect([first.values, errors]).toEqual([['series', 'series', 'emit'], [failure]]);
});

test.each([3, null, { times: -1 }, { times: 1.5 }, { delay: -1 }, { delay: '5' }, { retries: 3 }])(
  'refuses the options %j',
  (options) => {
    expectRefusal(() => retry(options));
  },
);
