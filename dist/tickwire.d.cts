/** The `code` of a {@link TickwireError}. */
type ErrorCode = 'ERR_INVALID_ARGUMENT' | 'ERR_NO_METHOD' | 'ERR_NEXT_TWICE' | 'ERR_NEXT_LATE' | 'ERR_NEXT_VALUE' | 'ERR_ORDER_CYCLE' | 'ERR_CHAIN_TOO_LONG' | 'ERR_QUEUE_FULL' | 'ERR_TIMEOUT' | 'ERR_LISTENER_COUNT' | 'ERR_VALIDATION' | 'ERR_CLOSED';
/**
 * An error raised by Tickwire itself. Errors from your own code are never wrapped in one.
 *
 * @example
 * node.on('error', (error) => {
 *   if (error instanceof TickwireError && error.code === 'ERR_TIMEOUT') console.warn(error.message);
 * });
 */
declare class TickwireError extends Error {
    readonly code: ErrorCode;
    constructor(code: ErrorCode, message: string, options?: {
        cause?: unknown;
    });
}

/** Any string or symbol names an event. */
type EventName = string | symbol;
type AnyFunction = (...args: any[]) => unknown;

type Names<Name> = Name | readonly Name[];
/** A middleware whose payload the types no longer follow. */
type LooseMiddleware = Middleware<any, any>;
/** `...middleware, last, edgeOptions?`. Written out twice, since a union of tuples breaks inference. */
type Tail<Step, Last> = [...middleware: Step[], listener: Last];
type TailWithOptions<Step, Last> = [...middleware: Step[], listener: Last, options: EdgeOptions];
/**
 * The forms of `on` and `once`. Longer ones come first: the first form with the right number of arguments
 * fixes the parameter types of the inline functions. They are methods, and so written out twice, because a
 * subclass cannot override a property with a method.
 */
interface Subscribing<Events> {
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: Tail<LooseMiddleware, Listener<any[], this>>): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: TailWithOptions<LooseMiddleware, Listener<any[], this>>): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, listener: Listener<Given<C>, this>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, listener: Listener<Given<B>, this>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<Given<A>, this>, options?: EdgeOptions): this;
    /** Makes an edge: `on(event, ...middleware, listener, edgeOptions?)`. */
    on<Name extends ListenedName<Events>>(event: Names<Name>, listener: Listener<ArgsOf<Events, Name>, this>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this>>): this;
    on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this>>): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: Tail<LooseMiddleware, Listener<any[], this>>): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: TailWithOptions<LooseMiddleware, Listener<any[], this>>): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, listener: Listener<Given<C>, this>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, listener: Listener<Given<B>, this>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<Given<A>, this>, options?: EdgeOptions): this;
    /** As `on`, for the first event that reaches the listener. */
    once<Name extends ListenedName<Events>>(event: Names<Name>, listener: Listener<ArgsOf<Events, Name>, this>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this>>): this;
    once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this>>): this;
}

/** The arguments that fit each of several events. */
type ArgsOfAll<Events, Name> = (Name extends unknown ? (args: ArgsOf<Events, Name>) => void : never) extends (args: infer All extends Args) => void ? All : never;
type NodeConstructor = {
    new <Events extends {
        [Name in keyof Events]: Args;
    } = any>(options?: NodeOptions): Node<Events>;
    /** For `Node.call(this)` in a constructor function. */
    (this: object, options?: NodeOptions): void;
    readonly prototype: Node;
};
/** Emits events. `Events` maps each name to a tuple of its arguments. */
interface Node<Events = any> extends Source<Events>, Subscribing<Events> {
    /** Queues an event, or each of several, and returns whether it has listeners. Throws if the node is full. */
    emit(event: 'error' extends keyof Events ? never : 'error', error: unknown): boolean;
    emit<Name extends EmittedName<Events>>(event: Names<Name>, ...args: ArgsOfAll<Events, Name>): boolean;
    /** Delivers an event now. The first synchronous failure stops it, and is thrown. */
    emitSync(event: 'error' extends keyof Events ? never : 'error', error: unknown): boolean;
    emitSync<Name extends EmittedName<Events>>(event: Names<Name>, ...args: ArgsOfAll<Events, Name>): boolean;
    /** The same as `on`. */
    addListener: this['on'];
    /** The same as `on`. */
    addEventListener: this['on'];
    /** As `on`, ahead of the event's other edges. */
    prependListener: this['on'];
    /** As `once`, ahead of the event's other edges. */
    prependOnceListener: this['on'];
    /** Disconnects the last edge to `listener`, whatever its middleware. */
    off(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
    /** The same as `off`. */
    removeListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
    /** The same as `off`. */
    removeEventListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
    /** Listens to every event, as `(event, ...args)`, after the event's own edges. */
    onAny(...rest: Tail<Middleware, Listener<AnyEventArgs<Events>, this>>): this;
    onAny(...rest: TailWithOptions<Middleware, Listener<AnyEventArgs<Events>, this>>): this;
    /** Undoes `onAny`. */
    offAny(listener: AnyFunction): this;
    /** Adds middleware that runs once for each event, around all its edges. */
    use(...middleware: Middleware[]): this;
    /** Adds middleware that runs once for each event of this name, around all its edges. */
    use<Name extends ListenedName<Events>>(event: Names<Name>, ...middleware: Middleware<ArgsOf<Events, Name>>[]): this;
    /** Undoes `use`. */
    unuse(middleware: AnyFunction): this;
    unuse(event: Names<ListenedName<Events>>, middleware: AnyFunction): this;
    /** Disconnects the edges of one event, or all edges. The node's middleware stays. */
    removeAllListeners(event?: Names<ListenedName<Events>>): this;
    /** The handlers of an event, in the order that they run. */
    listeners(event: ListenedName<Events>): AnyFunction[];
    /** As `listeners`, but that of a `once` edge comes in a wrapper that removes it, and has it as `listener`. */
    rawListeners(event: ListenedName<Events>): AnyFunction[];
    /** Has the node warn, once for each event, when that has more edges than this. 0 means no limit. */
    setMaxListeners(most: number): this;
    /** What `setMaxListeners` was given. By default `Infinity`. */
    getMaxListeners(): number;
    /** How many edges an event has, or how many of them lead to `listener`. */
    listenerCount(event: ListenedName<Events>, listener?: AnyFunction): number;
    /** The events that have edges. */
    eventNames(): EventName[];
}
/**
 * Emits events. They are queued, and delivered to its edges later.
 *
 * @example
 * const sensor = new Node<{ reading: [celsius: number] }>();
 * sensor.on('reading', (celsius) => console.log(celsius));
 * sensor.emit('reading', 21);
 */
declare const Node: NodeConstructor;

/** The arguments of an event, as a tuple. */
type Args = readonly any[];
/** `Type`, which is not to be inferred from here. `NoInfer` would refuse a function with fewer parameters. */
type Given<Type> = [Type][Type extends unknown ? 0 : never];
/** The names that a node emits. */
type EmittedName<Events> = keyof Events & EventName;
/** The names that can be listened to: `'error'` always can. */
type ListenedName<Events> = EmittedName<Events> | 'error';
/** The arguments of one event. On an untyped node they are `any[]`. */
type ArgsOf<Events, Name> = 0 extends 1 & Events ? any[] : Name extends keyof Events ? Extract<Events[Name], Args> : [error: any, info: FailureInfo];
/** What an `onAny` edge gets: the name, then the arguments. */
type AnyEventArgs<Events> = [event: 0 extends 1 & Events ? any : EmittedName<Events>, ...args: any[]];
/** A node, as the functions that take one see it. Subclasses and mixins fit. */
type Source<Events = any> = {
    /** Only for the type checker, which finds `Events` here. No such property exists. */
    readonly '~events': Events;
};
/** The second argument of an `'error'` listener. */
interface FailureInfo {
    /** The event whose delivery failed. */
    readonly event: EventName;
    /** Its arguments, as they were emitted. */
    readonly args: unknown[];
    /** The edge that failed, or `undefined` if the failure was not on an edge. */
    readonly edge: Edge | undefined;
    /** Only if the failure is that of a `batch`: the arguments of each of its events, as they were emitted. */
    readonly batch?: unknown[][];
    /** Only under `recordOrigins`: the stack of the call that emitted the event. */
    readonly origin?: string;
}
/** Runs the rest of the chain, and resolves when that has finished. */
interface Next<Out extends Args = any[]> {
    /** With nothing, or `null`, it passes the same arguments on. With an error it stops and fails. */
    (error?: unknown): Promise<void>;
    /** Passes new arguments on. */
    (error: null | undefined, ...args: Out): Promise<void>;
}
/**
 * A step before a handler: `(...args, next)`. It gets the arguments `In` and passes on `Out`.
 *
 * @example
 * const parse: Middleware<[string], [number]> = (text, next) => next(null, Number(text));
 */
interface Middleware<In extends Args = any[], Out extends Args = In> {
    (...args: number extends In['length'] ? any[] : [...Required<In>, next: Next<Out>]): unknown;
    /** Only for the type checker, which follows the payload through these. No such properties exist. */
    '~in'?(args: In): void;
    readonly '~out'?: number extends Out['length'] ? any : Out;
    readonly '~first'?: Out[0];
}
/** A function at the end of an edge. If it returns a promise, its event is unfinished until that settles. */
type Listener<In extends Args = any[], Self = unknown> = (this: Self, ...args: In) => unknown;
/** What a middleware made by `intercept` is told. */
interface InterceptedEvent<In extends Args = any[]> {
    readonly name: EventName;
    /** The arguments as they reach this middleware. To change them, pass new ones to `next`. */
    readonly args: Readonly<In>;
    /** `undefined` for a node's own middleware. */
    readonly edge: Edge | undefined;
    /** Aborts when the edge is disconnected or the middleware is taken off. */
    readonly signal: AbortSignal;
}
/** The last argument of `on`, `pipe` and `forward`. */
interface EdgeOptions {
    /** Disconnects the edge when it aborts. */
    signal?: AbortSignal | undefined;
    /** Disconnects the edge when an event first reaches its handler. */
    once?: boolean | undefined;
    /** Runs the edge before the event's other edges. */
    prepend?: boolean | undefined;
    /** For other edges' `before` and `after`, and for traces and pictures. */
    name?: string | undefined;
    /** Runs the edge before those with these names, whichever is wired first. */
    before?: string | readonly string[] | undefined;
    /** Runs the edge after those with these names, whichever is wired first. */
    after?: string | readonly string[] | undefined;
}
/** `Symbol.dispose`, where the user's `lib` setting knows of it. */
type Disposes = SymbolConstructor extends {
    readonly dispose: infer Key extends symbol;
} ? Record<Key, () => void> : unknown;
/**
 * Joins one event to one handler.
 *
 * @example
 * using edge = pipe(sensor, 'reading', display, 'show');
 */
type Edge<In extends Args = any[]> = Disposes & {
    readonly source: Node;
    /** `undefined` for an edge made by `onAny`. */
    readonly event: EventName | undefined;
    /** The object whose method is called, the node that is forwarded to, or the listener. */
    readonly target: object;
    /** The name of the method, or of the event that is emitted on the target. `undefined` for a listener. */
    readonly method: PropertyKey | undefined;
    readonly name: string | undefined;
    readonly connected: boolean;
    /** Adds middleware after what the edge has. */
    use(...middleware: Middleware<In>[]): Edge<In>;
    /** Takes a middleware off. */
    unuse(middleware: AnyFunction): Edge<In>;
    /** No further event reaches the handler, not even one that is queued already. */
    disconnect(this: void): void;
};
/** The argument of `createScheduler`. */
interface SchedulerOptions {
    /** Asks the host to call `run` later. By default, on a task. */
    schedule?: ((run: () => void) => unknown) | undefined;
    /** How long one callback may deliver events. By default 5. */
    sliceMs?: number | undefined;
    /** How many events one callback may deliver. By default 16,384. */
    sliceEvents?: number | undefined;
}
/** A queue made by `createScheduler`. */
interface Scheduler {
    /** How many events are queued. */
    readonly size: number;
    /** Delivers now, until the queue is empty or `max` events are delivered, and returns how many were. */
    flush(max?: number): number;
}
/** The argument of `new Node`. */
interface NodeOptions {
    /** When events are delivered. By default `'task'`. With `'sync'`, `emit` acts as `emitSync`. */
    scheduler?: 'task' | 'microtask' | 'sync' | Scheduler | undefined;
    /** The most events that may be queued or unfinished. By default 5,000,000. */
    capacity?: number | undefined;
    /** Carries the emitter's AsyncLocalStorage context to the handlers. */
    context?: boolean | undefined;
    /** The node's name in errors, traces and pictures. By default its class's name. */
    label?: string | undefined;
    /** An event goes to the edges that exist when it is delivered, and not to those of its `emit`. */
    lateBinding?: boolean | undefined;
    /** Emits `'newListener'` and `'removeListener'` synchronously, as EventEmitter does. */
    listenerEvents?: boolean | undefined;
}

/**
 * Makes a queue apart from the shared ones, for the `scheduler` option of any number of nodes.
 *
 * @example
 * const frames = createScheduler({ schedule: requestAnimationFrame });
 * const manual = createScheduler({ schedule: () => {} });
 * new Node({ scheduler: manual }).emit('step');
 * manual.flush(); // 1
 */
declare function createScheduler(options?: SchedulerOptions): Scheduler;

/** An EventEmitter or an EventTarget. */
type ForeignEmitter = {
    on: AnyFunction;
    off: AnyFunction;
} | {
    on: AnyFunction;
    removeListener: AnyFunction;
} | {
    addListener: AnyFunction;
    removeListener: AnyFunction;
} | {
    addEventListener: AnyFunction;
    removeEventListener: AnyFunction;
};
/** The second argument of `from`. */
type FromOptions = NodeOptions & {
    /** Names to listen to from the start, so that none is missed before its edge is wired. Turns on `lateBinding`. */
    events?: readonly (EventName | number)[] | undefined;
    /** The node stops listening to the emitter when it aborts. */
    signal?: AbortSignal | undefined;
    /** For an EventTarget's `addEventListener`. */
    capture?: boolean | undefined;
    passive?: boolean | undefined;
};
/**
 * Makes a node that emits what an EventEmitter or an EventTarget emits. It listens to an event only while
 * that event has an edge or is among `events`, and sends nothing back.
 *
 * @example
 * from(socket).on('secret', hasAccess, (request, reply) => reply(secret));
 */
declare function from<Events = any>(emitter: ForeignEmitter, options?: FromOptions): Node<Events>;

/**
 * Resolves when these nodes, or with no argument all nodes, have no queued or unfinished event. A handler
 * that awaits its own node's idleness waits for itself.
 *
 * @example
 * node.emit('save', document);
 * await idle(node);
 */
declare function idle(...nodes: Source[]): Promise<void>;

/**
 * Makes a middleware that fits any event. It gets `(event, next)` whatever was emitted, and may call
 * `next` more than once, to retry or to split. It takes the name of the function that it is given.
 *
 * @example
 * const timed = intercept(async function timed(event, next) {
 *   const start = performance.now();
 *   await next();
 *   console.log(event.name, performance.now() - start);
 * });
 * node.on('save', timed, save);
 */
declare function intercept$1<In extends Args = any[], Out extends Args = In>(interceptor: (event: InterceptedEvent<In>, next: Next<Out>) => unknown): Middleware<In, Out>;

type Class = abstract new (...args: any[]) => object;
/**
 * Makes an object a node, or each instance of a class, and returns what it was given. If it already has a
 * member with the name of a node method, it is refused and left as it was. An EventTarget keeps its own two.
 *
 * @example
 * const store = mixin({ items: [] });
 * store.on('add', (item) => store.items.push(item));
 */
declare function mixin<Target extends Class, Events = any>(target: Target): (new (...args: ConstructorParameters<Target>) => InstanceType<Target> & Node<Events>) & Omit<Target, 'prototype'>;
declare function mixin<Target extends object, Events = any>(target: Target): Target & Node<Events>;

/** `Target` itself, in a form that also lets the checker see the members of `this`. */
type Members<Target> = {
    [Key in keyof Target]: Target[Key];
};
/** The names of the methods of `Target` that accept `In`. */
type MethodTaking<Target, In extends Args> = {
    [Key in keyof Target]-?: NonNullable<Target[Key]> extends (...args: In) => unknown ? Key : never;
}[keyof Target];
/** An untyped source may name any method, since it can be assigned after wiring. */
type MethodOf<Events, Target> = 0 extends 1 & Events ? PropertyKey : keyof Target;
/** Nothing more if the method accepts `In`. If not, a demand that no middleware meets, and that says why. */
type Fitting$1<Events, Target, Method, In extends Args> = 0 extends 1 & Events ? unknown : Target[Method & keyof Target] extends ((...args: In) => unknown) | undefined ? unknown : {
    'the method does not accept': In;
};
/** The shape of `pipe`, with a listener and then with a method. As in `Subscribing`, longer forms come first. */
type Pipe = {
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: Tail<LooseMiddleware, AnyFunction>): Edge;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: TailWithOptions<LooseMiddleware, AnyFunction>): Edge;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, listener: Listener<Given<C>, Node<Events>>, options?: EdgeOptions): Edge<C>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, listener: Listener<Given<B>, Node<Events>>, options?: EdgeOptions): Edge<B>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<Given<A>, Node<Events>>, options?: EdgeOptions): Edge<A>;
    <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, listener: Listener<ArgsOf<Events, Name>, Node<Events>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: LooseMiddleware[]): Edge;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: [...LooseMiddleware[], EdgeOptions]): Edge;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C> & Fitting$1<Events, Target, Method, C>, options?: EdgeOptions): Edge<C>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B> & Fitting$1<Events, Target, Method, B>, options?: EdgeOptions): Edge<B>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, middleware: Middleware<ArgsOf<Events, Name>, A> & Fitting$1<Events, Target, Method, A>, options?: EdgeOptions): Edge<A>;
    <Events, Name extends ListenedName<Events>, Target extends object>(source: Source<Events>, event: Name, target: Members<Target>, method: 0 extends 1 & Events ? PropertyKey : MethodTaking<Target, ArgsOf<Events, Name>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
};

/**
 * Joins an event to a method of any object, or to a listener, and returns the edge.
 *
 * @example
 * const edge = pipe(sensor, 'reading', alarm, 'ring', (celsius, next) => {
 *   if (celsius > 90) next();
 * });
 * edge.disconnect();
 */
declare const pipe: Pipe;
/**
 * Disconnects the edges of `source` that match all that is given, and returns how many there were.
 *
 * @example
 * unpipe(sensor, 'reading', alarm, 'ring'); // that wiring
 * unpipe(sensor, undefined, alarm); // every edge to alarm
 * unpipe(sensor); // every edge
 */
declare function unpipe<Events>(source: Source<Events>, event?: ListenedName<Events>, target?: object, method?: PropertyKey): number;

/** What `bridge` and `bridgeNats` return. */
interface Bridge {
    /**
     * Stops intake, fails unsent events with `ERR_CLOSED`, and resolves when the events that had arrived have
     * finished. The port or connection stays open. To lose nothing, `await idle(node)` first.
     */
    close(): Promise<void>;
}
/** The events that cross a bridge. Any other is ignored. */
interface BridgeOptions<Events = any> {
    /** The events that go out. */
    send?: readonly (EmittedName<Events> & string)[] | undefined;
    /** The events that may come in. */
    receive?: readonly (EmittedName<Events> & string)[] | undefined;
}

/** A MessagePort, a Web Worker, a worker's global scope, or a Worker or port from `worker_threads`. */
type Port = {
    postMessage(message: any): unknown;
} & ({
    on: AnyFunction;
    off: AnyFunction;
} | {
    addEventListener: AnyFunction;
    removeEventListener: AnyFunction;
});

/**
 * Joins a node to one in another thread, which calls `bridge` on its end of the port. Events keep their
 * order, and a slow receiver holds the sender back.
 *
 * @example
 * bridge(node, worker, { send: ['job'], receive: ['result'] });
 * // and in the worker:
 * bridge(node, parentPort, { send: ['result'], receive: ['job'] });
 */
declare const bridge: typeof bridgePort;
declare function bridgePort<Events>(node: Source<Events>, port: Port, options: BridgeOptions<NoInfer<Events>>): Bridge;

type Done = (error?: unknown, result?: unknown) => void;
/**
 * Makes a handler of a function that ends by calling an error-first `done`, its last parameter. Only the
 * first call of `done` counts.
 *
 * @example
 * node.on('load', callback((path, done) => readFile(path, 'utf8', done)));
 */
declare const callback$1: typeof withCallback;
declare function withCallback<In extends Args = any[]>(run: (...args: number extends In['length'] ? any[] : [...In, done: Done]) => unknown): Listener<In>;

/** The part of a Node Writable that is used here. */
interface NodeStream {
    write(chunk: any, done: (error?: unknown) => void): boolean;
    on(event: any, listener: (...args: any[]) => void): unknown;
    off(event: any, listener: (...args: any[]) => void): unknown;
    readonly writable?: boolean;
    readonly writableEnded?: boolean;
    readonly destroyed?: boolean;
    readonly errored?: unknown;
}
/** The part of a web WritableStream that is used here. */
interface WebStream$1<Chunk> {
    getWriter(): {
        readonly desiredSize: number | null;
        readonly ready: Promise<unknown>;
        readonly closed: Promise<unknown>;
        write(chunk: Chunk): Promise<unknown>;
        releaseLock(): void;
    };
}
/**
 * Makes a handler that writes its first argument to a Node or web writable stream. The event is unfinished
 * while the stream is over its mark, so the node's capacity bounds the buffer. It never ends the stream.
 *
 * @example
 * const lines = new Node({ capacity: 100 }).on('line', writeTo(createWriteStream('out.txt')));
 */
declare function writeTo$1<Chunk = any>(stream: NodeStream | WebStream$1<Chunk>): (chunk: Chunk) => Promise<void> | undefined;

type BackoffOptions = {
    /** The wait after the first failure, in milliseconds. By default 100. */
    base?: number | undefined;
    /** The longest wait. By default 30,000. */
    max?: number | undefined;
    /** Waits a random time between half and all of that, so that many callers spread out. By default true. */
    jitter?: boolean | undefined;
};
/**
 * Makes a `delay` for `retry` that doubles with each failure.
 *
 * @example
 * node.on('upload', retry({ times: 5, delay: backoff({ base: 200 }) }), upload);
 */
declare function backoff$1(options?: BackoffOptions): (attempt: number) => number;

/**
 * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
 * `ms` milliseconds. Each event is unfinished until its batch has been handled.
 *
 * @example
 * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
 */
declare function batch$1<In extends Args = any[]>(options: {
    size?: number | undefined;
    ms: number;
}): Middleware<In, [In[0][]]>;

type Step<In extends Args, Out extends Args> = Middleware<Given<In>, Out>;
/**
 * Makes one middleware that stands for several. Wiring puts the parts in its place, and `unuse` takes them all
 * off. The types follow the payload through eight.
 *
 * @example
 * const polite = compose(limit({ concurrency: 4 }), retry(), timeout(5000));
 * crawler.on('url', polite, download);
 */
declare function compose$1<In extends Args = any[], A extends Args = In, B extends Args = A, C extends Args = B, D extends Args = C, E extends Args = D, F extends Args = E, G extends Args = F, H extends Args = G>(a?: Middleware<In, A>, b?: Step<A, B>, c?: Step<B, C>, d?: Step<C, D>, e?: Step<D, E>, f?: Step<E, F>, g?: Step<F, G>, h?: Step<G, H>): Middleware<In, H>;
declare function compose$1(...middleware: LooseMiddleware[]): LooseMiddleware;

type DebounceOptions = {
    /** Also passes the first event of a burst, at once. */
    leading?: boolean | undefined;
    /** Passes the newest event at least this often, in milliseconds, though the burst goes on. */
    maxWait?: number | undefined;
};
/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200, { maxWait: 1000 }), search);
 */
declare function debounce$1<In extends Args = any[]>(ms: number, options?: DebounceOptions): Middleware<In>;

/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
declare function delay$1<In extends Args = any[]>(ms: number): Middleware<In>;

/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
declare function distinct$1<In extends Args = any[]>(key?: (...args: Given<In>) => unknown): Middleware<In>;

/** A payload with its first argument replaced. */
type WithFirst<In extends Args, First> = number extends In['length'] ? [First, ...any[]] : In extends readonly [unknown?, ...infer Rest] ? [First, ...Rest] : [First];
/**
 * The payloads that a callback accepts: its parameters, and any more. An operator falls back on this where
 * no edge tells it its payload, as when it is made ahead of time.
 */
type Accepted<Callback> = Callback extends (...args: infer Declared) => unknown ? Declared extends readonly [unknown, ...unknown[]] ? [...Declared, ...any[]] : any[] : any[];

/**
 * Passes on the events for which `test` is truthy. It may be async, or a type guard.
 *
 * @example
 * sensor.on('reading', filter((celsius) => celsius > 90), ring);
 */
declare function filter$1<In extends Args, Kept extends In[0]>(test: (value: In[0], ...rest: any[]) => value is Kept): Middleware<In, WithFirst<In, Kept>>;
declare function filter$1<Test extends (...args: In) => unknown, In extends Args = Accepted<Test>>(test: Test): Middleware<In>;

/**
 * Passes each event on at once, and abandons the one before, or with `key` the one before that has the same
 * key. That counts as a drop. A handler that is running goes on, unless `withSignal` tells it to stop.
 *
 * @example
 * input.on('query', latest(), withSignal(), (text, signal) => search(text, { signal }));
 */
declare function latest$1<In extends Args = any[]>(options?: {
    key?: ((...args: Given<In>) => unknown) | undefined;
}): Middleware<In>;

type LimitOptions<In extends Args> = {
    /** How many events may be in the rest of the chain at once. By default 1, which keeps their order. */
    concurrency?: number | undefined;
    /** How many more may wait. By default any number. */
    capacity?: number | undefined;
    /** What happens to one too many. By default `'error'`: it fails with `ERR_QUEUE_FULL`. */
    overflow?: 'error' | 'drop-oldest' | 'drop-newest' | undefined;
    /** Called with the arguments of each event that `overflow` drops. */
    onDrop?: ((...args: In) => unknown) | undefined;
    /** Gives each key its own places and its own line. */
    key?: ((...args: In) => unknown) | undefined;
    /** Of the events that wait, a higher one leaves first. Those that tie keep their order. */
    priority?: ((...args: In) => number) | undefined;
};
/**
 * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
 * same `limit` share it.
 *
 * @example
 * crawler.on('url', limit({ concurrency: 8, key: (url) => url.host }), download);
 */
declare function limit$1<In extends Args = any[]>(options?: LimitOptions<Given<In>>): Middleware<In>;

/**
 * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
 *
 * @example
 * socket.on('message', map((text) => JSON.parse(text)), handle);
 */
declare function map$1<Change extends (...args: In) => unknown, In extends Args = Accepted<Change>>(change: Change): Middleware<In, WithFirst<In, Awaited<ReturnType<Change>>>>;

/**
 * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
 * for any number of parts. A symbol never fits.
 *
 * @example
 * node.onAny(match('user.*'), (event, user) => console.log(event, user));
 */
declare function match$1<In extends Args = any[]>(glob: string): Middleware<In>;

type RateOptions<In extends Args> = {
    /** How many events may pass in any stretch of `ms` milliseconds. */
    count: number;
    ms: number;
    /** Gives each key its own count and its own line. */
    key?: ((...args: In) => unknown) | undefined;
};
/**
 * Lets at most `count` events pass in any `ms` milliseconds. The others wait in order, and none is dropped.
 *
 * @example
 * client.on('request', rate({ count: 10, ms: 1000 }), send);
 */
declare function rate$1<In extends Args = any[]>(options: RateOptions<Given<In>>): Middleware<In>;

type RetryOptions = {
    /** How many more tries to make. By default 3. */
    times?: number | undefined;
    /** Milliseconds before each, or a function that gives them. `attempt` is 1 after the first failure. */
    delay?: number | ((attempt: number, error: any) => number) | undefined;
    /** Whether to try again after this failure. It may be async. */
    when?: ((error: any, attempt: number) => unknown) | undefined;
    /** Reports the last failure if a further try is dropped, as by a disconnect during the delay. */
    reportDropped?: boolean | undefined;
};
/**
 * Runs the rest of the chain again when it fails. Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: backoff(), when: (error) => error.status !== 404 }), upload);
 */
declare function retry$1<In extends Args = any[]>(options?: RetryOptions): Middleware<In>;

/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
declare function take$1<In extends Args = any[]>(count: number): Middleware<In>;

/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
declare function tap$1<Look extends (...args: In) => unknown, In extends Args = Accepted<Look>>(look: Look): Middleware<In>;

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds. With `trailing`,
 * the last of those goes on when the time is up.
 *
 * @example
 * download.on('progress', throttle(100, { trailing: true }), drawBar);
 */
declare function throttle$1<In extends Args = any[]>(ms: number, options?: {
    trailing?: boolean | undefined;
}): Middleware<In>;

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. With `cancel`, or with a
 * `withSignal` behind it, nothing more of the rest then starts. A handler that is running goes on.
 *
 * @example
 * node.on('request', timeout(2000, { cancel: true }), limit(), respond);
 */
declare function timeout$1<In extends Args = any[]>(ms: number, options?: {
    cancel?: boolean | undefined;
}): Middleware<In>;

type Issue = {
    readonly message: string;
    readonly path?: readonly (PropertyKey | {
        readonly key: PropertyKey;
    })[] | undefined;
};
type Verdict<Output> = {
    readonly value: Output;
    readonly issues?: undefined;
} | {
    readonly issues: readonly Issue[];
};
/** The part of the Standard Schema interface that is used here. */
type Schema<Output> = {
    readonly '~standard': {
        readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    };
};
/**
 * Checks the first argument against any Standard Schema, and passes on the schema's output in its place.
 * Bad input fails with `ERR_VALIDATION`, whose `cause` is the list of issues.
 *
 * @example
 * socket.on('signup', validate(z.object({ email: z.email() })), createUser);
 */
declare function validate$1<Output, In extends Args = any[]>(schema: Schema<Output>): Middleware<In, WithFirst<In, Output>>;

/**
 * Gives the handler an AbortSignal as its last parameter, and goes last on an edge. The signal aborts when a
 * `timeout` or a `latest` before it gives the event up, or the edge is disconnected.
 *
 * @example
 * node.on('url', timeout(5000), withSignal(), (url, signal) => fetch(url, { signal }));
 */
declare function withSignal$1<In extends Args = any[]>(): Middleware<In, number extends In['length'] ? any[] : [...Required<In>, signal: AbortSignal]>;

declare const backoff: typeof backoff$1;
declare const batch: typeof batch$1;
declare const callback: typeof callback$1;
declare const compose: typeof compose$1;
declare const debounce: typeof debounce$1;
declare const delay: typeof delay$1;
declare const distinct: typeof distinct$1;
declare const filter: typeof filter$1;
declare const intercept: typeof intercept$1;
declare const latest: typeof latest$1;
declare const limit: typeof limit$1;
declare const map: typeof map$1;
declare const match: typeof match$1;
declare const rate: typeof rate$1;
declare const retry: typeof retry$1;
declare const take: typeof take$1;
declare const tap: typeof tap$1;
declare const throttle: typeof throttle$1;
declare const timeout: typeof timeout$1;
declare const validate: typeof validate$1;
declare const withSignal: typeof withSignal$1;
declare const writeTo: typeof writeTo$1;

/** An event that `clear` has taken out. */
interface ClearedEvent {
    readonly event: EventName;
    /** Its arguments, as they were emitted. */
    readonly args: unknown[];
    /** The edge that held it. Absent if it was queued, or held by the node's own middleware. */
    readonly edge?: Edge;
}
/**
 * Takes out a node's queued and held events, and returns them, oldest first. Running events are untouched.
 *
 * @example
 * await pause(jobs);
 * await writeFile('left.json', JSON.stringify(clear(jobs).map(({ event, args }) => [event, args])));
 */
declare function clear(node: Source): ClearedEvent[];

type Input = readonly [node: Source, event: EventName];
/** Each input with its event checked against its node. */
type Checked<Inputs extends Record<string, Input>> = {
    readonly [Name in keyof Inputs]: readonly [Inputs[Name][0], ListenedName<Inputs[Name][0]['~events']>];
};
type Values<Inputs extends Record<string, Input>> = {
    -readonly [Name in keyof Inputs]: ArgsOf<Inputs[Name][0]['~events'], Inputs[Name][1]>[0];
};
/**
 * Makes a node that emits `'value'` with the latest first argument of each input, once all have come and at
 * each event after that. The inputs are joined by `forward`, so a full node holds them back.
 *
 * @example
 * const view = combine({ user: [session, 'user'], theme: [settings, 'theme'] });
 * view.on('value', ({ user, theme }) => render(user, theme));
 */
declare function combine<const Inputs extends Record<string, Input>>(inputs: Inputs & Checked<Inputs>, options?: NodeOptions & {
    signal?: AbortSignal | undefined;
}): Node<{
    value: [values: Values<Inputs>];
}>;

/**
 * As `idle`, but also for every node that these lead to. Meanwhile `batch`, `debounce` and a trailing `throttle`
 * let go whenever their node's queue is empty, without waiting out their time.
 *
 * @example
 * await feed(reader, 'row', rows);
 * await drain(reader);
 */
declare function drain(...nodes: Source[]): Promise<void>;

/** The part of a web ReadableStream that is used here. Not every browser makes one async iterable. */
type WebStream<Item> = {
    getReader(): {
        read(): Promise<{
            done: boolean;
            value?: Item | undefined;
        }>;
        cancel(reason?: unknown): Promise<void>;
        releaseLock(): void;
    };
};

/**
 * Sends each item of an iterable, an async iterable or a stream, and reads no faster than the node makes
 * room. It resolves when the last item is accepted. An abort stops the source and rejects.
 *
 * @example
 * await feed(parser, 'chunk', createReadStream('big.log'));
 * await idle(parser);
 */
declare function feed<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, items: Iterable<ArgsOf<Events, Name>[0]> | AsyncIterable<ArgsOf<Events, Name>[0]> | WebStream<ArgsOf<Events, Name>[0]>, options?: {
    signal?: AbortSignal | undefined;
}): Promise<void>;

/** Nothing more if the target can emit `In` as `Name`. If not, a demand that nothing meets, and that says why. */
type Fitting<TargetEvents, Name, In extends Args> = Name extends ListenedName<TargetEvents> ? ((...args: ArgsOf<TargetEvents, Name>) => void) extends (...args: In) => void ? unknown : {
    'the target event does not accept': In;
} : {
    'the target has no event': Name;
};
/** The shape of `forward`, without a new name and then with one. As in `Subscribing`, longer forms come first. */
type Forward = {
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: LooseMiddleware[]): Edge;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: [...LooseMiddleware[], EdgeOptions]): Edge;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C> & Fitting<TargetEvents, Name, C>, options?: EdgeOptions): Edge<C>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B> & Fitting<TargetEvents, Name, B>, options?: EdgeOptions): Edge<B>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, middleware: Middleware<ArgsOf<Events, Name>, A> & Fitting<TargetEvents, Name, A>, options?: EdgeOptions): Edge<A>;
    <Events, Name extends ListenedName<Events>, TargetEvents>(source: Source<Events>, event: Name, target: Source<TargetEvents> & Fitting<TargetEvents, Name, ArgsOf<Events, Name>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: LooseMiddleware[]): Edge;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: [...LooseMiddleware[], EdgeOptions]): Edge;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C> & Fitting<TargetEvents, TargetName, C>, options?: EdgeOptions): Edge<C>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B> & Fitting<TargetEvents, TargetName, B>, options?: EdgeOptions): Edge<B>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, middleware: Middleware<ArgsOf<Events, Name>, A> & Fitting<TargetEvents, TargetName, A>, options?: EdgeOptions): Edge<A>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>>(source: Source<Events>, event: Name, target: Source<TargetEvents> & Fitting<TargetEvents, TargetName, ArgsOf<Events, Name>>, targetEvent: TargetName, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
};

/**
 * Emits an event again on another node, under the same name or a new one. While that node is full the
 * event stays unfinished on `source`, so pressure travels upstream.
 *
 * @example
 * forward(reader, 'line', parser);
 * forward(parser, 'record', store, 'insert', filter(isValid));
 */
declare const forward: Forward;

type IterateOptions<Name> = {
    signal?: AbortSignal | undefined;
    /** Events that end the iterator, after the items that were emitted before them. */
    close?: readonly Name[] | undefined;
    /** Events that reject it with their first argument, after those items. */
    rejectOn?: readonly Name[] | undefined;
};
/**
 * An async iterator of the arguments of each event emitted from now on. An event is unfinished until it is
 * pulled, so a slow loop holds senders back. It ends when its edge is disconnected; an abort rejects.
 *
 * @example
 * for await (const [line] of iterate(log, 'line')) await store(line);
 */
declare function iterate<Events, Name extends ListenedName<Events>>(node: Source<Events>, event: Name, options?: IterateOptions<NoInfer<ListenedName<Events>>>): AsyncIterableIterator<ArgsOf<Events, Name>>;

/**
 * Runs an event's edges now, one at a time, and resolves with their results. The first failure stops it.
 *
 * @example
 * await series(user, 'validate', form);
 */
declare function series<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<any[]>;
/**
 * Starts all of an event's edges now, waits for all, and resolves with their results in edge order. It
 * rejects with the one failure, or with an `AggregateError` of several.
 *
 * @example
 * const reports = await parallel(app, 'health');
 */
declare function parallel<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<any[]>;
/**
 * Passes a value through an event's edges, one at a time, and resolves with what comes out. Each result is
 * the next edge's first argument; `undefined` keeps the value as it was.
 *
 * @example
 * const html = await waterfall(page, 'render', markdown, settings);
 */
declare function waterfall<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<ArgsOf<Events, Name>[0]>;
/**
 * Runs an event's edges now, one at a time, until one gives a result that is not `undefined`, and resolves
 * with that.
 *
 * @example
 * const file = await bail(resolver, 'resolve', './logo.svg');
 */
declare function bail<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<any>;
/**
 * Runs an event's only edge now, and resolves with its result. With none or several it rejects with
 * `ERR_LISTENER_COUNT`.
 *
 * @example
 * const user = await invoke(store, 'load', id);
 */
declare function invoke<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<any>;

/**
 * Stops a node's queued and held events from going on, and resolves when none of its handlers is running. The
 * node still accepts events, up to its capacity.
 *
 * @example
 * await pause(crawler);
 * save(clear(crawler));
 */
declare function pause(node: Source): Promise<void>;
/**
 * Undoes `pause`. Held events go on first, and then the queued ones.
 *
 * @example
 * socket.on('open', () => resume(outbox));
 */
declare function resume(node: Source): void;

/**
 * Remembers the last event of this name, and gives it first to each edge that is wired later. It returns an
 * edge, and disconnecting that forgets the event.
 *
 * @example
 * retain(settings, 'theme');
 * settings.emit('theme', 'dark');
 * settings.on('theme', applyTheme); // gets 'dark'
 */
declare function retain<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name): Edge<ArgsOf<Events, Name>>;

/**
 * Emits an event as soon as the node has room under its `capacity`, first come first served. It resolves
 * when the event is accepted, not when it is delivered.
 *
 * @example
 * for (const row of rows) await send(importer, 'row', row);
 */
declare function send<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<void>;

type WaitOptions<In extends Args, Name = EventName> = {
    /** Events for which this is falsy are passed over. It may be async. */
    filter?: ((...args: In) => unknown) | undefined;
    /** Milliseconds until it rejects with `ERR_TIMEOUT`. */
    timeout?: number | undefined;
    signal?: AbortSignal | undefined;
    /** Events that reject it, with their first argument. */
    rejectOn?: readonly Name[] | undefined;
};
/**
 * Resolves with the arguments of the next event to be emitted. If its edge is disconnected first, it
 * rejects with `ERR_CLOSED`.
 *
 * @example
 * const [job] = await waitFor(queue, 'done', { filter: (job) => job.id === 7, timeout: 1000 });
 */
declare function waitFor<Events, Name extends ListenedName<Events>>(node: Source<Events>, event: Name, options?: WaitOptions<ArgsOf<Events, Name>, NoInfer<ListenedName<Events>>>): Promise<ArgsOf<Events, Name>>;

/** A node, or an object or listener that an edge leads to. */
interface GraphNode {
    /** Unique within one graph. */
    id: string;
    kind: 'node' | 'object' | 'function';
    label: string;
    /** A node's own middleware. `event` is `null` for one that sees every event. */
    middleware: {
        event: string | null;
        name: string;
    }[];
}
interface GraphEdge {
    /** The `id` of the node that emits. */
    source: string;
    /** The `id` of what the edge leads to. */
    target: string;
    kind: 'listener' | 'method' | 'forward';
    /** `null` for `onAny`. A symbol is written `Symbol(description)`. */
    event: string | null;
    /** The method that is called or the event that is emitted on the target. `null` for a listener. */
    method: string | null;
    name: string | null;
    /** The names of its middleware, in order. */
    middleware: string[];
}
/** A graph as plain JSON. It may be stored: later releases only add to the format. */
interface Graph {
    nodes: GraphNode[];
    edges: GraphEdge[];
}

/**
 * Writes a graph in Graphviz's DOT language. A `forward` is a bold arrow.
 *
 * @example
 * writeFileSync('graph.dot', toDot(graph(sensor)));
 */
declare function toDot(graph: Graph): string;

/**
 * Says why these nodes and those downstream, or with no argument all nodes, are not idle, and what would mend
 * it. The cause comes first. It gives `''` when they are idle, and never shows a payload.
 *
 * @example
 * process.on('SIGUSR2', () => console.error(explain() || 'All is idle.'));
 */
declare function explain(...nodes: Source[]): string;

/**
 * Describes these nodes and all that their edges lead to, as plain JSON.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
declare function graph(...nodes: Source[]): Graph;

/**
 * Writes a graph as a Mermaid flowchart. A `forward` is a thick arrow.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
declare function toMermaid(graph: Graph): string;

/**
 * Until the function that it returns is called, a failure's `info.origin` is the stack of the call that emitted
 * its event, and an uncaught failure is preceded by that. It makes every `emit` much slower.
 *
 * @example
 * const stop = recordOrigins();
 * node.on('error', (error, { origin }) => console.error(error, '\nemitted\n', origin));
 */
declare function recordOrigins(): () => void;

/** One edge of a node, in `stats`. */
interface EdgeStats {
    /** `null` for `onAny`. A symbol is written `Symbol(description)`. */
    event: string | null;
    /** Its `name` option. */
    name: string | null;
    /** The events that wait for a promise of its handler or middleware. */
    running: number;
    /** The events that wait in an operator, a `forward` or an `iterate`. */
    held: number;
}
/** What `stats` returns. */
interface NodeStats {
    label: string;
    /** `null` stands for `Infinity`, which JSON lacks. */
    capacity: number | null;
    paused: boolean;
    queued: number;
    /** The events that have left the queue, and are running or held. */
    unfinished: number;
    /** The sends and forwards that wait for room. */
    waiting: number;
    edges: EdgeStats[];
}
/**
 * A node's counts at this moment, as plain JSON. Nothing needs to be switched on for it.
 *
 * @example
 * const { queued, unfinished } = stats(crawler);
 * console.log(`${queued + unfinished} pages to go`);
 */
declare function stats(node: Source): NodeStats;

/** What `trace` reports. */
type TraceRecord = {
    readonly node: Node;
    readonly event: EventName;
    /** The arguments as they were emitted. */
    readonly args: readonly unknown[];
    /** `undefined` if the record concerns no single edge. */
    readonly edge: Edge | undefined;
    /** Milliseconds from the start of the edge's middleware to its outcome. 0 where nothing ran. */
    readonly duration: number;
} & Detail;
type Detail = {
    readonly type: 'emit' | 'deliver';
} | {
    readonly type: 'drop';
    readonly reason: 'middleware' | 'disconnected' | 'no-edge' | 'cleared';
    /** The name of the middleware that stopped the event, or that saw it last before the edge went. */
    readonly middleware: string | undefined;
} | {
    readonly type: 'error';
    readonly error: unknown;
};
/**
 * Reports what becomes of each event that any node emits from now on, and returns the function that stops
 * this. Events that the listener itself emits are not reported.
 *
 * @example
 * const stop = trace((record) => {
 *   if (record.type === 'drop') console.log(record.event, 'stopped by', record.middleware);
 * });
 */
declare function trace(listener: (record: TraceRecord) => unknown): () => void;

export { Node as EventNode, Node, TickwireError, backoff, bail, batch, bridge, callback, clear, combine, compose, createScheduler, debounce, delay, distinct, drain, explain, feed, filter, forward, from, graph, idle, intercept, invoke, iterate, latest, limit, map, match, mixin, parallel, pause, pipe, rate, recordOrigins, resume, retain, retry, send, series, stats, take, tap, throttle, timeout, toDot, toMermaid, trace, unpipe, validate, waitFor, waterfall, withSignal, writeTo };
export type { Bridge, BridgeOptions, ClearedEvent, Edge, EdgeOptions, EdgeStats, ErrorCode, EventName, FailureInfo, Graph, GraphEdge, GraphNode, InterceptedEvent, Middleware, Next, NodeOptions, NodeStats, Scheduler, SchedulerOptions, TraceRecord };
