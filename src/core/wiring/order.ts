import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { realm } from '../realm';
import type { Channel } from './channel';
import type { CoreEdge } from './edge';

/**
 * The order of a channel's edges with `edge` among them, or `undefined` if no `before` or `after` bears
 * on it. Edges move only as far as they must. It changes nothing, and throws on a contradiction.
 */
export function orderWith(channel: Channel | undefined, edge: CoreEdge): CoreEdge[] | undefined {
  const { before, after, prepend } = edge.settings;
  if (before.length + after.length === 0 && !(edge.name !== undefined && channel?.ordered)) return undefined;

  const mustPrecede = (other: CoreEdge): boolean =>
    after.includes(other.name as string) || other.settings.before.includes(edge.name as string);

  // The edges are in a valid order already, so one pass finds all that must follow, directly or not.
  const followerNames = new Set([edge.name]);
  const namedAsFollowers = new Set<string | undefined>(before);
  const mustFollow = (other: CoreEdge): boolean =>
    namedAsFollowers.has(other.name) || other.settings.after.some((name) => followerNames.has(name));

  if (mustPrecede(edge)) throw orderCycle(edge);
  const rest = [...(channel?.edges(realm.stamp) ?? [])];
  const kept: CoreEdge[] = [];
  const moved: CoreEdge[] = [];
  for (const other of rest.splice(0, rest.findLastIndex(mustPrecede) + 1)) {
    if (!mustFollow(other)) kept.push(other);
    else if (mustPrecede(other)) throw orderCycle(edge);
    else {
      moved.push(other);
      followerNames.add(other.name);
      for (const name of other.settings.before) namedAsFollowers.add(name);
    }
  }
  const firstFollower = prepend || moved.length > 0 ? 0 : rest.findIndex(mustFollow);
  const passed = rest.splice(0, firstFollower < 0 ? rest.length : firstFollower);
  return [...kept, ...passed, edge, ...moved, ...rest];
}

function orderCycle(edge: CoreEdge): TickwireError {
  return new TickwireError(
    'ERR_ORDER_CYCLE',
    `${place(edge.state, edge.event)}: edge "${edge.name ?? 'unnamed'}" would have to run before itself. Remove a before or an after.`,
  );
}
