import { Node, EventName } from '../tickwire.mjs';

/** Gets `(...args, next)`. `this` is an object that all the listeners of one emit share. */
type Listener = (this: any, ...args: any[]) => unknown;
type Subscribe<Self> = (name: EventName, ...listeners: (Listener | readonly Listener[])[]) => Self;
interface EventPipelineConstructor {
    new (): EventPipeline;
    /** For `EventPipeline.call(this)` in a constructor function. */
    (this: object): void;
    readonly prototype: EventPipeline;
}
interface EventPipeline {
    /** The node whose edges are the listeners. */
    readonly node: Node;
    /** Appends listeners. `on.unshift` prepends them, in the order given. */
    on: Subscribe<this> & Record<'unshift', Subscribe<this>>;
    /** Removes each occurrence of `listener`, or without one all the listeners of the event. */
    off(name: EventName, listener?: Listener): this;
    /** Runs the listeners in turn and then the callback. It returns what the first listener returns. */
    emit(name: EventName, ...rest: [...args: any[], callback: (this: any, error: any, ...args: any[]) => unknown]): any;
    /** Runs the listeners in turn, and resolves with the arguments. */
    emit<Args extends unknown[]>(name: EventName, ...args: Args): Promise<Args>;
}
/**
 * Stands in for the `event-pipeline` package: listeners run in turn, each going on with `next`.
 *
 * @example
 * const pipeline = new EventPipeline();
 * pipeline.on('save', (user, next) => next(user.name ? null : new Error('No name')));
 * pipeline.emit('save', user, (error, user) => console.log(error ?? user));
 */
declare const EventPipeline: EventPipelineConstructor;

export { EventPipeline as default };
