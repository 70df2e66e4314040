import { expect, test } from 'vitest';
import { feed, filter, idle, Node, pipe, series, take } from '../../src/index';
import { expectRefusal, range, recorder } from '../support/helpers.js';

test.each([
  [0, []],
  [2, [0, 1]],
  [Infinity, [0, 1, 2, 3]],
])('take(%s) passes %j of four events, and leaves the edge connected', async (count, expected) => {
  const [node, seen] = [new Node(), recorder()];
  const edge = pipe(node, 'x', take(count), seen);
  await feed(node, 'x', range(4));
  await idle(node);
  expect([seen.values, edge.connected]).toEqual([expected, true]);
});

test('counts only the events that reach it', async () => {
  const seen = recorder();
  const node = new Node().on(
    'x',
    filter((value) => value % 2),
    take(2),
    seen,
  );
  await feed(node, 'x', range(9));
  await idle(node);
  expect(seen.values).toEqual([1, 3]);
});

test('counts an event before its handler emits again', () => {
  const seen = recorder();
  const node = new Node().on('x', take(3), (value) => {
    seen(value);
    node.emitSync('x', value + 1);
  });
  node.emitSync('x', 0);
  expect(seen.values).toEqual([0, 1, 2]);
});

test('two edges that share one share its count', async () => {
  const shared = take(3);
  const node = new Node().on('x', shared, () => 'a').on('x', shared, () => 'b');
  expect([await series(node, 'x'), await series(node, 'x')]).toEqual([
    ['a', 'b'],
    ['a', undefined],
  ]);
});

test.each([undefined, -1, 1.5, NaN, '2'])('refuses the count %s', (count) => {
  expectRefusal(() => take(count));
});
