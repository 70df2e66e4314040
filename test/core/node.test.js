import { EventEmitter, on, once } from 'node:events';
import { inherits } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { EventNode, idle, mixin, Node, pipe } from '../../src/index';
import { expectCode } from '../support/helpers.js';
import { ALL, describeVariants, pass } from '../support/variants.js';

const METHODS = [
  'addEventListener',
  'addListener',
  'emit',
  'emitSync',
  'eventNames',
  'getMaxListeners',
  'rawListeners',
  'setMaxListeners',
  'listenerCount',
  'listeners',
  'off',
  'offAny',
  'on',
  'onAny',
  'once',
  'prependListener',
  'prependOnceListener',
  'removeAllListeners',
  'removeEventListener',
  'removeListener',
  'unuse',
  'use',
];

describe('the shape of a node', () => {
  test('EventNode is Node', () => {
    expect(EventNode).toBe(Node);
  });

  test('has the documented methods and no other', () => {
    expect(Object.getOwnPropertyNames(Node.prototype).sort()).toEqual([...METHODS, 'constructor'].sort());
    expect(Object.getPrototypeOf(Node.prototype)).toBe(Object.prototype);
  });

  test('has nothing enumerable and no named property, even after use', async () => {
    const node = new Node({ label: 'used' }).use(pass).on('a', () => {});
    node.emit('a');
    await idle();
    const keys = [];
    for (const key in node) keys.push(key);
    expect(keys).toEqual([]);
    expect(Reflect.ownKeys({ ...node })).toEqual([]);
    expect(Object.getOwnPropertyNames(node)).toEqual([]);
  });

  test("leaves the user's fields alone, whatever they are called", async () => {
    const fields = { label: 1, capacity: 0, scheduler: 2, state: 3, _events: 4, pending: 5 };
    const listener = vi.fn();
    const node = Object.assign(new Node(), fields).on('a', listener);
    node.emit('a');
    await idle();
    expect(listener).toHaveBeenCalledOnce();
    expect({ ...node }).toEqual(fields);
  });

  test('returns the node from every method that wires or unwires', () => {
    const node = new Node();
    const listener = () => {};
    for (const name of METHODS.filter(
      (each) => !/^(emit|listener|eventNames|rawListeners|[gs]etMax)/.test(each),
    )) {
      const args = name.endsWith('Any') ? [listener] : ['a', listener];
      expect(node[name](...args), name).toBe(node);
    }
  });

  test('works frozen, and through a proxy', async () => {
    const seen = [];
    const node = Object.freeze(new Node()).on('a', (value) => seen.push(value));
    node.emit('a', 'frozen');
    new Proxy(node, {}).emit('a', 'proxy');
    await idle();
    expect(seen).toEqual(['frozen', 'proxy']);
  });
});

describe('inheriting', () => {
  const ways = {
    'class extends': () => class extends Node {},
    'Node.call with Object.create': () => {
      function Child() {
        Node.call(this);
      }
      Child.prototype = Object.create(Node.prototype);
      return Child;
    },
    'util.inherits without the call': () => {
      function Child() {}
      inherits(Child, Node);
      return Child;
    },
    'a node as the prototype': () => {
      function Child() {}
      Child.prototype = new Node();
      return Child;
    },
    'mixin of a class': () => mixin(class {}),
    'a subclass of a mixed class': () => class extends mixin(class {}) {},
  };

  test.each(Object.keys(ways))('%s gives each instance its own edges', async (way) => {
    const Child = ways[way]();
    const [first, second] = [new Child(), new Child()];
    const listener = vi.fn();
    pipe(first, 'a', listener);
    expect([first.emit('a', 1), second.emit('a', 2)]).toEqual([true, false]);
    await idle(first, second);
    expect(listener.mock.calls).toEqual([[1]]);
    expect(listener.mock.contexts[0]).toBe(first);
    expect(Object.keys(first)).toEqual([]);
  });

  test('Node.call takes options, and a second call keeps the edges', () => {
    const listener = vi.fn();
    const node = Object.create(Node.prototype);
    Node.call(node, { scheduler: 'sync' });
    node.on('a', listener);
    Node.call(node);
    node.emit('a');
    expect(listener).toHaveBeenCalledOnce();
  });

  test('a subclass may hand its own options to super', () => {
    const listener = vi.fn();
    new (class extends Node {})({ colour: 'red', scheduler: 'sync' }).on('a', listener).emit('a');
    expect(listener).toHaveBeenCalledOnce();
  });

  test('errors name a node by its label, or else by its class', () => {
    class Sensor extends Node {}
    expect(() => new Sensor().on('a', 1)).toThrow(/Sensor/);
    expect(() => new Sensor({ label: 'boiler' }).on('a', 1)).toThrow(/boiler/);
  });
});

describe('mixin', () => {
  test.each([
    ['an object', () => ({ items: [] })],
    ['an object with no prototype', () => Object.create(null)],
    ['an arrow function', () => () => {}],
  ])('makes %s a node and adds nothing enumerable', async (_name, make) => {
    const target = make();
    const keys = Object.keys(target);
    const listener = vi.fn();
    expect(mixin(target)).toBe(target);
    target.on('a', listener).emit('a', 1);
    await idle(target);
    expect(listener.mock.calls).toEqual([[1]]);
    expect(Object.keys(target)).toEqual(keys);
  });

  const yielding = ['setMaxListeners', 'getMaxListeners', 'rawListeners'];
  test.each(yielding)("leaves a target's own %s in place", (name) => {
    expect(mixin({ [name]: 'own' })).toMatchObject({ [name]: 'own', emit: Node.prototype.emit });
  });

  const clashing = METHODS.filter((name) => !yielding.includes(name));
  test.each(clashing)('refuses a target that has %s, and changes nothing', (name) => {
    const target = { [name]: undefined };
    expect(expectCode(() => mixin(target), 'ERR_INVALID_ARGUMENT').message).toContain(name);
    expect(Reflect.ownKeys(target)).toEqual([name]);
  });

  test('refuses a clash with an inherited method', () => {
    class Socket extends EventEmitter {}
    expectCode(() => mixin(Socket), 'ERR_INVALID_ARGUMENT');
    expect(Reflect.ownKeys(Socket.prototype)).toEqual(['constructor']);
  });
});

describe('listing and removing', () => {
  const first = () => {};
  const second = () => {};

  test('listeners gives a copy, in running order, without wrappers or middleware', () => {
    const node = new Node().once('a', pass, first).prependListener('a', second);
    node.listeners('a').length = 0;
    expect(node.listeners('a')).toEqual([second, first]);
    expect(node.listeners('b')).toEqual([]);
  });

  test('listenerCount counts all edges of an event, or those of one listener', () => {
    const node = new Node().on('a', first).on('a', first).on('a', second).onAny(first);
    expect([node.listenerCount('a'), node.listenerCount('a', first), node.listenerCount('b')]).toEqual([
      3, 2, 0,
    ]);
  });

  test('eventNames lists only names that have an edge', () => {
    const symbol = Symbol('name');
    const node = new Node().on(['a', 'b', symbol], first).onAny(first).use('c', pass).off('b', first);
    expect(node.eventNames()).toEqual(['a', symbol]);
  });

  test.each([
    ['on', 'off'],
    ['addListener', 'removeListener'],
    ['addEventListener', 'removeEventListener'],
    ['once', 'off'],
    ['prependListener', 'off'],
    ['prependOnceListener', 'off'],
  ])('what %s added with middleware, %s removes by the listener alone', (add, remove) => {
    const node = new Node()[add](['a', 'b', 'c'], pass, first);
    node[remove]('a', pass)[remove]('a', second)[remove]('unknown', first);
    expect(node.eventNames()).toEqual(['a', 'b', 'c']);
    node[remove](['a', 'c'], first);
    expect(node.eventNames()).toEqual(['b']);
  });

  test('off removes one edge of a listener that was added twice, the later', () => {
    const node = new Node().on('a', first).on('a', second).on('a', first).off('a', first);
    expect(node.listeners('a')).toEqual([first, second]);
  });

  test('off removes the duplicate that runs last, whatever was removed before', () => {
    for (const prepare of [() => {}, (node) => node.off('a', () => {})]) {
      const node = new Node().on('a', second);
      prepare(node);
      node.on('a', first).prependListener('a', first).off('a', first);
      expect(node.listeners('a')).toEqual([first, second]);
    }
  });

  test('removeAllListeners with a name leaves other names and onAny', () => {
    const node = new Node().on(['a', 'b'], first).on('a', second).onAny(first).removeAllListeners('a');
    expect(node.eventNames()).toEqual(['b']);
    expect(node.emitSync('a')).toBe(true);
  });

  test('removeAllListeners with no name removes onAny edges too, and no middleware', () => {
    const middleware = vi.fn();
    const node = new Node().use(middleware).on('a', first).onAny(first).removeAllListeners();
    expect(node.emitSync('a')).toBe(false);
    expect(middleware).toHaveBeenCalledOnce();
  });

  test('offAny and off each leave the edges of the other', () => {
    const listener = vi.fn();
    const node = new Node().on('a', listener).onAny(pass, listener);
    node.offAny(listener).emitSync('a', 1);
    node.onAny(listener).off('a', listener).emitSync('a', 2);
    expect(listener.mock.calls).toEqual([[1], ['a', 2]]);
  });
});

describeVariants(ALL, ({ create, via }) => {
  test('any string or symbol is a name', async () => {
    const names = [
      'constructor',
      '__proto__',
      'toString',
      'hasOwnProperty',
      '',
      '0',
      '*',
      'undefined',
      Symbol(),
    ];
    const node = create();
    const seen = [];
    for (const name of names) {
      expect(node.listenerCount(name)).toBe(0);
      node.emit(name, 'unheard');
      node.on(name, ...via, (value) => seen.push([name, value]));
      node.emit(name, name);
    }
    await idle();
    expect(seen).toEqual(names.map((name) => [name, name]));
    const emitter = new EventEmitter();
    for (const name of names) emitter.on(name, () => {});
    expect(node.eventNames()).toEqual(emitter.eventNames());
  });

  test('once from node:events resolves with the arguments and leaves no edge', async () => {
    const node = create();
    const result = once(node, 'a');
    node.emit('a', 1, 2);
    expect(await result).toEqual([1, 2]);
    expect(node.eventNames()).toEqual([]);
  });

  test("once from node:events rejects on 'error'", async () => {
    const node = create();
    const error = new Error('broken');
    const result = once(node, 'a');
    node.emit('error', error);
    await expect(result).rejects.toBe(error);
    expect(node.eventNames()).toEqual([]);
  });

  test('on from node:events iterates, and leaves no edge after break', async () => {
    const node = create();
    const events = on(node, 'a');
    const seen = [];
    for (const value of [1, 2, 3]) node.emit('a', value);
    for await (const [value] of events) if (seen.push(value) === 3) break;
    expect(seen).toEqual([1, 2, 3]);
    expect(node.eventNames()).toEqual([]);
  });
});
