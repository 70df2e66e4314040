import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, test, vi } from 'vitest';
import { createScheduler, delay, idle, Node, pipe, send } from '../../src/index';
import {
  blocker,
  deferred,
  errorsOf,
  expectRefusal,
  range,
  recorder,
  thrower,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

test('emits at once when there is room, and resolves on acceptance, not delivery', async () => {
  const scheduler = createScheduler({ schedule: () => {} });
  const seen = recorder();
  const node = new Node({ scheduler }).on('x', seen);
  const sent = send(node, 'x', 0, undefined, null);
  expect(scheduler.size).toBe(1);
  expect(await sent).toBeUndefined();
  expect(seen.calls).toEqual([]);
  scheduler.flush();
  expect(seen.calls).toEqual([[0, undefined, null]]);
});

describe.each(['task', 'microtask', 'sync'])('on a %s node', (scheduler) => {
  test('waits while the node is full, and takes one place for each that is freed', async () => {
    const slow = blocker();
    const node = new Node({ scheduler, capacity: 2 }).on('x', slow);
    const sends = range(4).map((value) => watch(send(node, 'x', value)));
    await turns();
    expect(sends.map(({ state }) => state)).toEqual(['fulfilled', 'fulfilled', 'pending', 'pending']);
    slow.finish();
    await turns();
    expect(sends.map(({ state }) => state)).toEqual(['fulfilled', 'fulfilled', 'fulfilled', 'pending']);
    slow.open();
    await idle(node);
    expect(slow.values).toEqual(range(4));
  });

  test('100,000 sends wait at once and go in order', async () => {
    const slow = blocker();
    const node = new Node({ scheduler, capacity: 1 }).on('x', slow);
    const sends = range(100_000).map((value) => send(node, 'x', value));
    await turns();
    slow.open();
    await Promise.all(sends);
    await idle(node);
    expect(slow.values).toEqual(range(100_000));
  });

  test("a send that waited is handled in its sender's async context", async () => {
    const storage = new AsyncLocalStorage();
    const stores = [];
    const node = new Node({ scheduler, capacity: 1, context: true });
    node.on('x', async () => stores.push(storage.getStore()));
    await Promise.all(['a', 'b', 'c'].map((store) => storage.run(store, () => send(node, 'x'))));
    await idle(node);
    expect(stores).toEqual(['a', 'b', 'c']);
  });
});

test("a handler's send does not pass those who wait already", async () => {
  const seen = recorder();
  const node = new Node({ capacity: 1 }).on('x', seen).once('x', () => void send(node, 'x', 'third'));
  send(node, 'x', 'first');
  send(node, 'x', 'second');
  await idle(node);
  expect(seen.values).toEqual(['first', 'second', 'third']);
});

test('emit on a full node throws, and keeps what is queued and what waits', async () => {
  const seen = recorder();
  const node = new Node({ capacity: 1 }).on('x', seen);
  node.emit('x', 'queued');
  send(node, 'x', 'waiting');
  expect(() => node.emit('x', 'refused')).toThrow(withCode('ERR_QUEUE_FULL'));
  await idle(node);
  expect(seen.values).toEqual(['queued', 'waiting']);
});

test('emitSync is not refused on a full node, and takes up room while unfinished', async () => {
  const slow = blocker();
  const node = new Node({ capacity: 1 }).on('x', slow);
  node.emitSync('x', 1);
  node.emitSync('x', 2);
  const sent = watch(send(node, 'x', 3));
  slow.finish();
  await turns();
  expect(sent.state).toBe('pending');
  slow.open();
  await idle(node);
  expect(slow.values).toEqual([1, 2, 3]);
});

test.each([
  [
    'throws',
    (error) => {
      throw error;
    },
  ],
  ['rejects', (error) => Promise.reject(error)],
])('a handler that %s on a full node is reported, and frees its place', async (_title, handler) => {
  const node = new Node({ capacity: 1 }).on('x', handler);
  const errors = errorsOf(node);
  const failures = range(5).map((value) => new Error(`${value}`));
  await Promise.all(failures.map((error) => send(node, 'x', error)));
  await idle(node);
  expect(errors).toEqual(failures);
});

test("on a 'sync' node it rejects with a synchronous failure, whether it waited or not", async () => {
  const slow = blocker();
  const node = new Node({ scheduler: 'sync', capacity: 1 })
    .on('slow', slow)
    .on('bad', thrower(new Error('bad')));
  await expect(send(node, 'bad')).rejects.toThrow('bad');
  send(node, 'slow', 1);
  const [bad, behind] = [send(node, 'bad'), send(node, 'slow', 2)];
  slow.open();
  await expect(bad).rejects.toThrow('bad');
  await behind;
  expect(slow.values).toEqual([1, 2]);
});

test('the producer resumes when a full edge is disconnected', async () => {
  const node = new Node({ capacity: 2 });
  const seen = recorder();
  const edge = pipe(node, 'x', delay(1e9), seen);
  const producer = watch(
    (async () => {
      for (const value of range(5)) await send(node, 'x', value);
    })(),
  );
  await turns();
  expect(producer.state).toBe('pending');
  edge.disconnect();
  await vi.waitFor(() => expect(producer.state).toBe('fulfilled'), 30_000);
  await idle(node);
  expect(seen.values).toEqual([]);
});

test('pressure travels back through a handler that awaits send', async () => {
  const slow = blocker();
  const last = new Node({ capacity: 2 }).on('x', slow);
  const first = new Node({ capacity: 3 }).on('x', (value) => send(last, 'x', value));
  let accepted = 0;
  const producer = (async () => {
    for (; accepted < 20; accepted++) await send(first, 'x', accepted);
  })();
  await turns(30);
  expect(accepted).toBe(5);
  slow.open();
  await producer;
  await idle(first, last);
  expect(slow.values).toEqual(range(20));
});

test.each([
  ['emit', (node, value) => void node.emit('x', value)],
  ['send', (node, value) => send(node, 'x', value)],
])('self-recursion by %s works at capacity 1', async (_title, again) => {
  const seen = recorder();
  const node = new Node({ capacity: 1 }).on('x', seen);
  const errors = errorsOf(node);
  node.on('x', (value) => (value < 999 ? again(node, value + 1) : undefined));
  node.emit('x', 0);
  await idle(node);
  expect([seen.values, errors]).toEqual([range(1000), []]);
});

test('a hand-written cycle of awaited sends blocks when it is full', async () => {
  const wayOut = deferred();
  const node = new Node({ capacity: 1 });
  let sent;
  node.once('x', async () => {
    await turns(1);
    sent = send(node, 'x');
    await Promise.race([sent, wayOut.promise]);
  });
  node.emit('x');
  await turns();
  const waiting = watch(sent);
  await turns();
  expect(waiting.state).toBe('pending');
  wayOut.resolve();
  await idle(node);
  expect(waiting.state).toBe('fulfilled');
});

test('goes to the edges that exist when it is accepted', async () => {
  const seen = recorder();
  const node = new Node({ capacity: 1 });
  send(node, 'x', 'accepted before');
  send(node, 'x', 'accepted after');
  await idle(node.on('x', seen));
  expect(seen.values).toEqual(['accepted after']);
});

test('throws at the call for a bad node or event name', () => {
  expectRefusal(() => send(undefined, 'x'));
  expectRefusal(() => send(new Node(), ['x', 'y']));
});
