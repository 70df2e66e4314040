// Work that grew with the number of edges would take billions of steps here, and the test would time out.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Node, pipe, unpipe } from '../../src/index';

const COUNT = 100_000;

const ORDERS = {
  'oldest first': (step) => step,
  'newest first': (step) => COUNT - 1 - step,
  scattered: (step) => (step * 38_197) % COUNT,
};

/** Each adds an edge that calls `note`, and returns what removes it. */
const WAYS = {
  off(node, note) {
    node.on('a', note);
    return () => node.off('a', note);
  },
  disconnect(node, note) {
    const edge = pipe(node, 'a', note, { name: 'named' });
    return () => edge.disconnect();
  },
  unpipe(node, note) {
    const target = { note };
    pipe(node, 'a', target, 'note');
    return () => unpipe(node, 'a', target, 'note');
  },
  offAny(node, note) {
    node.onAny(note);
    return () => node.offAny(note);
  },
};

describe('100,000 edges', () => {
  test.each([
    ['off', 'oldest first'],
    ['off', 'newest first'],
    ...Object.keys(WAYS).map((way) => [way, 'scattered']),
  ])('go by %s, %s', (way, order) => {
    const node = new Node();
    const seen = [];
    const positions = Array.from({ length: COUNT }, (_, position) => position);
    const removers = positions.map((position) => WAYS[way](node, () => void seen.push(position)));
    const leaving = positions.map(ORDERS[order]);
    const staying = leaving.splice(-100);
    for (const position of leaving) removers[position]();
    node.emitSync('a');
    expect(seen).toEqual(staying.toSorted((first, second) => first - second));
    for (const position of staying) removers[position]();
    expect(node.emitSync('a')).toBe(false);
  });
});

test.each(['on', 'prependListener'])(
  'one listener added 100,000 times by %s goes one edge at a time',
  (add) => {
    const node = new Node();
    const listener = () => {};
    for (let count = 0; count < COUNT; count++) node[add]('a', listener);
    for (let count = 1; count < COUNT; count++) node.off('a', listener);
    expect(node.listenerCount('a')).toBe(1);
  },
);

test('one listener is prepended 500,000 times on an event that has seen an off', () => {
  const node = new Node().on('a', () => {});
  const listener = () => {};
  node.off('a', listener);
  for (let count = 0; count < 5 * COUNT; count++) node.prependListener('a', listener);
  expect(node.listenerCount('a')).toBe(5 * COUNT + 1);
});

test("off takes a listener's last edge, however its edges came and went", () => {
  const step = fc.oneof(fc.constantFrom('append', 'prepend', 'prepend', 'off'), fc.nat());
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const node = new Node().on('a', () => {});
    const listener = () => {};
    const edges = [];
    for (const step of steps) {
      if (step === 'append') edges.push(pipe(node, 'a', listener));
      else if (step === 'prepend') edges.unshift(pipe(node, 'a', listener, { prepend: true }));
      else if (step === 'off') node.off('a', listener) && edges.pop();
      else edges.splice(step % edges.length, 1)[0]?.disconnect();
      expect(edges.every((edge) => edge.connected)).toBe(true);
      expect(node.listenerCount('a', listener)).toBe(edges.length);
    }
    expect(unpipe(node, 'a', listener)).toBe(edges.length);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('100,000 prepended once edges on one signal are spent by one event, newest first', () => {
  const { signal } = new AbortController();
  const node = new Node();
  let due = COUNT - 1;
  for (let position = 0; position < COUNT; position++) {
    node.prependOnceListener('a', () => void (position === due && due--), { signal });
  }
  node.emitSync('a');
  expect([due, node.listenerCount('a')]).toEqual([-1, 0]);
});

test('an edge comes and goes 100,000 times beside 100,000 others', () => {
  const node = new Node();
  const passing = () => {};
  for (let count = 0; count < COUNT; count++) node.on('a', () => {});
  for (let count = 0; count < COUNT; count++) node.on('a', passing).off('a', passing);
  expect(node.listenerCount('a')).toBe(COUNT);
});

test('a name comes and goes 100,000 times beside 100,000 others', () => {
  const node = new Node();
  const listener = () => {};
  for (let count = 0; count < COUNT; count++) node.on(`name ${count}`, listener);
  for (let count = 0; count < COUNT; count++) node.on('passing', listener).off('passing', listener);
  expect(node.eventNames()).toHaveLength(COUNT);
});

test('100,000 targets are unpiped one by one without naming the event', () => {
  const node = new Node();
  const targets = Array.from({ length: COUNT }, () => ({}));
  for (const target of targets) pipe(node, 'a', target, 'take');
  expect(targets.filter((target) => unpipe(node, undefined, target) === 1)).toHaveLength(COUNT);
});
