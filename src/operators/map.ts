import { withFirst } from '../base/arguments';
import { checkFunction } from '../base/checks';
import { type AnyFunction, type Args, type Middleware, operator } from '../core/index';
import type { Accepted, WithFirst } from './types';

/**
 * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
 *
 * @example
 * socket.on('message', map((text) => JSON.parse(text)), handle);
 */
export function map<Change extends (...args: In) => unknown, In extends Args = Accepted<Change>>(
  change: Change,
): Middleware<In, WithFirst<In, Awaited<ReturnType<Change>>>> {
  checkFunction('map', 'its argument', change);
  return operator('map', {
    look: change as AnyFunction,
    decide: withFirst,
  });
}
