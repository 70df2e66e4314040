import { expect, test } from 'vitest';
import { filter, map, Node, waterfall } from '../../src/index';
import { recorder, thrower } from '../support/helpers.js';

test('gives each result to the next edge, with the other arguments as they were', async () => {
  const node = new Node().on('x', (value, step) => value + step).on('x', async (value, step) => value * step);
  expect(
    await waterfall(
      node.on('x', (value, step) => [value, step]),
      'x',
      1,
      10,
    ),
  ).toEqual([110, 10]);
});

test('resolves with the value when there is no edge', async () => {
  expect(await waterfall(new Node(), 'x', 'value')).toBe('value');
});

test('keeps the value past an undefined result or a dropped edge', async () => {
  const node = new Node().on('x', (value) => value + 1).on('x', async () => undefined);
  expect(
    await waterfall(
      node.on(
        'x',
        filter(() => false),
        () => 99,
      ),
      'x',
      1,
    ),
  ).toBe(2);
});

test.each([null, 0, '', false, NaN])('takes %s as a new value', async (value) => {
  expect(
    await waterfall(
      new Node().on('x', () => value),
      'x',
      'old',
    ),
  ).toBe(value);
});

test('stops at the first failure', async () => {
  const after = recorder();
  const node = new Node().on('x', () => Promise.reject(new Error('failed'))).on('x', after);
  await expect(waterfall(node, 'x', 1)).rejects.toThrow('failed');
  expect(after.calls).toEqual([]);
});

test('starts from the value that node middleware passes on', async () => {
  expect(await waterfall(new Node().use(map((value) => value + 1)), 'x', 1)).toBe(2);
});

test('does not keep a value that edge middleware changed for its own handler', async () => {
  const seen = recorder();
  expect(
    await waterfall(
      new Node().on(
        'x',
        map(() => 'changed'),
        seen,
      ),
      'x',
      'given',
    ),
  ).toBe('given');
  expect(seen.values).toEqual(['changed']);
});

test('gives up the results so far when node middleware catches a later failure', async () => {
  const node = new Node().use((_value, next) => next().catch(() => {}));
  node.on('x', () => 'half done').on('x', thrower(new Error('failed')));
  expect(await waterfall(node, 'x', 'first')).toBe('first');
});
