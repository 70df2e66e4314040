import { inherits } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import EventPipeline from '../../src/compat/event-pipeline';
import { series } from '../../src/index';
import { expectRefusal, thrower } from '../support/helpers.js';
import { AWKWARD_NAMES, calledBack, isIdle, MANY } from './support.js';

const boom = new Error('boom');
const pass = (...args) => args.at(-1)();
const push = (label) => (log, next) => {
  log.push(label);
  return next();
};
const orderOf = (pipeline) => pipeline.emit('x', [], (_error, log) => log.join(''));

describe('wiring', () => {
  test('on appends functions and arrays in order, and returns the instance', () => {
    const pipeline = new EventPipeline();
    expect(pipeline.on('x', push('a'), push('b')).on('x', [push('c'), push('d')])).toBe(pipeline);
    expect(orderOf(pipeline)).toBe('abcd');
  });

  test.each([[[]], [['text']], [[pass, null]], [[[pass, 1]]]])('on(%j) throws and adds nothing', (given) => {
    const pipeline = new EventPipeline();
    expectRefusal(() => pipeline.on('x', ...given));
    expectRefusal(() => pipeline.on.unshift('x', ...given));
    expect(pipeline.node.listenerCount('x')).toBe(0);
  });

  test('on.unshift prepends in the order given, on its own instance', () => {
    const older = new EventPipeline().on('x', push('c'));
    const newer = new EventPipeline().on('x', push('z'));
    expect(older.on.unshift('x', push('a'), push('b'))).toBe(older);
    expect([orderOf(older), orderOf(newer)]).toEqual(['abc', 'z']);
  });

  test('off removes each occurrence, or all listeners, and returns the instance', () => {
    const a = push('a');
    const pipeline = new EventPipeline().on('x', a, push('b'), a).on('y', a);
    expect(pipeline.off('unknown', a).off('x', a)).toBe(pipeline);
    expect(orderOf(pipeline)).toBe('b');
    expect(orderOf(pipeline.off('x'))).toBe('');
    expect(pipeline.node.eventNames()).toEqual(['y']);
  });

  test('a constructor function inherits with call, and may have a node field of its own', () => {
    function Store() {
      EventPipeline.call(this);
      this.node = 'mine';
    }
    inherits(Store, EventPipeline);
    const [first, second] = [new Store().on('x', push('b')), new Store()];
    first.on.unshift('x', push('a'));
    expect([orderOf(first), orderOf(second), first.node]).toEqual(['ab', '', 'mine']);
  });

  test('a subclass of either kind can override on', () => {
    class Modern extends EventPipeline {
      on(name, listener) {
        return super.on(name, push('>'), listener);
      }
    }
    function Old() {
      EventPipeline.call(this);
    }
    Old.prototype = new EventPipeline();
    Old.prototype.on = function (name, listener) {
      return EventPipeline.prototype.on.call(this, name, push('>'), listener);
    };
    for (const Class of [Modern, Old, Old]) expect(orderOf(new Class().on('x', push('a')))).toBe('>a');
  });

  test('on.unshift is still there when a subclass overrides on', () => {
    class Marked extends EventPipeline {
      on(name, listener) {
        return super.on(name, push('>'), listener);
      }
    }
    const pipeline = new Marked().on('x', push('a'));
    expect(orderOf(pipeline.on.unshift('x', push('b')))).toBe('b>a');
  });

  test('the methods can be copied to a prototype or to an object', () => {
    const heir = Object.create({ ...EventPipeline.prototype });
    for (const pipeline of [heir, { ...EventPipeline.prototype }]) {
      EventPipeline.call(pipeline);
      pipeline.on('x', push('a'), pass).off('x', pass).on.unshift('x', push('b'));
      expect(orderOf(pipeline)).toBe('ba');
    }
  });

  test('an on that is replaced on the prototype reaches the pipelines made before', () => {
    const pipeline = new EventPipeline();
    const spy = vi.spyOn(EventPipeline.prototype, 'on');
    pipeline.on('x', push('a')).on.unshift('x', push('b'));
    const contexts = [...spy.mock.contexts];
    spy.mockRestore();
    expect(contexts).toHaveLength(1);
    expect(contexts[0]).toBe(pipeline);
    expect(orderOf(pipeline)).toBe('ba');
  });

  test('a call without new is refused', () => {
    expect(() => EventPipeline()).toThrow('made with new');
  });

  test.each([...AWKWARD_NAMES, 7])('%s is a name like any other', async (name) => {
    const pipeline = new EventPipeline();
    expect(await pipeline.emit(name, [])).toEqual([[]]);
    expect(await pipeline.on(name, push('a')).emit(String(name), [])).toEqual([['a']]);
  });
});

describe('emit', () => {
  test('listeners get the arguments and next, and the callback null and the arguments', () => {
    const [listener, callback] = [vi.fn(pass), vi.fn()];
    new EventPipeline().on('x', listener).emit('x', 1, 2, callback);
    new EventPipeline().emit('x', 3, callback);
    expect(listener.mock.calls).toEqual([[1, 2, expect.any(Function)]]);
    expect(callback.mock.calls).toStrictEqual([
      [null, 1, 2],
      [null, 3],
    ]);
  });

  test('one fresh object is this for a whole emit, the callback included', () => {
    const spy = vi.fn(pass);
    const callback = vi.fn();
    const pipeline = new EventPipeline().on('x', spy, spy);
    pipeline.emit('x', callback);
    pipeline.emit('x', callback);
    const [first, second, third] = spy.mock.contexts;
    expect(first).toStrictEqual({});
    expect([second === first, callback.mock.contexts[0] === first, third === first]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test.each([boom, 'a string', 1])('next(%s) stops the run', async (error) => {
    const [last, callback] = [vi.fn(), vi.fn()];
    const pipeline = new EventPipeline().on('x', (_value, next) => next(error), last);
    pipeline.emit('x', 1, callback);
    expect(callback.mock.calls).toStrictEqual([[error, 1]]);
    await expect(pipeline.emit('x', 1)).rejects.toBe(error);
    expect(last).not.toHaveBeenCalled();
  });

  test.each([null, false, 0, ''])('next(%j) goes on', (value) => {
    expect(orderOf(new EventPipeline().on('x', (_log, next) => next(value), push('a')))).toBe('a');
  });

  test("it returns the first listener's value, and next the following step's", () => {
    const pipeline = new EventPipeline().on(
      'x',
      (next) => `(${next()})`,
      (next) => `[${next()}]`,
    );
    expect(pipeline.emit('x', () => 'end')).toBe('([end])');
    expect(new EventPipeline().on('x', (_next) => 'held').emit('x', () => 'end')).toBe('held');
    expect(new EventPipeline().emit('x', () => 'end')).toBe('end');
  });

  test("the callback's value comes back through 100 listeners, and not through 101", () => {
    const pipeline = new EventPipeline().on('x', Array(100).fill(pass));
    const callback = vi.fn(() => 'end');
    expect(pipeline.emit('x', callback)).toBe('end');
    expect(pipeline.on('x', pass).emit('x', callback)).toBeUndefined();
    expect(callback).toHaveBeenCalledTimes(2);
  });

  test('a next that comes later goes on inside that call', () => {
    let resume;
    const pipeline = new EventPipeline().on('x', (next) => (resume = next), pass);
    pipeline.emit('x', () => 'end');
    expect(resume()).toBe('end');
  });

  test('without a callback it starts at once and gives a promise of the arguments', async () => {
    const log = [];
    const promise = new EventPipeline().on('x', push('a')).emit('x', log);
    expect(log).toEqual(['a']);
    expect(await promise).toEqual([log]);
    await expect(new EventPipeline().emit('x', 1, 2)).resolves.toEqual([1, 2]);
  });

  test('a listener with no room for next goes on when its promise settles', async () => {
    const pipeline = new EventPipeline().on('x', async (log) => log.push(await 'a'), push('b'));
    expect(await pipeline.emit('x', [])).toEqual([['a', 'b']]);
    pipeline.on('x', () => Promise.reject(boom));
    expect(await calledBack((callback) => pipeline.emit('x', [], callback))).toEqual([boom, ['a', 'b']]);
  });

  test('an async listener that declares next is waited for until it calls it', async () => {
    let resume;
    const callback = vi.fn();
    const pipeline = new EventPipeline().on('x', async (next) => (resume = next));
    pipeline.emit('x', callback);
    expect(await isIdle(pipeline.node)).toBe(false);
    expect(callback).not.toHaveBeenCalled();
    resume();
    expect(callback).toHaveBeenCalledOnce();
  });

  test('a throw goes to the caller, or to the callback once emit has returned', async () => {
    const callback = vi.fn();
    const pipeline = new EventPipeline().on('x', pass, thrower(boom));
    expect(() => pipeline.emit('x', callback)).toThrow(boom);
    expect(callback).not.toHaveBeenCalled();
    await expect(pipeline.emit('x')).rejects.toBe(boom);
    pipeline.on.unshift('x', (next) => setImmediate(next));
    expect(await calledBack((later) => pipeline.emit('x', later))).toEqual([boom]);
    expect(await isIdle(pipeline.node)).toBe(true);
  });

  test('a second next does nothing', () => {
    const [last, callback] = [vi.fn(pass), vi.fn()];
    new EventPipeline().on('x', (next) => [next(), next(), next(boom)], last).emit('x', callback);
    expect([last.mock.calls.length, callback.mock.calls]).toEqual([1, [[null]]]);
  });

  test('a listener that removes itself does not make the next be skipped', () => {
    const leaving = (_log, next) => pipeline.off('x', leaving) && next();
    const pipeline = new EventPipeline().on('x', leaving, push('a'), push('b'));
    expect(orderOf(pipeline)).toBe('ab');
  });

  test('100,000 synchronous listeners end inside the call, and inside the first next', () => {
    const log = [];
    const pipeline = new EventPipeline().on('x', (_log, next) => [next(), log.push('unwound')]);
    pipeline.on('x', Array(MANY).fill(push('a'))).emit('x', log, () => log.push('end'));
    expect([log.length, ...log.slice(-2)]).toEqual([MANY + 2, 'end', 'unwound']);
  });

  test('past the nesting depth, a throw after next still lets the rest run', () => {
    const callback = vi.fn();
    const pipeline = new EventPipeline().on('x', Array(150).fill(pass));
    pipeline.on('x', (next) => [next(), thrower(boom)()], pass);
    expect(() => pipeline.emit('x', callback)).toThrow(boom);
    expect(callback.mock.calls).toEqual([[null]]);
  });
});

test('the native series supplies next, and takes its error', async () => {
  const log = [];
  const pipeline = new EventPipeline().on(
    'x',
    (_log, next) => setImmediate(next),
    push('a'),
    async () => {},
  );
  await series(pipeline.node, 'x', log);
  expect(log).toEqual(['a']);
  await expect(series(pipeline.on('x', (_log, next) => next(boom)).node, 'x', log)).rejects.toBe(boom);
});
