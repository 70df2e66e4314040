import { expect, test, vi } from 'vitest';
import { createScheduler, from, idle, intercept, mixin, Node, pipe, unpipe } from '../../src/index';
import { expectCode, manualScheduler } from '../support/helpers.js';

const NOT_NAMES = [undefined, null, 1n, true, {}, Object.create(null)];
const NOT_NAME_LISTS = [...NOT_NAMES, ['a', true], ['a', ['b']], Array(1)];
const NOT_FUNCTIONS = [undefined, null, 1, 'text', {}, []];
const NOT_NODES = [undefined, null, 'node', {}, { on() {}, emit() {} }];
const NOT_COUNTS = [0, -1, 1.5, NaN, '1', null];
const NOT_EDGE_OPTIONS = [
  null,
  [],
  { onse: true },
  { once: 1 },
  { prepend: 'yes' },
  { name: 1 },
  { before: 1 },
  { after: ['a', null] },
  { signal: {} },
  { signal: new AbortController() },
];

const stop = () => {};

test.each([
  ['emit: name', NOT_NAME_LISTS, (bad, node) => node.emit(bad)],
  ['emitSync: name', NOT_NAME_LISTS, (bad, node) => node.emitSync(bad)],
  ['on: name', NOT_NAME_LISTS, (bad, node) => node.on(bad, stop)],
  ['on: listener', NOT_FUNCTIONS, (bad, node) => node.on('b', bad)],
  ['on: middleware', NOT_FUNCTIONS, (bad, node) => node.on(['a', 'b'], stop, bad, stop)],
  ['on: options', NOT_EDGE_OPTIONS, (bad, node) => node.on('b', stop, bad)],
  ['once: options', NOT_EDGE_OPTIONS, (bad, node) => node.once('b', stop, bad)],
  ['onAny: listener', NOT_FUNCTIONS, (bad, node) => node.onAny(bad)],
  ['onAny: options', NOT_EDGE_OPTIONS, (bad, node) => node.onAny(stop, bad)],
  ['off: name', NOT_NAME_LISTS, (bad, node, edge) => node.off(bad, edge.target)],
  ['off: listener', NOT_FUNCTIONS, (bad, node) => node.off('a', bad)],
  ['offAny: listener', NOT_FUNCTIONS, (bad, node) => node.offAny(bad)],
  ['use: name', NOT_NAME_LISTS.slice(1), (bad, node) => node.use(bad, stop)],
  ['use: middleware', NOT_FUNCTIONS, (bad, node) => node.use(stop, bad)],
  ['use: no middleware', [[], ['a']], (args, node) => node.use(...args)],
  ['unuse: middleware', NOT_FUNCTIONS, (bad, node) => node.unuse('a', bad)],
  ['removeAllListeners: name', NOT_NAME_LISTS.slice(1), (bad, node) => node.removeAllListeners(bad)],
  ['listeners: name', NOT_NAMES, (bad, node) => node.listeners(bad)],
  ['listenerCount: name', NOT_NAMES, (bad, node) => node.listenerCount(bad)],
  ['edge.use: middleware', NOT_FUNCTIONS, (bad, _node, edge) => edge.use(stop, bad)],
  ['edge.unuse: middleware', NOT_FUNCTIONS, (bad, _node, edge) => edge.unuse(bad)],
  ['pipe: source', NOT_NODES, (bad) => pipe(bad, 'a', stop)],
  ['pipe: name', [...NOT_NAMES, ['a']], (bad, node) => pipe(node, bad, stop)],
  ['pipe: target', [undefined, null, 1, 'text'], (bad, node) => pipe(node, 'b', bad, 'method')],
  ['pipe: method', [undefined, null, {}, stop], (bad, node) => pipe(node, 'b', {}, bad)],
  ['pipe: options', NOT_EDGE_OPTIONS, (bad, node) => pipe(node, 'b', {}, 'method', bad)],
  ['unpipe: source', NOT_NODES, (bad) => unpipe(bad)],
  ['unpipe: name', NOT_NAMES.slice(1), (bad, node) => unpipe(node, bad)],
  ['unpipe: target', [null, 0, 'text'], (bad, node) => unpipe(node, 'a', bad)],
  ['unpipe: method', [null, {}, stop], (bad, node) => unpipe(node, 'a', undefined, bad)],
  ['idle: node', NOT_NODES, (bad, node) => idle(node, bad)],
  ['from: emitter', NOT_NODES, (bad) => from(bad)],
  ['intercept: function', NOT_FUNCTIONS, (bad) => intercept(bad)],
  [
    'mixin: target',
    [undefined, null, 1, Object.freeze({}), Object.seal({}), new Node()],
    (bad) => mixin(bad),
  ],
  ['Node: this', [undefined, {}], (bad) => Node.call(bad)],
  ['Node: options', [null, 'sync', 1, []], (bad) => new Node(bad)],
  ['Node: scheduler', [null, 'macrotask', stop, { flush: stop }], (scheduler) => new Node({ scheduler })],
  ['Node: capacity', NOT_COUNTS, (capacity) => new Node({ capacity })],
  ['Node: context', [null, 1, 'true'], (context) => new Node({ context })],
  ['Node: label', [null, 1, {}], (label) => new Node({ label })],
  ['createScheduler: options', [null, stop, { slice: 1 }], (bad) => createScheduler(bad)],
  ['createScheduler: schedule', NOT_FUNCTIONS.slice(1), (schedule) => createScheduler({ schedule })],
  ['createScheduler: sliceEvents', NOT_COUNTS, (sliceEvents) => createScheduler({ sliceEvents })],
  ['createScheduler: sliceMs', [-1, NaN, '5', null], (sliceMs) => createScheduler({ sliceMs })],
  ['flush: max', NOT_COUNTS.slice(1), (bad) => manualScheduler().flush(bad)],
])('%s is refused at the call, before anything changes', (_name, values, call) => {
  for (const value of values) {
    const scheduler = manualScheduler();
    const listener = vi.fn();
    const node = new Node({ scheduler });
    const edge = pipe(node, 'a', listener);
    expectCode(() => call(value, node, edge), 'ERR_INVALID_ARGUMENT');
    expect([scheduler.size, node.eventNames(), node.listeners('a')]).toEqual([0, ['a'], [listener]]);
    expect([node.emitSync('a'), node.emitSync('b')]).toEqual([true, false]);
    expect(listener).toHaveBeenCalledOnce();
  }
});

test('a refusal names the node, the event and what was expected', () => {
  const node = new Node({ label: 'door' });
  expect(() => node.on(Symbol('open'), 'ring')).toThrow(/door.*open.*must be a function/);
  expect(() => node.on('open', stop, { onse: true })).toThrow(/door.*open.*once.*onse/);
});

test('an option that is undefined has its default, and a capacity may be Infinity', async () => {
  const listener = vi.fn();
  const node = new Node({ scheduler: undefined, capacity: Infinity, context: undefined, label: undefined });
  node.on('a', listener, { signal: undefined, once: undefined, name: undefined, before: undefined });
  node.emit(['a', 'a']);
  await idle();
  expect(listener).toHaveBeenCalledTimes(2);
});
