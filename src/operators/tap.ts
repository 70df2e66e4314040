import { checkFunction } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { after } from '../flow/perform';
import { operator } from './operator';
import type { Accepted } from './types';

/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
export function tap<Look extends (...args: In) => unknown, In extends Args = Accepted<Look>>(
  look: Look,
): Middleware<In> {
  checkFunction('tap', 'its argument', look);
  return operator('tap', (event, next) => after(look(...(event.args as In)), () => next()));
}
