import { inherits } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import ListenerCollection from '../../src/compat/listener-collection';
import { graph, series } from '../../src/index';
import { expectRefusal, thrower } from '../support/helpers.js';
import { AWKWARD_NAMES, MANY, nextTask } from './support.js';

const boom = new Error('boom');

function collectionOf(...listeners) {
  const collection = new ListenerCollection();
  for (const listener of listeners) collection.add('key', listener);
  return collection;
}

/** Each listener gives its own key. */
function keyed(keys) {
  const collection = new ListenerCollection();
  for (const key of keys) collection.add(key, () => key);
  return collection;
}

describe('wiring', () => {
  test('this is the context, or else the function, in both ways to fire', async () => {
    const [context, listener] = [{}, vi.fn((next) => next?.())];
    const collection = new ListenerCollection();
    collection.add('a', context, listener);
    collection.add('b', listener);
    collection.insert(2, 'c', context, listener);
    await collection.fire();
    collection.fire(() => {});
    const expected = [context, listener, context, context, listener, context];
    expect(listener.mock.contexts.map((each, position) => each === expected[position])).toEqual(
      Array(6).fill(true),
    );
  });

  test.each([
    [0, '+abab'],
    [1, 'a+bab'],
    ['2', 'ab+ab'],
    [-1, 'aba+b'],
    [-9, '+abab'],
    [9, 'abab+'],
    ['a', 'abab+'],
    [{ after: 'a' }, 'aba+b'],
    [{ before: 'a' }, 'ab+ab'],
    [{ after: 'b', before: 'a' }, 'abab+'],
    [{ after: 'z', before: 'b' }, 'aba+b'],
    [{ after: 'z', before: 'z' }, 'abab+'],
    [{}, 'abab+'],
  ])('insert at %j gives %s', async (position, order) => {
    const [collection, empty] = [keyed('abab'), keyed('')];
    for (const each of [collection, empty]) each.insert(position, 'new', () => '+');
    expect((await collection.fire()).join('')).toBe(order);
    expect((await series(collection.node, 'fire')).join('')).toBe(order);
    expect(await empty.fire()).toEqual(['+']);
  });

  test('a string that is no number appends, whatever follows it', async () => {
    const collection = keyed('ab');
    collection.insert('c', {}, { before: 'a' }, () => 'c');
    collection.insert('d', () => 'd');
    expect(await collection.fire()).toEqual([...'abcd']);
  });

  test('remove takes all the entries with the key, inserted ones too', async () => {
    const collection = keyed('abac');
    collection.insert(2, 'a', () => 'a');
    collection.remove('a');
    collection.remove('unknown');
    expect(await collection.fire()).toEqual(['b', 'c']);
  });

  test.each([...AWKWARD_NAMES, 7, undefined])('%s is a key like any other', async (key) => {
    const collection = keyed([key, 'b']);
    expect(await collection.fire()).toEqual([key, 'b']);
    collection.remove(key);
    expect(await collection.fire()).toEqual(['b']);
  });

  test('a listener or hook that is no function is refused', async () => {
    const collection = keyed('a');
    for (const method of ['add', 'insert', 'pre', 'post', 'postFail']) {
      expectRefusal(() => collection[method](1, 'key', {}));
    }
    expect(await collection.fire()).toEqual(['a']);
  });

  test('a constructor function inherits with call', async () => {
    function Hook() {
      ListenerCollection.call(this);
    }
    inherits(Hook, ListenerCollection);
    const hook = new Hook();
    hook.add('a', () => 1);
    expect([await hook.fire(), await new Hook().fire()]).toEqual([[1], []]);
  });

  test("keys are the edges' names, in both directions", async () => {
    const collection = keyed('ac');
    collection.node.on('fire', () => 'b', { name: 'b', before: 'c' });
    collection.insert({ after: 'b' }, 'd', () => 'd');
    expect(await collection.fire()).toEqual([...'abdc']);
    expect(graph(collection.node).edges.map(({ name }) => name)).toEqual([...'abdc']);
  });
});

describe('fire with a callback', () => {
  test('listeners get the arguments and next in turn, inside the call, and no hook runs', () => {
    const [listener, hook, callback] = [vi.fn((_a, _b, next) => next()), vi.fn(), vi.fn()];
    const collection = collectionOf(listener, listener);
    for (const kind of ['pre', 'post', 'postFail']) collection[kind](hook);
    collection.fire(1, 2, callback);
    collectionOf().fire(callback);
    expect(listener.mock.calls).toEqual(Array(2).fill([1, 2, expect.any(Function)]));
    expect(callback.mock.calls).toStrictEqual([[null], [null]]);
    expect(hook).not.toHaveBeenCalled();
  });

  test('a listener returns before the following one starts, unless its next comes later', () => {
    const log = [];
    let resume;
    const eager = (label) => (next) => {
      next();
      log.push(label);
    };
    const waiting = (next) => {
      resume = next;
    };
    collectionOf(eager('a'), eager('b'), waiting, eager('c')).fire(() => log.push('end'));
    expect(log).toEqual(['a', 'b']);
    resume();
    expect(log).toEqual(['a', 'b', 'c', 'end']);
  });

  test('it waits for next, and an error stops it', () => {
    let resume;
    const [last, callback] = [vi.fn(), vi.fn()];
    collectionOf((next) => (resume = next), last).fire(callback);
    expect(callback).not.toHaveBeenCalled();
    resume('no');
    expect([callback.mock.calls, last.mock.calls]).toStrictEqual([[['no']], []]);
  });

  test('next(false) goes on, and a second next does nothing', () => {
    const [last, callback] = [vi.fn((next) => next()), vi.fn()];
    collectionOf((next) => [next(false), next()], last).fire(callback);
    expect([callback.mock.calls, last.mock.calls.length]).toEqual([[[null]], 1]);
  });

  test('a throw reaches the caller', () => {
    expect(() => collectionOf((next) => next(), thrower(boom)).fire(() => {})).toThrow(boom);
  });

  test('a listener that removes itself does not make the next be skipped', () => {
    const last = vi.fn();
    const collection = collectionOf(last);
    collection.insert(0, 'first', (next) => [collection.remove('first'), next()]);
    collection.fire(() => {});
    expect(last).toHaveBeenCalledOnce();
  });
});

describe('fire with a promise', () => {
  test('starts on a microtask, with the list as at the call', async () => {
    const listener = vi.fn(() => 'old');
    const collection = collectionOf(listener);
    const results = collection.fire(1, 2);
    collection.remove('key');
    collection.add('new', () => 'new');
    expect(listener).not.toHaveBeenCalled();
    await undefined;
    expect(listener.mock.calls).toEqual([[1, 2]]);
    expect(await results).toEqual(['old']);
  });

  test('awaits each listener in turn', async () => {
    let resolve;
    const last = vi.fn(() => 'b');
    const results = collectionOf(() => new Promise((given) => (resolve = given)), last).fire();
    await nextTask();
    expect(last).not.toHaveBeenCalled();
    resolve('a');
    expect(await results).toEqual(['a', 'b']);
  });

  test.each([thrower(boom), () => Promise.reject(boom)])('the first failure rejects', async (listener) => {
    const last = vi.fn();
    await expect(collectionOf(listener, last).fire()).rejects.toBe(boom);
    expect(last).not.toHaveBeenCalled();
  });

  test.each([
    [[], null],
    [[null, undefined], null],
    [[false, null, false], false],
    [[false, true], true],
    [[undefined, true], true],
    [[false, 0], true],
  ])('fireAndJoinResults makes %j into %j', async (results, joined) => {
    const collection = collectionOf(...results.map((_, position) => (all) => all[position]));
    expect(await collection.fireAndJoinResults(results)).toBe(joined);
  });

  test('fireAndJoinResults goes through a replaced fire, and a last function is an argument', async () => {
    const collection = collectionOf((vote) => typeof vote === 'function');
    expect(await collection.fireAndJoinResults(() => {})).toBe(true);
    collection.fire = async (vote) => [vote];
    expect(await collection.fireAndJoinResults(null)).toBe(null);
  });

  test('hooks run around each listener, with its registration as this', async () => {
    const [log, context] = [[], {}];
    const [good, bad] = [async () => log.push(await 'good'), thrower(boom)];
    const collection = new ListenerCollection();
    collection.add('good', context, good);
    collection.add('bad', bad);
    for (const kind of ['pre', 'post', 'postFail']) {
      collection[kind](function (...args) {
        log.push([kind, this, args]);
        return new Promise(() => {});
      });
    }
    await expect(collection.fire(1, 2)).rejects.toBe(boom);
    expect(log).toStrictEqual([
      ['pre', { key: 'good', fn: good, context }, [1, 2]],
      'good',
      ['post', { key: 'good', fn: good, context }, [1, 2]],
      ['pre', { key: 'bad', fn: bad, context: bad }, [1, 2]],
      ['postFail', { key: 'bad', fn: bad, context: bad }, [boom, 1, 2]],
    ]);
  });

  test('a pre that throws rejects, and skips the listener and postFail', async () => {
    const skipped = vi.fn();
    const collection = collectionOf(skipped);
    collection.pre(thrower(boom));
    collection.postFail(skipped);
    await expect(collection.fire()).rejects.toBe(boom);
    expect(skipped).not.toHaveBeenCalled();
  });
});

test('100,000 synchronous listeners run in both ways', async () => {
  let count = 0;
  const callback = vi.fn();
  const collection = new ListenerCollection();
  const listener = (next) => [count++, next?.()][0];
  for (let added = 0; added < MANY; added++) collection.add('key', listener);
  collection.fire(callback);
  expect([count, callback.mock.calls]).toEqual([MANY, [[null]]]);
  expect((await collection.fire()).at(-1)).toBe(2 * MANY - 1);
});

test('the native series gives next to a listener that declares it', async () => {
  const collection = collectionOf(
    (value) => value + 1,
    (_value, next) => setImmediate(next, false),
  );
  expect(await series(collection.node, 'fire', 1)).toEqual([2, undefined]);
  await expect(series(collectionOf((next) => next(boom)).node, 'fire')).rejects.toBe(boom);
});
