import { beforeEach, expect, test, vi } from 'vitest';
import { Node, throttle } from '../../src/index';
import { fakeTimers, recorder } from '../support/helpers.js';

beforeEach(fakeTimers);

test('passes an event at once and drops those in the time after it, with no trailing event or timer', () => {
  const seen = recorder();
  const node = new Node().on('x', throttle(100), seen);
  for (const time of [0, 1, 99, 100, 150, 199, 250, 349]) {
    vi.advanceTimersByTime(time - performance.now());
    node.emitSync('x', time, 'rest');
    expect(vi.getTimerCount()).toBe(0);
  }
  vi.advanceTimersByTime(1000);
  expect(seen.calls).toEqual([
    [0, 'rest'],
    [100, 'rest'],
    [250, 'rest'],
  ]);
});

test('passes everything at 0 ms', () => {
  const seen = recorder();
  new Node().on('x', throttle(0), seen).emitSync(['x', 'x'], 1);
  expect(seen.values).toEqual([1, 1]);
});

test('is not shut by a clock that goes back', () => {
  const seen = recorder();
  const node = new Node().on('x', throttle(100), seen);
  vi.advanceTimersByTime(5000);
  node.emitSync('x', 1);
  vi.useRealTimers();
  fakeTimers();
  node.emitSync('x', 2);
  expect(seen.values).toEqual([1, 2]);
});

test('two edges that share one share its time', () => {
  const seen = recorder();
  new Node().on(['a', 'b'], throttle(100), seen).emitSync(['a', 'b'], 1);
  expect(seen.values).toEqual([1]);
});
