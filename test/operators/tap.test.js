import { expect, test, vi } from 'vitest';
import { idle, Node, tap } from '../../src/index';
import { blocker, recorder, turns } from '../support/helpers.js';

test('gets all the arguments, and passes them on whatever it returns', () => {
  const [look, seen] = [vi.fn(() => false), recorder()];
  new Node().on('x', tap(look), seen).emitSync('x', 1, 2);
  expect([look.mock.calls, seen.calls]).toEqual([[[1, 2]], [[1, 2]]]);
});

test('waits for an async callback', async () => {
  const [slow, seen] = [blocker(), recorder()];
  const node = new Node().on('x', tap(slow), seen);
  node.emit('x', 1);
  await turns();
  expect(seen.calls).toEqual([]);
  slow.finish(new Error('only a result'));
  await idle(node);
  expect(seen.calls).toEqual([[1]]);
});
