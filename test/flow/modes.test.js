import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bail, idle, invoke, Node, parallel, pipe, series, trace, waterfall } from '../../src/index';
import {
  blocker,
  errorsOf,
  expectRefusal,
  recorder,
  thrower,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

// What all five modes share. Each mode's own rules are in its own file.
describe.each([
  { mode: series, name: 'series', resultOf: (value) => [value], fallback: [] },
  { mode: parallel, name: 'parallel', resultOf: (value) => [value], fallback: [] },
  { mode: waterfall, name: 'waterfall', resultOf: (value) => value, fallback: 'first' },
  { mode: bail, name: 'bail', resultOf: (value) => value, fallback: undefined },
  { mode: invoke, name: 'invoke', resultOf: (value) => value, fallback: undefined },
])('$name', ({ mode, resultOf, fallback }) => {
  const failure = new Error('failed');

  test('starts now, ahead of queued events, and returns a promise', async () => {
    const seen = recorder();
    const node = new Node().on('x', seen);
    node.emit('x', 'queued');
    const result = mode(node, 'x', 'now');
    expect(seen.values).toEqual(['now']);
    expect(result).toBeInstanceOf(Promise);
    await idle(node);
    expect(seen.values).toEqual(['now', 'queued']);
  });

  test('passes every argument by reference, with the node as this', async () => {
    const name = Symbol('x');
    const payload = {};
    const handler = vi.fn();
    const node = new Node().on(name, handler);
    await mode(node, name, payload, 0, undefined, null);
    expect(handler.mock.calls).toEqual([[payload, 0, undefined, null]]);
    expect(handler.mock.calls[0][0]).toBe(payload);
    expect(handler.mock.contexts[0]).toBe(node);
  });

  test('awaits a promise or any other thenable', async () => {
    const node = new Node().on('promise', async () => 1);
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
    node.on('thenable', () => ({ then: (resolve) => resolve(2) }));
    expect(await mode(node, 'promise')).toEqual(resultOf(1));
    expect(await mode(node, 'thenable')).toEqual(resultOf(2));
  });

  test("takes the result of a piped object's method", async () => {
    const node = new Node();
    pipe(
      node,
      'x',
      {
        base: 10,
        add(value) {
          return this.base + value;
        },
      },
      'add',
    );
    expect(await mode(node, 'x', 1)).toEqual(resultOf(11));
  });

  test('goes through node middleware and then edge middleware', async () => {
    const node = new Node().use((text, next) => next(null, `${text} node`));
    node.on(
      'x',
      async (text, next) => next(null, `${text} edge`),
      (text) => `${text} handler`,
    );
    expect(await mode(node, 'x', 'call')).toEqual(resultOf('call node edge handler'));
  });

  test('cannot pass a guard on the edge', async () => {
    const seen = recorder();
    const node = new Node().on('x', (_value, _next) => 'not a result', seen);
    expect(await mode(node, 'x')).toEqual(resultOf(undefined));
    expect(seen.calls).toEqual([]);
  });

  test('gives its empty result when node middleware drops the event', async () => {
    const seen = recorder();
    const node = new Node().use(() => 'not a result').on('x', seen);
    expect(await mode(node, 'x', 'first')).toEqual(fallback);
    expect(seen.calls).toEqual([]);
  });

  test('gives its empty result when node middleware catches the failure', async () => {
    const caught = [];
    const node = new Node().on('x', thrower(failure));
    node.use((_value, next) => next().catch((error) => caught.push(error)));
    expect(await mode(node, 'x', 'first')).toEqual(fallback);
    expect(caught).toEqual([failure]);
  });

  test('runs hooks before, after and on failure', async () => {
    const log = [];
    const node = new Node().use(async (_value, next) => {
      log.push('before');
      try {
        await next();
        log.push('after');
      } catch (error) {
        log.push('failure');
        throw error;
      }
    });
    node.on('x', async (isGood) => {
      await turns(1);
      log.push('handler');
      if (!isGood) throw failure;
      return 'result';
    });
    expect(await mode(node, 'x', true)).toEqual(resultOf('result'));
    await expect(mode(node, 'x', false)).rejects.toBe(failure);
    expect(log).toEqual(['before', 'handler', 'after', 'before', 'handler', 'failure']);
  });

  test.each([
    ['a handler throws', (node) => node.on('x', thrower(failure))],
    ['a handler rejects', (node) => node.on('x', () => Promise.reject(failure))],
    ['edge middleware fails', (node) => node.on('x', (_value, next) => void next(failure), recorder())],
    ['node middleware fails', (node) => node.use(thrower(failure)).on('x', recorder())],
    [
      'middleware ignores next',
      (node) =>
        node.on(
          'x',
          (_value, next) => void next(),
          () => Promise.reject(failure),
        ),
    ],
    ['an onAny listener throws', (node) => node.on('x', recorder()).onAny(thrower(failure))],
  ])("rejects, and tells 'error' nothing, when %s", async (_title, wire) => {
    const node = new Node();
    const errors = errorsOf(node);
    wire(node);
    await expect(mode(node, 'x', 1)).rejects.toBe(failure);
    await idle(node);
    expect(errors).toEqual([]);
  });

  test.each([undefined, null, 0, ''])('rejects when a handler throws %j', async (thrown) => {
    await expect(mode(new Node().on('x', thrower(thrown)), 'x')).rejects.toBe(thrown);
  });

  test("does not deliver on a late next, and tells 'error'", async () => {
    let lateNext;
    const seen = recorder();
    const node = new Node().on(
      'x',
      (_value, next) => {
        lateNext = next;
      },
      seen,
    );
    const errors = errorsOf(node);
    expect(await mode(node, 'x')).toEqual(resultOf(undefined));
    lateNext();
    expect(seen.calls).toEqual([]);
    expect(errors).toEqual([withCode('ERR_NEXT_LATE')]);
  });

  test("shows the event to onAny listeners after the event's own edges, and takes no result from them", async () => {
    const log = [];
    const node = new Node().onAny((...args) => log.push(args));
    node.on('x', () => {
      log.push('own');
      return 'result';
    });
    expect(await mode(node, 'x', 1, 2)).toEqual(resultOf('result'));
    expect(log).toEqual(['own', ['x', 1, 2]]);
  });

  test('waits for an async onAny listener', async () => {
    const slow = blocker();
    const result = watch(mode(new Node().on('x', () => 1).onAny(slow), 'x'));
    await turns();
    expect(result.state).toBe('pending');
    slow.finish('ignored');
    await turns();
    expect(result.value).toEqual(resultOf(1));
  });

  test('spends a once edge', async () => {
    const node = new Node().once('x', () => 1);
    expect(await mode(node, 'x')).toEqual(resultOf(1));
    expect(node.listenerCount('x')).toBe(0);
  });

  test('counts for idle while unfinished', async () => {
    const slow = blocker();
    const node = new Node().on('x', slow);
    mode(node, 'x');
    const idleness = watch(idle(node));
    await turns();
    expect(idleness.state).toBe('pending');
    slow.open();
    await turns();
    expect(idleness.state).toBe('fulfilled');
  });

  test('is never refused for capacity', async () => {
    const node = new Node({ capacity: 1 }).on('x', async () => 1);
    node.emit('filler');
    expect(await Promise.all([mode(node, 'x'), mode(node, 'x')])).toEqual([resultOf(1), resultOf(1)]);
    await idle(node);
  });

  test('gives the same result while traced', async () => {
    onTestFinished(trace(recorder()));
    expect(
      await mode(
        new Node().on('x', async () => 1),
        'x',
      ),
    ).toEqual(resultOf(1));
  });

  test('throws at the call for a bad node or event name', () => {
    expectRefusal(() => mode({}, 'x'));
    expectRefusal(() => mode(new Node(), true));
    expectRefusal(() => mode(new Node(), ['x']));
  });
});

test.each([series, waterfall, bail, invoke])('%o skips onAny listeners after a failure', async (mode) => {
  const seen = recorder();
  const node = new Node().on('x', thrower(new Error('failed'))).onAny(seen);
  await expect(mode(node, 'x')).rejects.toThrow('failed');
  expect(seen.calls).toEqual([]);
});

describe.each([series, parallel, waterfall, bail])('%o', (mode) => {
  test.each([
    ['plain', []],
    ['guarded', [(_value, next) => next()]],
  ])('runs 100,000 %s synchronous handlers on a flat stack', async (_title, middleware) => {
    const node = new Node();
    let count = 0;
    const handler = () => void count++;
    for (let edge = 0; edge < 100_000; edge++) node.on('x', ...middleware, handler);
    const result = mode(node, 'x');
    expect(count).toBe(100_000);
    await result;
  });

  test('leaves out an edge that is wired while it runs', async () => {
    const late = recorder();
    const node = new Node();
    await mode(
      node.on('x', async () => void node.on('x', late)),
      'x',
    );
    expect(late.calls).toEqual([]);
  });

  test('skips an edge that is disconnected before its turn', async () => {
    const gone = recorder();
    const node = new Node();
    await mode(node.on('x', () => void node.off('x', gone)).on('x', gone), 'x');
    expect(gone.calls).toEqual([]);
  });
});
