import { getEventListeners } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { feed, idle, Node } from '../../src/index';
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
} from '../support/helpers.js';

const reason = new Error('stop');

/** An endless source of each kind, which counts what was read and notes that it was stopped. */
const endless = {
  'a generator': function* (log) {
    try {
      for (;;) yield log.read++;
    } finally {
      log.isStopped = true;
    }
  },
  'an async generator': async function* (log) {
    yield* endless['a generator'](log);
  },
  'a Node stream': (log) =>
    new Readable({
      objectMode: true,
      highWaterMark: 1,
      read() {
        this.push(log.read++);
      },
      destroy(error, done) {
        log.isStopped = true;
        done(error);
      },
    }),
  'a web stream': (log) =>
    new ReadableStream({
      pull: (controller) => controller.enqueue(log.read++),
      cancel() {
        log.isStopped = true;
      },
    }),
};

test.each([
  ['an array', (items) => items],
  ['a set', (items) => new Set(items)],
  [
    'an async generator',
    async function* (items) {
      yield* items;
    },
  ],
  ['a Node stream', (items) => Readable.from(items)],
  ['a web stream', (items) => ReadableStream.from(items)],
])('sends each item of %s in order, as the only argument', async (_title, sourceOf) => {
  const items = [0, '', false, [1, 2], ...range(50).slice(1)];
  const seen = recorder();
  const node = new Node({ capacity: 3 }).on('x', async (...args) => seen(...args));
  expect(await feed(node, 'x', sourceOf(items))).toBeUndefined();
  await idle(node);
  expect(seen.calls).toEqual(items.map((item) => [item]));
});

test('reads a real file whole', async () => {
  const file = new URL(import.meta.url);
  const seen = recorder();
  const node = new Node({ capacity: 2 }).on('chunk', seen);
  await feed(node, 'chunk', createReadStream(file, { highWaterMark: 256 }));
  await idle(node);
  expect(Buffer.concat(seen.values).toString()).toBe(readFileSync(file, 'utf8'));
});

describe.each(Object.entries(endless))('with %s', (_title, sourceOf) => {
  test('reads no faster than the node makes room, and an abort stops it', async () => {
    const log = { read: 0, isStopped: false };
    const controller = new AbortController();
    const slow = blocker();
    const node = new Node({ capacity: 3 }).on('x', slow);
    const fed = feed(node, 'x', sourceOf(log), { signal: controller.signal });
    await turns();
    // Three in the node, one waiting, and up to two in a stream's own buffer.
    expect(log.read).toBeLessThanOrEqual(6);
    controller.abort(reason);
    await expect(fed).rejects.toBe(reason);
    slow.open();
    await turns();
    expect(log.isStopped).toBe(true);
    expect(slow.values).toEqual([0, 1, 2]);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('sends nothing when the signal has aborted already', async () => {
    const seen = recorder();
    const node = new Node().on('x', seen);
    await expect(feed(node, 'x', sourceOf({ read: 0 }), { signal: AbortSignal.abort(reason) })).rejects.toBe(
      reason,
    );
    await idle(node);
    expect(seen.calls).toEqual([]);
  });

  test("stops it when a 'sync' node's handler throws", async () => {
    const log = { read: 0, isStopped: false };
    const node = new Node({ scheduler: 'sync' }).on('x', thrower(reason));
    await expect(feed(node, 'x', sourceOf(log))).rejects.toBe(reason);
    await turns();
    expect(log.isStopped).toBe(true);
  });
});

test('an abort destroys a Node stream in the middle of a read', async () => {
  const controller = new AbortController();
  const silent = new Readable({ read() {} });
  const fed = feed(new Node(), 'x', silent, { signal: controller.signal });
  await turns();
  controller.abort(reason);
  await expect(fed).rejects.toBe(reason);
  expect(silent.destroyed).toBe(true);
});

test('an abort cancels and unlocks a web stream in the middle of a read', async () => {
  const controller = new AbortController();
  const cancel = recorder();
  const silent = new ReadableStream({ cancel });
  const fed = feed(new Node(), 'x', silent, { signal: controller.signal });
  await turns();
  controller.abort(reason);
  await expect(fed).rejects.toBe(reason);
  expect([cancel.values, silent.locked]).toEqual([[reason], false]);
});

test('an abort rejects even if the source never answers, or fails to close', async () => {
  const controller = new AbortController();
  const stuck = { next: () => deferred().promise, return: thrower(new Error('cannot close')) };
  const fed = feed(new Node(), 'x', { [Symbol.asyncIterator]: () => stuck }, { signal: controller.signal });
  controller.abort(reason);
  await expect(fed).rejects.toBe(reason);
});

test('closes a generator that aborts its own feed', async () => {
  const controller = new AbortController();
  let isClosed = false;
  function* items() {
    try {
      controller.abort(reason);
      yield 1;
    } finally {
      isClosed = true;
    }
  }
  await expect(feed(new Node(), 'x', items(), { signal: controller.signal })).rejects.toBe(reason);
  expect(isClosed).toBe(true);
});

test.each([
  ['a generator', (items) => items],
  ['a Node stream', (items) => Readable.from(items, { highWaterMark: 0 })],
  ['a web stream', (items) => ReadableStream.from(items)],
])('rejects with the failure of %s, and keeps what it had sent', async (_title, sourceOf) => {
  function* items() {
    yield 1;
    throw reason;
  }
  const seen = recorder();
  const node = new Node().on('x', seen);
  await expect(feed(node, 'x', sourceOf(items()))).rejects.toBe(reason);
  await idle(node);
  expect(seen.values).toEqual([1]);
});

test('rejects when a Node stream fails while the node is full', async () => {
  const source = endless['a Node stream']({ read: 0 });
  const slow = blocker();
  const fed = feed(new Node({ capacity: 1 }).on('x', slow), 'x', source);
  await turns();
  source.destroy(reason);
  await turns();
  slow.open();
  await expect(fed).rejects.toBe(reason);
});

test('unlocks a web stream that has ended', async () => {
  const stream = ReadableStream.from([1]);
  await feed(new Node(), 'x', stream);
  expect(stream.locked).toBe(false);
});

test("goes on when a handler fails, which is for 'error' to hear", async () => {
  const node = new Node({ capacity: 1 }).on('x', thrower(reason));
  const errors = errorsOf(node);
  await feed(node, 'x', range(3));
  await idle(node);
  expect(errors).toEqual([reason, reason, reason]);
});

test('two feeds take turns, and aborting one does not hold up the other', async () => {
  const controller = new AbortController();
  const slow = blocker();
  const node = new Node({ capacity: 1 }).on('x', slow);
  const letters = watch(feed(node, 'x', 'abcdef', { signal: controller.signal }));
  const numbers = feed(node, 'x', range(3));
  for (let finished = 0; finished < 2; finished++) {
    await turns();
    slow.finish();
  }
  await turns();
  controller.abort();
  slow.open();
  await numbers;
  await idle(node);
  expect(slow.values).toEqual(['a', 'b', 0, 1, 2]);
  expect(letters.state).toBe('rejected');
});

test('one signal serves many feeds, and ends with no listeners', async () => {
  const { signal } = new AbortController();
  const node = new Node({ capacity: 5 });
  const feeds = range(100).map(() => feed(node, 'x', range(3), { signal }));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  await Promise.all(feeds);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('throws at the call for bad arguments, and leaves the source alone', () => {
  const node = new Node();
  const stream = new ReadableStream();
  for (const source of [undefined, null, 7, {}, () => {}, Promise.resolve([])])
    expectRefusal(() => feed(node, 'x', source));
  expectRefusal(() => feed({}, 'x', stream));
  expectRefusal(() => feed(node, true, stream));
  expectRefusal(() => feed(node, 'x', stream, { signal: {} }));
  expectRefusal(() => feed(node, 'x', stream, { timeout: 1 }));
  expect(stream.locked).toBe(false);
  stream.getReader();
  expectRefusal(() => feed(node, 'x', stream));
});

test.each(['task', 'microtask'])('an endless feed into a %s node lets timers run', async (scheduler) => {
  const node = new Node({ scheduler, capacity: 2 }).on('x', async () => {});
  const fed = feed(node, 'x', endless['a generator']({ read: 0 }), { signal: AbortSignal.timeout(5) });
  await expect(fed).rejects.toMatchObject({ name: 'TimeoutError' });
});
