import { checkBoolean, checkDuration, checkOptions } from '../base/checks';
import { type Args, type Keeping, operator } from '../core/index';
import { mindTime, timerTime } from '../scheduling/timer';
import { Burst } from './burst';
import { keepUnlessRepeat } from './tries';

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds. With `trailing`,
 * the last of those goes on when the time is up.
 *
 * @example
 * download.on('progress', throttle(100, { trailing: true }), drawBar);
 */
export function throttle<In extends Args = any[]>(
  ms: number,
  options: { trailing?: boolean | undefined } = {},
): Keeping<In> {
  checkDuration('throttle', 'the time', ms);
  checkOptions('throttle', options, ['trailing']);
  const { trailing = false } = options;
  checkBoolean('throttle', 'trailing', trailing);
  if (trailing)
    return operator('throttle', new Burst({ quietMs: ms, maxWait: ms, leading: true, keepsFailures: true }));

  let passedAt = -Infinity;
  return operator('throttle', {
    look(): boolean {
      const time = timerTime();
      // A clock that went back, as when fake timers are installed, must not shut the edge.
      if (time >= passedAt && time < passedAt + ms) return false;
      passedAt = time;
      mindTime(ms);
      return true;
    },
    decide: keepUnlessRepeat,
  });
}
