import { describe, expect, test, vi } from 'vitest';
import create from '../../src/compat/simple-middleware-manager';
import { expectRefusal, thrower } from '../support/helpers.js';
import { AWKWARD_NAMES, isIdle, MANY, nextTask } from './support.js';

const boom = new Error('boom');
const listen = (label) => (log) => log.push(label);
const pass = (label) => (log, next) => [log.push(label), next()];

function orderOf({ trigger }, name = 'x') {
  const log = [];
  trigger(name, log);
  return log.join('');
}

test('the factory is its own default, and the methods work detached', () => {
  expect(create.default).toBe(create);
  const { on, use, trigger } = create();
  on('x', listen('a'));
  use('x', pass('b'));
  expect([orderOf({ trigger }), orderOf(create())]).toEqual(['ab', '']);
});

describe('listeners', () => {
  test('get the data alone, and all run before the chain', () => {
    const [manager, listener] = [create(), vi.fn(listen('a'))];
    manager.use('x', pass('1'));
    manager.on('x', listener);
    manager.use('x', pass('2'));
    manager.on('x', async (log) => log.push('b'));
    expect(orderOf(manager)).toBe('ab12');
    expect(listener.mock.calls[0]).toHaveLength(1);
  });

  test('a condition is called in place of the listener, and decides', () => {
    const [manager, listener] = [create(), vi.fn()];
    const condition = vi.fn((_name, data, given) => data < 2 || given('chosen', data));
    manager.on('x', condition, listener);
    manager.trigger('x', 1);
    manager.trigger('x', 2);
    expect(condition.mock.calls).toEqual([
      ['x', 1, listener],
      ['x', 2, listener],
    ]);
    expect(listener.mock.calls).toEqual([['chosen', 2]]);
  });

  test("a throw reaches the caller, and a rejection the node's error route", async () => {
    const [manager, onError] = [create(), vi.fn()];
    manager.node.on('error', onError);
    manager.on('x', () => Promise.reject(boom));
    manager.use('x', pass('a'));
    manager.use('x', thrower(boom));
    expect(() => manager.trigger('x', [])).toThrow(boom);
    await nextTask();
    expect(onError.mock.calls).toEqual([[boom, expect.objectContaining({ event: 'x' })]]);
  });
});

describe('middleware', () => {
  test('next runs the rest at once, ignores its arguments, and counts once', () => {
    const manager = create();
    manager.use('x', (log, next) => [next(boom, 'other'), next(), log.push('after')]);
    manager.use('x', pass('a'));
    expect(orderOf(manager)).toBe('aafter');
  });

  test('next may come later or never, and nothing waits for it', async () => {
    let resume;
    const [manager, log] = [create(), []];
    manager.use('x', (_log, next) => (resume = next));
    manager.use('x', listen('a'));
    manager.use('x', listen('never'));
    manager.trigger('x', log);
    expect([await isIdle(manager.node), log]).toEqual([true, []]);
    resume();
    expect(log).toEqual(['a']);
  });

  test('trigger returns what the first middleware returns', async () => {
    const manager = create();
    manager.use('x', (run) => run());
    expect(manager.trigger('x', () => 1)).toBe(1);
    await expect(manager.trigger('x', async () => 2)).resolves.toBe(2);
    await expect(manager.trigger('x', () => Promise.reject(boom))).rejects.toBe(boom);
  });

  test.each([[true], [{ autoMode: true }]])('with %j, one of arity 0 or 1 goes on by itself', (options) => {
    const [manager, counts] = [create(options), []];
    manager.use('x', (...args) => counts.push(args.length));
    manager.use('x', listen('a'));
    manager.use('x', pass('b'));
    manager.use('x', (log, _next) => log.push('c'));
    manager.use('x', listen('never'));
    expect([orderOf(manager), counts]).toEqual(['abc', [1]]);
  });

  test.each([[undefined], [false], [null], [{}]])('with %j, it gets next and must call it', (options) => {
    const [manager, middleware] = [create(options), vi.fn()];
    manager.use('x', middleware);
    manager.use('x', middleware);
    manager.trigger('x', 1);
    expect(middleware.mock.calls).toEqual([[1, expect.any(Function)]]);
  });
});

describe('removal', () => {
  test.each(['off', 'unuse', 'remove'])('%s takes every match from both lists', (method) => {
    const manager = create(true);
    const gone = listen('-');
    for (const add of [manager.on, manager.use]) for (const each of [gone, listen('a'), gone]) add('x', each);
    manager.on('x', (_name, log, listener) => listener(log), gone);
    manager.on('y', gone);
    manager[method]('x', gone);
    expect([orderOf(manager), orderOf(manager, 'y')]).toEqual(['aa', '-']);
    expect(() => manager[method]('unknown', gone)).toThrow('"unknown"');
  });

  test('once the last middleware is removed, trigger and remove still work', () => {
    const [manager, only] = [create(), pass('a')];
    manager.use('x', only);
    manager.unuse('x', only);
    manager.unuse('x', only);
    expect(orderOf(manager)).toBe('');
  });

  test.each([
    ['clearListeners', 'm'],
    ['clearMiddlewares', 'l'],
  ])('%s clears its own list for all events', (method, left) => {
    const { [method]: clear, ...manager } = create();
    for (const name of 'xy') {
      manager.on(name, listen('l'));
      manager.use(name, pass('m'));
    }
    clear();
    expect([orderOf(manager), orderOf(manager, 'y')]).toEqual([left, left]);
  });

  test.each(['on', 'use'])('a handler given to %s that removes itself skips no other', (method) => {
    const manager = create(true);
    const leaving = () => manager.off('x', leaving);
    for (const each of [leaving, listen('a'), listen('b')]) manager[method]('x', each);
    expect(orderOf(manager)).toBe('ab');
  });
});

test.each(['on', 'use', 'off', 'unuse', 'remove'])('%s refuses a bad name or handler', (method) => {
  const manager = create();
  manager.on('x', listen('a'));
  expect(() => manager[method](1, () => {})).toThrow('must be a string');
  expect(() => manager[method]('x', {})).toThrow('must be a function');
  expect(orderOf(manager)).toBe('a');
});

test('trigger refuses a bad name, and on a bad condition', () => {
  expectRefusal(() => create().trigger(Symbol('x')));
  expect(() => create().on('x', 'text', () => {})).toThrow('the condition');
});

test.each(AWKWARD_NAMES)('%s is a name like any other', (name) => {
  const manager = create();
  expectRefusal(() => manager.off(name, () => {}));
  expect(orderOf(manager, name)).toBe('');
  manager.on(name, listen('a'));
  manager.use(name, pass('b'));
  expect(orderOf(manager, name)).toBe('ab');
});

test('100,000 synchronous listeners and middleware end inside the call', () => {
  const manager = create(true);
  for (let count = 0; count < MANY / 2; count++) {
    manager.on('x', listen('a'));
    manager.use('x', listen('b'));
    manager.use('x', pass('c'));
  }
  expect(orderOf(manager)).toHaveLength(1.5 * MANY);
});
