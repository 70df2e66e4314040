import { Node, EventName } from '../tickwire.cjs';

/** What the steps of one chain share during one emit. */
interface Context {
    /** The payload's fields, over those of the plain objects among the steps. `req.ctx` is `req`. */
    req: Record<string, any>;
    /** Empty at first. `res.ctx` is `res`. */
    res: Record<string, any>;
    event: {
        name: any;
    };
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
declare class WrapEmitter {
    #private;
    /** The node whose edges are the chains. */
    readonly node: Node;
    /** The wrapped emitter. */
    emitter: any;
    options: any;
    addListener: Forwarded;
    prependListener: Forwarded;
    prependOnceListener: Forwarded;
    rawListeners: (name: EventName) => ((...args: any[]) => unknown)[];
    eventNames: () => EventName[];
    setMaxListeners: (count: number) => unknown;
    getMaxListeners: () => number;
    constructor(options?: unknown, emitter?: Wrappable);
    /** Adds one chain to each of the events. */
    on(names: Names, ...steps: Steps): this;
    /** As `on`, for one emit of each event. */
    once(names: Names, ...steps: Steps): this;
    /** Emits each of the events on the wrapped emitter. */
    emit(names: Names, payload?: unknown): this;
    /** Removes the newest chain that has these steps, or without any all the chains of the events. */
    off(names: Names, ...steps: Steps): this;
    /** The same as `off`. */
    removeListener(names: Names, ...steps: Steps): this;
    /** Removes the chains and the wrapped emitter's listeners, of one event or of all. */
    removeAllListeners(...name: [name?: EventName]): this;
    /** The wrapped emitter's listeners, with one for each chain. */
    listeners(name: EventName): ((...args: any[]) => unknown)[];
    /** How many `listeners` there are, or how many of them are `listener`. */
    listenerCount(name: EventName, listener?: (...args: any[]) => unknown): number;
}
declare namespace WrapEmitter {
    export type { Context, Step };
}

export = WrapEmitter;
