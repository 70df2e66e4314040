import { describe, test, vi } from 'vitest';
import * as tickwire from '../../src/index';
import defineClockCases from '../support/clock-cases.cjs';

describe.each([
  ['the timers and the clocks', undefined],
  ['the timers alone', ['setTimeout', 'clearTimeout', 'setImmediate']],
])('faking %s', (_what, toFake) => {
  defineClockCases(test, tickwire, {
    install: () => vi.useFakeTimers(toFake && { toFake }),
    uninstall: () => vi.useRealTimers(),
    tick: (ms) => vi.advanceTimersByTime(ms),
    clear: () => vi.clearAllTimers(),
  });
});
