import { isFromOldRelease, peek, refuse, refuseOldRelease } from '../../base/checks';
import { Seal, unseal } from '../../base/seal';
import type { NodeState } from '../delivery/state';
import type { OwnState } from './node-options';

/**
 * Where a node keeps its state, out of the way of the user's own fields. A prototype holds a blank there,
 * which has no `node`, and whose `createFor` gives each instance its own state on first use.
 */
export const STATE: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.state');

export interface HasState {
  [STATE]: Seal<OwnState>;
}

/** The state of a node. */
export function stateOf(node: object): NodeState {
  const state = Seal.peek((node as HasState | undefined)?.[STATE]);
  return state !== undefined && state.node === node ? state : findOwnState(node);
}

function findOwnState(node: object): NodeState {
  if (!isNode(node)) {
    refuse('A node method', 'this', 'a node (call it on the node, or pass node.emit.bind(node))', node);
  }
  const found = unseal<OwnState>(node, STATE);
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
  const seal = peek(() => (object as Partial<HasState>)[STATE]);
  return typeof seal === 'object' && typeof seal?.open === 'function';
}

/** A node behind a proxy is the same target as the node itself. */
export function identityOf(target: object): object {
  return (hasState(target) && Object.hasOwn(target, STATE) && unseal<OwnState>(target, STATE).node) || target;
}
