import { describe, expect, test, vi } from 'vitest';
import { idle, pipe, TickwireError } from '../../src/index';
import { deferred, errorsOf, thrower, turns } from '../support/helpers.js';
import { ALL, describeVariants, pass, QUEUED } from '../support/variants.js';

const error = Object.freeze(new Error('broken'));
const other = new Error('other');

/** Ways for the end of a chain to fail. */
const FAILURES = {
  'a handler that throws': [thrower(error)],
  'a handler that rejects': [() => Promise.reject(error)],
  'a handler that rejects later': [() => turns(2).then(thrower(error))],
  'a thenable that rejects': [() => Object.fromEntries([['then', (_resolve, reject) => reject(error)]])],
  'next(error)': [(_value, next) => void next(error), thrower(other)],
  'a middleware that throws': [thrower(error), thrower(other)],
  'a middleware that rejects': [() => Promise.reject(error), thrower(other)],
};

/** Ways to treat the promise from `next`, each with what should then be reported. */
const STYLES = {
  'returns it': [(_value, next) => next(), [error]],
  'ignores it': [(_value, next) => void next(), [error]],
  'awaits it': [async (_value, next) => void (await next()), [error]],
  'returns it from an async function': [async (_value, next) => next(), [error]],
  'ignores it and goes on working': [(_value, next) => next() && turns(4), [error]],
  'calls next after a wait': [(_value, next) => turns(1).then(() => void next()), [error]],
  'adds a finally': [(_value, next) => next().finally(() => {}), [error]],
  'catches and throws it again': [
    (_value, next) => next().catch((caught) => Promise.reject(caught)),
    [error],
  ],
  'catches it without being pending': [(_value, next) => void next().catch(() => {}), [error]],
  'returns its catch': [(_value, next) => next().catch(() => {}), []],
  'awaits it in a try': [
    async (_value, next) => {
      try {
        await next();
      } catch {}
    },
    [],
  ],
  'awaits allSettled': [(_value, next) => Promise.allSettled([next()]), []],
  'catches it and rejects with another error': [(_value, next) => next().catch(thrower(other)), [other]],
};

describeVariants(QUEUED, ({ create, via }) => {
  test.each(Object.keys(STYLES))('a failure has one outcome behind a middleware that %s', async (style) => {
    const [middleware, reported] = STYLES[style];
    for (const [name, rest] of Object.entries(FAILURES)) {
      const node = create().on('a', ...via, middleware, ...via, ...rest);
      const errors = errorsOf(node);
      node.emit('a');
      await idle();
      expect(errors, name).toEqual(reported);
    }
  });

  test('when the first of three listeners fails, it is reported at once and the rest run', async () => {
    const seen = [];
    const node = create().on('error', (caught) => seen.push(caught));
    node.on('a', ...via, thrower(error));
    for (const name of ['second', 'third']) node.on('a', ...via, (value) => seen.push(`${name} ${value}`));
    node.emit('a', 1);
    node.emit('a', 2);
    await idle();
    expect(seen).toEqual([error, 'second 1', 'third 1', error, 'second 2', 'third 2']);
  });

  test('every error listener gets the error itself, with the event, the arguments and the edge', async () => {
    for (const rest of Object.values(FAILURES)) {
      for (const args of [[], [[1]], [1, 2]]) {
        const listener = vi.fn();
        const node = create().on('error', listener).on('error', pass, listener);
        const edge = pipe(node, 'a', ...via, ...rest);
        node.emit('a', ...args);
        await idle();
        expect(listener).toHaveBeenCalledTimes(2);
        for (const [caught, info] of listener.mock.calls) {
          expect(caught).toBe(error);
          expect([info.event, info.args]).toStrictEqual(['a', args]);
          expect(info.edge).toBe(edge);
        }
      }
    }
  });

  test('a falsy throw, and a guard that rejects with no reason, fail and let nothing through', async () => {
    const values = [undefined, null, 0, '', false];
    const listener = vi.fn();
    for (const rest of [
      [(value) => thrower(value)()],
      [(value) => Promise.reject(value)],
      [(value) => thrower(value)(), listener],
      [(value) => Promise.reject(value), listener],
      [async (_value, next) => void (await next()), (value) => Promise.reject(value), listener],
    ]) {
      const node = create().on('a', ...via, ...rest);
      const errors = errorsOf(node);
      for (const value of values) node.emit('a', value);
      await idle();
      expect(errors).toStrictEqual(values);
    }
    expect(listener).not.toHaveBeenCalled();
  });

  test('a failure after a next from a callback is reported once', async () => {
    for (const rest of Object.values(FAILURES)) {
      let later;
      const node = create().on(
        'a',
        ...via,
        (_value, next) => {
          later = next;
        },
        ...rest,
      );
      const errors = errorsOf(node);
      node.emit('a');
      await idle();
      later();
      await idle();
      expect(errors).toEqual([error]);
    }
  });

  test('a failure that lost a race is reported once', async () => {
    const held = deferred();
    const node = create().on(
      'a',
      ...via,
      (_value, next) => Promise.race([next(), null]),
      () => held.promise,
    );
    const errors = errorsOf(node);
    node.emit('a');
    await turns();
    held.reject(error);
    await idle();
    expect(errors).toEqual([error]);
  });

  test('a middleware that throws does not hide the failure that it ignored', async () => {
    const node = create().on('a', ...via, (_value, next) => next() && thrower(other)(), thrower(error));
    const errors = errorsOf(node);
    node.emit('a');
    await idle();
    expect(errors.map(({ message }) => message).sort()).toEqual(['broken', 'other']);
  });

  test('a synchronous middleware cannot catch a failure', async () => {
    const onCatch = vi.fn();
    const guard = (_value, next) => {
      try {
        next();
      } catch {
        onCatch();
      }
    };
    const node = create().on('a', guard, ...via, thrower(error));
    const errors = errorsOf(node);
    node.emit('a');
    await idle();
    expect(errors).toEqual([error]);
    expect(onCatch).not.toHaveBeenCalled();
  });

  test('next(error) returns a promise that resolves', async () => {
    let rest;
    const node = create().on(
      'a',
      ...via,
      (_value, next) => {
        rest = next(error);
      },
      thrower(other),
    );
    const errors = errorsOf(node);
    node.emit('a');
    await idle();
    await expect(rest).resolves.toBeUndefined();
    expect(errors).toEqual([error]);
  });

  test('node middleware wait for failing edges, and do not take their failures', async () => {
    const seen = [];
    const node = create().use((_value, next) =>
      next().then(
        () => seen.push('resolved'),
        () => seen.push('rejected'),
      ),
    );
    node.on('error', (caught) => seen.push(caught)).on('a', ...via, thrower(error));
    node.on('a', ...via, () => turns(2).then(thrower(other))).emit('a');
    await idle();
    expect(seen).toEqual([error, other, 'resolved']);
  });

  test('a node middleware that fails stops the event, and is reported with no edge', async () => {
    const [listener, onError] = [vi.fn(), vi.fn()];
    const node = create()
      .use(thrower(error))
      .on('a', ...via, listener)
      .on('error', onError);
    node.emit('a', 1);
    await idle();
    expect(listener).not.toHaveBeenCalled();
    expect(onError.mock.calls).toEqual([[error, { event: 'a', args: [1], edge: undefined }]]);
  });

  test("a report passes by node middleware and onAny, and an emitted 'error' does not", async () => {
    const seen = [];
    const node = create().use('error', (caught, _next) => seen.push(caught));
    const errors = errorsOf(node);
    node.onAny((name) => seen.push(name)).on('a', ...via, thrower(error));
    node.emit('a');
    node.emit('error', other);
    await idle();
    expect(errors).toEqual([error]);
    expect(seen).toEqual(['a', other]);
  });

  test('a failure goes to the source, not to the target, even when the source is full', async () => {
    const [source, target] = [create({ capacity: 1 }), create()];
    const errors = [errorsOf(source), errorsOf(target)];
    target.take = () => source.emit('b') && thrower(error)();
    pipe(
      source.on('b', () => {}),
      'a',
      target,
      'take',
      ...via,
    );
    source.emit('a');
    await idle();
    expect(errors).toEqual([[error], []]);
  });
});

describe('emitSync', () => {
  describeVariants(ALL, ({ create, via }) => {
    test('stops at its first synchronous failure, and throws it instead of reporting it', async () => {
      for (const name of ['a handler that throws', 'next(error)', 'a middleware that throws']) {
        const [before, after] = [vi.fn(async () => {}), vi.fn()];
        const node = create()
          .on('a', before)
          .on(['a', 'c'], ...via, ...FAILURES[name]);
        const errors = errorsOf(node);
        node.on(['a', 'b', 'c'], ...via, after).onAny(after);
        expect(() => node.emitSync(['a', 'b'])).toThrow(error);
        expect(() => node.emitSync('c')).toThrow(error);
        await idle();
        expect([before.mock.calls.length, after.mock.calls.length, errors]).toEqual([1, 0, []]);
      }
    });

    test('throws a falsy failure too', () => {
      const emitSync = vi.fn(() =>
        create()
          .on('a', ...via, thrower(undefined))
          .emitSync('a'),
      );
      expect(emitSync).toThrow();
      expect(emitSync.mock.results).toEqual([{ type: 'throw', value: undefined }]);
    });

    test('reports a rejection, and goes on to the other edges', async () => {
      const listener = vi.fn();
      const node = create()
        .on('a', ...via, () => Promise.reject(error))
        .on('a', ...via, listener);
      const errors = errorsOf(node);
      node.emitSync('a');
      expect(listener).toHaveBeenCalledOnce();
      await idle();
      expect(errors).toEqual([error]);
    });

    test("throws an 'error' that has no listener, and delivers one that has", () => {
      const node = create();
      expect(() => node.emitSync('error', error)).toThrow(error);
      const errors = errorsOf(node);
      node.emitSync('error', error);
      expect(errors).toEqual([error]);
    });

    test('throws when it recurses without end, and leaves the node usable', async () => {
      const listener = vi.fn();
      const node = create({ capacity: 1 }).on('b', listener);
      node.on('a', ...via, () => node.emitSync('a'));
      expect(() => node.emitSync('a')).toThrow(RangeError);
      node.emit('b');
      await idle();
      expect(listener).toHaveBeenCalledOnce();
    });
  });

  describeVariants(['sync'], ({ create, via }) => {
    test('is what emit does', () => {
      const node = create().on('a', ...via, thrower(error));
      expect(() => node.emit('a')).toThrow(error);
    });
  });
});

test('a TickwireError is an Error with a code, and a subclass claims only its own', () => {
  class Special extends TickwireError {}
  const made = new TickwireError('ERR_CLOSED', 'closed', { cause: error });
  expect(made).toBeInstanceOf(Error);
  expect([made.name, made.code, made.message, made.cause]).toEqual([
    'TickwireError',
    'ERR_CLOSED',
    'closed',
    error,
  ]);
  expect([made, error, null, 'text'].map((each) => each instanceof TickwireError)).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([made, new Special('ERR_CLOSED', '')].map((each) => each instanceof Special)).toEqual([false, true]);
});
