import { Node } from '../tickwire.mjs';

type Listener<Context = any> = (this: Context, ...args: any[]) => unknown;
/** What a hook has as `this`. */
interface Registration {
    readonly key: any;
    readonly fn: Listener;
    readonly context: any;
}
/** An index as for `splice`, or the keys to stand after or before. A string that is no number appends. */
type Position = number | string | {
    after?: unknown;
    before?: unknown;
};
interface ListenerCollectionConstructor {
    new (): ListenerCollection;
    /** For `ListenerCollection.call(this)` in a constructor function. */
    (this: object): void;
    readonly prototype: ListenerCollection;
}
interface ListenerCollection {
    /** The node whose edges, on the event `'fire'`, are the listeners. */
    readonly node: Node;
    /** Appends a listener. Keys may repeat. */
    add(key: unknown, listener: Listener): void;
    add<Context>(key: unknown, context: Context, listener: Listener<Context>): void;
    /** Adds a listener at a position. */
    insert(position: Position, key: unknown, listener: Listener): void;
    insert<Context>(position: Position, key: unknown, context: Context, listener: Listener<Context>): void;
    /** Removes all the listeners with this key. */
    remove(key: unknown): void;
    /** Runs the listeners in turn with `(...args, next)`, and then the callback. No hook runs. */
    fire(...rest: [...args: any[], callback: (error: any) => unknown]): void;
    /** Awaits the listeners in turn, and resolves with their results. */
    fire(...args: any[]): Promise<any[]>;
    /** Leaving out nullish results, resolves with `null` for none, `false` if all are `false`, or else `true`. */
    fireAndJoinResults(...args: any[]): Promise<boolean | null>;
    /** Adds a hook that gets the arguments before each listener. */
    pre(hook: Listener<Registration>): void;
    /** Adds a hook that gets the arguments after each listener that succeeds. */
    post(hook: Listener<Registration>): void;
    /** Adds a hook that gets the error and the arguments after a listener that fails. */
    postFail(hook: Listener<Registration>): void;
}
/**
 * Stands in for the `listener-collection` package: one event, whose listeners have keys and run in turn.
 *
 * @example
 * const beforeRender = new ListenerCollection();
 * beforeRender.add('templates', async (request) => loadTemplate(request));
 * await beforeRender.fire(request);
 */
declare const ListenerCollection: ListenerCollectionConstructor;

export { ListenerCollection as default };
