import { beforeEach, expect, test, vi } from 'vitest';
import { delay, idle } from '../../src/index';
import {
  countAbortListeners,
  elapse,
  fakeTimers,
  range,
  recorder,
  timerlessNode,
} from '../support/helpers.js';

beforeEach(fakeTimers);

test('holds each event for its own time, in order, with all its arguments', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', delay(100), seen);
  node.emit('x', 1, 'a');
  node.emit('x', 2);
  await elapse(50);
  node.emit('x', 3);
  await elapse(49);
  expect(seen.calls).toEqual([]);
  await elapse(1);
  expect(seen.calls).toEqual([[1, 'a'], [2]]);
  await elapse(50);
  expect(seen.values).toEqual([1, 2, 3]);
});

test('does not hold up sibling edges', async () => {
  const seen = recorder();
  timerlessNode().on('x', delay(100), recorder()).on('x', seen).emit('x', 1);
  await elapse(0);
  expect(seen.values).toEqual([1]);
});

test('on a once edge, the first to arrive drops the others and their timers', async () => {
  const seen = recorder();
  const node = timerlessNode().once('x', delay(100), seen);
  node.emit('x', 1);
  await elapse(50);
  node.emit('x', 2);
  await elapse(50);
  await idle(node);
  expect([seen.values, vi.getTimerCount()]).toEqual([[1], 0]);
});

test('shared by two edges, it drops only the events of the one that goes', async () => {
  const [shared, gone, kept] = [delay(100), recorder(), recorder()];
  const node = timerlessNode().on('x', shared, gone).on('x', shared, kept);
  node.emitSync('x', 1);
  node.off('x', gone);
  await elapse(100);
  expect([gone.values, kept.values]).toEqual([[], [1]]);
});

test('holds many events with one abort listener', () => {
  const abortListeners = countAbortListeners();
  const node = timerlessNode().on('x', delay(100), recorder());
  for (const value of range(100)) node.emitSync('x', value);
  expect(abortListeners()).toBe(1);
  node.removeAllListeners();
});
