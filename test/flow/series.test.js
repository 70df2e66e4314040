import { expect, test } from 'vitest';
import { filter, map, Node, series } from '../../src/index';
import { blocker, recorder, thrower, turns } from '../support/helpers.js';

test('resolves with the results in edge order', async () => {
  const node = new Node().on('x', async () => 'b').on('x', () => 'c');
  node.prependListener('x', () => 'a');
  expect(await series(node, 'x')).toEqual(['a', 'b', 'c']);
});

test('resolves with an empty list when there is no edge', async () => {
  expect(await series(new Node(), 'x')).toEqual([]);
});

test('starts an edge only when the one before has finished, middleware and all', async () => {
  const afterwards = blocker();
  const second = recorder();
  const node = new Node()
    .on(
      'x',
      (_value, next) => next().then(afterwards),
      () => 1,
    )
    .on('x', second);
  const result = series(node, 'x');
  await turns();
  expect(second.calls).toEqual([]);
  afterwards.finish();
  expect(await result).toEqual([1, undefined]);
  expect(second.calls).toEqual([[]]);
});

test('stops at the first failure', async () => {
  const after = recorder();
  const node = new Node()
    .on('x', async () => 1)
    .on('x', thrower(new Error('second')))
    .on('x', after);
  await expect(series(node, 'x')).rejects.toThrow('second');
  expect(after.calls).toEqual([]);
});

test('keeps the place of a dropped edge, as undefined', async () => {
  const node = new Node()
    .on('x', () => 1)
    .on(
      'x',
      filter(() => false),
      () => 2,
    )
    .on('x', () => 3);
  expect(await series(node, 'x')).toEqual([1, undefined, 3]);
});

test("hides one edge's changed arguments from the next", async () => {
  const node = new Node()
    .on(
      'x',
      map(() => 'changed'),
      String,
    )
    .on('x', String);
  expect(await series(node, 'x', 'given')).toEqual(['changed', 'given']);
});

test('follows before and after', async () => {
  const node = new Node().on('x', () => 'save', { after: 'check' }).on('x', () => 'check', { name: 'check' });
  expect(await series(node, 'x')).toEqual(['check', 'save']);
});

test('keeps overlapping calls apart, and gives a once edge to only one', async () => {
  const node = new Node().on('x', async (value) => value).once('x', (value) => value * 10);
  expect(await Promise.all([series(node, 'x', 1), series(node, 'x', 2)])).toEqual([
    [1, 10],
    [2, undefined],
  ]);
});

test('may be called again from one of its own handlers', async () => {
  const node = new Node({ capacity: 1 });
  node.on('x', (depth) => (depth === 0 ? 'bottom' : series(node, 'x', depth - 1)));
  expect(await series(node, 'x', 2)).toEqual([[['bottom']]]);
});
