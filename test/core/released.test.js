// What callers can rely on, though it would be easy to lose in a change to how chains are run.

import { describe, expect, test } from 'vitest';
import {
  batch,
  debounce,
  delay,
  distinct,
  filter,
  idle,
  intercept,
  invoke,
  limit,
  map,
  match,
  Node,
  pipe,
  retry,
  take,
  tap,
  throttle,
  timeout,
  validate,
} from '../../src/index';
import {
  blocker,
  deferred,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  recorder,
  thrower,
  timerlessNode,
  turns,
  withCode,
} from '../support/helpers.js';
import { ALL, describeVariants } from '../support/variants.js';

const failure = new Error('down');
const schemaOf = (check) => ({ '~standard': { validate: check } });

describe('retry is async', () => {
  test.each([
    ['emitSync', (node) => node.emitSync('a')],
    ["emit on a 'sync' node", (node) => node.emit('a')],
    ['invoke', (node) => invoke(node, 'a')],
  ])('a further try comes after %s has returned', async (_how, start) => {
    const node = new Node({ scheduler: 'sync' });
    let tries = 0;
    node.on('a', retry(), () => {
      if (++tries < 3) throw failure;
    });
    start(node);
    expect(tries).toBe(1);
    await idle(node);
    expect(tries).toBe(3);
  });

  test('no try runs on the stack of the one before', async () => {
    const node = new Node();
    const errors = errorsOf(node);
    const seen = [];
    node.on('a', retry({ times: 2 }), () => {
      seen.push('try');
      queueMicrotask(() => seen.push('unwound'));
      throw failure;
    });
    node.emit('a');
    await idle(node);
    expect(seen).toEqual(['try', 'unwound', 'try', 'unwound', 'try', 'unwound']);
    expect(errors).toEqual([failure]);
  });

  test('a further try does not run inside the next(error) that failed the one before', async () => {
    const node = new Node();
    const gate = deferred();
    const nexts = [];
    const waits = (_value, next) => {
      nexts.push(next);
      return gate.promise;
    };
    node.on('a', retry(), waits, () => {});
    node.emitSync('a');
    nexts[0](failure);
    expect(nexts).toHaveLength(1);
    await turns();
    expect(nexts).toHaveLength(2);
    gate.resolve();
    await idle(node);
  });

  test.each([
    ['with tries to spare', { times: 2 }, {}],
    ['with no further try', { times: 0 }, {}],
    ['on a once edge', { times: 2 }, { once: true }],
  ])('emitSync does not throw its failure %s, and runs the later edges', async (_when, options, wiring) => {
    const node = new Node();
    const errors = errorsOf(node);
    const later = recorder();
    node.on('a', retry(options), thrower(failure), wiring).on('a', later);
    node.emitSync('a', 1);
    expect(later.values).toEqual([1]);
    await idle(node);
    expect(errors).toEqual([failure]);
  });

  test.each([0, 2])(
    'emitSync does not throw the failure of a retry on the node (times: %i)',
    async (times) => {
      const node = new Node().use(retry({ times }), tap(thrower(failure)));
      const errors = errorsOf(node);
      node.emitSync('a');
      await idle(node);
      expect(errors).toEqual([failure]);
    },
  );
});

describeVariants(ALL, ({ create, via }) => {
  describe.each([
    ['filter', filter, true, 1],
    ['map', map, 2, 2],
    ['tap', tap, 'ignored', 1],
    ['validate', (check) => validate(schemaOf(check)), { value: 2 }, 2],
  ])('a pending callback of %s', (_name, operator, answer, delivered) => {
    async function start() {
      const node = create();
      const started = { node, errors: errorsOf(node), callback: blocker(), handler: recorder() };
      node.on('a', ...via, operator(started.callback), started.handler).emit('a', 1);
      expect(await isPending(idle(node))).toBe(true);
      return started;
    }

    test('keeps idle waiting until the event has gone on', async () => {
      const { node, errors, callback, handler } = await start();
      callback.finish(answer);
      await idle(node);
      expect([handler.values, errors]).toEqual([[delivered], []]);
    });

    test('has its rejection reported once', async () => {
      const { node, errors, callback, handler } = await start();
      callback.fail(failure);
      await idle(node);
      expect([handler.values, errors]).toEqual([[], [failure]]);
    });
  });
});

describe('a callback that is pending when its edge is disconnected', () => {
  test.each([
    ['filter', filter],
    ['map', map],
    ['tap', tap],
    ['validate', (check) => validate(schemaOf(check))],
  ])('%s still keeps idle waiting, and has its rejection reported', async (_name, operator) => {
    const node = new Node();
    const errors = errorsOf(node);
    const callback = blocker();
    const edge = pipe(node, 'a', operator(callback), () => {});
    node.emitSync('a', 1);
    edge.disconnect();
    expect(await isPending(idle(node))).toBe(true);
    callback.fail(failure);
    await idle(node);
    expect(errors).toEqual([failure]);
  });
});

describe('distinct never awaits its key', () => {
  test('two promises of one value are two keys', () => {
    const handler = recorder();
    const sameLater = async () => 'same';
    const node = new Node().on('a', distinct(sameLater), handler);
    node.emitSync('a', 1);
    node.emitSync('a', 2);
    expect(handler.values).toEqual([1, 2]);
  });

  test.each([
    ['its key', (promise) => distinct(() => promise)],
    ['the first argument', () => distinct()],
  ])('a pending promise as %s is compared as it is, and holds nothing up', async (_what, create) => {
    const { promise } = deferred();
    const handler = recorder();
    const node = new Node().on('a', create(promise), handler);
    node.emitSync('a', promise);
    node.emitSync('a', promise);
    expect(handler.calls).toHaveLength(1);
    expect(await isPending(idle(node))).toBe(false);
  });
});

describe("intercept's signal", () => {
  function spy() {
    const signals = [];
    const middleware = intercept((event, next) => {
      signals.push(event.signal);
      return next();
    });
    return { signals, middleware, aborted: () => signals.map((signal) => signal.aborted) };
  }

  test('is the same for every event and every try in one place', async () => {
    const { signals, middleware } = spy();
    const node = new Node().on('a', retry({ times: 1 }), middleware, thrower(failure));
    errorsOf(node);
    node.emit('a');
    node.emitSync('a');
    await invoke(node, 'a').catch(() => {});
    await idle(node);
    expect([signals.length, new Set(signals).size, signals[0].aborted]).toEqual([6, 1, false]);
  });

  test('is another in each place that the middleware has', () => {
    const { signals, middleware } = spy();
    const node = new Node().use(middleware);
    node.on('a', middleware, middleware, () => {}).on('a', middleware, () => {});
    node.emitSync('a');
    expect(new Set(signals).size).toBe(4);
  });

  test('aborts on a disconnect, for that edge alone', () => {
    const { middleware, aborted } = spy();
    const node = new Node().use(middleware);
    const edge = pipe(node, 'a', middleware, () => {});
    node.on('a', middleware, () => {}).emitSync('a');
    edge.disconnect();
    expect(aborted()).toEqual([false, true, false]);
  });

  test('aborts on unuse, for that place alone', () => {
    const { middleware, aborted } = spy();
    const node = new Node().use(middleware);
    const edge = pipe(node, 'a', middleware, middleware, () => {});
    node.emitSync('a');
    edge.unuse(middleware);
    expect(aborted()).toEqual([false, false, true]);
    node.unuse(middleware);
    expect(aborted()).toEqual([true, false, true]);
  });

  test('has aborted if it is first read after the disconnect', () => {
    const events = [];
    const keep = intercept((event) => void events.push(event));
    const node = new Node();
    const edge = pipe(node, 'a', keep, () => {});
    node.emitSync('a');
    edge.disconnect();
    expect(events[0].signal.aborted).toBe(true);
  });

  test('does not abort when a timeout above or beneath it gives up', async () => {
    fakeTimers();
    const { middleware, aborted } = spy();
    const node = timerlessNode();
    const errors = errorsOf(node);
    const handler = blocker();
    node.on('a', middleware, timeout(10), middleware, handler).emit('a');
    await elapse(10);
    expect([errors, aborted()]).toEqual([[withCode('ERR_TIMEOUT')], [false, false]]);
    handler.open();
    await idle(node);
    expect(aborted()).toEqual([false, false]);
  });
});

test.each([
  ['batch', batch({ ms: 1 })],
  ['debounce', debounce(1)],
  ['delay', delay(1)],
  ['distinct', distinct()],
  ['filter', filter(Boolean)],
  ['intercept', intercept((_event, next) => next())],
  ['limit', limit()],
  ['map', map(String)],
  ['match', match('*')],
  ['retry', retry()],
  ['take', take(1)],
  ['tap', tap(String)],
  ['throttle', throttle(1)],
  ['timeout', timeout(1)],
  ['validate', validate(schemaOf((value) => ({ value })))],
])('what %s returns refuses to be called as a function', (_name, middleware) => {
  const next = recorder();
  expectRefusal(() => middleware(1, next));
  expectRefusal(() => middleware());
  expect(next.calls).toEqual([]);
});
