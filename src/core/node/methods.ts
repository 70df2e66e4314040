import { listOf } from '../../base/arguments';
import { checkEventName, checkEventNames, isObject } from '../../base/checks';
import { Seal } from '../../base/seal';
import { emitAny, emitAnySync } from '../delivery/emit';
import { ARGUMENT_LIST, deliverNow, NO_ARGUMENT, ONE_ARGUMENT } from '../delivery/shortcut';
import { realm } from '../realm';
import type { AnyFunction, EventName } from '../types';
import type { EdgeSettings } from '../wiring/edge';
import { unuse, use } from '../wiring/use';
import { unwireListener, wireListener } from '../wiring/wire';
import { inOrderToAnnounce, rawListener, setMaxListeners } from './listener-events';
import { attachState } from './node-options';
import { STATE, stateOf } from './state-of';

function subscriber(overrides?: Partial<EdgeSettings>): AnyFunction {
  return function on(this: object, events: unknown, ...rest: unknown[]): object {
    const state = stateOf(this);
    wireListener(state, checkEventNames(state, events), rest, overrides);
    return this;
  };
}

function off(this: object, events: unknown, listener: unknown): object {
  const state = stateOf(this);
  for (const event of checkEventNames(state, events)) unwireListener(state, event, listener);
  return this;
}

const on = /* @__PURE__ */ subscriber();

/** All the methods of a node. The `Node` type documents them. */
export const methods = {
  emit(this: object, event: unknown, ...args: unknown[]): boolean {
    const state = stateOf(this);
    const { scheduler } = state;
    const { stamp } = realm;
    const channel = state.channelToEmit(event);
    if (
      channel === undefined ||
      scheduler === undefined ||
      state.pending >= state.capacity ||
      state.carriesContext ||
      realm.tracer !== undefined
    ) {
      return emitAny(state, event, ...args);
    }
    // The fast path: a name with a channel needs no checking, and a lone argument no array.
    state.addPending(1);
    if (args.length === 1) scheduler.push(channel, args[0], stamp + ONE_ARGUMENT);
    else if (args.length === 0) scheduler.push(channel, undefined, stamp + NO_ARGUMENT);
    else scheduler.push(channel, listOf(...args), stamp + ARGUMENT_LIST);
    return true;
  },

  emitSync(this: object, event: unknown, ...args: unknown[]): boolean {
    const state = stateOf(this);
    const channel = state.channelToEmit(event);
    if (channel === undefined || !state.isPlain || realm.tracer !== undefined)
      return emitAnySync(state, event, ...args);
    deliverNow(channel, ...args);
    return true;
  },

  on,
  addListener: on,
  addEventListener: on,
  once: /* @__PURE__ */ subscriber({ once: true }),
  prependListener: /* @__PURE__ */ subscriber({ prepend: true }),
  prependOnceListener: /* @__PURE__ */ subscriber({ once: true, prepend: true }),
  off,
  removeListener: off,
  removeEventListener: off,

  onAny(this: object, ...rest: unknown[]): object {
    wireListener(stateOf(this), [undefined], rest);
    return this;
  },

  offAny(this: object, listener: unknown): object {
    unwireListener(stateOf(this), undefined, listener);
    return this;
  },

  use(this: object, ...args: unknown[]): object {
    use(stateOf(this), args);
    return this;
  },

  unuse(this: object, ...args: unknown[]): object {
    unuse(stateOf(this), args);
    return this;
  },

  removeAllListeners(this: object, events?: unknown): object {
    const state = stateOf(this);
    for (const event of events === undefined ? [undefined] : checkEventNames(state, events)) {
      const edges = state.removable(event);
      for (const edge of state.rare?.announce ? inOrderToAnnounce(edges) : edges) edge.disconnect();
    }
    return this;
  },

  listeners(this: object, event: unknown): AnyFunction[] {
    const state = stateOf(this);
    return state.edges(checkEventName(state, event)).map((edge) => edge.handler);
  },

  rawListeners(this: object, event: unknown): AnyFunction[] {
    const state = stateOf(this);
    return state.edges(checkEventName(state, event)).map(rawListener);
  },

  setMaxListeners(this: object, most: unknown): object {
    setMaxListeners(stateOf(this), most);
    return this;
  },

  getMaxListeners(this: object): number {
    return stateOf(this).rare?.maxListeners ?? Infinity;
  },

  listenerCount(this: object, event: unknown, listener?: unknown): number {
    const state = stateOf(this);
    const channel = state.findChannel(checkEventName(state, event));
    if (listener === undefined) return channel?.size ?? 0;
    return isObject(listener) ? (channel?.indexed().count(listener) ?? 0) : 0;
  },

  eventNames(this: object): EventName[] {
    return stateOf(this).events();
  },
};

/** Makes `holder`, and all that inherit from it, nodes. Nothing that it adds is enumerable. */
export function installMethods(holder: object, leftOut: readonly PropertyKey[] = []): void {
  const members = { ...methods, [STATE]: new Seal({ createFor: attachState }) };
  for (const key of Reflect.ownKeys(members) as (keyof typeof members)[]) {
    if (leftOut.includes(key)) continue;
    Object.defineProperty(holder, key, { value: members[key], writable: true, configurable: true });
  }
}
