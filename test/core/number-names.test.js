import { EventEmitter } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import * as tickwire from '../../src/index';
import { pass } from '../support/variants.js';
import { recorder } from '../support/helpers.js';

const { Node, bail, idle, invoke, parallel, send, series, waterfall } = tickwire;

describe.each([
  [0, '0'],
  ['404', 404],
  [-1.5, -1.5],
])('wired as %j and emitted as %j', (wired, emitted) => {
  test.each(
    Object.entries({
      ...Object.fromEntries(
        ['on', 'once', 'addListener', 'addEventListener', 'prependListener', 'prependOnceListener'].map(
          (name) => [name, (node, listener) => node[name](wired, listener)],
        ),
      ),
      'an array': (node, listener) => node.on([wired, 'other'], listener),
      use: (node, listener) => node.use(wired, tickwire.tap(listener)),
      pipe: (node, listener) => tickwire.pipe(node, wired, { listener }, 'listener'),
      forward: (node, listener) => tickwire.forward(node, wired, new Node().on(emitted, listener)),
      'forward under a new name': (node, listener) =>
        tickwire.forward(node, wired, new Node().on('7', listener), 7),
      waitFor: (node, listener) => tickwire.waitFor(node, wired).then(([value]) => listener(value)),
      match: (node, listener) => node.onAny(tickwire.match(String(wired)), (_name, value) => listener(value)),
      combine: (node, listener) => tickwire.combine({ x: [node, wired] }).on('value', ({ x }) => listener(x)),
      async iterate(node, listener) {
        for await (const [value] of tickwire.iterate(node, wired)) return listener(value);
      },
    }),
  )('%s hears it', async (_name, wire) => {
    const [node, listener] = [new Node(), recorder()];
    const wiring = wire(node, listener);
    node.emit(emitted, 'x');
    await Promise.all([wiring, idle()]);
    expect(listener.values).toEqual(['x']);
  });

  test.each(
    Object.entries({
      emitSync: (node) => node.emitSync(emitted, 'x'),
      'an array': (node) => node.emit([emitted], 'x'),
      feed: (node) => tickwire.feed(node, emitted, ['x']),
      ...Object.fromEntries(
        [send, series, parallel, waterfall, bail, invoke].map((call) => [
          call.name,
          (node) => call(node, emitted, 'x'),
        ]),
      ),
    }),
  )('%s delivers it', async (_name, emit) => {
    const listener = recorder();
    await emit(new Node().on(wired, listener));
    await idle();
    expect(listener.values).toEqual(['x']);
  });

  test.each(
    Object.entries({
      off: (node, listener) => node.off(emitted, listener),
      removeAllListeners: (node) => node.removeAllListeners(emitted),
      unpipe: (node) => tickwire.unpipe(node, emitted),
    }),
  )('%s removes it, and no other', (_name, remove) => {
    const listener = recorder();
    const node = new Node().on([wired, 'other'], listener);
    const found = [node.listeners(emitted), node.rawListeners(emitted), node.listenerCount(emitted)];
    expect(found).toEqual([[listener], [listener], 1]);
    remove(node, listener);
    expect(node.eventNames()).toEqual(['other']);
  });

  test('unuse, retain and from know it, and all report its string', async () => {
    const source = new EventEmitter();
    const [used, any, late] = [recorder(), recorder(), recorder()];
    const tap = tickwire.tap(used);
    const node = tickwire.from(source).use(wired, tap, pass).unuse(emitted, tap).onAny(any);
    expect(tickwire.retain(node, wired).event).toBe(String(wired));
    source.emit(emitted, 'x');
    await idle();
    await idle(node.on(emitted, late));
    expect([used.values, any.values, late.values]).toEqual([[], [String(wired)], ['x']]);
  });

  test('it ends a waitFor or an iterate', async () => {
    const node = new Node();
    const waiting = tickwire.waitFor(node, 'never', { rejectOn: [wired] });
    const next = tickwire.iterate(node, 'never', { close: [wired] }).next();
    node.emit(emitted, 'x');
    await expect(waiting).rejects.toBe('x');
    expect((await next).done).toBe(true);
  });

  test('it crosses a bridge', async ({ onTestFinished }) => {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    const [near, far] = [new Node(), new Node()];
    tickwire.bridge(near, port1, { send: [wired] });
    tickwire.bridge(far, port2, { receive: [emitted] });
    near.emit(emitted, 'x');
    expect(await tickwire.waitFor(far, wired)).toEqual(['x']);
    await idle();
  });
});
