import { checkDuration } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { hold, operator, type Release } from './operator';

/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200), search);
 */
export function debounce<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('debounce', 'the time', ms);
  let releaseHeld: Release | undefined;
  return operator('debounce', (event, next) => {
    releaseHeld?.();
    return hold(event, (release) => {
      const timer = setTimeout(() => release(next), ms);
      releaseHeld = release;
      return () => {
        clearTimeout(timer);
        releaseHeld = undefined;
      };
    });
  });
}
