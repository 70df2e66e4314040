import { checkEventName } from '../core/checks';
import { accept } from '../core/emit';
import { checkNode } from '../core/state-of';
import type { ArgsOf, EmittedName, Source } from '../core/types';
import { hasRoom, waitToEmit } from './line';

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
  return new Promise((resolve, reject) => {
    if (hasRoom(state)) {
      accept(state, name, args);
      resolve();
    } else waitToEmit(state, name, args, resolve, reject);
  });
}
