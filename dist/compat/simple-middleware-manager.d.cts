import { Node } from '../tickwire.cjs';

type Listener = (data: any) => unknown;
type Middleware = (data: any, next: () => void) => unknown;
/** Its methods need no `this`. */
interface Manager {
    /** The node whose edges are the listeners and the middleware. */
    readonly node: Node;
    /** Adds a listener. */
    on(name: string, listener: Listener): void;
    /** Adds a listener that only `condition` calls, if it sees fit. */
    on<Handler extends (...args: any[]) => unknown>(name: string, condition: (name: string, data: any, listener: Handler) => unknown, listener: Handler): void;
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
    (options?: boolean | {
        autoMode?: boolean | undefined;
    }): Manager;
    readonly default: CreateManager;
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
declare const createManager: CreateManager;
declare namespace createManager {
    export type { Manager };
}

export = createManager;
