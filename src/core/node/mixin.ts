import { isObject, refuse } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { Seal } from '../../base/seal';
import type { OnceKnown } from '../types';
import { installMethods, methods } from './methods';
import type { Node, NodeMethods } from './node';
import { attachState, configure, OwnState } from './node-options';
import { STATE } from './state-of';

type Class = abstract new (...args: any[]) => object;

type Added<Target, Events> = OnceKnown<
  Target,
  unknown,
  0 extends 1 & Target
    ? Node<Events>
    : Target extends { dispatchEvent: unknown }
      ? NodeMethods<Events>
      : Node<Events>,
  Node<Events>
>;

/**
 * Makes an object a node, or each instance of a class, and returns what it was given. If it already has a
 * member with the name of a node method, it is refused and left as it was. An EventTarget keeps its own two.
 *
 * @example
 * const store = mixin({ items: [] });
 * store.on('add', (item) => store.items.push(item));
 */
export function mixin<Target extends Class, Events = any>(
  target: Target,
): (new (
  ...args: ConstructorParameters<Target>
) => InstanceType<Target> & Added<InstanceType<Target>, Events>) &
  Omit<Target, 'prototype'>;
export function mixin<Target extends object, Events = any>(target: Target): Target & Added<Target, Events>;
export function mixin(target: unknown): unknown {
  const holder: unknown = (typeof target === 'function' && target.prototype) || target;
  if (!isObject(holder) || !Object.isExtensible(holder)) {
    refuse('mixin', 'the target', 'a class, or an object that is not frozen or sealed', target);
  }
  const mayKeep = ['setMaxListeners', 'getMaxListeners', 'rawListeners'];
  if ('dispatchEvent' in holder) mayKeep.push('addEventListener', 'removeEventListener');
  const own = Object.keys(methods).filter((name) => name in holder);
  const clashes = own.filter((name) => !mayKeep.includes(name));
  if (clashes.length > 0) {
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `mixin: the target already has ${clashes.join(', ')}. Rename what clashes, or wrap an emitter with from.`,
    );
  }
  installMethods(holder, own);
  // An object gets its state now, in case it is frozen next. An instance gets it on first use.
  if (holder === target) attachState(holder);
  else Object.defineProperty(holder, STATE, { value: new Seal({ createFor }) });
  return target;
}

/** A store may copy all members of the prototype to the instance, as accessors that can only be assigned to. */
function createFor(instance: object): OwnState {
  const assign = Object.getOwnPropertyDescriptor(instance, STATE)?.set;
  if (assign === undefined) return attachState(instance);
  const state = new OwnState(instance as Node);
  configure(state);
  assign.call(instance, new Seal(state));
  return state;
}
