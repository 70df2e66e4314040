import { checkFunction } from '../base/checks';
import { type AnyFunction, type Args, HAS_CONTEXT, type Keeping, operator } from '../core/index';
import type { Accepted } from './types';

/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
export function tap<Look extends (...args: In) => unknown, In extends Args = Accepted<Look>>(
  look: Look,
): Keeping<In> {
  checkFunction('tap', 'its argument', look);
  return operator('tap', {
    look: look as AnyFunction,
    decide(_seen, args, { delivery }): unknown[] {
      // It is there for its effects, and one may be to enter an async context.
      delivery.flags |= HAS_CONTEXT;
      return args;
    },
  });
}
