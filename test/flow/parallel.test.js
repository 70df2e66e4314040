import { expect, test } from 'vitest';
import { filter, Node, parallel } from '../../src/index';
import { blocker, recorder, thrower, turns, watch } from '../support/helpers.js';

test('starts all edges at once, and gives results in edge order', async () => {
  const [first, second] = [blocker(), blocker()];
  const result = parallel(
    new Node()
      .on('x', first)
      .on('x', second)
      .on('x', () => 'c'),
    'x',
    1,
  );
  expect([first.values, second.values]).toEqual([[1], [1]]);
  second.finish('b');
  await turns();
  first.finish('a');
  expect(await result).toEqual(['a', 'b', 'c']);
});

test('resolves with an empty list when there is no edge', async () => {
  expect(await parallel(new Node(), 'x')).toEqual([]);
});

test('waits for all edges before it rejects with the one failure', async () => {
  const failure = new Error('failed');
  const slow = blocker();
  const result = watch(parallel(new Node().on('x', thrower(failure)).on('x', slow), 'x'));
  await turns();
  expect(result.state).toBe('pending');
  slow.finish();
  await turns();
  expect(result.error).toBe(failure);
});

test('rejects with an AggregateError of several failures, in edge order', async () => {
  const [late, early] = [new Error('late'), new Error('early')];
  const node = new Node({ label: 'app' });
  node
    .on('x', () => turns(1).then(thrower(late)))
    .on('x', () => 1)
    .on('x', thrower(early));
  const error = await parallel(node, 'x').catch((reason) => reason);
  expect(error).toBeInstanceOf(AggregateError);
  expect(error.errors).toEqual([late, early]);
  expect(error.message).toMatch(/"app".*"x"/);
});

test('keeps the place of a dropped edge, as undefined', async () => {
  const node = new Node()
    .on(
      'x',
      filter(async () => false),
      () => 1,
    )
    .on('x', () => 2);
  expect(await parallel(node, 'x')).toEqual([undefined, 2]);
});

test('runs onAny listeners even when an edge has failed', async () => {
  const seen = recorder();
  await expect(parallel(new Node().on('x', thrower(new Error('failed'))).onAny(seen), 'x')).rejects.toThrow(
    'failed',
  );
  expect(seen.calls).toEqual([['x']]);
});
