import { AsyncLocalStorage } from 'node:async_hooks';
import { z } from 'zod';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  batch,
  debounce,
  delay,
  distinct,
  filter,
  graph,
  idle,
  invoke,
  limit,
  map,
  match,
  Node,
  pipe,
  retry,
  send,
  series,
  take,
  tap,
  throttle,
  timeout,
  trace,
  validate,
} from '../../src/index';
import {
  blocker,
  countAbortListeners,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  range,
  recorder,
  thrower,
  timerlessNode,
  turns,
  watch,
} from '../support/helpers.js';

// What all operators share. Each one's own rules are in its own file.

const failure = new Error('failed');

/** Each of these lets one event named 'x' through, within 10 ms. */
const passing = {
  batch: () => batch({ size: 5, ms: 10 }),
  debounce: () => debounce(10),
  delay: () => delay(10),
  distinct: () => distinct(),
  filter: () => filter(() => true),
  limit: () => limit(),
  map: () => map((value) => value),
  match: () => match('*'),
  retry: () => retry({ times: 0 }),
  take: () => take(5),
  tap: () => tap(async () => {}),
  throttle: () => throttle(10),
  timeout: () => timeout(100),
  validate: () => validate(z.number()),
};

beforeEach(fakeTimers);

describe.each(Object.entries(passing))('%s', (name, create) => {
  const delivered = name === 'batch' ? [1] : 1;

  test('carries its name, for traces and pictures', () => {
    expect(create().name).toBe(name);
    expect(graph(new Node().on('x', create(), recorder())).edges[0].middleware).toEqual([name]);
  });

  test.each([
    ['on an edge', (node, handler) => node.on('x', create(), handler)],
    ['on a node', (node, handler) => node.use(create()).on('x', handler)],
    ['on a once edge', (node, handler) => node.once('x', create(), handler)],
  ])('%s, it delivers, waits for the handler, and leaves nothing behind', async (_title, wire) => {
    const abortListeners = countAbortListeners();
    const slow = blocker();
    const node = wire(timerlessNode(), slow);
    node.emit('x', 1);
    const idleness = watch(idle(node));
    await elapse(10);
    expect([slow.values, idleness.state]).toEqual([[delivered], 'pending']);
    slow.finish();
    await turns();
    expect([idleness.state, vi.getTimerCount(), abortListeners()]).toEqual(['fulfilled', 0, 0]);
  });

  test.each([
    ['on an edge', (node, handler) => node.on('x', create(), handler)],
    ['on a node', (node, handler) => node.use(create()).on('x', handler)],
  ])("%s, it gives the handler's result to series", async (_title, wire) => {
    const result = series(
      wire(timerlessNode(), async (value) => ({ value })),
      'x',
      1,
    );
    await elapse(10);
    expect(await result).toEqual([{ value: delivered }]);
  });

  describe.each([
    ['throws', thrower(failure)],
    ['rejects', () => Promise.reject(failure)],
  ])('when the handler %s', (_title, handler) => {
    test('the failure is reported once', async () => {
      const node = timerlessNode().on('x', create(), handler);
      const errors = errorsOf(node);
      node.emit('x', 1);
      await elapse(10);
      await idle(node);
      expect([errors, vi.getTimerCount()]).toEqual([[failure], 0]);
    });

    test('the failure goes to the caller of series alone', async () => {
      const node = timerlessNode().on('x', create(), handler);
      const errors = errorsOf(node);
      const result = watch(series(node, 'x', 1));
      await elapse(10);
      expect([result.error, errors]).toEqual([failure, []]);
    });
  });

  test.each(Object.entries(passing).filter(([other]) => name !== 'batch' || other !== 'validate'))(
    'works in front of %s',
    async (_other, createOther) => {
      const node = timerlessNode().on('x', create(), createOther(), (value) => [value].flat(2));
      const result = watch(invoke(node, 'x', 1));
      await elapse(20);
      expect([result.value, vi.getTimerCount()]).toEqual([[1], 0]);
    },
  );
});

/** Each of these holds the events that come while the handler fails or is busy. */
describe.each([
  ['batch', () => batch({ ms: 10 }), recorder],
  ['debounce', () => debounce(10), recorder],
  ['delay', () => delay(10), recorder],
  ['retry', () => retry({ delay: 10 }), () => thrower(failure)],
])('%s, while it holds events', (_name, create, createHandler) => {
  test.each([
    ['a disconnect', ({ edge }) => edge.disconnect()],
    ['an abort', ({ controller }) => controller.abort()],
    ["the edge's unuse", ({ edge, operator }) => edge.unuse(operator)],
    ['removeAllListeners', ({ node }) => node.removeAllListeners('x')],
  ])('%s drops them, with their timers, and the producer resumes', async (_title, end) => {
    const abortListeners = countAbortListeners();
    const [operator, handler, controller] = [create(), vi.fn(createHandler()), new AbortController()];
    const node = timerlessNode({ capacity: 1 });
    const errors = errorsOf(node);
    const edge = pipe(node, 'x', operator, handler, { signal: controller.signal });
    node.emit('x', 1);
    const sent = watch(send(node, 'other'));
    await elapse(5);
    expect([sent.state, vi.getTimerCount()]).toEqual(['pending', 1]);
    handler.mockClear();

    end({ edge, controller, operator, node });
    await idle(node);
    edge.disconnect();
    expect([sent.state, vi.getTimerCount(), abortListeners()]).toEqual(['fulfilled', 0, 0]);
    expect([handler.mock.calls, errors]).toEqual([[], []]);
  });

  test("the node's unuse drops them, and series gets its empty result", async () => {
    const operator = create();
    const node = timerlessNode().use(operator).on('x', createHandler());
    const results = Promise.all(range(20).map((value) => series(node, 'x', value)));
    await elapse(5);
    node.unuse(operator);
    expect([await results, vi.getTimerCount()]).toEqual([Array(20).fill([]), 0]);
  });

  test('a disconnect is traced as a drop', async () => {
    const records = [];
    onTestFinished(trace((record) => records.push(record)));
    const node = timerlessNode();
    const edge = pipe(node, 'x', create(), createHandler());
    node.emit('x');
    await elapse(5);
    edge.disconnect();
    await idle(node);
    expect(records).toMatchObject([{ type: 'emit' }, { type: 'drop', reason: 'disconnected' }]);
  });
});

test.each([
  ['limit', () => limit(), ['a', 'b', 'c']],
  ['delay', () => delay(0), ['a', 'b', 'c']],
  ['debounce', () => debounce(5), ['c']],
  ['batch', () => batch({ ms: 5 }), ['c']],
])("an event that %s held goes on in its own emitter's async context", async (_name, create, expected) => {
  vi.useRealTimers();
  const storage = new AsyncLocalStorage();
  const stores = [];
  const node = timerlessNode({ context: true }).on('x', create(), async () =>
    stores.push(storage.getStore()),
  );
  for (const store of ['a', 'b', 'c']) storage.run(store, () => node.emit('x'));
  await idle(node);
  expect(stores).toEqual(expected);
});

test.each([
  ['batch', () => batch({ size: 1, ms: 10 })],
  ...['distinct', 'filter', 'limit', 'map', 'match', 'take', 'throttle', 'timeout', 'validate'].map(
    (name) => [name, passing[name]],
  ),
  ['tap', () => tap(() => {})],
])('emitSync throws a synchronous failure from behind %s', (_name, create) => {
  const node = timerlessNode().on('x', create(), thrower(failure));
  errorsOf(node);
  expect(() => node.emitSync('x', 1)).toThrow(failure);
});

describe.each(Object.entries({ delay, debounce, throttle, timeout }))('%s', (_name, operator) => {
  test.each([undefined, null, -1, NaN, Infinity, 2 ** 31, '10'])('refuses the time %s', (ms) => {
    expectRefusal(() => operator(ms));
  });
});

describe.each(Object.entries({ filter, map, tap }))('%s', (_name, operator) => {
  test.each([thrower(failure), () => Promise.reject(failure)])(
    "fails with its callback's failure (%#)",
    async (run) => {
      const seen = recorder();
      await expect(invoke(new Node().on('x', operator(run), seen), 'x')).rejects.toBe(failure);
      expect(seen.calls).toEqual([]);
    },
  );

  test('does not deliver if the edge goes while its callback runs', async () => {
    const [slow, seen] = [blocker(), recorder()];
    const node = new Node().on('x', operator(slow), seen);
    node.emitSync('x');
    node.off('x', seen);
    slow.finish(true);
    await idle(node);
    expect(seen.calls).toEqual([]);
  });

  test.each([undefined, null, 'name', {}])('refuses %j for a callback', (value) => {
    expectRefusal(() => operator(value));
  });
});
