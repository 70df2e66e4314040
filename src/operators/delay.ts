import { checkDuration } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { holdFor, operator } from './operator';

/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
export function delay<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('delay', 'the time', ms);
  return operator('delay', (event, next) => holdFor(event, ms, next));
}
