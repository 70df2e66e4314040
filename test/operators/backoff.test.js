import { expect, onTestFinished, test, vi } from 'vitest';
import { backoff } from '../../src/index';
import { expectRefusal } from '../support/helpers.js';

test.each([
  [{}, [1, 2, 3, 9, 10, 5000], [100, 200, 400, 25_600, 30_000, 30_000]],
  [{ base: 3, max: 20 }, [1, 2, 3, 4], [3, 6, 12, 20]],
  [{ base: 50, max: 20 }, [1, 2], [20, 20]],
  [{ base: 0 }, [1, 5000], [0, 0]],
])('with %j doubles from base up to max', (options, attempts, expected) => {
  expect(attempts.map(backoff({ ...options, jitter: false }))).toEqual(expected);
});

test.each([
  [0, [50, 200, 15_000]],
  [0.5, [75, 300, 22_500]],
  [1, [100, 400, 30_000]],
])('by default waits between half and all of that, here for a random number of %d', (random, expected) => {
  const spy = vi.spyOn(Math, 'random').mockReturnValue(random);
  onTestFinished(() => spy.mockRestore());
  expect([1, 3, 20].map(backoff())).toEqual(expected);
});

test.each([
  [null],
  [100],
  [{ base: -1 }],
  [{ base: '1' }],
  [{ max: Number.NaN }],
  [{ jitter: 0.5 }],
  [{ factor: 2 }],
])('refuses %j', (options) => {
  expectRefusal(() => backoff(options));
});
