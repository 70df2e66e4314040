import { getEventListeners } from 'node:events';
import { expect, test, vi } from 'vitest';
import { bail, filter, idle, map, Node, unpipe, waitFor } from '../../src/index';
import {
  elapse,
  expectRefusal,
  fakeTimers,
  range,
  thrower,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

const reason = new Error('stop');

test('resolves with all the arguments of the next event', async () => {
  const node = new Node();
  node.emit('x', 'emitted before the call');
  const waited = waitFor(node, 'x');
  node.emit('other', 1);
  node.emit('x', 0, undefined, null);
  node.emit('x', 'later');
  expect(await waited).toEqual([0, undefined, null]);
});

test.each([
  ['a filter', (a, b) => a + b === 5],
  ['an async filter', async (a, b) => a + b === 5],
])('passes over events that %s turns down', async (_title, isWanted) => {
  const node = new Node();
  const waited = waitFor(node, 'x', { filter: isWanted });
  for (const value of range(5)) node.emit('x', value, 2);
  expect(await waited).toEqual([3, 2]);
});

test('sees an event as node middleware passes it on', async () => {
  const node = new Node().use(
    filter((value) => value > 1),
    map(String),
  );
  const waited = waitFor(node, 'x');
  for (const value of range(3)) node.emit('x', value);
  expect(await waited).toEqual(['2']);
});

test('gives no result to a caller of bail', async () => {
  const node = new Node();
  const waited = waitFor(node, 'x', { filter: async () => true });
  expect(
    await bail(
      node.on('x', () => 'answer'),
      'x',
      1,
    ),
  ).toBe('answer');
  expect(await waited).toEqual([1]);
});

test("can wait for 'error', and is not rejected by a failure otherwise", async () => {
  const node = new Node().on('bad', thrower(reason));
  const [failed, other] = [waitFor(node, 'error'), watch(waitFor(node, 'x'))];
  node.emit('bad');
  expect((await failed)[0]).toBe(reason);
  await idle(node);
  expect(other.state).toBe('pending');
});

test('times out after exactly its timeout, and names the node and the event', async () => {
  fakeTimers();
  const waited = watch(waitFor(new Node({ label: 'queue' }), 'done', { timeout: 100 }));
  await elapse(99);
  expect(waited.state).toBe('pending');
  await elapse(1);
  expect(waited.error.message).toMatch(/"queue".*"done".*100 ms/);
});

test('sets no timer without a timeout', () => {
  fakeTimers();
  waitFor(new Node(), 'x');
  waitFor(new Node(), 'x', { timeout: Infinity });
  expect(vi.getTimerCount()).toBe(0);
});

test.each([
  ['the event', undefined, ({ node }) => node.emit('x', 1), { value: [1] }],
  ['a timeout', undefined, () => elapse(100), { error: withCode('ERR_TIMEOUT') }],
  ['an abort', undefined, ({ controller }) => controller.abort(reason), { error: reason }],
  ['a disconnect', undefined, ({ node }) => unpipe(node), { error: withCode('ERR_CLOSED') }],
  [
    'removeAllListeners',
    undefined,
    ({ node }) => node.removeAllListeners(),
    { error: withCode('ERR_CLOSED') },
  ],
  ['a filter that throws', thrower(reason), ({ node }) => node.emit('x'), { error: reason }],
  ['a filter that rejects', () => Promise.reject(reason), ({ node }) => node.emit('x'), { error: reason }],
])(
  '%s settles it and releases the edge, the timer and the abort listener',
  async (_title, isWanted, end, outcome) => {
    fakeTimers();
    const node = timerlessNode();
    const controller = new AbortController();
    const waited = watch(waitFor(node, 'x', { filter: isWanted, timeout: 100, signal: controller.signal }));
    const held = () => [
      node.listenerCount('x'),
      vi.getTimerCount(),
      getEventListeners(controller.signal, 'abort').length,
    ];
    expect(held()).toEqual([1, 1, 1]);
    await end({ node, controller });
    await turns();
    expect(waited).toMatchObject(outcome);
    expect(held()).toEqual([0, 0, 0]);
  },
);

test('rejects without wiring when the signal has aborted already', async () => {
  const node = new Node();
  const waited = waitFor(node, 'x', { signal: AbortSignal.abort(reason) });
  expect(node.listenerCount('x')).toBe(0);
  await expect(waited).rejects.toBe(reason);
});

test('one long-lived signal serves many waits, and ends with no listeners', async () => {
  const { signal } = new AbortController();
  const node = new Node();
  const waits = range(2000).map((id) => waitFor(node, `job ${id}`, { signal }));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  for (const id of range(2000)) node.emit(`job ${id}`, id);
  expect((await Promise.all(waits)).flat()).toEqual(range(2000));
  expect([getEventListeners(signal, 'abort'), node.eventNames()]).toEqual([[], []]);
});

test('one abort rejects every wait on that signal', async () => {
  const controller = new AbortController();
  const node = new Node();
  const waits = range(20).map(() =>
    waitFor(node, 'x', { signal: controller.signal }).catch((error) => error),
  );
  controller.abort(reason);
  expect(await Promise.all(waits)).toEqual(Array(20).fill(reason));
});

test.each([
  null,
  100,
  { filter: true },
  { timeout: -1 },
  { timeout: NaN },
  { timeout: '5' },
  { timeout: 2 ** 31 },
  { signal: {} },
  { timeOut: 5 },
])('throws at the call for the options %j', (options) => {
  const node = new Node();
  expectRefusal(() => waitFor(node, 'x', options));
  expect(node.listenerCount('x')).toBe(0);
});

test('throws at the call for a bad node or event name', () => {
  expectRefusal(() => waitFor(new EventTarget(), 'x'));
  expectRefusal(() => waitFor(new Node()));
});
