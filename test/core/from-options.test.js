import { EventEmitter, getEventListeners } from 'node:events';
import { expect, test, vi } from 'vitest';
import { from, idle } from '../../src/index';
import { errorsOf, expectRefusal, recorder } from '../support/helpers.js';

test.each([
  [{ events: ['message'] }, ['hello']],
  [{ events: ['message'], lateBinding: false }, []],
  [{}, []],
])('with %j, an edge that the event before has wired gets %j', async (options, expected) => {
  const source = new EventEmitter();
  const listener = recorder();
  const node = from(source, options).on('open', () => node.on('message', listener));
  source.emit('open');
  source.emit('message', 'hello');
  await idle();
  expect(listener.values).toEqual(expected);
});

test('a name in events has one listener on the source, whatever its edges, and onAny sees it', async () => {
  const source = new EventEmitter();
  const any = recorder();
  const node = from(source, { events: ['a', 'a', 1] }).onAny(any);
  node.on('a', () => {}).removeAllListeners('a');
  source.emit('a');
  source.emit(1);
  await idle();
  expect([source.listenerCount('a'), any.values]).toEqual([1, ['a', '1']]);
});

test("with 'error' in events, the source's error waits for a listener", async () => {
  const source = new EventEmitter();
  const node = from(source, { events: ['error'] });
  source.emit('error', 'early');
  const errors = errorsOf(node);
  await idle();
  expect(errors).toEqual(['early']);
});

test('an abort leaves the source for good, and what had come is delivered', async () => {
  const source = new EventEmitter();
  const controller = new AbortController();
  const listener = recorder();
  const node = from(source, { events: ['a'], signal: controller.signal }).on('b', listener);
  source.emit('b', 1);
  controller.abort();
  node.on('c', listener);
  await idle();
  expect([source.eventNames(), listener.values]).toEqual([[], [1]]);
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

test('with a signal that has aborted, it never listens', () => {
  const source = new EventEmitter();
  from(source, { events: ['a'], signal: AbortSignal.abort() }).on('b', () => {});
  expect(source.eventNames()).toEqual([]);
});

test.each([
  [{}, []],
  [{ capture: true }, [{ capture: true }]],
  [{ passive: false, capture: undefined }, [{ passive: false }]],
])('an EventTarget is given %j to add and to remove, and an emitter nothing', (options, rest) => {
  const target = { addEventListener: vi.fn(), removeEventListener: vi.fn() };
  const emitter = { on: vi.fn(), off: vi.fn() };
  for (const source of [target, emitter]) {
    from(source, options)
      .on('a', () => {})
      .removeAllListeners();
  }
  expect(target.addEventListener.mock.calls).toStrictEqual([['a', expect.any(Function), ...rest]]);
  expect(target.removeEventListener.mock.calls).toEqual(target.addEventListener.mock.calls);
  expect(emitter.on.mock.calls).toStrictEqual([['a', expect.any(Function)]]);
});

test.each([
  { events: [null] },
  { events: {} },
  { signal: {} },
  { capture: 1 },
  { passive: 'yes' },
  { capacity: 0 },
])('%j is refused before anything listens', (options) => {
  const source = new EventEmitter();
  expectRefusal(() => from(source, { events: ['a'], ...options }));
  expect(source.eventNames()).toEqual([]);
});
