import { expect, test } from 'vitest';
import { combine, drain, feed, graph, Node, retain } from '../../src/index';
import { blocker, expectRefusal, isPending, range, recorder } from '../support/helpers.js';
import { ALL, describeVariants } from '../support/variants.js';
import { outcomesOf } from '../support/watching.js';

describeVariants(ALL, ({ create }) => {
  test("emits a new object of each input's latest first argument, once all have come and at each event", async () => {
    const [left, right, seen] = [create(), create(), recorder()];
    combine({ a: [left, 'x'], b: [right, 'y'] }).on('value', seen);
    for (const value of [1, 2]) left.emit('x', value, 'more');
    await drain(left);
    expect(seen.calls).toEqual([]);
    right.emit('y');
    left.emit('x', 3);
    await drain(left, right);
    expect(seen.calls).toStrictEqual([[{ a: 2, b: undefined }], [{ a: 3, b: undefined }]]);
  });
});

test('a full node holds its inputs back, and loses no value', async () => {
  const [source, slow] = [new Node({ capacity: 2 }), blocker()];
  combine({ a: [source, 'x'] }, { capacity: 1 }).on('value', slow);
  const fed = feed(source, 'x', range(10));
  expect([await isPending(fed), slow.values]).toEqual([true, [{ a: 0 }]]);
  slow.open();
  await fed;
  await drain(source);
  expect(slow.values).toEqual(range(10).map((a) => ({ a })));
});

test('starts from retained events', async () => {
  const [source, seen] = [new Node(), recorder()];
  for (const name of ['x', 'y']) retain(source, name) && source.emit(name, name);
  combine({ a: [source, 'x'], b: [source, 'y'] }).on('value', seen);
  await drain(source);
  expect(seen.values).toEqual([{ a: 'x', b: 'y' }]);
});

test("takes any name for an input, and a node's options", () => {
  const [source, seen] = [new Node(), recorder()];
  const names = ['__proto__', 'constructor'];
  combine(Object.fromEntries(names.map((name) => [name, [source, name]])), { scheduler: 'sync' }).on(
    'value',
    seen,
  );
  for (const name of names) source.emitSync(name, { name });
  expect(seen.values.map(Object.entries)).toEqual([names.map((name) => [name, { name }])]);
});

test('its signal unwires it, and one that has aborted wires nothing', () => {
  const [source, controller] = [new Node(), new AbortController()];
  const wire = () => combine({ a: [source, 'x'], b: [source, 'y'] }, { signal: controller.signal });
  wire();
  expect(source.eventNames()).toEqual(['x', 'y']);
  controller.abort();
  wire();
  expect(source.eventNames()).toEqual([]);
});

test.each([
  [undefined, 'combine'],
  [{ label: 'area' }, 'area'],
])('graph shows the wires, and a trace what waits for the others, with the options %j', (options, label) => {
  const source = new Node();
  combine({ a: [source, 'x'], b: [source, 'y'] }, options);
  expect(graph(source)).toMatchObject({
    nodes: [{}, { kind: 'node', label }],
    edges: ['x', 'y'].map((event) => ({ kind: 'forward', event, method: 'value' })),
  });
  const outcomes = outcomesOf(source);
  for (const name of ['x', 'y']) source.emitSync(name, name);
  expect(outcomes).toEqual(['drop x middleware combine', 'deliver y']);
});

test.each([
  ['no inputs', () => [undefined]],
  ['an empty object', () => [{}]],
  ['an array', (input) => [[input]]],
  ['an input without an event', (input) => [{ a: input, b: [input[0]] }]],
  ['an input without a node', (input) => [{ a: input, b: [{}, 'x'] }]],
  ['a bad event name', (input) => [{ a: input, b: [input[0], null] }]],
  ['a bad signal', (input) => [{ a: input }, { signal: true }]],
  ['a bad capacity', (input) => [{ a: input }, { capacity: 0 }]],
])('refuses %s, and wires nothing', (_title, args) => {
  const source = new Node();
  expectRefusal(() => combine(...args([source, 'x'])));
  expect(source.eventNames()).toEqual([]);
});
