import { checkFunction } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { after } from '../flow/perform';
import { operator } from './operator';
import type { WithFirst } from './types';

/**
 * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
 *
 * @example
 * socket.on('message', map((text) => JSON.parse(text)), handle);
 */
export function map<In extends Args = any[], Result = unknown>(
  change: (...args: In) => Result,
): Middleware<In, WithFirst<In, Awaited<Result>>> {
  checkFunction('map', 'its argument', change);
  return operator('map', ({ args }, next) =>
    after(change(...(args as In)), (value) => next(null, value, ...args.slice(1))),
  );
}
