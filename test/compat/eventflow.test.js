import { EventEmitter, once } from 'node:events';
import { inherits } from 'node:util';
import EventEmitter3 from 'eventemitter3';
import { describe, expect, test, vi } from 'vitest';
import eventflow from '../../src/compat/eventflow';
import { stateOf } from '../../src/core/index';
import { idle, Node, pipe } from '../../src/index';
import { expectRefusal, thrower } from '../support/helpers.js';
import { AWKWARD_NAMES, calledBack, escapedFrom, MANY } from './support.js';

const boom = new Error('boom');

describe('targets', () => {
  test('none gives a new emitter each time, which node:events accepts', async () => {
    const emitter = eventflow();
    const heard = once(emitter, 'x');
    expect(eventflow().emit('x')).toBe(false);
    expect(emitter.emit('x', 1)).toBe(true);
    expect(await heard).toEqual([1]);
    expect(emitter).toBeInstanceOf(EventEmitter);
  });

  test('a constructor has its prototype extended and returned', async () => {
    function Old() {
      EventEmitter.call(this);
    }
    inherits(Old, EventEmitter);
    expect(eventflow(Old)).toBe(Old.prototype);
    const [first, second] = [new Old().on('x', () => 1), new Old().on('x', () => 2)];
    expect([first.invoke('x'), second.invoke('x')]).toEqual([1, 2]);
    expect(EventEmitter.prototype.series).toBeUndefined();
  });

  test('an emitter is extended and returned, and keeps its own listeners and methods', () => {
    const emitter = new EventEmitter().on('x', () => 'early');
    expect(eventflow(emitter)).toBe(emitter);
    expect(emitter.invoke('x')).toBe('early');
    expect(emitter.on).toBe(EventEmitter.prototype.on);
    expect(emitter.node).toBeUndefined();
  });

  test('an emitter with no rawListeners works through listeners', () => {
    expect(eventflow(new EventEmitter3().on('x', () => 3)).invoke('x')).toBe(3);
  });

  test.each([
    ['an object', () => ({ colour: 'red', use: 'its own' })],
    ['a function', () => function Model() {}],
    ['a class', () => class Model {}],
  ])('%s becomes an emitter itself', (_, make) => {
    const target = make();
    expect(eventflow(target)).toBe(target);
    target.on('x', function () {
      return this;
    });
    expect(target.invoke('x')).toBe(target);
    expect(target.node.listenerCount('x')).toBe(1);
    expect(target.prototype?.on).toBeUndefined();
  });

  test.each(['emit', 'listeners', 'series', 'on'])('a clash on %s throws and changes nothing', (name) => {
    const target = { [name]: 1 };
    expect(() => eventflow(target)).toThrow(`already has ${name}`);
    expect(Reflect.ownKeys(target)).toEqual([name]);
  });

  test("a target's own node field is left to it", () => {
    const target = eventflow({ node: 'leaf' }).on('x', () => 1);
    expect([target.node, target.invoke('x')]).toEqual(['leaf', 1]);
  });

  test('extending an emitter twice keeps its listeners and its node', () => {
    const emitter = eventflow().on('x', () => 1);
    const { node } = emitter;
    expect(eventflow(emitter).invoke('x')).toBe(1);
    expect(emitter.node).toBe(node);
  });

  test('what cannot be an emitter is refused', () => {
    for (const target of [null, 3, Object.freeze({})]) expectRefusal(() => eventflow(target));
    expect(() => eventflow({ on() {} }).series('x', () => {})).toThrow('listeners method');
    expectRefusal(() => eventflow().on('x', 'text'));
  });

  test("a Tickwire node's guards stay in force", () => {
    const node = eventflow(new Node());
    const callback = vi.fn();
    node.on(
      'x',
      (value, next) => value > 1 && next(),
      (value, done) => done(null, value),
    );
    node.series('x', 1, callback);
    node.series('x', 2, callback);
    expect(callback.mock.calls).toStrictEqual([
      [null, [undefined]],
      [null, [2]],
    ]);
  });
});

describe.each([
  ['its own emitter', () => eventflow()],
  ['an EventEmitter', () => eventflow(new EventEmitter().setMaxListeners(0))],
])('on %s', (_, create) => {
  const withListeners = (...listeners) =>
    listeners.reduce((emitter, each) => emitter.on('x', each), create());

  /** The calls of the callback that came before the method returned. */
  function callsOf(emitter, method, ...args) {
    const callback = vi.fn();
    emitter[method]('x', ...args, callback);
    return [...callback.mock.calls];
  }

  test('emit is synchronous, appends nothing, and has the emitter as this', () => {
    const listener = vi.fn((_value, _done) => {});
    const emitter = withListeners(listener);
    emitter.emit('x', 1);
    expect(listener.mock.calls).toEqual([[1]]);
    expect(listener.mock.contexts[0]).toBe(emitter);
    expect(() => emitter.emit('error', boom)).toThrow(boom);
  });

  test('a listener that is removed during an emit still gets that one', () => {
    const last = vi.fn();
    const emitter = withListeners(() => emitter.removeAllListeners(), last);
    expect([emitter.emit('x', 1), emitter.emit('x', 2)]).toEqual([true, false]);
    expect(last.mock.calls).toEqual([[1]]);
  });

  test('listeners are listed, counted, prepended and removed as themselves', () => {
    const [a, b, c] = [() => {}, () => {}, () => {}];
    const emitter = withListeners(a, b, a).prependOnceListener('x', c).prependListener(7, c);
    expect(emitter.listenerCount('x', a)).toBe(2);
    expect(emitter.removeListener('x', a).listeners('x')).toEqual([c, a, b]);
    expect(emitter.removeAllListeners('x').eventNames()).toEqual(['7']);
    expect(emitter.removeAllListeners().listenerCount(7)).toBe(0);
  });

  test.each(['series', 'parallel', 'waterfall', 'invoke'])('%s has the emitter as this', async (method) => {
    for (const style of ['returns', 'calls done']) {
      const listener = vi.fn((done) => done?.());
      Object.defineProperty(listener, 'length', { value: style === 'returns' ? 0 : 1 });
      const emitter = withListeners(listener);
      await calledBack((callback) => emitter[method]('x', callback));
      expect(listener.mock.contexts[0]).toBe(emitter);
    }
  });

  describe.each(['series', 'parallel'])('%s', (method) => {
    test('arity chooses between a return value and done, and all ends inside the call', () => {
      const emitter = withListeners(
        (a, b) => a + b,
        (...args) => args.length,
        (a, b, done) => done(null, a * b),
      );
      expect(callsOf(emitter, method, 2, 5)).toStrictEqual([[null, [7, 2, 10]]]);
    });

    test('a result is undefined for no value, the value for one and an array for several', () => {
      const emitter = withListeners(
        (done) => done(),
        (done) => done(false, 0),
        (done) => done(null, 1, 2),
      );
      expect(callsOf(emitter, method)).toStrictEqual([[null, [undefined, 0, [1, 2]]]]);
    });

    test('a returned promise is a result like any other', () => {
      const promise = new Promise(() => {});
      expect(
        callsOf(
          withListeners(() => promise),
          method,
        )[0][1][0],
      ).toBe(promise);
    });

    test('no listeners gives undefined and an empty list', () => {
      expect(callsOf(create(), method)).toStrictEqual([[undefined, []]]);
    });

    test.each([
      ['a returned Error', () => boom, boom],
      ['a throw', thrower(boom), boom],
      ['a throw in place of done', (_done) => thrower(boom)(), boom],
      ['a string given to done', (done) => done('no'), 'no'],
      ['a falsy throw', thrower(0), expect.objectContaining({ cause: 0 })],
    ])('%s fails, with the results so far', (_, listener, error) => {
      const emitter = withListeners(() => 'a', listener);
      expect(callsOf(emitter, method)).toEqual([[error, ['a', undefined]]]);
    });

    test.each([
      [['half'], 'half'],
      [
        [1, 2],
        [1, 2],
      ],
    ])('the values %j that come with an error are among the results', (values, result) => {
      const emitter = withListeners(
        () => 'a',
        (done) => done(boom, ...values),
      );
      expect(callsOf(emitter, method)).toEqual([[boom, ['a', result]]]);
    });

    test.each([undefined, null])('%s in place of the callback is no argument', (none) => {
      const listener = vi.fn();
      withListeners(listener)[method]('x', 1, none);
      expect(listener.mock.calls).toEqual([[1]]);
    });

    test('an async listener that rejects in place of done fails', async () => {
      const emitter = withListeners(async (_done) => thrower(boom)());
      expect((await calledBack((callback) => emitter[method]('x', callback)))[0]).toBe(boom);
    });

    test('a second done is ignored', () => {
      const last = vi.fn(() => 'b');
      const emitter = withListeners((done) => {
        done(null, 'a');
        done(boom);
      }, last);
      expect(callsOf(emitter, method)).toEqual([[null, ['a', 'b']]]);
      expect(last).toHaveBeenCalledOnce();
    });

    test('a throw from the callback reaches the caller, and the callback is not called again', () => {
      const callback = vi.fn(thrower(boom));
      const emitter = withListeners(
        () => 1,
        (done) => done(),
      );
      expect(() => emitter[method]('x', callback)).toThrow(boom);
      expect(callback).toHaveBeenCalledOnce();
    });

    test('removing listeners during a run skips none of them', () => {
      const first = () => void emitter.removeListener('x', first).removeListener('x', last);
      const last = () => 'c';
      const emitter = withListeners(first, () => 'b', last);
      expect(callsOf(emitter, method)).toEqual([[null, [undefined, 'b', 'c']]]);
      expect(callsOf(emitter, method)).toEqual([[null, ['b']]]);
    });

    test('100,000 synchronous listeners end inside the call', () => {
      const emitter = create();
      const styles = [(done) => done(null, 1), () => 1];
      for (let count = 0; count < MANY; count++) emitter.on('x', styles[count % 2]);
      const [[error, results]] = callsOf(emitter, method);
      expect([error, results.length]).toEqual([null, MANY]);
    });
  });

  test('series waits for done, goes on inside it, and stops at a failure', () => {
    const [pending, last, callback] = [[], vi.fn(), vi.fn()];
    const wait = (done) => pending.push(done);
    withListeners(wait, wait, last).series('x', callback);
    expect(pending).toHaveLength(1);
    pending[0](null, 'a');
    pending[1](boom);
    expect(callback.mock.calls).toEqual([[boom, ['a', undefined]]]);
    expect(last).not.toHaveBeenCalled();
  });

  test('parallel starts all, keeps listener order, and reports only the first failure', () => {
    const [pending, callback] = [[], vi.fn()];
    const wait = (done) => pending.push(done);
    const emitter = withListeners(wait, wait, wait);
    emitter.parallel('x', callback);
    for (const value of ['c', 'b', 'a']) pending.pop()(null, value);
    emitter.parallel('x', callback);
    pending[1]('first');
    pending[0]('second');
    pending[2](null, 'late');
    expect(callback.mock.calls).toEqual([
      [null, ['a', 'b', 'c']],
      ['first', [undefined, undefined]],
    ]);
  });

  describe('waterfall', () => {
    const flow = (emitter, ...args) => calledBack((callback) => emitter.waterfall('x', ...args, callback));

    test('starts after the call, and gives each result to the next listener', async () => {
      const first = vi.fn((a, b) => a + b);
      const ended = flow(
        withListeners(first, (sum, done) => setImmediate(done, null, sum * 2), String),
        1,
        2,
      );
      expect(first).not.toHaveBeenCalled();
      expect(await ended).toStrictEqual([null, '6']);
    });

    test('an array, several values and undefined each arrive as one argument', async () => {
      const last = vi.fn();
      await flow(
        withListeners(() => [1, 2], last),
        0,
      );
      await flow(
        withListeners((_value, done) => done(null, 3, 4), last),
        0,
      );
      expect(
        await flow(
          withListeners(() => {}, last),
          0,
        ),
      ).toStrictEqual([null, undefined]);
      expect(last.mock.calls).toStrictEqual([[[1, 2]], [[3, 4]], [undefined]]);
    });

    test.each([() => boom, thrower(boom), (_value, done) => done(boom, 1)])(
      'a failure stops it, with no value',
      async (listener) => {
        const last = vi.fn();
        expect(await flow(withListeners(listener, last), 0)).toStrictEqual([boom]);
        expect(last).not.toHaveBeenCalled();
      },
    );

    test('with no listeners the first value comes out', async () => {
      expect(await flow(create(), 'a', 'b')).toStrictEqual([null, 'a']);
    });

    test('a throw from the callback is uncaught', async () => {
      expect(await escapedFrom(() => create().waterfall('x', 1, thrower(boom)))).toEqual([boom]);
      await idle();
    });

    test('takes 100,000 synchronous listeners', async () => {
      const emitter = create();
      for (let count = 0; count < MANY; count++) emitter.on('x', (value, done) => done(null, value + 1));
      expect(await flow(emitter, 0)).toEqual([null, MANY]);
    });
  });

  describe('invoke', () => {
    test("calls back with the value, or with done's very arguments", () => {
      expect(
        callsOf(
          withListeners((a) => a + 1),
          'invoke',
          1,
        ),
      ).toStrictEqual([[null, 2]]);
      for (const given of [[], [null], [undefined, 1, 2]]) {
        expect(
          callsOf(
            withListeners((done) => done(...given)),
            'invoke',
          ),
        ).toStrictEqual([given]);
      }
    });

    test.each([() => boom, thrower(boom), (done) => done(boom, 1)])(
      'calls back with a failure alone',
      (each) => {
        expect(callsOf(withListeners(each), 'invoke')).toStrictEqual([[boom]]);
      },
    );

    test('without a callback it returns the value, and appends no done', () => {
      const promise = Promise.resolve();
      expect(withListeners((a, b) => [a, b]).invoke('x', 1)).toEqual([1, undefined]);
      expect(withListeners(() => promise).invoke('x')).toBe(promise);
      expect(() => withListeners(thrower(boom)).invoke('x')).toThrow(boom);
    });

    test.each([
      [0, 'no listeners'],
      [3, '3 listeners'],
    ])('with %i listeners it fails, says so and runs none', (count, words) => {
      const listener = vi.fn();
      const emitter = withListeners(...Array(count).fill(listener));
      expect(() => emitter.invoke('x')).toThrow(words);
      const [[error, ...rest]] = callsOf(emitter, 'invoke');
      expect([error instanceof Error, error.message, rest]).toEqual([
        true,
        expect.stringContaining(words),
        [],
      ]);
      expect(listener).not.toHaveBeenCalled();
    });
  });

  describe('once', () => {
    test.each(['series', 'parallel', 'waterfall', 'invoke'])(
      '%s removes it just before it runs',
      async (method) => {
        const counts = [];
        const emitter = create().once('x', (done) => {
          counts.push(emitter.listenerCount('x'));
          done();
        });
        await calledBack((callback) => emitter[method]('x', callback));
        await calledBack((callback) => emitter[method]('x', callback));
        expect(counts).toEqual([0]);
      },
    );

    test('it is kept if a failure comes first', () => {
      const emitter = create()
        .once('x', () => boom)
        .once('x', () => 'kept');
      expect(callsOf(emitter, 'series')[0][0]).toBe(boom);
      expect(emitter.invoke('x')).toBe('kept');
      expect(emitter.listenerCount('x')).toBe(0);
    });

    test('two runs that overlap call it once, and both end', () => {
      const [pending, listener, callback] = [[], vi.fn(), vi.fn()];
      const emitter = withListeners((done) => pending.push(done)).once('x', listener);
      emitter.series('x', callback);
      emitter.series('x', callback);
      for (const done of pending) done();
      expect([listener.mock.calls.length, callback.mock.calls.length]).toEqual([1, 2]);
    });
  });

  test.each(AWKWARD_NAMES)('%s is a name like any other', (name) => {
    expect(() => create().invoke(name)).toThrow('no listeners');
    expect(
      create()
        .on(name, () => 1)
        .invoke(name),
    ).toBe(1);
  });

  test('with no callback, the arguments all arrive and a failure is not lost', async () => {
    const listener = vi.fn(() => boom);
    expect(await escapedFrom(() => withListeners(listener).series('x', 1))).toEqual([boom]);
    expect(listener.mock.calls).toEqual([[1]]);
  });
});

describe('native edges', () => {
  test('one that gives undefined keeps the value of a waterfall', async () => {
    const emitter = eventflow().on('x', (value) => value + 1);
    emitter.node.on('x', async () => {}).on('x', async (value) => value * 10);
    expect(await calledBack((callback) => emitter.waterfall('x', 1, callback))).toEqual([null, 20]);
  });

  test('a removed listener stays out of the emit if its edge had a guard', () => {
    const last = vi.fn();
    const emitter = eventflow().on('x', () => emitter.off('x', last));
    emitter.on('x', last);
    stateOf(emitter.node)
      .edges('x')[1]
      .use(() => {});
    emitter.emit('x');
    expect(last).not.toHaveBeenCalled();
  });

  test('onAny gives no result and does not count for invoke', () => {
    const [emitter, any, callback] = [eventflow().on('x', () => 1), vi.fn(() => 2), vi.fn()];
    emitter.node.onAny(any);
    emitter.series('x', callback);
    emitter.parallel('x', callback);
    expect(emitter.invoke('x')).toBe(1);
    expect(callback.mock.calls).toEqual([
      [null, [1]],
      [null, [1]],
    ]);
    expect(any.mock.calls).toEqual([['x'], ['x'], ['x']]);
  });

  test('invoke with no callback returns a promise if one is asynchronous', async () => {
    const emitter = eventflow();
    pipe(emitter.node, 'x', { load: async (fails) => (fails ? thrower(boom)() : 'loaded') }, 'load');
    await expect(emitter.invoke('x')).resolves.toBe('loaded');
    await expect(emitter.invoke('x', true)).rejects.toBe(boom);
  });
});
