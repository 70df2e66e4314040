import { expect, test } from 'vitest';
import { feed, filter, idle, Node } from '../../src/index';
import { range, recorder } from '../support/helpers.js';

test.each([
  ['a test', (value, least) => value >= least],
  ['an async test', async (value, least) => value >= least],
  ['a truthy value', (value, least) => (value >= least ? 'yes' : 0)],
])('passes on, with all their arguments, the events that %s keeps', async (_title, isKept) => {
  const seen = recorder();
  const node = new Node().on('x', filter(isKept), seen);
  for (const value of range(4)) node.emit('x', value, 2);
  await idle(node);
  expect(seen.calls).toEqual([
    [2, 2],
    [3, 2],
  ]);
});

test('a dropped event does not spend a once edge', async () => {
  const seen = recorder();
  const node = new Node().once(
    'x',
    filter(async (value) => value > 1),
    seen,
  );
  await feed(node, 'x', range(5));
  await idle(node);
  expect(seen.values).toEqual([2]);
});

test('on an edge it drops for that edge, and on a node for all', async () => {
  const [guarded, plain] = [recorder(), recorder()];
  const node = new Node()
    .use(filter((value) => value > 0))
    .on(
      'x',
      filter((value) => value > 1),
      guarded,
    )
    .on('x', plain);
  await feed(node, 'x', range(3));
  await idle(node);
  expect([guarded.values, plain.values]).toEqual([[2], [1, 2]]);
});
