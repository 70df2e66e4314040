import { expect, test } from 'vitest';
import { invoke, Node, pipe } from '../../src/index';
import { recorder, withCode } from '../support/helpers.js';

test('resolves with the result of the only edge', async () => {
  expect(
    await invoke(
      new Node().on('add', (a, b) => a + b),
      'add',
      1,
      2,
    ),
  ).toBe(3);
});

test('rejects when there is no edge, and names the node and the event', async () => {
  const error = await invoke(new Node({ label: 'store' }), 'load').catch((reason) => reason);
  expect(error).toEqual(withCode('ERR_LISTENER_COUNT'));
  expect(error.message).toMatch(/"store".*"load".*found 0/);
});

test('rejects when there are several edges, and runs none', async () => {
  const seen = recorder();
  await expect(invoke(new Node().on('x', seen).on('x', seen), 'x')).rejects.toEqual(
    withCode('ERR_LISTENER_COUNT'),
  );
  expect(seen.calls).toEqual([]);
});

test('does not count an onAny listener as the edge', async () => {
  await expect(
    invoke(
      new Node().onAny(() => 1),
      'x',
    ),
  ).rejects.toEqual(withCode('ERR_LISTENER_COUNT'));
});

test('counts only edges that are still connected after node middleware', async () => {
  const node = new Node().on('x', () => 'kept');
  const edge = pipe(node, 'x', () => 'gone');
  node.use((_value, next) => {
    edge.disconnect();
    return next();
  });
  expect(await invoke(node, 'x')).toBe('kept');
});
