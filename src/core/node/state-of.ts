import { isFromOldRelease, peek, refuse, refuseOldRelease } from '../../base/checks';
import type { NodeState } from '../delivery/state';
import type { OwnState } from './node-options';

/**
 * Where a node keeps its state, out of the way of the user's own fields. A prototype holds a blank there,
 * which has no `node`, and whose `createFor` gives each instance its own state on first use.
 */
export const STATE: unique symbol = Symbol.for('tickwire.2.state');

export interface HasState {
  [STATE]: OwnState;
}

/** The state of a node. */
export function stateOf(node: object): NodeState {
  const state = (node as HasState)[STATE];
  return state.node === node ? state : findOwnState(node, state);
}

function findOwnState(node: object, found: OwnState): NodeState {
  // A proxy of a node is not `state.node`, and yet the state is its own.
  return found.node !== undefined && Object.hasOwn(node, STATE) ? found : found.createFor(node);
}

export function isNode(value: unknown): value is HasState {
  return (value as Partial<HasState> | null | undefined)?.[STATE] !== undefined;
}

/** The state of an argument that should be a node. */
export function checkNode(where: string, value: unknown, what = 'the first argument'): NodeState {
  if (isNode(value)) return stateOf(value);
  if (isFromOldRelease('state', value)) refuseOldRelease(where, what);
  return refuse(where, what, 'a node (see from and mixin)', value);
}

/** Stricter than `isNode`, because a target may be a proxy that has something under every key. */
export function hasState(object: object): boolean {
  const state = peek(() => (object as Partial<HasState>)[STATE]);
  return typeof state === 'object' && typeof state?.createFor === 'function';
}
