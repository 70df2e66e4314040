import { checkDuration } from '../base/checks';
import { type Args, type Middleware, operator } from '../core/index';
import { now } from '../scheduling/slice';
import { keepUnlessRepeat } from './tries';

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds.
 *
 * @example
 * download.on('progress', throttle(100), drawBar);
 */
export function throttle<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('throttle', 'the time', ms);
  let passedAt = -Infinity;
  return operator('throttle', {
    look(): boolean {
      const time = now();
      // A clock that went back, as when fake timers are installed, must not shut the edge.
      if (time >= passedAt && time < passedAt + ms) return false;
      passedAt = time;
      return true;
    },
    decide: keepUnlessRepeat,
  });
}
