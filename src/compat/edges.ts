import { isObject, refuse } from '../base/checks';
import { type AnyFunction, type CoreEdge, coreOf, type Delivery, stateOf } from '../core/index';
import { type EdgeOptions, type EventName, Node, pipe } from '../index';

// Registered symbols, so that the ESM and CJS builds of an adapter know each other's objects.
const NODE: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.node');
const ENTRY: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.entry');

/** What an adapter knows of a listener that was added through it. */
export interface Entry {
  /** The function that the program gave. */
  readonly listener: AnyFunction;
  /** The library copies its list, so a run that has begun calls this listener even after its removal. */
  readonly outlivesRemoval?: boolean;
}

/** Adds members that `Object.keys` and deep comparisons do not see, and that a program may still replace. */
export function addHidden<Target extends object>(target: Target, members: object): Target {
  for (const key of Reflect.ownKeys(members)) {
    const value = Reflect.get(members, key);
    Object.defineProperty(target, key, { value, writable: true, configurable: true, enumerable: false });
  }
  return target;
}

/** Gives `owner` its node. An old program may have its own use for `.node`, so adapters never read that. */
export function attachNode(owner: unknown, label: string): Node {
  if (!isObject(owner) || owner === (globalThis as object)) refuse(label, 'this', 'made with new', owner);
  const node = new Node({ label });
  const isNameFree = owner.node === undefined || owner.node === owner[NODE];
  addHidden(owner, isNameFree ? { [NODE]: node, node } : { [NODE]: node });
  return node;
}

/** The node that `attachNode` gave. */
export function nodeOf(owner: object): Node {
  return (
    (owner as { [NODE]?: Node } | undefined)?.[NODE] ??
    refuse('An adapter method', 'this', 'an instance whose constructor has run', owner)
  );
}

/** The libraries keep listeners in plain objects, where `1` and `'1'` are one name. */
export function toName(name: unknown): EventName {
  return typeof name === 'symbol' ? name : String(name);
}

/**
 * Makes the edge for a listener. `handler` is how the native API calls it. The adapter's own dispatch
 * finds `entry` instead, and calls the listener in the manner of its library.
 */
export function addEdge<Kind extends Entry>(
  node: Node,
  name: EventName,
  entry: Kind,
  handler: AnyFunction,
  options: EdgeOptions = {},
): CoreEdge {
  addHidden(handler, { name: entry.listener.name, [ENTRY]: entry });
  return coreOf(pipe(node, name, handler, options));
}

/** `undefined` for an edge that was made with the native API. */
export function entryOf<Kind extends Entry = Entry>(edge: CoreEdge): Kind | undefined {
  return (edge.handler as { [ENTRY]?: Kind })[ENTRY];
}

/** The function that a program would name to remove this edge. */
export function listenerOf(edge: CoreEdge): AnyFunction {
  return entryOf(edge)?.listener ?? edge.handler;
}

/** Starts the record of an event that an adapter emits. */
export function begin(node: object, name: EventName, args: unknown[]): Delivery {
  const delivery = stateOf(node).begin(name, args);
  delivery.extras.revives = outlivesRemoval;
  return delivery;
}

/** An adapter promises nothing of native middleware, so a removed listener that had any stays out. */
function outlivesRemoval(edge: CoreEdge): boolean {
  return edge.slots.length === 0 && entryOf(edge)?.outlivesRemoval === true;
}
