import { checkEventName } from '../base/checks';
import { type ArgsOf, accept, checkNode, type EmittedName, resumer, type Source } from '../core/index';
import { hasRoom, Sender } from './line';

/**
 * Emits an event as soon as the node has room under its `capacity`, first come first served. It resolves
 * when the event is accepted, not when it is delivered.
 *
 * @example
 * for (const row of rows) await send(importer, 'row', row);
 */
export function send<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<void>;
export function send(node: Source, event: unknown, ...args: unknown[]): Promise<void> {
  const state = checkNode('send', node);
  const name = checkEventName(state, event);
  if (!hasRoom(state))
    return new Promise((resolve, reject) => new Sender(state, name, args, resolve, reject));
  try {
    accept(state, name, args);
  } catch (error) {
    return resumer()
      .paced(undefined)
      .then(() => Promise.reject(error));
  }
  return resumer().paced(undefined);
}
