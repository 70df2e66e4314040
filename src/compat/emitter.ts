import { checkFunction, place } from '../base/checks';
import { type AnyFunction, type CoreEdge, stateOf } from '../core/index';
import type { EdgeOptions, EventName } from '../index';
import { deliverSync } from './calls';
import { addEdge, begin, listenerOf, nodeOf, toName } from './edges';

type Listener = (...args: any[]) => unknown;

/** The methods of Node's EventEmitter. */
export interface Emitter {
  on(name: EventName, listener: Listener): this;
  addListener(name: EventName, listener: Listener): this;
  once(name: EventName, listener: Listener): this;
  prependListener(name: EventName, listener: Listener): this;
  prependOnceListener(name: EventName, listener: Listener): this;
  off(name: EventName, listener: Listener): this;
  removeListener(name: EventName, listener: Listener): this;
  removeAllListeners(name?: EventName): this;
  /** Calls the listeners now, and returns whether there were any. */
  emit(name: EventName, ...args: any[]): boolean;
  listeners(name: EventName): Listener[];
  rawListeners(name: EventName): Listener[];
  listenerCount(name: EventName, listener?: Listener): number;
  eventNames(): EventName[];
  setMaxListeners(count: number): this;
  getMaxListeners(): number;
}

/** Node's EventEmitter, where the host has it. A static import would break the adapters in a browser. */
export function hostEmitterClass(): (new () => Emitter) | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): any } };
  return process?.getBuiltinModule?.('node:events');
}

function edgesOf(emitter: object, name: unknown): CoreEdge[] {
  return stateOf(nodeOf(emitter)).edges(toName(name));
}

function subscriber(options: EdgeOptions): AnyFunction {
  return function on(this: object, name: unknown, listener: AnyFunction): object {
    const node = nodeOf(this);
    checkFunction(place(stateOf(node), toName(name)), 'the listener', listener);
    const entry = { listener, outlivesRemoval: !options.once };
    addEdge(node, toName(name), entry, (...args) => listener.apply(this, args), options);
    return this;
  };
}

function off(this: object, name: unknown, listener: unknown): object {
  checkFunction(place(stateOf(nodeOf(this)), toName(name)), 'the listener', listener);
  edgesOf(this, name)
    .findLast((edge) => listenerOf(edge) === listener)
    ?.disconnect();
  return this;
}

function listeners(this: object, name: unknown): AnyFunction[] {
  return edgesOf(this, name).map(listenerOf);
}

const on = subscriber({});

/** EventEmitter's methods, for an object that `attachNode` has given a node. */
export const emitterMethods = {
  on,
  addListener: on,
  once: subscriber({ once: true }),
  prependListener: subscriber({ prepend: true }),
  prependOnceListener: subscriber({ once: true, prepend: true }),
  off,
  removeListener: off,
  listeners,
  rawListeners: listeners,

  removeAllListeners(...name: unknown[]): object {
    nodeOf(this).removeAllListeners(name.length === 0 ? undefined : toName(name[0]));
    return this;
  },

  emit(name: unknown, ...args: unknown[]): boolean {
    const node = nodeOf(this);
    const event = toName(name);
    // A lone listener has none before it to remove it, and so can take the core's fast path.
    if (node.listenerCount(event) < 2) return node.emitSync(event, ...args);
    deliverSync(begin(node, event, args));
    return true;
  },

  listenerCount(name: unknown, listener?: unknown): number {
    if (listener === undefined) return nodeOf(this).listenerCount(toName(name));
    return edgesOf(this, name).filter((edge) => listenerOf(edge) === listener).length;
  },

  eventNames(): EventName[] {
    return nodeOf(this).eventNames();
  },

  // A node has no such limit, and gives no warning to turn off.
  setMaxListeners(): object {
    return this;
  },

  getMaxListeners: (): number => Infinity,
};
