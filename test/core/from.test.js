import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { from, idle, intercept, pipe } from '../../src/index';
import { errorsOf } from '../support/helpers.js';

test("queues an EventEmitter's events, with all their arguments", async () => {
  const source = new EventEmitter();
  const listener = vi.fn();
  const node = from(source).on('a', listener);
  source.emit('a', 1, undefined);
  expect(listener).not.toHaveBeenCalled();
  await idle(node);
  expect(listener.mock.calls).toStrictEqual([[1, undefined]]);
  expect(listener.mock.contexts[0]).toBe(node);
});

test('takes an EventTarget, and node options', () => {
  const source = new EventTarget();
  const event = new Event('click');
  const listener = vi.fn();
  from(source, { scheduler: 'sync' }).on('click', listener);
  source.dispatchEvent(event);
  expect(listener.mock.calls).toEqual([[event]]);
});

test.each([
  ['on', 'off'],
  ['on', 'removeListener'],
  ['addListener', 'removeListener'],
  ['addEventListener', 'removeEventListener'],
])("calls %s for an event's first edge and %s for its last", (add, remove) => {
  const source = { [add]: vi.fn(), [remove]: vi.fn() };
  const node = from(source);
  expect(source[add]).not.toHaveBeenCalled();
  const edges = [pipe(node, 'a', () => {}), pipe(node, 'a', {}, 'method')];
  edges[0].disconnect();
  expect(source[remove]).not.toHaveBeenCalled();
  edges[1].disconnect();
  expect(source[add].mock.calls).toEqual([['a', expect.any(Function)]]);
  expect(source[remove].mock.calls).toEqual(source[add].mock.calls);
});

test('unsubscribes however the last edge ends, and subscribes again for a new one', async () => {
  const source = new EventEmitter();
  const controller = new AbortController();
  const listener = vi.fn();
  const node = from(source)
    .once('a', listener)
    .on('b', listener, { signal: controller.signal })
    .on('c', listener);
  source.emit('a', 1);
  controller.abort();
  node.removeAllListeners('c').on('d', listener, { signal: controller.signal });
  await idle();
  expect(source.eventNames()).toEqual([]);
  node.on('a', listener);
  source.emit('a', 2);
  await idle();
  expect(listener.mock.calls).toEqual([[1], [2]]);
});

test('onAny and use see only names that have an edge', async () => {
  const source = new EventEmitter();
  const seen = [];
  const note = intercept((event, next) => seen.push(`use ${event.name}`) && next());
  from(source)
    .use(['a', 'b'], note)
    .onAny((name) => seen.push(`any ${name}`))
    .on('a', () => {});
  source.emit('a');
  source.emit('b');
  await idle();
  expect(seen).toEqual(['use a', 'any a']);
});

test('sends nothing back', async () => {
  const [outer, inner] = [vi.fn(), vi.fn()];
  from(new EventEmitter().on('a', outer)).on('a', inner).emit('a');
  await idle();
  expect(inner).toHaveBeenCalledOnce();
  expect(outer).not.toHaveBeenCalled();
});

test('when full, tells its error listeners and throws nothing into the source', async () => {
  const source = new EventEmitter();
  const [listener, onError] = [vi.fn(), vi.fn()];
  const node = from(source, { capacity: 1 }).on('a', listener).on('error', onError);
  const errors = errorsOf(node);
  source.emit('a', 1);
  source.emit('a', 2);
  await idle();
  expect(listener.mock.calls).toEqual([[1]]);
  expect(errors.map((error) => error.code)).toEqual(['ERR_QUEUE_FULL']);
  expect(onError.mock.calls[0][1]).toMatchObject({ event: 'a', args: [2] });
});
