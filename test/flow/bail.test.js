import { expect, test } from 'vitest';
import { bail, filter, Node } from '../../src/index';
import { recorder, thrower } from '../support/helpers.js';

test('resolves with the first result, and runs no edge after it', async () => {
  const after = recorder();
  const node = new Node()
    .on('x', async () => undefined)
    .on('x', async () => 'found')
    .on('x', after);
  expect(await bail(node, 'x')).toBe('found');
  expect(after.calls).toEqual([]);
});

test.each([null, 0, '', false, NaN])('takes %s as a result', async (value) => {
  expect(
    await bail(
      new Node().on('x', () => value).on('x', () => 'later'),
      'x',
    ),
  ).toBe(value);
});

test('resolves with undefined when no edge answers', async () => {
  expect(await bail(new Node(), 'x')).toBeUndefined();
  expect(
    await bail(
      new Node().on('x', () => {}).onAny(() => 'no result'),
      'x',
    ),
  ).toBeUndefined();
});

test('goes on past a dropped edge', async () => {
  expect(
    await bail(
      new Node()
        .on(
          'x',
          filter(() => false),
          () => 1,
        )
        .on('x', () => 2),
      'x',
    ),
  ).toBe(2);
});

test('stops at a failure', async () => {
  await expect(
    bail(
      new Node().on('x', thrower(new Error('failed'))).on('x', () => 1),
      'x',
    ),
  ).rejects.toThrow('failed');
});

test('does not spend a once edge that it never reached', async () => {
  const node = new Node().once('x', () => 1).once('x', () => 2);
  expect([await bail(node, 'x'), await bail(node, 'x'), await bail(node, 'x')]).toEqual([1, 2, undefined]);
});
