import { isObject, place, refuse } from '../base/checks';
import { type AnyFunction, type CoreEdge, stateOf } from '../core/index';
import type { EventName, Node } from '../index';
import { throwUncaught } from '../scheduling/uncaught';
import { deliver } from './calls';
import { addEdge, addHidden, attachNode, begin, type Entry, entryOf, nodeOf, toName } from './edges';
import { emitterMethods, hostEmitterClass } from './emitter';
import { runOnion } from './onion';
import { hold } from './run';

/** What the steps of one chain share during one emit. */
interface Context {
  /** The payload's fields, over those of the plain objects among the steps. `req.ctx` is `req`. */
  req: Record<string, any>;
  /** Empty at first. `res.ctx` is `res`. */
  res: Record<string, any>;
  event: { name: any };
  /** The payload, if that is an `Error` or the event is `'error'`. */
  error?: any;
}

type Step = (this: WrapEmitter, context: Context, next: () => Promise<any>) => unknown;
type Steps = (Step | Record<string, unknown>)[];
type Forwarded = (name: EventName, listener: (...args: any[]) => unknown) => unknown;
type Names = EventName | readonly EventName[];

/** The least that a wrapped emitter has. */
interface Wrappable {
  on(name: any, listener: (...args: any[]) => void): unknown;
  emit(name: any, ...args: any[]): unknown;
}

type ChainEntry = Entry & { readonly steps: unknown[] };

const LABEL = 'MiddlewareWrapEmitter';

const toNames = (names: unknown): EventName[] => [names].flat().map(toName);

function isPlain(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies plain objects and arrays all the way down, so that no emit sees what another did to them. */
function copy(value: unknown, copies = new Map<unknown, object>()): any {
  if (!isPlain(value) && !Array.isArray(value)) return value;
  if (copies.has(value)) return copies.get(value);
  // Spreading makes a `__proto__` key an own field, and only then is it safe to assign to.
  const made: any = Array.isArray(value) ? [...value] : { ...value };
  copies.set(value, made);
  for (const key of Object.keys(made)) made[key] = copy(made[key], copies);
  return made;
}

function createContext(name: EventName, defaults: object, payload: unknown): Context {
  const event = { name };
  const failure = payload instanceof Error || name === 'error' ? { error: payload } : {};
  const [req, res] = [{ ...copy(defaults), ...(isObject(payload) ? payload : {}) }, {}].map((fields) => {
    // A field of the payload with one of these names stays as it is.
    const extras = Object.entries({ ctx: fields, event, ...failure }).filter(
      ([key]) => !Object.hasOwn(fields, key),
    );
    return addHidden(fields, Object.fromEntries(extras));
  });
  return { req, res, event, ...failure };
}

function createEmitter(): Wrappable {
  const HostEmitter = hostEmitterClass();
  if (HostEmitter !== undefined) return new HostEmitter();
  const emitter = addHidden({}, emitterMethods);
  attachNode(emitter, 'Emitter');
  return emitter as Wrappable;
}

/**
 * Stands in for the `middleware-wrap-emitter` package: chains of steps, in onion style, on the events of
 * any emitter. The emitter's other methods are forwarded.
 *
 * @example
 * const app = new WrapEmitter();
 * app.on('save', handleErrors, async ({ req, res }) => {
 *   res.id = await database.put(req.user);
 * });
 * app.emit('save', { user });
 */
class WrapEmitter {
  /** The node whose edges are the chains. */
  declare readonly node: Node;
  /** The wrapped emitter. */
  emitter: any;
  options: any;
  // These, and any others that the wrapped emitter has, are forwarded to it.
  declare addListener: Forwarded;
  declare prependListener: Forwarded;
  declare prependOnceListener: Forwarded;
  declare rawListeners: (name: EventName) => ((...args: any[]) => unknown)[];
  declare eventNames: () => EventName[];
  declare setMaxListeners: (count: number) => unknown;
  declare getMaxListeners: () => number;
  /** The one listener that the wrapped emitter has for all the edges of an event. */
  readonly #inlets = new Map<EventName, AnyFunction>();

  constructor(options?: unknown, emitter: Wrappable = createEmitter()) {
    if (typeof emitter?.on !== 'function' || typeof emitter.emit !== 'function') {
      refuse(LABEL, 'the emitter', 'an object with on and emit', emitter);
    }
    this.emitter = emitter;
    this.options = options;
    stateOf(attachNode(this, LABEL)).extras.inlet = {
      subscribe: (name) => {
        const inlet = (...args: unknown[]): void => this.#deliver(name, args);
        emitter.on(name, inlet);
        this.#inlets.set(name, inlet);
      },
      unsubscribe: (name) => {
        this.#removeFromEmitter(name, this.#inlets.get(name));
        this.#inlets.delete(name);
      },
    };
    for (let holder = emitter; holder !== null; holder = Object.getPrototypeOf(holder)) {
      for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (typeof value !== 'function' || key in this) continue;
        addHidden(this, { [key]: (...args: unknown[]) => this.emitter[key](...args) });
      }
    }
  }

  /** Adds one chain to each of the events. */
  on(names: Names, ...steps: Steps): this {
    return this.#add(names, steps, false);
  }

  /** As `on`, for one emit of each event. */
  once(names: Names, ...steps: Steps): this {
    return this.#add(names, steps, true);
  }

  /** Emits each of the events on the wrapped emitter. */
  emit(names: Names, payload?: unknown): this;
  emit(names: Names, ...args: unknown[]): this {
    for (const name of toNames(names)) {
      // With no edge the node has no inlet, and yet its middleware and `onAny` should see the event.
      if (!this.#inlets.has(name) && name !== 'error') this.#deliver(name, args);
      this.emitter.emit(name, ...args);
    }
    return this;
  }

  /** Removes the newest chain that has these steps, or without any all the chains of the events. */
  off(names: Names, ...steps: Steps): this {
    for (const name of toNames(names)) {
      const edges = stateOf(nodeOf(this)).edges(name);
      const stepsOf = (edge: CoreEdge): unknown[] => entryOf<ChainEntry>(edge)?.steps ?? [];
      const matches = edges.filter((edge) =>
        steps.every((step) => step === edge.handler || stepsOf(edge).includes(step)),
      );
      const best = matches.findLast((edge) => stepsOf(edge).length === steps.length) ?? matches.at(-1);
      if (steps.length === 0) nodeOf(this).removeAllListeners(name);
      else if (best !== undefined) best.disconnect();
      else this.#removeFromEmitter(name, steps[0]);
    }
    return this;
  }

  /** The same as `off`. */
  removeListener(names: Names, ...steps: Steps): this {
    return this.off(names, ...steps);
  }

  /** Removes the chains and the wrapped emitter's listeners, of one event or of all. */
  removeAllListeners(...name: [name?: EventName]): this {
    nodeOf(this).removeAllListeners(name.length === 0 ? undefined : toName(name[0]));
    this.emitter.removeAllListeners?.(...name);
    return this;
  }

  /** The wrapped emitter's listeners, with one for each chain. */
  listeners(name: EventName): ((...args: any[]) => unknown)[] {
    const inlet = this.#inlets.get(toName(name));
    return (this.emitter.listeners?.(name) ?? (inlet ? [inlet] : [])).flatMap((listener: unknown) =>
      listener === inlet ? nodeOf(this).listeners(toName(name)) : [listener],
    );
  }

  /** How many `listeners` there are, or how many of them are `listener`. */
  listenerCount(name: EventName, listener?: (...args: any[]) => unknown): number {
    return this.listeners(name).filter((each) => listener === undefined || each === listener).length;
  }

  #add(names: Names, steps: Steps, once: boolean): this {
    const node = nodeOf(this);
    const functions: Step[] = [];
    let defaults = {};
    for (const step of steps) {
      if (typeof step === 'function') functions.push(step);
      else if (isPlain(step)) defaults = { ...defaults, ...step };
      else refuse(place(stateOf(node), toNames(names)[0]), 'each step', 'a function or a plain object', step);
    }
    for (const name of toNames(names)) {
      // Clearing the wrapped emitter directly took the inlet, and with it the chains that the node still has.
      const inlet = this.#inlets.get(name);
      if (inlet && this.emitter.listeners?.(name).includes(inlet) === false) node.removeAllListeners(name);

      const chain = (payload: unknown): Promise<unknown> => {
        const context = createContext(name, defaults, payload);
        return runOnion(
          functions.map((step) => (next) => step.call(this, context, next)),
          (error) => this.#report(name, error),
        );
      };
      const entry = { listener: functions.at(-1) ?? chain, steps, outlivesRemoval: !once };
      addEdge(node, name, entry, chain, { once });
    }
    return this;
  }

  #deliver(name: EventName, args: unknown[]): void {
    const delivery = begin(nodeOf(this), name, args);
    delivery.extras.onFailure = ({ error }) =>
      hold(delivery, Promise.resolve(), () => this.#report(name, error));
    deliver(delivery);
  }

  /** The failure of an `'error'` chain would come back to that chain, so it goes to the host. */
  #report(name: EventName, error: unknown): void {
    try {
      if (name === 'error') throwUncaught(error);
      else this.emitter.emit('error', error);
    } catch (unheard) {
      throwUncaught(unheard);
    }
  }

  #removeFromEmitter(name: EventName, listener: unknown): void {
    (this.emitter.removeListener ?? this.emitter.off)?.call(this.emitter, name, listener);
  }
}

// Lets a program name the types of the steps that it writes apart from `on`.
declare namespace WrapEmitter {
  export type { Context, Step };
}

export default WrapEmitter;
