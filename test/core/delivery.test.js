import { describe, expect, test, vi } from 'vitest';
import { idle, Node, pipe } from '../../src/index';
import { deferred, errorsOf, turns } from '../support/helpers.js';
import { ALL, describeVariants, QUEUED } from '../support/variants.js';

test('emit and emitSync return whether the event has listeners, onAny included', async () => {
  for (const method of ['emit', 'emitSync']) {
    const node = new Node().on('a', () => {}).use('b', () => {});
    const answers = ['a', 'b', 'c', ['c', 'a'], ['a', 'c'], ['b', 'c'], []].map((name) => node[method](name));
    expect(answers).toEqual([true, false, false, true, true, false, false]);
    expect(node.onAny(() => {})[method]('c')).toBe(true);
  }
  await idle();
});

describe('queued events', () => {
  describeVariants(QUEUED, ({ create, via }) => {
    test('emit runs nothing, and emitSync passes what is queued', async () => {
      const seen = [];
      const node = create().on('a', ...via, (value) => seen.push(value));
      node.emit('a', 'queued');
      expect(seen).toEqual([]);
      node.emitSync('a', 'now');
      expect(seen).toEqual(['now']);
      await idle();
      expect(seen).toEqual(['now', 'queued']);
    });

    test('what a handler emits goes behind what is queued, and behind the other edges', async () => {
      const seen = [];
      const node = create();
      node.on('a', ...via, () => node.emit('b', 'inner'));
      node.on(['a', 'b'], ...via, (value) => seen.push(value));
      node.emit('a', 'first');
      node.emit('b', 'second');
      await idle();
      expect(seen).toEqual(['first', 'second', 'inner']);
    });

    test('an edge wired after emit does not get the event, wherever it stands', async () => {
      const late = vi.fn();
      const early = vi.fn();
      const node = create().on('a', ...via, early, { name: 'early' });
      node.emit('a');
      node.emit('unheard');
      node
        .on(['a', 'unheard'], ...via, late)
        .prependListener('a', ...via, late)
        .onAny(late);
      await idle();
      node.off('a', late).off('a', late).offAny(late).emit('a');
      node.on('a', ...via, late).on('a', ...via, late, { before: 'early' });
      await idle();
      expect(late).not.toHaveBeenCalled();
      expect(early).toHaveBeenCalledTimes(2);
    });

    test('an edge removed after emit does not get the event, even if its listener is added again', async () => {
      const listener = vi.fn();
      const node = create().on('a', ...via, listener);
      node.emit('a', 1);
      node.off('a', listener).on('a', ...via, listener);
      node.emit('a', 2);
      await idle();
      expect(listener.mock.calls).toEqual([[2]]);
    });

    test('middleware added after emit still guards the event', async () => {
      const listener = vi.fn();
      const node = create().on('b', ...via, listener);
      const edge = pipe(node, 'a', ...via, listener);
      node.emit(['a', 'b']);
      edge.use(() => {});
      node.use('b', () => {});
      await idle();
      expect(listener).not.toHaveBeenCalled();
    });

    test('an event may emit itself on a flat stack', async () => {
      let count = 0;
      const node = create();
      node.on('a', ...via, () => {
        if (++count < 20_000) node.emit('a');
      });
      node.emit('a');
      await idle();
      expect(count).toBe(20_000);
    });
  });
});

describeVariants(ALL, ({ create, via }) => {
  test('events keep their emit order across nodes and names', async () => {
    const seen = [];
    const nodes = [create(), create(), create()];
    for (const node of nodes) node.on(['a', 'b'], ...via, (value) => seen.push(value));
    const values = Array.from({ length: 30 }, (_, value) => value);
    for (const value of values) nodes[value % 3].emit(value % 2 ? 'a' : 'b', value);
    await idle();
    expect(seen).toEqual(values);
  });

  test('an array of names emits each in order', async () => {
    const seen = [];
    const node = create();
    for (const name of ['a', 'b']) node.on(name, ...via, (...args) => seen.push([name, ...args]));
    node.emit(['b', 'a', 'b'], 1, 2);
    await idle();
    expect(seen).toEqual(['b', 'a', 'b'].map((name) => [name, 1, 2]));
  });

  describe.each(['emit', 'emitSync'])('%s', (method) => {
    test('edges run in wiring order, prepended ones first and onAny last, waiting for none', async () => {
      const seen = [];
      const note = (name) => () => void seen.push(name);
      const held = deferred();
      const node = create()
        .onAny(note('any'))
        .on('a', ...via, note('one'));
      node
        .on('a', () => held.promise)
        .once('a', note('two'))
        .on('a', ...via, note('three'));
      node.prependListener('a', ...via, note('zero')).on('a', note('minus one'), { prepend: true });
      node.onAny(note('first any'), { prepend: true });
      node[method]('a');
      await turns();
      held.resolve();
      expect(seen).toEqual(['minus one', 'zero', 'one', 'two', 'three', 'first any', 'any']);
      await idle();
    });

    test('all arguments pass by reference, falsy ones too, and this is the node', async () => {
      const object = {};
      const lists = [
        [],
        [undefined],
        [null],
        [object],
        [[1, 2]],
        [0, '', false, NaN, undefined],
        Array(40).fill(1),
      ];
      const [before, after] = [vi.fn(), vi.fn()];
      const node = create()
        .on('a', ...via, before)
        .on('a', async () => {})
        .on('a', ...via, after);
      for (const args of lists) node[method]('a', ...args);
      await idle();
      for (const { mock } of [before, after]) {
        expect(mock.calls).toStrictEqual(lists);
        expect(mock.calls[3][0]).toBe(object);
        expect(mock.contexts.every((context) => context === node)).toBe(true);
      }
    });

    test('onAny gets the name and then the arguments', async () => {
      const listener = vi.fn();
      const node = create().onAny(...via, listener);
      node[method]('a');
      node[method]('b', 1, 2);
      await idle();
      expect(listener.mock.calls).toStrictEqual([['a'], ['b', 1, 2]]);
      expect(listener.mock.contexts[0]).toBe(node);
    });

    test('a listener that removes itself makes no other miss the event', async () => {
      const seen = [];
      const node = create();
      const leaving = (value) => {
        seen.push(`leaving ${value}`);
        node.off('a', leaving);
      };
      node.on('a', ...via, leaving).on('a', ...via, (value) => seen.push(`staying ${value}`));
      node[method]('a', 1);
      node[method]('a', 2);
      await idle();
      expect(seen).toEqual(['leaving 1', 'staying 1', 'staying 2']);
    });

    test('an edge that an earlier handler disconnects does not get the event', async () => {
      const [removed, kept] = [vi.fn(), vi.fn()];
      const node = create();
      const remover = () => void node.off('a', remover).off('a', removed).off('a', removed);
      for (const listener of [remover, removed, removed, kept]) node.on('a', ...via, listener);
      node[method]('a');
      await idle();
      expect(removed).not.toHaveBeenCalled();
      expect(kept).toHaveBeenCalledOnce();
    });

    test('an edge that a handler wires does not get the running event', async () => {
      const [added, last] = [vi.fn(), vi.fn()];
      const node = create();
      node.on('a', ...via, () => {
        node.on('a', added).prependListener('a', added).onAny(added).on('a', added, { before: 'last' });
      });
      node.on('a', ...via, last, { name: 'last' })[method]('a');
      await idle();
      expect(added).not.toHaveBeenCalled();
      expect(last).toHaveBeenCalledOnce();
    });

    test('an edge disconnected while its middleware waits does not get the event', async () => {
      const listener = vi.fn();
      const held = deferred();
      const node = create();
      const edge = pipe(node, 'a', (_value, next) => held.promise.then(() => next()), ...via, listener);
      node[method]('a');
      await turns();
      edge.disconnect();
      held.resolve();
      await idle();
      expect(listener).not.toHaveBeenCalled();
    });

    test('a once edge gets one of two events, in every form', async () => {
      const listener = vi.fn();
      const node = create()
        .once('a', ...via, listener)
        .prependOnceListener('a', ...via, listener);
      node.on('a', ...via, listener, { once: true }).onAny(...via, listener, { once: true });
      node[method]('a', 1);
      node[method]('a', 2);
      await idle();
      expect(listener.mock.calls).toEqual([[1], [1], [1], ['a', 1]]);
      expect(node.eventNames()).toEqual([]);
    });

    test('a once edge is spent before its handler runs', async () => {
      const node = create();
      const listener = vi.fn(() => node.emitSync('a'));
      node.once('a', ...via, listener)[method]('a');
      await idle();
      expect(listener).toHaveBeenCalledOnce();
    });

    test('a once edge is not spent by an event that middleware dropped or failed', async () => {
      const listener = vi.fn();
      const node = create();
      const errors = errorsOf(node);
      const guard = async (value, next) => {
        await null;
        if (value === 'fail') throw new Error('refused');
        if (value !== 'drop') await next();
      };
      node.once('a', ...via, guard, listener);
      for (const value of ['drop', 'fail', 'first', 'second']) node[method]('a', value);
      await idle();
      expect(listener.mock.calls).toEqual([['first']]);
      expect(errors).toHaveLength(1);
    });
  });
});
