import { expect, test, vi } from 'vitest';
import { filter, from, idle, mixin, Node } from '../../src/index';

const refusal = expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT' });

test('options given to Node.call apply even if the constructor has wired edges first', () => {
  const listener = vi.fn();
  function Early() {
    this.on('a', listener);
    Node.call(this, { scheduler: 'sync' });
  }
  Early.prototype = Object.create(Node.prototype);
  new Early().emit('a', 1);
  expect(listener.mock.calls).toEqual([[1]]);
});

test('an object that is frozen after mixin is still a node', async () => {
  const listener = vi.fn();
  const node = Object.freeze(mixin({})).on('a', listener);
  node.emit('a', 1);
  await idle(node);
  expect(listener.mock.calls).toEqual([[1]]);
});

test('an instance of a mixed class that is frozen before its first use is refused', () => {
  const Mixed = mixin(class {});
  expect(() => Object.freeze(new Mixed()).on('a', () => {})).toThrow(refusal);
});

test('an operator with no listener after it is refused at the call', () => {
  const node = new Node();
  expect(() => node.on('a', filter(Boolean))).toThrow(refusal);
  expect(node.eventNames()).toEqual([]);
});

test("a symbol on the node of an EventTarget is the node's own event", () => {
  const symbol = Symbol('own');
  const listener = vi.fn();
  const node = from(new EventTarget()).on(['a', symbol], listener);
  node.emitSync(symbol, 1);
  node.off(['a', symbol], listener);
  expect([listener.mock.calls, node.eventNames()]).toEqual([[[1]], []]);
});

test.each([5n, { toString: () => '5' }])('%o is not taken for the name "5"', (name) => {
  expect(() => new Node().on('5', () => {}).emit(name)).toThrow(refusal);
});
