import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { idle, Node, pipe, unpipe } from '../../src/index';
import { errorsOf, expectCode } from '../support/helpers.js';
import { ALL, describeVariants, pass, QUEUED } from '../support/variants.js';

describe('pipe to a method', () => {
  describeVariants(ALL, ({ create, via }) => {
    test('calls it on the target, with all the arguments', async () => {
      const symbol = Symbol('method');
      const method = vi.fn();
      const node = create();
      const targets = [{ [symbol]: method }, Object.assign(() => {}, { [symbol]: method })];
      for (const target of targets) pipe(node, 'a', target, symbol, ...via);
      node.emit('a', 1, undefined);
      await idle();
      expect(method.mock.calls).toStrictEqual(targets.map(() => [1, undefined]));
      expect(method.mock.contexts).toEqual(targets);
    });
  });

  describeVariants(QUEUED, ({ create, via }) => {
    test('looks it up at each delivery, and reports ERR_NO_METHOD while there is none', async () => {
      const seen = [];
      const target = {};
      const node = create({ label: 'sensor' });
      const errors = errorsOf(node);
      pipe(node, 'reading', target, 'ring', ...via);
      for (const ring of [undefined, () => seen.push('assigned'), 'text', () => seen.push('replaced')]) {
        node.emit('reading');
        target.ring = ring;
        await idle();
      }
      expect(seen).toEqual(['assigned', 'replaced']);
      expect(errors.map((error) => error.code)).toEqual(['ERR_NO_METHOD', 'ERR_NO_METHOD']);
      expect(errors[0].message).toMatch(/sensor.*reading.*ring/);
    });

    test('reports its rejection', async () => {
      const error = new Error('broken');
      const node = create();
      const errors = errorsOf(node);
      pipe(node, 'a', { save: () => Promise.reject(error) }, 'save', ...via);
      node.emit('a');
      await idle();
      expect(errors).toEqual([error]);
    });
  });
});

describe('an edge', () => {
  test('says what it joins', () => {
    const node = new Node();
    const target = {};
    const edge = pipe(node, 'a', target, 'save', pass, { name: 'saver' });
    expect(edge.source).toBe(node);
    expect(edge.target).toBe(target);
    expect([edge.event, edge.method, edge.name, edge.connected]).toEqual(['a', 'save', 'saver', true]);
  });

  test.each([['disconnect'], [Symbol.dispose]])(
    '%s removes only it, however often it is called',
    (method) => {
      const node = new Node();
      const listener = vi.fn();
      const [edge, twin] = [pipe(node, 'a', listener), pipe(node, 'a', listener)];
      edge[method]();
      edge[method]();
      node.emitSync('a');
      expect([edge.connected, twin.connected, node.listenerCount('a')]).toEqual([false, true, 1]);
      expect(listener).toHaveBeenCalledOnce();
    },
  );

  test('use adds middleware at the end, and unuse takes it out', () => {
    const seen = [];
    const append = (letter) => (text, next) => next(null, text + letter);
    const [a, b, c] = ['a', 'b', 'c'].map(append);
    const node = new Node();
    const edge = pipe(node, 'text', a, (text) => seen.push(text));
    for (const change of [() => edge.use(b, c), () => edge.unuse(b).unuse(b), () => edge.unuse(a).unuse(c)]) {
      expect(change()).toBe(edge);
      node.emitSync('text', '');
    }
    expect(seen).toEqual(['abc', 'ac', '']);
  });

  test('use and unuse do not bring a disconnected edge back', () => {
    const listener = vi.fn();
    const node = new Node().on('a', () => {
      edge.disconnect();
      edge.use(pass).unuse(pass);
    });
    const edge = pipe(node, 'a', listener);
    node.emitSync('a');
    expect(listener).not.toHaveBeenCalled();
  });

  test('a trailing undefined stands for no options', () => {
    const listener = vi.fn();
    const node = new Node().on('a', pass, listener, undefined).onAny(listener, undefined);
    pipe(node, 'a', listener, undefined);
    pipe(node, 'a', { listener }, 'listener', undefined);
    node.emitSync('a');
    expect(listener).toHaveBeenCalledTimes(4);
  });
});

describe('the signal option', () => {
  test('disconnects all its edges on abort, with events queued', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const listener = vi.fn();
    const node = new Node().on(['a', 'b'], listener, { signal }).onAny(listener, { signal });
    node.emit(['a', 'b']);
    controller.abort();
    await idle();
    expect(listener).not.toHaveBeenCalled();
    expect(node.emitSync('a')).toBe(false);
  });

  test('wires nothing if it has aborted already', () => {
    const node = new Node();
    expect(pipe(node, 'a', () => {}, { signal: AbortSignal.abort() }).connected).toBe(false);
    expect(node.eventNames()).toEqual([]);
  });

  test('is left with no listener however its edges end, and can be used again', () => {
    const controller = new AbortController();
    const { signal } = controller;
    const listener = () => {};
    const node = new Node()
      .on(['off', 'unpipe', 'all'], listener, { signal })
      .once('once', listener, { signal });
    pipe(node, 'disconnect', listener, { signal }).disconnect();
    unpipe(node, 'unpipe');
    node.off('off', listener).removeAllListeners('all').emitSync('once');
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    const edge = pipe(node, 'again', listener, { signal });
    controller.abort();
    expect(edge.connected).toBe(false);
  });
});

describe('unpipe', () => {
  const [alarm, log, listener] = [{}, {}, () => {}];

  test.each([
    ['an event, a target and a method', ['a', alarm, 'ring'], [0, 1]],
    ['an event and a target', ['a', alarm], [0, 1, 2]],
    ['an event and a listener', ['a', listener], [5]],
    ['an event', ['a'], [0, 1, 2, 3, 5]],
    ['a target', [undefined, alarm], [0, 1, 2, 4]],
    ['a target and a method', [undefined, alarm, 'ring'], [0, 1, 4]],
    ['only the source', [], [0, 1, 2, 3, 4, 5]],
    ['what matches nothing', ['b', log], []],
  ])('given %s, removes those edges and counts them', (_name, args, removed) => {
    const node = new Node();
    const edges = [
      pipe(node, 'a', alarm, 'ring'),
      pipe(node, 'a', alarm, 'ring', pass),
      pipe(node, 'a', alarm, 'stop'),
      pipe(node, 'a', log, 'ring'),
      pipe(node, 'b', alarm, 'ring'),
      pipe(node, 'a', listener),
    ];
    expect(unpipe(node, ...args)).toBe(removed.length);
    expect(edges.flatMap((edge, position) => (edge.connected ? [] : position))).toEqual(removed);
    expect(unpipe(node, ...args)).toBe(0);
  });

  test('given only the source, removes onAny edges too, and no middleware', () => {
    const middleware = vi.fn();
    const node = new Node().use(middleware).onAny(listener);
    expect(unpipe(node)).toBe(1);
    expect(node.emitSync('a')).toBe(false);
    expect(middleware).toHaveBeenCalledOnce();
  });
});

describe('before and after', () => {
  function wire(node, seen, list) {
    for (const options of list) node.on('a', () => seen.push(options.name), options);
  }

  function orderOf(list) {
    const seen = [];
    const node = new Node();
    wire(node, seen, list);
    node.emitSync('a');
    return seen.join(' ');
  }

  function permutations(items) {
    if (items.length === 0) return [[]];
    return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
  }

  test('hold whichever edge was wired first', () => {
    const list = [
      { name: 'parse', before: 'check' },
      { name: 'check' },
      { name: 'save', after: ['parse', 'check'], before: ['reply'] },
      { name: 'reply' },
      { name: 'log', after: 'reply', prepend: true },
    ];
    expect(new Set(permutations(list).map(orderOf))).toEqual(new Set(['parse check save reply log']));
  });

  test('leave the other edges in wiring order', () => {
    expect(orderOf([{ name: 'a' }, { name: 'b' }, { name: 'c' }, { name: 'x', before: 'c' }])).toBe(
      'a b x c',
    );
    expect(orderOf([{ name: 'a' }, { name: 'b' }, { name: 'x', after: 'a' }])).toBe('a b x');
    expect(orderOf([{ name: 'a' }, { name: 'x', before: 'absent' }, { name: 'b' }])).toBe('a x b');
  });

  test('apply to every edge of a name', () => {
    expect(orderOf([{ name: 'a' }, { name: 'x', after: 'a' }, { name: 'a' }])).toBe('a a x');
  });

  test('a contradiction is refused in any wiring order, and changes nothing', () => {
    const ring = [{ name: 'a', before: 'b' }, { name: 'b' }, { name: 'c', after: 'b', before: 'a' }];
    for (const list of permutations(ring)) {
      const node = new Node({ label: 'hooks' });
      wire(node, [], list.slice(0, 2));
      const listeners = node.listeners('a');
      expect(expectCode(() => wire(node, [], list.slice(2)), 'ERR_ORDER_CYCLE').message).toMatch(
        /hooks.*"a"/,
      );
      expect(node.listeners('a')).toEqual(listeners);
    }
  });

  test('an edge cannot come before itself', () => {
    const node = new Node();
    expectCode(() => wire(node, [], [{ name: 'a', before: 'a' }]), 'ERR_ORDER_CYCLE');
    expect(node.eventNames()).toEqual([]);
  });

  test('a contradiction on one of several names wires none, and ends with its edge', () => {
    const node = new Node();
    const edge = pipe(node, 'b', () => {}, { name: 'x', before: 'y' });
    const wireBoth = () => node.on(['a', 'b'], () => {}, { name: 'y', before: 'x' });
    expectCode(wireBoth, 'ERR_ORDER_CYCLE');
    expect(node.eventNames()).toEqual(['b']);
    edge.disconnect();
    expect(wireBoth().eventNames()).toEqual(['a', 'b']);
  });
});
