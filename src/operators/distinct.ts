import { checkFunction } from '../base/checks';
import { type Args, type Given, type Keeping, operator } from '../core/index';
import { keepUnlessRepeat } from './tries';

/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
export function distinct<In extends Args = any[]>(key?: (...args: Given<In>) => unknown): Keeping<In> {
  if (key !== undefined) checkFunction('distinct', 'the key', key);
  // `includes` takes NaN for NaN and 0 for -0, and an empty list for no event yet.
  const previous: unknown[] = [];
  return operator('distinct', {
    look(...args): boolean {
      const current = key === undefined ? args[0] : key(...(args as unknown as In));
      const isNew = !previous.includes(current);
      previous[0] = current;
      return isNew;
    },
    decide: keepUnlessRepeat,
  });
}
