import { describe, expect, test } from 'vitest';
import * as factories from '../../src/factories';
import { compose, createScheduler, forward, idle, mixin, Node, pipe } from '../../src/index';
import { expectCode, recorder } from '../support/helpers.js';

const refusal = (call) => expectCode(call, 'ERR_INVALID_ARGUMENT').message;
const listener = () => {};

test.each(Object.entries(factories))('%s is refused wherever it is given uncalled', (name, factory) => {
  const node = new Node();
  const edge = pipe(node, 'wired', listener);
  for (const wire of [
    () => node.on('a', factory, listener),
    () => node.on('a', factory),
    () => node.once(['a', 'b'], factory, listener),
    () => node.onAny(factory, listener),
    () => node.use(factory),
    () => node.use('a', factory),
    () => edge.use(factory),
    () => pipe(node, 'a', factory, listener),
    () => pipe(node, 'a', { listener }, 'listener', factory),
    () => forward(node, 'a', new Node(), factory),
    () => node.on('a', compose(factory), listener),
  ]) {
    expect(refusal(wire)).toContain(`Write ${name}(…)`);
  }
  expect(node.eventNames()).toEqual(['wired']);
});

describe('a method that is taken off its object', () => {
  const names = Object.getOwnPropertyNames(Node.prototype).filter((name) => name !== 'constructor');

  test.each(names)("a node's %s says how to call it", (name) => {
    for (const node of [new Node(), mixin({})]) {
      for (const self of [undefined, null, globalThis, {}, 1, 'text'])
        expect(refusal(() => node[name].call(self, 'a', listener))).toContain('bind(node)');
    }
  });

  test.each(['use', 'unuse', 'toJSON'])("an edge's %s says how to call it", (name) => {
    const method = pipe(new Node(), 'a', listener)[name];
    for (const self of [undefined, null, {}])
      expect(refusal(() => method.call(self, listener))).toContain('call it on the edge');
  });

  test("an edge's disconnect works, any number of times", () => {
    const node = new Node().on('a', listener);
    const { disconnect } = pipe(node, 'a', listener);
    expect([disconnect(), disconnect(), node.listenerCount('a')]).toEqual([undefined, undefined, 1]);
  });

  test("a scheduler's flush works", async () => {
    const scheduler = createScheduler();
    const { flush } = scheduler;
    new Node({ scheduler }).on('a', recorder()).emit('a');
    expect(flush()).toBe(1);
    await idle();
  });
});
