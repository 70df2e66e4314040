import { expect, test } from 'vitest';
import { invoke, limit, map, Node, parallel } from '../../src/index';
import { range, recorder, turns } from '../support/helpers.js';

const through = (operator, ...args) =>
  invoke(
    new Node().on('x', operator, (...given) => given),
    'x',
    ...args,
  );

test('gets all the arguments, replaces the first and keeps the rest', async () => {
  expect(
    await through(
      map((a, b) => a + b),
      1,
      2,
      null,
    ),
  ).toEqual([3, 2, null]);
  expect(
    await through(
      map(async (a, b) => a + b),
      1,
      2,
      null,
    ),
  ).toEqual([3, 2, null]);
});

test.each([[undefined], [null], [0], [[1, 2]], [new Error('a value')]])(
  'passes on %s like any value',
  async (value) => {
    expect(
      await through(
        map(() => value),
        'old',
      ),
    ).toEqual([value]);
  },
);

test('gives a first argument to an event that had none', async () => {
  expect(await through(map(() => 1))).toEqual([1]);
});

test('is not seen by sibling edges', () => {
  const seen = recorder();
  new Node()
    .on(
      'x',
      map((value) => value + 1),
      seen,
    )
    .on('x', seen)
    .emitSync('x', 1);
  expect(seen.values).toEqual([2, 1]);
});

test('an async map may reorder events, and a limit in front keeps their order', async () => {
  const slowFirst = map((value) => turns(value === 0 ? 5 : 0).then(() => value));
  const [free, limited] = [recorder(), recorder()];
  const node = new Node().on('x', slowFirst, free).on('x', limit(), slowFirst, limited);
  await Promise.all(range(2).map((value) => parallel(node, 'x', value)));
  expect([free.values, limited.values]).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test('1,000 of it, the most that one delivery may have, fit on the stack', async () => {
  const steps = Array.from({ length: 1000 }, () => map((value) => value + 1));
  const node = new Node().on('x', ...steps, (value) => value);
  expect(await invoke(node, 'x', 0)).toBe(1000);
});
