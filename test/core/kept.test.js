import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import * as tickwire from '../../src/index';
import { thrower } from '../support/helpers.js';
import { KINDS, keptCases } from '../support/kept-cases.js';

const { Node, batch, forward, idle, pipe } = tickwire;

/** Wraps every object that is read through it, where the language allows that, and notes each write. */
function deepProxy(value, writes = []) {
  if (typeof value !== 'object' || value === null) return value;
  return new Proxy(value, {
    get(target, key, receiver) {
      const { configurable, writable } = Object.getOwnPropertyDescriptor(target, key) ?? {};
      const found = Reflect.get(target, key, receiver);
      return configurable === false && writable === false ? found : deepProxy(found, writes);
    },
    set: (target, key, ...rest) => writes.push(key) > 0 && Reflect.set(target, key, ...rest),
  });
}

/** Freezes all that own properties lead to, hidden ones too. A function's prototype is not its state. */
function deepFreeze(value) {
  if (Object(value) !== value || Object.isFrozen(value)) return value;
  for (const key of Reflect.ownKeys(Object.freeze(value))) if (key !== 'prototype') deepFreeze(value[key]);
  return value;
}

describe.each([
  ['behind a deep proxy', (value) => deepProxy(value)],
  ['behind two', (value) => deepProxy(deepProxy(value))],
  ['deeply frozen', deepFreeze],
  ['frozen behind a proxy', (value) => deepProxy(deepFreeze(value))],
])('%s', (_how, keep) => {
  test.each(keptCases)('%s', (_title, check) => check(tickwire, keep));
});

test.each(Object.entries(KINDS))('%s writes nothing through its proxy', async (_kind, create) => {
  const writes = [];
  const node = deepProxy(create(tickwire), writes);
  node.on('a', () => {}).emit('a');
  await idle(node);
  node.removeAllListeners().own = 1;
  expect(writes).toEqual(['own']);
});

describe('in a log', () => {
  /** The `info` of the failure that `wire` arranges, taken while another node has an event queued. */
  async function logOf(wire) {
    const node = new Node({ label: 'orders' });
    let logged;
    node.on('error', (_error, info) => {
      new Node().emit('login', 'a password');
      logged = {
        json: JSON.parse(JSON.stringify(info)),
        text: inspect(info, { depth: null, showHidden: true }),
      };
    });
    wire(node);
    node.emit('order', 7);
    await idle();
    return logged;
  }

  const charge = () => Promise.reject('declined');
  const ends = { source: 'orders', event: 'order', connected: true };

  test.each([
    ['a listener', (node) => node.on('order', charge), { edge: { ...ends, listener: 'charge' } }],
    [
      'a method',
      (node) => pipe(node, 'order', { key: 'a password', charge, node }, 'charge', { name: 'pay' }),
      { edge: { ...ends, method: 'charge', name: 'pay' } },
    ],
    [
      'a forward',
      (node) => forward(node, 'order', new Node(), 'paid', thrower(1)),
      { edge: { ...ends, method: 'paid' } },
    ],
    [
      'a batch',
      (node) => node.on('order', batch({ ms: 0 }), charge),
      { edge: { ...ends, listener: 'charge' }, batch: expect.any(Array) },
    ],
    ["the node's middleware", (node) => node.use(thrower(1)), {}],
  ])('the info of %s is a few lines', async (_what, wire, rest) => {
    const { json, text } = await logOf(wire);
    expect(json).toEqual({ event: 'order', args: [7], ...rest });
    expect(text).not.toContain('password');
    expect(text.length).toBeLessThan(400);
  });

  test('a node shows its own fields, and nothing that is queued', async () => {
    const node = Object.assign(new Node(), { id: 7 }).on('a', () => {});
    node.emit('a', 'a password');
    expect([JSON.stringify(node), inspect(node)]).toEqual(['{"id":7}', 'Node { id: 7 }']);
    expect(inspect(node, { depth: null, showHidden: true })).not.toContain('password');
    await idle();
  });
});
