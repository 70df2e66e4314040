import { beforeEach, expect, test, vi } from 'vitest';
import { debounce, invoke } from '../../src/index';
import { blocker, elapse, fakeTimers, range, recorder, timerlessNode } from '../support/helpers.js';

beforeEach(fakeTimers);

test('delivers the last of a burst, once the time has passed without another', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', debounce(100), seen);
  for (const value of range(3)) {
    node.emit('x', value, 'rest');
    await elapse(99);
  }
  expect([seen.calls, vi.getTimerCount()]).toEqual([[], 1]);
  await elapse(1);
  expect(seen.calls).toEqual([[2, 'rest']]);
  node.emit('x', 3);
  await elapse(100);
  expect(seen.values).toEqual([2, 3]);
});

test('finishes a replaced event at once, as a drop', async () => {
  const node = timerlessNode().on('x', debounce(100), (value) => value);
  const [replaced, last] = [invoke(node, 'x', 1), invoke(node, 'x', 2)];
  expect(await replaced).toBeUndefined();
  await elapse(100);
  expect(await last).toBe(2);
});

test('a new event does not disturb a handler that is running', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', debounce(10), slow);
  const first = invoke(node, 'x', 1);
  await elapse(10);
  node.emit('x', 2);
  slow.finish('result');
  slow.open();
  await elapse(10);
  expect([await first, slow.values]).toEqual(['result', [1, 2]]);
});

test('its handler may emit into it', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', debounce(10), (value) => {
    seen(value);
    if (value < 2) node.emitSync('x', value + 1);
  });
  node.emit('x', 0);
  await elapse(30);
  expect(seen.values).toEqual([0, 1, 2]);
});

test('two edges that share one replace the events of each other', async () => {
  const [shared, a, b] = [debounce(10), recorder(), recorder()];
  timerlessNode().on('a', shared, a).on('b', shared, b).emit(['a', 'b'], 1);
  await elapse(10);
  expect([a.values, b.values]).toEqual([[], [1]]);
});
