import { LOST } from '../core/chain';
import { checkCount, checkDuration, checkOptions } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { holdFor, operator } from './operator';

/** Tries without a delay follow each other on microtasks. After this many, one waits for a timer. */
const TRIES_IN_A_ROW = 64;

/**
 * Runs the rest of the chain again when it fails, up to `times` more times (3 by default), after `delay`
 * milliseconds (none by default). Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: 500 }), timeout(5000), upload);
 */
export function retry<In extends Args = any[]>(
  options: { times?: number | undefined; delay?: number | undefined } = {},
): Middleware<In> {
  checkOptions('retry', options, ['times', 'delay']);
  const { times = 3, delay = 0 } = options;
  checkCount('retry', 'times', times, 0);
  checkDuration('retry', 'delay', delay);
  return operator('retry', async (event, next) => {
    for (let tries = 1; ; tries++) {
      try {
        return await next();
      } catch (error) {
        if (tries > times || event.signal.aborted) throw error;
      }
      if (delay > 0 || tries % TRIES_IN_A_ROW === 0) await holdFor(event, delay);
      if (event.signal.aborted) return LOST;
    }
  });
}
