// What operators must get right about each other. The model tries every pair; these state the cases by name.

import { AsyncLocalStorage } from 'node:async_hooks';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  batch,
  debounce,
  distinct,
  idle,
  intercept,
  invoke,
  limit,
  map,
  Node,
  pipe,
  retry,
  series,
  take,
  throttle,
  timeout,
} from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  fakeTimers,
  range,
  recorder,
  thrower,
  timerlessNode,
  turns,
  withCode,
} from '../support/helpers.js';
import { after } from '../support/holds.js';

const failure = new Error('down');

beforeEach(fakeTimers);

describe.each([
  ['distinct', () => distinct(String)],
  ['take', () => take(1)],
  ['throttle', () => throttle(1000)],
])('a further try that %s drops', (_name, create) => {
  const wait = async (_value, next) => void (await next());

  test.each([
    ['straight behind retry', () => [retry(), create()]],
    ['behind a middleware', () => [retry(), wait, create()]],
    ['behind two retries', () => [retry(), retry(), create()]],
    ['behind a batch', () => [retry(), batch({ size: 1, ms: 1 }), create()]],
  ])('%s leaves the failure to be reported once, or to reject the caller', async (_title, chain) => {
    const handler = vi.fn(thrower(failure));
    const node = timerlessNode()
      .on('a', ...chain(), handler)
      .on('b', ...chain(), handler);
    const errors = errorsOf(node);
    node.emit('a', 1);
    await expect(invoke(node, 'b', 1)).rejects.toBe(failure);
    await idle(node);
    expect([errors, handler.mock.calls.length]).toEqual([[failure], 2]);
  });

  test('in a batch fails every member', async () => {
    const node = timerlessNode().on('a', retry(), batch({ size: 2, ms: 1 }), create(), () =>
      Promise.reject(failure),
    );
    const outcomes = Promise.allSettled([invoke(node, 'a', 1), invoke(node, 'a', 1)]);
    expect((await outcomes).map(({ reason }) => reason)).toEqual([failure, failure]);
  });

  test("under a node's retry counts only on the edge that failed", async () => {
    const flaky = vi.fn().mockImplementationOnce(thrower(failure)).mockReturnValue('mended');
    const node = timerlessNode().use(retry()).on('a', create(), recorder()).on('a', flaky);
    expect(await series(node, 'a', 1)).toEqual([undefined, 'mended']);
    await expect(series(node.on('b', create(), thrower(failure)), 'b', 1)).rejects.toBe(failure);
  });
});

test('a once edge that is spent by a try that times out reports that', async () => {
  const slow = blocker();
  const node = timerlessNode().once('a', retry(), timeout(10), slow);
  const errors = errorsOf(node);
  node.emit('a');
  await elapse(10);
  slow.open();
  expect(errors).toEqual([withCode('ERR_TIMEOUT')]);
});

describe.each([
  ['debounce', () => debounce(100)],
  ['a limit that keeps one', () => limit({ capacity: 1, overflow: 'drop-oldest' })],
])('behind retry, %s', (_name, create) => {
  /** Saves 'old', which fails once after `ms`, and meanwhile emits 'new'. Returns what was saved. */
  async function saved(ms, emitNew) {
    const values = [];
    let hasFailed = false;
    const node = timerlessNode().on('a', retry({ delay: 10 }), create(), async (value) => {
      if (value === 'old' && !hasFailed) {
        hasFailed = true;
        await after(ms);
        throw failure;
      }
      values.push(value);
    });
    node.emit('a', 'old');
    await elapse(110);
    emitNew(node);
    await elapse(2000);
    return values;
  }

  test.each([150, 1000])('an old event that fails after %i ms does not follow a newer one', async (ms) => {
    expect(await saved(ms, (node) => node.emit('a', 'new'))).toEqual(['new']);
    expect(await saved(ms, (node) => node.emitSync('a', 'new'))).toEqual(['new']);
  });

  test('with no newer event the further try goes through', async () => {
    expect(await saved(150, () => {})).toEqual(['old']);
  });
});

test('newer means emitted later, though emitSync starts first', async () => {
  const seen = recorder();
  const failOnce = vi.fn((value) => value);
  failOnce.mockImplementationOnce(thrower(failure));
  const node = timerlessNode().on('a', retry({ delay: 10 }), map(failOnce), debounce(100), seen);
  node.emit('a', 'old');
  node.emitSync('a', 'new');
  await elapse(200);
  expect(seen.values).toEqual(['new']);
});

test('a further try does not push a newer event out of a full limit', async () => {
  const [slow, onDrop] = [blocker(), recorder()];
  const node = timerlessNode().on(
    'a',
    retry({ delay: 10 }),
    limit({ capacity: 2, overflow: 'drop-oldest', onDrop }),
    slow,
  );
  node.emitSync('a', 0);
  slow.fail(failure);
  await turns();
  for (const value of [1, 2, 3]) node.emitSync('a', value);
  await elapse(10);
  slow.open();
  await idle(node);
  expect([slow.values, onDrop.values]).toEqual([[0, 1, 2, 3], [0]]);
});

describe('info.batch', () => {
  const three = () => batch({ size: 3, ms: 10 });
  const rows = range(3).map((value) => [value, 'rest']);

  test.each([
    ['a full batch', (node) => node.on('a', map(String), three(), thrower(failure))],
    ['a partial batch', (node) => node.on('a', batch({ ms: 10 }), () => Promise.reject(failure))],
    ['a batch on the node', (node) => node.use(three()).on('a', thrower(failure))],
    [
      'a batch of batches',
      (node) => node.on('a', batch({ size: 2, ms: 5 }), batch({ ms: 10 }), thrower(failure)),
    ],
    ['a batch that is tried again', (node) => node.on('a', three(), retry(), thrower(failure))],
    ['a batch that times out', (node) => node.on('a', three(), timeout(5), () => after(8))],
  ])('of %s lists its events as they were emitted', async (_title, wire) => {
    const onError = vi.fn();
    const node = wire(timerlessNode()).on('error', onError);
    for (const row of rows) node.emit('a', ...row);
    await elapse(20);
    expect(onError.mock.calls.map(([, info]) => [info.args, info.batch])).toEqual([[rows[2], rows]]);
  });

  test('is absent from a failure before the batch, and from that of another edge', async () => {
    const onError = vi.fn();
    const node = timerlessNode().on('a', three(), recorder()).on('a', thrower(failure), three(), recorder());
    node.on('error', onError).emit(['a', 'a', 'a']);
    await idle(node);
    expect(onError.mock.calls.map(([, info]) => Object.keys(info))).toEqual(
      Array(3).fill(['event', 'args', 'edge']),
    );
  });
});

describe('an async context that a middleware enters', () => {
  const storage = new AsyncLocalStorage();
  const inner = intercept((event, next) => storage.run(`inner ${event.args[0]}`, next));
  const noting = (stores) => async () => void stores.push(storage.getStore());

  test('is kept by a hold behind it, and does not reach the event that its place goes to', async () => {
    const stores = [];
    const shared = limit();
    const node = new Node().on('a', inner, shared, noting(stores)).on('b', shared, noting(stores));
    for (const [position, event] of [...'aaba'].entries()) node.emit(event, position);
    await idle(node);
    expect(stores).toEqual(['inner 0', 'inner 1', undefined, 'inner 3']);
  });

  test('reaches neither the next edge of a series nor the next try', async () => {
    const stores = [];
    const flaky = vi.fn().mockRejectedValueOnce(failure);
    const node = new Node()
      .on('a', retry(), map(noting(stores)), inner, flaky)
      .on('a', inner, async () => {});
    pipe(node, 'a', noting(stores));
    await storage.run('caller', () => series(node, 'a'));
    expect(stores).toEqual(['caller', 'caller', 'caller']);
  });
});

test.each([
  ['limit', () => limit()],
  ['retry', () => retry()],
  ['timeout', () => timeout(10)],
  ['batch', () => batch({ size: 1, ms: 1 })],
  ['intercept', () => intercept((_event, next) => next())],
])('a chain of 1,000 of %s fits on the stack', async (_name, create) => {
  expect(
    await invoke(
      new Node().on('a', ...range(1000).map(create), () => 'through'),
      'a',
    ),
  ).toBe('through');
});
