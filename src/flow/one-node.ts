import { TickwireError } from '../base/errors';
import { checkNode, isNode, type NodeState } from '../core/index';

/** `idle` and `drain` take several nodes, so one may expect the same here. What `map` adds is let by. */
export function checkOneNode(where: string, node: unknown, second: unknown): NodeState {
  const state = checkNode(where, node);
  if (!isNode(second)) return state;
  throw new TickwireError('ERR_INVALID_ARGUMENT', `${where} takes one node. Call it once for each.`);
}
