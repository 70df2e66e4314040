import { checkFunction, isThenable, place, refuse } from '../base/checks';
import { type AnyFunction, type CoreEdge, type Delivery, stateOf } from '../core/index';
import type { Node } from '../index';
import { call, perform, report } from './calls';
import { addEdge, attachNode, type Entry, entryOf, listenerOf } from './edges';
import { createLoop } from './loop';
import { hold } from './run';

type Listener = (data: any) => unknown;
type Middleware = (data: any, next: () => void) => unknown;

/** Its methods need no `this`. */
interface Manager {
  /** The node whose edges are the listeners and the middleware. */
  readonly node: Node;
  /** Adds a listener. */
  on(name: string, listener: Listener): void;
  /** Adds a listener that only `condition` calls, if it sees fit. */
  on<Handler extends (...args: any[]) => unknown>(
    name: string,
    condition: (name: string, data: any, listener: Handler) => unknown,
    listener: Handler,
  ): void;
  /** Adds a middleware to the chain that runs after the listeners. */
  use(name: string, middleware: Middleware): void;
  /** Removes `handler` wherever it is a listener or a middleware of the event. */
  remove(name: string, handler: (...args: any[]) => unknown): void;
  /** The same as `remove`. */
  off: Manager['remove'];
  /** The same as `remove`. */
  unuse: Manager['remove'];
  /** Removes the listeners of all events. */
  clearListeners(): void;
  /** Removes the middleware of all events. */
  clearMiddlewares(): void;
  /** Calls the listeners, then starts the chain, and returns what its first middleware returns. */
  trigger(name: string, data?: any): any;
}

interface CreateManager {
  /** In auto mode, the chain goes on by itself after a middleware that declares no `next`. */
  (options?: boolean | { autoMode?: boolean | undefined }): Manager;
  readonly default: CreateManager;
}

/** Only a middleware has `callWith`. */
type ManagedEntry = Entry & { callWith?(data: unknown, next: () => void): unknown };

const LABEL = 'MiddlewareManager';

const isMiddleware = (edge: CoreEdge): boolean => entryOf<ManagedEntry>(edge)?.callWith !== undefined;

/** Nothing waits for a `next`, since a middleware ends the chain by never calling it. */
function runChain(delivery: Delivery, edges: CoreEdge[], args: unknown[]): unknown {
  const loop = createLoop();
  const runAt = (position: number): unknown => {
    let wasReached = false;
    let hasGoneOn = false;
    const next = (): void => {
      if (hasGoneOn || position + 1 === edges.length) return;
      hasGoneOn = true;
      loop(() => runAt(position + 1));
    };
    const passOverIfDropped = (result: unknown): unknown => {
      if (!wasReached) next();
      return result;
    };
    const result = call(delivery, edges[position], args, (data) => {
      wasReached = true;
      return entryOf<ManagedEntry>(edges[position])?.callWith?.(data, next);
    });
    if (!isThenable(result)) return passOverIfDropped(result);
    hold(delivery, result);
    return result.then(passOverIfDropped);
  };
  return edges.length > 0 ? loop(() => runAt(0)) : undefined;
}

function visit(delivery: Delivery, args: unknown[]): unknown {
  for (const edge of delivery.edges) {
    const result = isMiddleware(edge) ? undefined : call(delivery, edge, args);
    if (isThenable(result)) {
      hold(delivery, result, ({ hasFailed, value }) => hasFailed && report(delivery, { error: value, edge }));
    }
  }
  return runChain(delivery, delivery.edges.filter(isMiddleware), args);
}

/**
 * Stands in for the `simple-middleware-manager` package: each event has listeners, and after them a chain
 * of middleware.
 *
 * @example
 * const { use, trigger } = createManager();
 * use('request', (request, next) => request.user && next());
 * use('request', (request) => respond(request));
 * trigger('request', request);
 */
const createManager = function createManager(options): Manager {
  const isAuto = Boolean(typeof options === 'object' ? options?.autoMode : options);
  const manager = {};
  const node = attachNode(manager, LABEL);
  const state = stateOf(node);
  const registered = new Set<string>();

  function checkName(name: unknown): void {
    if (typeof name !== 'string') refuse(place(state), 'an event name', 'a string', name);
  }

  function check(name: string, what: string, handler: unknown): void {
    checkName(name);
    checkFunction(place(state, name), what, handler);
  }

  function remove(name: string, handler: AnyFunction): void {
    check(name, 'the handler', handler);
    const edges = state.edges(name);
    if (!registered.has(name) && edges.length === 0) {
      refuse(place(state), 'the event', 'one that has been given to on or use', name);
    }
    for (const edge of edges) if (listenerOf(edge) === handler) edge.disconnect();
  }

  function clear(ofMiddleware: boolean): void {
    for (const edge of state.edges()) if (isMiddleware(edge) === ofMiddleware) edge.disconnect();
  }

  return Object.assign(manager as Pick<Manager, 'node'>, {
    on(name: string, first: AnyFunction, second?: AnyFunction): void {
      const [listener, condition] = second ? [second, first] : [first];
      check(name, 'the listener', listener);
      if (condition) check(name, 'the condition', condition);
      addEdge(node, name, { listener }, (data) =>
        condition ? condition(name, data, listener) : listener(data),
      );
      registered.add(name);
    },

    use(name: string, middleware: AnyFunction): void {
      check(name, 'the middleware', middleware);
      const callWith = (data: unknown, next: () => void): unknown => {
        if (!isAuto || middleware.length > 1) return middleware(data, next);
        const result = middleware(data);
        next();
        return result;
      };
      addEdge(node, name, { listener: middleware, callWith }, (data) => callWith(data, () => {}));
      registered.add(name);
    },

    remove,
    off: remove,
    unuse: remove,
    clearListeners: () => clear(false),
    clearMiddlewares: () => clear(true),

    trigger(name: string, data?: unknown): unknown {
      checkName(name);
      const delivery = state.begin(name, [data]);
      return perform(delivery, (args) => visit(delivery, args));
    },
  });
} as CreateManager;

Object.assign(createManager, { default: createManager });

// Lets a program name the type of a manager.
declare namespace createManager {
  export type { Manager };
}

export default createManager;
