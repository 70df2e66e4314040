import { checkFunction } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { after } from '../flow/perform';
import { operator } from './operator';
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
  return operator('map', ({ args }, next) =>
    after(change(...(args as In)), (value) => next(null, value, ...args.slice(1))),
  );
}
