// What the native API does to `.node` holds in every way that an adapter can dispatch.

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import EventPipeline from '../../src/compat/event-pipeline';
import eventflow from '../../src/compat/eventflow';
import ListenerCollection from '../../src/compat/listener-collection';
import WrapEmitter from '../../src/compat/middleware-wrap-emitter';
import createManager from '../../src/compat/simple-middleware-manager';
import { graph, idle, intercept, Node, pipe, retry, timeout, trace } from '../../src/index';
import { thrower } from '../support/helpers.js';
import { calledBack, isIdle, nextTask } from './support.js';

const boom = new Error('boom');
const NAME = 'fire';

const viaCallback =
  (method, ...name) =>
  async (adapter, value) => {
    const [error] = await calledBack((callback) => adapter[method](...name, value, callback));
    if (error) throw error;
  };
const viaCall =
  (method, ...name) =>
  async (adapter, value) =>
    void (await adapter[method](...name, value));

// Each style makes a listener of a function that takes the value and may return a promise.
const returning = (run) => (value) => run(value);
const callingBack = (run) => (value, done) => {
  const result = run(value);
  if (result instanceof Promise) result.then(() => done(), done);
  else done();
};
const on = (style) => (adapter, run) => adapter.on(NAME, style(run));
const add = (style) => (adapter, run) => adapter.add('key', style(run));

const AWAITED = [
  ['eventflow series', eventflow, on(callingBack), viaCallback('series', NAME)],
  ['eventflow parallel', eventflow, on(callingBack), viaCallback('parallel', NAME)],
  ['event-pipeline callback', () => new EventPipeline(), on(callingBack), viaCallback('emit', NAME)],
  ['event-pipeline promise', () => new EventPipeline(), on(callingBack), viaCall('emit', NAME)],
  ['listener-collection callback', () => new ListenerCollection(), add(callingBack), viaCallback('fire')],
  ['listener-collection promise', () => new ListenerCollection(), add(returning), viaCall('fire')],
];
const SEVERAL = [
  ...AWAITED,
  ['eventflow emit', eventflow, on(returning), viaCall('emit', NAME)],
  ['manager listeners', createManager, on(returning), viaCall('trigger', NAME)],
  [
    'manager middleware',
    () => createManager(true),
    (adapter, run) => adapter.use(NAME, returning(run)),
    viaCall('trigger', NAME),
  ],
  [
    'wrap-emitter',
    () => new WrapEmitter(),
    on(
      (run) =>
        ({ req }) =>
          run(req),
    ),
    viaCall('emit', NAME),
  ],
];
const SINGLE = [
  ['eventflow waterfall', eventflow, on(callingBack), viaCallback('waterfall', NAME)],
  ['eventflow invoke', eventflow, on(callingBack), viaCallback('invoke', NAME)],
];

/** The edges that the adapter made, which a program can get from a trace or from `intercept`. */
function edgesOf(node) {
  const edges = [];
  const stop = trace(
    (record) => record.type === 'deliver' && record.node === node && edges.push(record.edge),
  );
  return async (dispatch) => {
    await dispatch();
    await idle(node);
    stop();
    return edges;
  };
}

describe.each([...SEVERAL, ...SINGLE])('%s', (_, create, listen, dispatch) => {
  async function withEdge(run) {
    const adapter = create();
    const handler = vi.fn();
    listen(adapter, handler);
    const [edge] = await edgesOf(adapter.node)(() => dispatch(adapter, {}));
    handler.mockReset().mockImplementation(run);
    return { adapter, handler, edge };
  }

  test('.node is a hidden node with an edge for the listener', () => {
    const adapter = create();
    listen(adapter, () => {});
    expect(adapter.node).toBeInstanceOf(Node);
    expect(Object.getOwnPropertyDescriptor(adapter, 'node').enumerable).toBe(false);
    expect(graph(adapter.node).edges).toMatchObject([{ event: NAME }]);
  });

  test('a piped method runs, and its own guard holds', async () => {
    const [adapter, target] = [create(), { take: vi.fn() }];
    pipe(adapter.node, NAME, target, 'take', (value, next) => value.isAllowed && next());
    await dispatch(adapter, {});
    await dispatch(adapter, { isAllowed: true });
    expect(target.take.mock.calls).toEqual([[{ isAllowed: true }]]);
  });

  describe.each(['node', 'edge'])('middleware on the %s', (where) => {
    test.each([
      ['at once', (value, next) => value.isAllowed && next(null, { changed: true })],
      ['later', (value, next) => nextTask().then(() => value.isAllowed && next(null, { changed: true }))],
    ])('drops or changes the event %s, and the call still ends', async (_, guard) => {
      const { adapter, handler, edge } = await withEdge(() => {});
      (where === 'node' ? adapter.node : edge).use(guard);
      await dispatch(adapter, {});
      await dispatch(adapter, { isAllowed: true });
      await idle(adapter.node);
      expect(handler.mock.calls).toEqual([[{ changed: true }]]);
    });
  });

  test('trace sees one emit and one delivery', async () => {
    const { adapter, edge } = await withEdge(() => {});
    const records = [];
    onTestFinished(trace((record) => records.push([record.type, record.edge === edge])));
    await dispatch(adapter, {});
    await idle(adapter.node);
    expect(records).toEqual([
      ['emit', false],
      ['deliver', true],
    ]);
  });

  test('idle waits for an unfinished listener', async () => {
    let resolve;
    const { adapter } = await withEdge(() => new Promise((given) => (resolve = given)));
    const ended = dispatch(adapter, {});
    expect(await isIdle(adapter.node)).toBe(false);
    resolve();
    await ended;
    expect(await isIdle(adapter.node)).toBe(true);
  });
});

describe.each(SEVERAL)('%s, with several edges', (_, create, listen, dispatch) => {
  test('a dropped edge stops no other, and onAny sees the event', async () => {
    const [adapter, first, second, any] = [create(), vi.fn(), vi.fn(), vi.fn()];
    listen(adapter, first);
    const [edge] = await edgesOf(adapter.node)(() => dispatch(adapter, {}));
    edge.use(() => {});
    listen(adapter, second);
    adapter.node.onAny(any);
    await dispatch(adapter, { id: 1 });
    expect([first.mock.calls.length, second.mock.calls, any.mock.calls]).toEqual([
      1,
      [[{ id: 1 }]],
      [[NAME, { id: 1 }]],
    ]);
  });
});

describe.each([...AWAITED, ...SINGLE])(
  '%s, which gives the outcome to its caller',
  (_, create, listen, dispatch) => {
    async function guarded(middleware, where, run) {
      const [adapter, handler] = [create(), vi.fn()];
      listen(adapter, handler);
      const [edge] = await edgesOf(adapter.node)(() => dispatch(adapter, {}));
      handler.mockReset().mockImplementation(run);
      (where === 'node' ? adapter.node : edge).use(middleware);
      return { handler, ended: dispatch(adapter, {}) };
    }

    test('a native edge is awaited, and its failure goes to the caller', async () => {
      const adapter = create();
      adapter.node.on(NAME, () => nextTask().then(thrower(boom)));
      await expect(dispatch(adapter, {})).rejects.toBe(boom);
    });

    describe.each(['node', 'edge'])('middleware on the %s', (where) => {
      test('refuses with an error', async () => {
        const { handler, ended } = await guarded(
          (_value, next) => next(boom),
          where,
          () => {},
        );
        await expect(ended).rejects.toBe(boom);
        expect(handler).not.toHaveBeenCalled();
      });

      test("catches a listener's failure", async () => {
        const rescue = intercept((_event, next) => next().catch(() => {}));
        const { ended } = await guarded(rescue, where, () => Promise.reject(boom));
        await expect(ended).resolves.toBeUndefined();
      });

      test('retries a listener', async () => {
        let tries = 0;
        const { ended } = await guarded(
          retry({ times: 2, delay: 0 }),
          where,
          async () => ++tries < 3 && thrower(boom)(),
        );
        await ended;
        expect(tries).toBe(3);
      });

      test('times out a listener that is late', async () => {
        let resolve;
        const { ended } = await guarded(timeout(1), where, () => new Promise((given) => (resolve = given)));
        await expect(ended).rejects.toMatchObject({ code: 'ERR_TIMEOUT' });
        resolve();
      });
    });
  },
);

test('a listener that is removed after the call never runs without its guard', async () => {
  const [collection, listener] = [new ListenerCollection(), vi.fn()];
  collection.add('key', listener);
  const [edge] = await edgesOf(collection.node)(() => collection.fire());
  edge.use(() => {});
  const ended = collection.fire();
  collection.remove('key');
  await ended;
  expect(listener).toHaveBeenCalledOnce();
});

test('20,000 listeners behind node middleware fit on the stack while traced', () => {
  const [pipeline, callback] = [new EventPipeline(), vi.fn()];
  pipeline
    .on(
      NAME,
      Array(20_000).fill((next) => next()),
    )
    .node.use((next) => next());
  onTestFinished(trace(() => {}));
  pipeline.emit(NAME, callback);
  expect(callback.mock.calls).toEqual([[null]]);
});
