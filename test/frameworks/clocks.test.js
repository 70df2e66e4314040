import { describe, mock, test } from 'node:test';
import sinon from 'sinon';
import * as tickwire from 'tickwire';
import defineClockCases from '../support/clock-cases.cjs';

for (const apis of [undefined, ['setTimeout', 'setImmediate']]) {
  describe(`node:test, mocking ${apis?.join(' and ') ?? 'all'}`, () => {
    defineClockCases(test, tickwire, {
      install: () => mock.timers.enable({ apis }),
      uninstall: () => mock.timers.reset(),
      tick: (ms) => mock.timers.tick(ms),
    });
  });
}

// node:test itself needs a real `process.nextTick`.
for (const config of [
  { toNotFake: ['nextTick'] },
  { toFake: ['setTimeout', 'clearTimeout', 'setImmediate'] },
]) {
  describe(`sinon, with ${JSON.stringify(config)}`, () => {
    let clock;
    defineClockCases(test, tickwire, {
      install() {
        clock = sinon.useFakeTimers({ ...config });
      },
      uninstall: () => clock.restore(),
      tick: (ms) => clock.tick(ms),
      clear: () => clock.reset(),
    });
  });
}
