import { checkDuration } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { now } from '../scheduling/slice';
import { operator } from './operator';

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds.
 *
 * @example
 * download.on('progress', throttle(100), drawBar);
 */
export function throttle<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('throttle', 'the time', ms);
  let passedAt = -Infinity;
  return operator('throttle', (_event, next) => {
    const time = now();
    // A clock that went back, as when fake timers are installed, must not shut the edge.
    if (time >= passedAt && time < passedAt + ms) return undefined;
    passedAt = time;
    return next();
  });
}
