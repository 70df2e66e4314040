import { checkCount } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { operator } from './operator';

/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
export function take<In extends Args = any[]>(count: number): Middleware<In> {
  checkCount('take', 'the count', count, 0);
  let taken = 0;
  return operator('take', (_event, next) => (taken++ < count ? next() : undefined));
}
