import { checkFunction } from '../core/checks';
import type { Args, Given, Middleware } from '../core/types';
import { operator } from './operator';

/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
export function distinct<In extends Args = any[]>(key?: (...args: Given<In>) => unknown): Middleware<In> {
  if (key !== undefined) checkFunction('distinct', 'the key', key);
  // `includes` takes NaN for NaN and 0 for -0, and an empty list for no event yet.
  const previous: unknown[] = [];
  return operator('distinct', ({ args }, next) => {
    const current = key === undefined ? args[0] : key(...(args as In));
    if (previous.includes(current)) return undefined;
    previous[0] = current;
    return next();
  });
}
