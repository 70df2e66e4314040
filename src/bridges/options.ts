import { place, refuse } from '../base/checks';
import { TickwireError } from '../base/errors';
import type { NodeState } from '../core/index';

/**
 * What `bridge` and `bridgeNats` return.
 *
 * @example
 * const link: Bridge = bridge(node, worker, { send: ['job'] });
 * node.emit('job', 1);
 * await idle(node);
 * await link.close();
 */
export interface Bridge {
  /**
   * Stops intake, fails unsent events with `ERR_CLOSED`, and resolves when the events that had arrived have
   * finished. The port or connection stays open. To lose nothing, `await idle(node)` first.
   */
  close(): Promise<void>;
}

/**
 * The events that cross a bridge. Any other is ignored. A number means its string, and a symbol cannot cross.
 *
 * @example
 * const options: BridgeOptions = { send: ['job'], receive: ['result'] };
 */
export interface BridgeOptions<Events = any> {
  /** The events that go out. */
  send?: readonly (keyof Events & (string | number))[] | undefined;
  /** The events that may come in. */
  receive?: readonly (keyof Events & (string | number))[] | undefined;
}

/** Checks the `send` or the `receive` list. */
export function checkNames(state: NodeState, option: string, names: unknown = []): Set<string> {
  if (!Array.isArray(names)) refuse(place(state), option, 'an array of event names', names);
  for (const name of names) {
    if (typeof name !== 'string' && typeof name !== 'number') {
      refuse(place(state), `each name in ${option}`, 'a string or a number', name);
    }
    // Each failure would come to that edge with its info, which no transport can carry, and end up uncaught.
    if (option === 'send' && name === 'error') {
      throw new TickwireError(
        'ERR_INVALID_ARGUMENT',
        `${place(state)}: "error" cannot be in send, because failures stay on their own side. Emit another event from an "error" listener, and send that.`,
      );
    }
  }
  return new Set(names.map(String));
}
