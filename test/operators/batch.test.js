import { beforeEach, describe, expect, test, vi } from 'vitest';
import { batch, feed, idle, invoke, limit, retry, send, series } from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  range,
  recorder,
  timerlessNode,
  turns,
  watch,
} from '../support/helpers.js';

const failure = new Error('failed');

beforeEach(fakeTimers);

test('delivers one array of first arguments when it is full, and the rest when the time is up', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', batch({ size: 2, ms: 100 }), seen);
  for (const value of range(5)) node.emit('x', value, 'left out');
  await elapse(99);
  expect(seen.calls).toEqual([[[0, 1]], [[2, 3]]]);
  await elapse(1);
  expect([seen.values.at(-1), vi.getTimerCount()]).toEqual([[4], 0]);
});

test('counts the time from the oldest item of each batch', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', batch({ size: 3, ms: 100 }), seen);
  for (const value of range(5)) {
    node.emit('x', value);
    await elapse(40);
  }
  await elapse(19);
  expect(seen.values).toEqual([[0, 1, 2]]);
  await elapse(1);
  expect(seen.values).toEqual([
    [0, 1, 2],
    [3, 4],
  ]);
});

test('without a size it gathers any number, and keeps arrays and falsy items as they are', async () => {
  const items = [[1], undefined, null, ...range(5000)];
  const seen = recorder();
  await feed(timerlessNode().on('x', batch({ ms: 10 }), seen), 'x', items);
  await elapse(10);
  expect(seen.values).toEqual([items]);
});

test('keeps every member unfinished until the batch has been handled', async () => {
  const slow = blocker();
  const node = timerlessNode({ capacity: 3 }).on('x', batch({ size: 3, ms: 10 }), slow);
  const sends = range(4).map((value) => watch(send(node, 'x', value)));
  await elapse(100);
  expect(sends[3].state).toBe('pending');
  slow.open();
  await elapse(10);
  expect(slow.values).toEqual([[0, 1, 2], [3]]);
});

test('a node with less capacity than the size gets smaller batches, and never hangs', async () => {
  const seen = recorder();
  feed(timerlessNode({ capacity: 2 }).on('x', batch({ size: 10, ms: 10 }), seen), 'x', range(5));
  await elapse(30);
  expect(seen.values).toEqual([[0, 1], [2, 3], [4]]);
});

describe.each([
  ['full', 3],
  ['partial', 9],
])('the failure of a %s batch', (_title, size) => {
  test.each([
    [['emit', 'emit', 'emit'], 1],
    [['series', 'series', 'emit'], 1],
    [['series', 'emit', 'series'], 1],
    [['series', 'series', 'series'], 0],
  ])("from %j rejects each awaited member, and goes to 'error' %i times", async (modes, reports) => {
    const node = timerlessNode().on('x', batch({ size, ms: 10 }), () => Promise.reject(failure));
    const errors = errorsOf(node);
    const awaited = [];
    for (const mode of modes) {
      if (mode === 'emit') node.emit('x');
      else awaited.push(watch(series(node, 'x')));
      await turns(1);
    }
    await elapse(10);
    await idle(node);
    expect(awaited.map(({ error }) => error)).toEqual(awaited.map(() => failure));
    expect(errors).toEqual(Array(reports).fill(failure));
  });
});

test("the newest member gets the handler's result", async () => {
  const node = timerlessNode().on('x', batch({ size: 2, ms: 10 }), (items) => items.length);
  expect(await Promise.all([invoke(node, 'x'), invoke(node, 'x')])).toEqual([undefined, 2]);
});

test('a retry behind it tries the whole batch again', async () => {
  const handler = vi.fn().mockRejectedValueOnce(failure);
  const node = timerlessNode().on('x', batch({ size: 2, ms: 10 }), retry(), handler);
  await feed(node, 'x', range(2));
  await idle(node);
  expect(handler.mock.calls).toEqual([[[0, 1]], [[0, 1]]]);
});

test('a limit behind it writes one batch at a time', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', batch({ size: 2, ms: 10 }), limit(), slow);
  await feed(node, 'x', range(5));
  await elapse(10);
  expect(slow.values).toEqual([[0, 1]]);
  slow.open();
  await idle(node);
  expect(slow.values).toEqual([[0, 1], [2, 3], [4]]);
});

test('a once edge gets one batch, and drops what has gathered since', async () => {
  const seen = recorder();
  const node = timerlessNode().once('x', batch({ size: 2, ms: 10 }), seen);
  await feed(node, 'x', range(5));
  await idle(node);
  expect([seen.values, vi.getTimerCount()]).toEqual([[[0, 1]], 0]);
});

test('what its handler emits starts a new batch', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', batch({ size: 2, ms: 10 }), (items) => {
    seen(items);
    if (items.length === 2) node.emitSync('x', 'again');
  });
  await feed(node, 'x', range(2));
  await elapse(10);
  expect(seen.values).toEqual([[0, 1], ['again']]);
});

test("shared by two edges, it goes down the newest member's edge, without the items of one that has gone", async () => {
  const [shared, a, b] = [batch({ ms: 10 }), recorder(), recorder()];
  const node = timerlessNode().on('a', shared, a).on('b', shared, b);
  const emitBoth = () => ['a', 'b'].map((event) => node.emitSync(event, event));
  emitBoth();
  await elapse(10);
  emitBoth();
  node.off('b', b);
  await elapse(10);
  expect([a.values, b.values]).toEqual([[['a']], [['a', 'b']]]);
});

test.each([
  undefined,
  5,
  {},
  { size: 5 },
  { ms: Infinity },
  { ms: -1 },
  { size: 0, ms: 1 },
  { size: 1.5, ms: 1 },
  { ms: 1, max: 5 },
])('refuses the options %j', (options) => {
  expectRefusal(() => batch(options));
});

test('a retry in front of it tries every item of a failed batch again', async () => {
  const handler = vi.fn().mockRejectedValueOnce(failure);
  const node = timerlessNode().on('x', retry(), batch({ size: 3, ms: 10 }), handler);
  await feed(node, 'x', range(3));
  await idle(node);
  expect(handler.mock.calls.map(([items]) => items.toSorted())).toEqual([range(3), range(3)]);
});

test('a synchronous failure of a batch is reported once', async () => {
  const node = timerlessNode().on('x', batch({ size: 3, ms: 10 }), () => {
    throw failure;
  });
  const errors = errorsOf(node);
  await feed(node, 'x', range(3));
  await idle(node);
  expect(errors).toEqual([failure]);
});
