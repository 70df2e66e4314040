import { onAbort } from '../core/abort';
import { checkDuration } from '../core/checks';
import { TickwireError } from '../core/errors';
import type { Args, Middleware } from '../core/types';
import { hasFinished, operator, placeOf } from './operator';

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. It cannot stop the
 * handler, so the event stays unfinished until that returns.
 *
 * @example
 * node.on('request', timeout(2000), respond);
 */
export function timeout<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('timeout', 'the time', ms);
  return operator('timeout', (event, next) => {
    const rest = next();
    if (hasFinished(rest) || event.signal.aborted) return rest;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        stop();
        reject(
          new TickwireError(
            'ERR_TIMEOUT',
            `${placeOf(event)}: not finished after ${ms} ms. Allow a longer timeout.`,
          ),
        );
      }, ms);
      const stop = (): void => {
        clearTimeout(timer);
        unwatch();
      };
      const unwatch = onAbort(event.signal, stop);
      rest.then(resolve, reject);
      rest.then(stop, stop);
    });
  });
}
