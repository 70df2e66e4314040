import { EventName, Node } from '../tickwire.mjs';

type Listener = (...args: any[]) => unknown;
/** The methods of Node's EventEmitter. */
interface Emitter {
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

type HasOn = {
    on(...args: any[]): unknown;
};
type Callback<Result> = (error: any, result: Result) => unknown;
/** What `eventflow` adds to an emitter. */
interface Flow {
    /** Runs the listeners in turn until one fails, and calls back with their results. */
    series(name: EventName, ...rest: [...args: any[], callback: Callback<any[]>]): void;
    /** Starts all the listeners, and calls back with their results or with the first failure. */
    parallel(name: EventName, ...rest: [...args: any[], callback: Callback<any[]>]): void;
    /** After this call has returned, gives each listener the result of the one before. */
    waterfall(name: EventName, ...rest: [...args: any[], callback: Callback<any>]): void;
    /** Runs the only listener, and calls back with its result. */
    invoke(name: EventName, ...rest: [...args: any[], callback: (error: any, ...values: any[]) => unknown]): void;
    /** Runs the only listener, and returns its result. */
    invoke(name: EventName, ...args: any[]): any;
}
interface FlowEmitter extends Emitter, Flow {
    /** The node whose edges are the listeners. */
    readonly node: Node;
}
/**
 * Stands in for the `eventflow` package: adds `series`, `parallel`, `waterfall` and `invoke` to an emitter,
 * or to the prototype of an emitter class. Any other object becomes an emitter, and with none it makes one.
 *
 * @example
 * const hooks = eventflow();
 * hooks.on('save', (user, done) => database.put(user, done));
 * hooks.series('save', user, (error, results) => console.log(error ?? results));
 */
declare function eventflow(): FlowEmitter;
declare function eventflow<Instance extends HasOn>(target: abstract new (...args: any[]) => Instance): Instance & Flow;
declare function eventflow<Target extends HasOn>(target: Target): Target & Flow;
declare function eventflow<Target extends object>(target: Target): Target & FlowEmitter;
declare namespace eventflow {
    export type { Flow, FlowEmitter };
}

export { eventflow as default };
