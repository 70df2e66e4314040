// @ts-ignore
import * as node_events from 'node:events';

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

/** A middleware whose payload the types no longer follow. */
type LooseMiddleware = Middleware<any, any>;
/**
 * The payload once a middleware with the output `Out` has had `In`. `Out` is `never` while the checker has yet
 * to look at an inline function.
 */
type After<In extends Args, Out extends Args> = [Out] extends [never] ? In : 0 extends 1 & Out ? any[] : '~kept' extends keyof Out ? Out extends Kept<infer Declared extends Args> ? any[] extends Declared ? In : [In] extends [Readonly<Declared>] ? In : Declared : never : Out;
/** As `After`, for a middleware past the third. One that replaces the arguments there makes them `any`. */
type Later<In extends Args, Out extends Args> = [Out] extends [never] ? In : unknown[] extends In ? any[] : [After<In, Out>] extends [readonly [...In, ...any[]]] ? After<In, Out> : any[];
/**
 * An event's payload after middleware with these outputs. The `infer` hides how it is made, or the checker would
 * try to infer from each argument into every event's payload, which takes several times as long.
 */
type At<Events, Name, A extends Args = never, B extends Args = never, C extends Args = never, D extends Args = never, E extends Args = never, F extends Args = never, G extends Args = never, H extends Args = never> = Later<Later<Later<Later<Later<After<After<After<ArgsOf<Events, Name>, A>, B>, C>, D>, E>, F>, G>, H> extends infer Payload extends Args ? Payload : never;
/** What a middleware passes on. A function that does not say is taken to keep its payload. */
type OutputOf<Step, In extends Args> = Step extends Middleware<any, infer Out> ? (Args extends Out ? (Out extends any[] ? Out : In) : Out) : In;
/** `In` itself. In generic code, this form lets a listener that is declared with `Events[Name]` fit. */
type Widely<In extends Args> = In & {};
/** More arguments than any call has. An overload that comes to this is left out of the error message. */
type NoSuchForm = [never, never, never, never, never, never, never, never, never, never, never, never];
/** Keeps an overload out of the checker's first round, in which an optional property must be present. */
type LastResort = object & {
    readonly '~lastResort'?: never;
};
/** Any arguments. The function type is there to give an inline function's parameters a type. */
type Arguments = (AnyFunction | PropertyKey | object | undefined)[];
/**
 * The parameters of a last overload that accepts no wrong call, and is there for the error message: the checker
 * reports only the last overload that it tried. A spread `any[]`, which cannot be checked, is let through.
 * So are the arguments that the checker has yet to look at.
 */
type Blame<Actual extends Args, Expected extends Args> = Arguments extends Actual ? Actual : Actual extends Expected ? NoSuchForm : Expected;
/** What `...middleware, listener, edgeOptions?` should have been. */
type ExpectedWithListener<In extends Args, Actual, Self, Result> = Actual extends [
    infer Step,
    ...infer Rest extends [AnyFunction, ...unknown[]]
] ? [Middleware<In, any>, ...ExpectedWithListener<After<In, OutputOf<Step, In>>, Rest, Self, Result>] : [listener: Listener<In, Self, Result>, options?: EdgeOptions];
/** What `...middleware, edgeOptions?` should have been. */
type ExpectedSteps<In extends Args, Actual> = Actual extends [
    infer Step extends AnyFunction,
    ...infer Rest
] ? [Middleware<In, any>, ...ExpectedSteps<After<In, OutputOf<Step, In>>, Rest>] : [options?: EdgeOptions];
/** The payload at the end of `...middleware, edgeOptions?`. */
type AfterAll<In extends Args, Actual> = Actual extends [infer Step extends AnyFunction, ...infer Rest] ? AfterAll<After<In, OutputOf<Step, In>>, Rest> : In;

type Names<Name> = Name | readonly Name[];
/** `...middleware, last, edgeOptions?`. Written out twice, since a union of tuples breaks inference. */
type Tail<Step, Last> = [...middleware: Step[], listener: Last];
type TailWithOptions<Step, Last> = [...middleware: Step[], listener: Last, options: EdgeOptions];
/**
 * The forms of `on` and `once`. Longer ones come first: the first form with the right number of arguments
 * fixes the parameter types of the inline functions. They are methods, and so written out twice, because a
 * subclass cannot override a property with a method.
 */
interface Subscribing<Events> {
    /** Makes an edge: `on(event, ...middleware, listener, edgeOptions?)`. */
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Tail<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>>): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: TailWithOptions<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>>): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, listener: Listener<At<Events, Name, A, B, C, D, E, F>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, listener: Listener<At<Events, Name, A, B, C, D, E>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, listener: Listener<At<Events, Name, A, B, C, D>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, listener: Listener<At<Events, Name, A, B, C>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, listener: Listener<At<Events, Name, A, B>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<At<Events, Name>, A>, listener: Listener<At<Events, Name, A>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    on(event: ErrorName, listener: Listener<ErrorArgs<Events>, this>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>>(event: Names<Name>, listener: NoInfer<Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>, options?: EdgeOptions): this;
    on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, this, ReturnOf<Events, Name>>>): this;
    on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, this, ReturnOf<Events, Name>>>): this;
    on<Name extends ListenedName<Events>, const Rest extends Arguments>(this: LastResort, event: Names<Name>, ...rest: Blame<Rest, ExpectedWithListener<ArgsOf<Events, Name>, Rest, this, ReturnOf<Events, Name>>>): this;
    /** As `on`, for the first event that reaches the listener. */
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Tail<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>>): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: TailWithOptions<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>>): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G, H>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, listener: Listener<At<Events, Name, A, B, C, D, E, F>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, listener: Listener<At<Events, Name, A, B, C, D, E>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, listener: Listener<At<Events, Name, A, B, C, D>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, listener: Listener<At<Events, Name, A, B, C>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(event: Names<Name>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, listener: Listener<At<Events, Name, A, B>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<At<Events, Name>, A>, listener: Listener<At<Events, Name, A>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
    once(event: ErrorName, listener: Listener<ErrorArgs<Events>, this>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>>(event: Names<Name>, listener: NoInfer<Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>, options?: EdgeOptions): this;
    once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, this, ReturnOf<Events, Name>>>): this;
    once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, this, ReturnOf<Events, Name>>>): this;
    once<Name extends ListenedName<Events>, const Rest extends Arguments>(this: LastResort, event: Names<Name>, ...rest: Blame<Rest, ExpectedWithListener<ArgsOf<Events, Name>, Rest, this, ReturnOf<Events, Name>>>): this;
}

/** The arguments that fit each of several events. */
type ArgsOfAll<Events, Name> = (Name extends unknown ? (args: ArgsOf<Events, Name>) => void : never) extends (args: infer All extends Args) => void ? All : never;
type EmittedArgs<Events, Name> = OnceKnown<Events, Name, ArgsOfAll<Events, Name>, Events[Name & keyof Events] & Args>;
/** `'error'` can be emitted though it is not declared, and without the `info` that it is declared with. */
type EmittedError<Events, Name> = OnceKnown<Events, Name, [
    Name
] extends ['error'] ? ArgsOf<Events, 'error'> extends readonly [infer Failure, FailureInfo] ? [error: Failure] : NoSuchForm : NoSuchForm, [
    error: unknown
] & (Name extends 'error' ? unknown : never)>;
/** A number is heard as its string. */
type Heard<Name> = Name extends number ? `${Name}` : Name;
/** What an `onAny` edge gets: the name, then the arguments. */
type AnyEventArgs<Events> = [event: IfUntyped<Events, any, Heard<keyof Events>>, ...args: any[]];
/** The same, so that a test of the name narrows the arguments. Until then the last member makes them `any`. */
type EachEventArgs<Events> = OnceKnown<Events, unknown, IfUntyped<Events, any[], {
    [Name in keyof Events]-?: [event: Heard<Name>, ...args: ArgsOf<Events, Name>];
}[keyof Events] | [event: never, ...args: any[]]>, AnyEventArgs<Events>>;
/**
 * A listener whose parameters narrow each other. The checker would refuse one that has fewer of them than some
 * event has arguments, so `Actual`, the listener as it is written, is let through if it takes the names.
 */
type Narrowing<Events, Self, Actual> = Listener<EachEventArgs<Events>, Self> | ([Actual] extends [never] ? Actual : Actual extends Listener<AnyEventArgs<Events>, Self> ? CallableFunction : never);
/** A node without `addEventListener` and `removeEventListener`: what `mixin` adds to an EventTarget. */
interface NodeMethods<Events = any> extends Source<Events>, Subscribing<Events> {
    /** Queues an event, or each of several, and returns whether it has listeners. Throws if the node is full. */
    emit<Name extends PropertyKey>(event: Name, ...args: EmittedError<Events, Name>): boolean;
    emit<Name extends EmittedName<Events>>(event: Names<Name>, ...args: EmittedArgs<Events, Name>): boolean;
    /** Delivers an event now. The first synchronous failure stops it, and is thrown. */
    emitSync<Name extends PropertyKey>(event: Name, ...args: EmittedError<Events, Name>): boolean;
    emitSync<Name extends EmittedName<Events>>(event: Names<Name>, ...args: EmittedArgs<Events, Name>): boolean;
    /** The same as `on`. */
    addListener: this['on'];
    /** As `on`, ahead of the event's other edges. */
    prependListener: this['on'];
    /** As `once`, ahead of the event's other edges. */
    prependOnceListener: this['on'];
    /** Disconnects the last edge to `listener`, whatever its middleware. */
    off<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
    off(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
    /** The same as `off`. */
    removeListener<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
    removeListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
    /** Listens to every event, as `(event, ...args)`, after the event's own edges. */
    onAny<Actual>(first: Middleware, second: Middleware, ...rest: Tail<Middleware, Narrowing<Events, this, Actual>>): this;
    onAny<Actual>(first: Middleware, second: Middleware, ...rest: TailWithOptions<Middleware, Narrowing<Events, this, Actual>>): this;
    onAny<Actual>(middleware: Middleware, listener: Narrowing<Events, this, Actual>, options?: EdgeOptions): this;
    onAny<Actual>(listener: Narrowing<Events, this, Actual>, options?: EdgeOptions): this;
    onAny<Actual>(...rest: Tail<Middleware, Narrowing<Events, this, Actual>>): this;
    onAny<Actual>(...rest: TailWithOptions<Middleware, Narrowing<Events, this, Actual>>): this;
    /** Undoes `onAny`. */
    offAny(listener: AnyFunction): this;
    /** Adds middleware that runs once for each event, around all its edges. */
    use(first: Middleware, ...more: Middleware[]): this;
    use(...middleware: Middleware[]): this;
    /** Adds middleware that runs once for each event of this name, around all its edges. */
    use<Name extends ListenedName<Events>>(event: Name, ...middleware: Middleware<ArgsOf<Events, Name>>[]): this;
    use<Name extends ListenedName<Events>>(event: Names<Name>, ...middleware: Middleware<ArgsOf<Events, Name>>[]): this;
    /** Undoes `use`. */
    unuse(middleware: AnyFunction): this;
    unuse(event: Names<ListenedName<Events>>, middleware: AnyFunction): this;
    /** Disconnects the edges of one event, or all edges. The node's middleware stays. */
    removeAllListeners<Name extends ListenedName<Events>>(event?: Name): this;
    removeAllListeners(event?: Names<ListenedName<Events>>): this;
    /** The handlers of an event, in the order that they run. */
    listeners<Name extends ListenedName<Events>>(event: Name): AnyFunction[];
    listeners(event: ListenedName<Events>): AnyFunction[];
    /** As `listeners`, but that of a `once` edge comes in a wrapper that removes it, and has it as `listener`. */
    rawListeners<Name extends ListenedName<Events>>(event: Name): AnyFunction[];
    rawListeners(event: ListenedName<Events>): AnyFunction[];
    /** Has the node warn, once for each event, when that has more edges than this. 0 means no limit. */
    setMaxListeners(most: number): this;
    /** What `setMaxListeners` was given. By default `Infinity`. */
    getMaxListeners(): number;
    /** How many edges an event has, or how many of them lead to `listener`. */
    listenerCount<Name extends ListenedName<Events>>(event: Name, listener?: AnyFunction): number;
    listenerCount(event: ListenedName<Events>, listener?: AnyFunction): number;
    /** The events that have edges. */
    eventNames(): EventName[];
}
type NodeConstructor = {
    new (options?: NodeOptions): Node;
    new <Events extends EventMap<Events> = any>(options?: NodeOptions): Node<Events>;
    /** For `Node.call(this)` in a constructor function. */
    (this: object, options?: NodeOptions): void;
    readonly prototype: Node;
};
/** Emits events. `Events` maps each name to a tuple of its arguments, or to a function type. */
interface Node<Events = any> extends NodeMethods<Events> {
    /** The same as `on`. */
    addEventListener: this['on'];
    /** The same as `off`. */
    removeEventListener<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
    removeEventListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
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
/**
 * `Exact` once the events and the name are known, and `Loose` inside a function that is generic in them. There
 * the key is some string, so the checker takes the index signature; a conditional type would accept nothing.
 */
type OnceKnown<Events, Name, Exact, Loose> = ({
    known: Exact;
} & {
    [generic: string]: Loose;
})[[
    Events,
    Name
] extends [unknown, unknown] ? 'known' : string];
type IfUntyped<Events, Then, Else> = 0 extends 1 & Events ? Then : Else;
/** What `Events` must be: each name has a tuple of its arguments, or a function type. */
type EventMap<Events> = {
    [Name in keyof Events]: Args | AnyFunction;
};
/** The names that a node emits. */
type EmittedName<Events> = keyof Events;
/** The events that a node emits of its own accord. */
type OwnEvents = {
    error: [error: any, info: FailureInfo];
    newListener: [event: EventName, listener: AnyFunction];
    removeListener: [event: EventName, listener: AnyFunction];
};
/** The names that can be listened to. */
type ListenedName<Events> = EmittedName<Events> | keyof OwnEvents;
type ArgsIn<Declared> = Declared extends Args ? Declared : Declared extends (...args: infer In) => unknown ? In : never;
type KnownArgs<Events, Name> = 0 extends 1 & Events ? any[] : Name extends keyof Events ? ArgsIn<Events[Name]> : OwnEvents[Name & keyof OwnEvents];
/** The arguments of one event. On an untyped node they are `any[]`. */
type ArgsOf<Events, Name> = OnceKnown<Events, Name, KnownArgs<Events, Name>, Events[Name & keyof Events] & Args>;
/** What the listeners of an event give: `any` unless it is declared by a function type. */
type ResultOf<Events, Name> = 0 extends 1 & Events ? any : Name extends keyof Events ? Events[Name] extends (...args: any) => infer Result ? Awaited<Result> : any : any;
/** As with any callback, `void` means that the result is not used. Where `undefined` will do, so will no `return`. */
type Returning<Result> = [Result, Void] extends [Void, Result] ? unknown : MaybeLater<undefined extends Result ? Result | Void : Result>;
type Void = ReturnType<() => void>;
type MaybeLater<Result> = Result | PromiseLike<Result>;
/** The result as it is declared is listed too, since `Awaited` of a type parameter accepts nothing. */
type KnownReturn<Events, Name> = 0 extends 1 & Events ? unknown : Name extends keyof Events ? Events[Name] extends (...args: any) => infer Result ? MaybeLater<Result> | Returning<Awaited<Result>> : unknown : unknown;
/** What a listener of an event may return. */
type ReturnOf<Events, Name> = OnceKnown<Events, Name, KnownReturn<Events, Name>, unknown>;
/** A name for it, since an overload that spells out a literal is tried before all others. */
type ErrorName = 'error';
/** What an `'error'` listener gets: `info` too, unless the event is declared with a second argument. */
type ErrorArgs<Events> = OnceKnown<Events, 'error', KnownArgs<Events, 'error'> extends readonly [infer Failure] ? [error: Failure, info: FailureInfo] : KnownArgs<Events, 'error'>, OwnEvents['error']>;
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
/** The arguments with something after them: an optional one is always there, but may be `undefined`. */
type Padded<In extends Args> = In extends Required<In> ? In : WithTypesOf<In, Required<In>>;
type WithTypesOf<In, Places extends Args> = {
    [Place in keyof Places]: In[Place & keyof In];
};
/**
 * A step before a handler: `(...args, next)`. It gets the arguments `In` and passes on `Out`.
 *
 * @example
 * const parse: Middleware<[string], [number]> = (text, next) => next(null, Number(text));
 */
interface Middleware<In extends Args = any[], Out extends Args = In> {
    (...args: number extends In['length'] ? any[] : [...Padded<In>, next: Next<Out>]): unknown;
    /** Only for the type checker, which follows the payload through these. No such properties exist. */
    '~in'?(args: In): void;
    readonly '~out'?: number extends Out['length'] ? any : Out;
    readonly '~first'?: Out[0];
}
/** Marks the output of an operator that was not told its whole payload, and passes on whatever it gets. */
type Kept<In> = {
    readonly '~kept'?: In;
};
type Unchanged<In extends Args> = number extends In['length'] ? In & Kept<In> : In;
/** An operator that leaves the payload as it is. */
type Keeping<In extends Args> = Middleware<In, Unchanged<In>>;
/** A function at the end of an edge. If it returns a promise, its event is unfinished until that settles. */
type Listener<In extends Args = any[], Self = unknown, Result = unknown> = (this: Self, ...args: In) => Result;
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
type FromOptions<Name = PropertyKey> = NodeOptions & {
    /** Names to listen to from the start, so that none is missed before its edge is wired. Turns on `lateBinding`. */
    events?: readonly Name[] | undefined;
    /** The node stops listening to the emitter when it aborts. */
    signal?: AbortSignal | undefined;
    /** For an EventTarget's `addEventListener`. */
    capture?: boolean | undefined;
    passive?: boolean | undefined;
};
/** @ts-ignore: this is `any` in a program that does not have Node's types. */
type NodeEmitter<Events> = node_events.EventEmitter<Events>;
/** The events that an emitter's type declares, or `any`. */
type EventsOf<Emitter> = Emitter extends Source<infer Events> ? Events : Emitter extends NodeEmitter<infer Events> ? Events extends Record<keyof Events, unknown[]> ? keyof Events extends never ? any : Events : any : any;
type Chosen<Events, Emitter> = [Events] extends [never] ? EventsOf<Emitter> : Events;
/**
 * Makes a node that emits what an EventEmitter or an EventTarget emits. It listens to an event only while
 * that event has an edge or is among `events`, and sends nothing back.
 *
 * @example
 * from(socket).on('secret', hasAccess, (request, reply) => reply(secret));
 */
declare function from<Events = never, Emitter extends ForeignEmitter = ForeignEmitter>(emitter: Emitter, options?: FromOptions<NoInfer<ListenedName<Chosen<Events, Emitter>>>>): Node<Chosen<Events, Emitter>>;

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
type Added<Target, Events> = OnceKnown<Target, unknown, 0 extends 1 & Target ? Node<Events> : Target extends {
    dispatchEvent: unknown;
} ? NodeMethods<Events> : Node<Events>, Node<Events>>;
/**
 * Makes an object a node, or each instance of a class, and returns what it was given. If it already has a
 * member with the name of a node method, it is refused and left as it was. An EventTarget keeps its own two.
 *
 * @example
 * const store = mixin({ items: [] });
 * store.on('add', (item) => store.items.push(item));
 */
declare function mixin<Target extends Class, Events = any>(target: Target): (new (...args: ConstructorParameters<Target>) => InstanceType<Target> & Added<InstanceType<Target>, Events>) & Omit<Target, 'prototype'>;
declare function mixin<Target extends object, Events = any>(target: Target): Target & Added<Target, Events>;

/** `Target` itself, in a form that also lets the checker see the members of `this`. */
type Members<Target> = {
    [Key in keyof Target]: Target[Key];
};
/** The names of the methods of `Target` that accept `In`. */
type MethodTaking<Target, In extends Args, Result> = {
    [Key in keyof Target]-?: NonNullable<Target[Key]> extends (...args: In) => Result ? Key : never;
}[keyof Target];
/** An untyped source may name any method, since it can be assigned after wiring. */
type MethodOf<Events, Target> = 0 extends 1 & Events ? PropertyKey : keyof Target;
/** Nothing more if the method accepts `In`. If not, a demand that no middleware meets, and that says why. */
type Fitting$1<Events, Name, Target, Method, In extends Args> = 0 extends 1 & Events ? unknown : Target[Method & keyof Target] extends ((...args: In) => ReturnOf<Events, Name>) | undefined ? unknown : {
    'the method does not accept': In;
};
/** What the arguments after the event should have been. */
type Expected$1<Events, Name, Actual> = Actual extends [
    infer Target,
    infer Method extends PropertyKey,
    ...infer Rest
] ? Method extends keyof Target ? [
    target: Record<Method, Listener<AfterAll<ArgsOf<Events, Name>, Rest>, Target, ReturnOf<Events, Name>>>,
    method: Method,
    ...ExpectedSteps<ArgsOf<Events, Name>, Rest>
] : [target: object, method: MethodOf<Events, Target>, ...ExpectedSteps<ArgsOf<Events, Name>, Rest>] : ExpectedWithListener<ArgsOf<Events, Name>, Actual, Node<Events>, ReturnOf<Events, Name>>;
/** The shape of `pipe`, with a listener and then with a method. As in `Subscribing`, longer forms come first. */
type Pipe = {
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Tail<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, Node<Events>, ReturnOf<Events, Name>>>): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: TailWithOptions<Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, Listener<At<Events, Name, A, B, C, D, E, F, G, H>, Node<Events>, ReturnOf<Events, Name>>>): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G, H>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, listener: Listener<At<Events, Name, A, B, C, D, E, F, G>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, listener: Listener<At<Events, Name, A, B, C, D, E, F>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, listener: Listener<At<Events, Name, A, B, C, D, E>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, listener: Listener<At<Events, Name, A, B, C, D>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, listener: Listener<At<Events, Name, A, B, C>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(source: Source<Events>, event: Name, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, listener: Listener<At<Events, Name, A, B>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A, B>>;
    <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, middleware: Middleware<At<Events, Name>, A>, listener: Listener<At<Events, Name, A>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<At<Events, Name, A>>;
    <Events>(source: Source<Events>, event: ErrorName, listener: Listener<ErrorArgs<Events>, Node<Events>>, options?: EdgeOptions): Edge<ArgsOf<Events, 'error'>>;
    <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, listener: NoInfer<Listener<ArgsOf<Events, Name>, Node<Events>, ReturnOf<Events, Name>>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: [...Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[], EdgeOptions]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E, F, G, H>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E, F, G>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E, F>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D, E>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C, D>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B, C>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A, B>>, options?: EdgeOptions): Edge<At<Events, Name, A, B>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, middleware: Middleware<At<Events, Name>, A> & Fitting$1<Events, Name, Target, Method, At<Events, Name, A>>, options?: EdgeOptions): Edge<At<Events, Name, A>>;
    <Events, Name extends ListenedName<Events>, Target extends object>(source: Source<Events>, event: Name, target: Members<Target>, method: IfUntyped<Events, PropertyKey, MethodTaking<Target, ArgsOf<Events, Name>, ReturnOf<Events, Name>>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>>(source: Source<Events>, event: Name, target: Members<Target> & NoInfer<Record<Method, Listener<ArgsOf<Events, Name>, any, ReturnOf<Events, Name>>>>, method: Method, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, Node<Events>, ReturnOf<Events, Name>>>): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<Widely<ArgsOf<Events, Name>>, Node<Events>, ReturnOf<Events, Name>>>): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, const Rest extends Arguments>(source: Source<Events> & LastResort, event: Name, ...rest: Blame<Rest, Expected$1<Events, Name, Rest>>): Edge;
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

/**
 * What `bridge` and `bridgeNats` return.
 *
 * @example
 * const link: Bridge = bridge(node, worker, { send: ['job'] });
 * node.emit('job', 1);
 * await idle(node);
 * await link.close();
 */
interface Bridge {
    /**
     * Stops intake, fails unsent events with `ERR_CLOSED`, and resolves when the events that had arrived have
     * finished. The port or connection stays open. To lose nothing, `await idle(node)` first.
     */
    close(): Promise<void>;
}
/**
 * The events that cross a bridge. Any other is ignored. A number means its string, and a symbol cannot cross.
 *
 * @example
 * const options: BridgeOptions = { send: ['job'], receive: ['result'] };
 */
interface BridgeOptions<Events = any> {
    /** The events that go out. */
    send?: readonly (keyof Events & (string | number))[] | undefined;
    /** The events that may come in. */
    receive?: readonly (keyof Events & (string | number))[] | undefined;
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
declare function withCallback<In extends Args = any[]>(run: (...args: number extends In['length'] ? any[] : [...In, done: Done]) => unknown): Listener<In, unknown, any>;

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

/** The payload after parts with these outputs. */
type Through<In extends Args, Outputs> = Outputs extends [infer Out extends Args, ...infer Rest] ? Through<After<In, Out>, Rest> : In;
/** What the first part takes or, if that is anything, what the edge has. */
type Start<In extends Args, Wired extends Args> = unknown[] extends In ? Wired : In;
/**
 * Makes one middleware that stands for several. Wiring puts the parts in its place, and `unuse` takes them all
 * off. The types follow the payload through eight.
 *
 * @example
 * const polite = compose(limit({ concurrency: 4 }), retry(), timeout(5000));
 * crawler.on('url', polite, download);
 */
declare function compose$1<In extends Args = any[], Wired extends Args = any[], A extends Args = Unchanged<Start<In, Wired>>, B extends Args = Unchanged<Through<Start<In, Wired>, [A]>>, C extends Args = Unchanged<Through<Start<In, Wired>, [A, B]>>, D extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C]>>, E extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D]>>, F extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E]>>, G extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E, F]>>, H extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E, F, G]>>>(a?: Middleware<In, A>, b?: Middleware<Through<Given<Start<In, Wired>>, [A]>, B>, c?: Middleware<Through<Given<Start<In, Wired>>, [A, B]>, C>, d?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C]>, D>, e?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D]>, E>, f?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E]>, F>, g?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E, F]>, G>, h?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E, F, G]>, H>): Middleware<Start<In, Wired>, Through<Unchanged<Start<In, Wired>>, [A, B, C, D, E, F, G, H]>>;
declare function compose$1(...middleware: (LooseMiddleware & LastResort)[]): LooseMiddleware;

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
declare function debounce$1<In extends Args = any[]>(ms: number, options?: DebounceOptions): Keeping<In>;

/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
declare function delay$1<In extends Args = any[]>(ms: number): Keeping<In>;

/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
declare function distinct$1<In extends Args = any[]>(key?: (...args: Given<In>) => unknown): Keeping<In>;

/** A payload with its first argument replaced. */
type WithFirst<In extends Args, First> = number extends In['length'] ? [First, ...any[]] : In extends readonly [unknown?, ...infer Rest] ? [First, ...Rest] : [First];
/** A payload without its first argument. */
type AfterFirst<In extends Args> = number extends In['length'] ? any[] : In extends readonly [unknown?, ...infer Rest] ? Rest : [];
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
declare function filter$1<In extends Args, Kept extends In[0]>(test: (value: In[0], ...rest: AfterFirst<In>) => value is Kept): Middleware<In, WithFirst<In, Kept>>;
declare function filter$1<Test extends (...args: In) => unknown, In extends Args = Accepted<Test>>(test: Test): Keeping<In>;

/**
 * Passes each event on at once, and abandons the one before, or with `key` the one before that has the same
 * key. That counts as a drop. A handler that is running goes on, unless `withSignal` tells it to stop.
 *
 * @example
 * input.on('query', latest(), withSignal(), (text, signal) => search(text, { signal }));
 */
declare function latest$1<In extends Args = any[]>(options?: {
    key?: ((...args: Given<In>) => unknown) | undefined;
}): Keeping<In>;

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
declare function limit$1<In extends Args = any[]>(options?: LimitOptions<Given<In>>): Keeping<In>;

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
declare function match$1<In extends Args = any[]>(glob: string): Keeping<In>;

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
declare function rate$1<In extends Args = any[]>(options: RateOptions<Given<In>>): Keeping<In>;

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
declare function retry$1<In extends Args = any[]>(options?: RetryOptions): Keeping<In>;

/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
declare function take$1<In extends Args = any[]>(count: number): Keeping<In>;

/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
declare function tap$1<Look extends (...args: In) => unknown, In extends Args = Accepted<Look>>(look: Look): Keeping<In>;

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds. With `trailing`,
 * the last of those goes on when the time is up.
 *
 * @example
 * download.on('progress', throttle(100, { trailing: true }), drawBar);
 */
declare function throttle$1<In extends Args = any[]>(ms: number, options?: {
    trailing?: boolean | undefined;
}): Keeping<In>;

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. With `cancel`, or with a
 * `withSignal` behind it, nothing more of the rest then starts. A handler that is running goes on.
 *
 * @example
 * node.on('request', timeout(2000, { cancel: true }), limit(), respond);
 */
declare function timeout$1<In extends Args = any[]>(ms: number, options?: {
    cancel?: boolean | undefined;
}): Keeping<In>;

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
declare function withSignal$1<In extends Args = any[]>(): Middleware<In, number extends In['length'] ? any[] : [...Padded<In>, signal: AbortSignal]>;

/** Clashes with the same key of `Middleware`, so that the checker too refuses one that was not called. */
type Uncalled = {
    readonly '~in'?: 'This makes a middleware or a handler. Call it.';
};
/**
 * Makes a `delay` for `retry` that doubles with each failure.
 *
 * @example
 * node.on('upload', retry({ times: 5, delay: backoff({ base: 200 }) }), upload);
 */
declare const backoff: typeof backoff$1 & Uncalled;
/**
 * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
 * `ms` milliseconds. Each event is unfinished until its batch has been handled.
 *
 * @example
 * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
 */
declare const batch: typeof batch$1 & Uncalled;
/**
 * Makes a handler of a function that ends by calling an error-first `done`, its last parameter. Only the
 * first call of `done` counts.
 *
 * @example
 * node.on('load', callback((path, done) => readFile(path, 'utf8', done)));
 */
declare const callback: typeof callback$1 & Uncalled;
/**
 * Makes one middleware that stands for several. Wiring puts the parts in its place, and `unuse` takes them all
 * off. The types follow the payload through eight.
 *
 * @example
 * const polite = compose(limit({ concurrency: 4 }), retry(), timeout(5000));
 * crawler.on('url', polite, download);
 */
declare const compose: typeof compose$1 & Uncalled;
/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200, { maxWait: 1000 }), search);
 */
declare const debounce: typeof debounce$1 & Uncalled;
/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
declare const delay: typeof delay$1 & Uncalled;
/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
declare const distinct: typeof distinct$1 & Uncalled;
/**
 * Passes on the events for which `test` is truthy. It may be async, or a type guard.
 *
 * @example
 * sensor.on('reading', filter((celsius) => celsius > 90), ring);
 */
declare const filter: typeof filter$1 & Uncalled;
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
declare const intercept: typeof intercept$1 & Uncalled;
/**
 * Passes each event on at once, and abandons the one before, or with `key` the one before that has the same
 * key. That counts as a drop. A handler that is running goes on, unless `withSignal` tells it to stop.
 *
 * @example
 * input.on('query', latest(), withSignal(), (text, signal) => search(text, { signal }));
 */
declare const latest: typeof latest$1 & Uncalled;
/**
 * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
 * same `limit` share it.
 *
 * @example
 * crawler.on('url', limit({ concurrency: 8, key: (url) => url.host }), download);
 */
declare const limit: typeof limit$1 & Uncalled;
/**
 * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
 *
 * @example
 * socket.on('message', map((text) => JSON.parse(text)), handle);
 */
declare const map: typeof map$1 & Uncalled;
/**
 * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
 * for any number of parts. A symbol never fits.
 *
 * @example
 * node.onAny(match('user.*'), (event, user) => console.log(event, user));
 */
declare const match: typeof match$1 & Uncalled;
/**
 * Lets at most `count` events pass in any `ms` milliseconds. The others wait in order, and none is dropped.
 *
 * @example
 * client.on('request', rate({ count: 10, ms: 1000 }), send);
 */
declare const rate: typeof rate$1 & Uncalled;
/**
 * Runs the rest of the chain again when it fails. Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: backoff(), when: (error) => error.status !== 404 }), upload);
 */
declare const retry: typeof retry$1 & Uncalled;
/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
declare const take: typeof take$1 & Uncalled;
/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
declare const tap: typeof tap$1 & Uncalled;
/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds. With `trailing`,
 * the last of those goes on when the time is up.
 *
 * @example
 * download.on('progress', throttle(100, { trailing: true }), drawBar);
 */
declare const throttle: typeof throttle$1 & Uncalled;
/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. With `cancel`, or with a
 * `withSignal` behind it, nothing more of the rest then starts. A handler that is running goes on.
 *
 * @example
 * node.on('request', timeout(2000, { cancel: true }), limit(), respond);
 */
declare const timeout: typeof timeout$1 & Uncalled;
/**
 * Checks the first argument against any Standard Schema, and passes on the schema's output in its place.
 * Bad input fails with `ERR_VALIDATION`, whose `cause` is the list of issues.
 *
 * @example
 * socket.on('signup', validate(z.object({ email: z.email() })), createUser);
 */
declare const validate: typeof validate$1 & Uncalled;
/**
 * Gives the handler an AbortSignal as its last parameter, and goes last on an edge. The signal aborts when a
 * `timeout` or a `latest` before it gives the event up, or the edge is disconnected.
 *
 * @example
 * node.on('url', timeout(5000), withSignal(), (url, signal) => fetch(url, { signal }));
 */
declare const withSignal: typeof withSignal$1 & Uncalled;
/**
 * Makes a handler that writes its first argument to a Node or web writable stream. The event is unfinished
 * while the stream is over its mark, so the node's capacity bounds the buffer. It never ends the stream.
 *
 * @example
 * const lines = new Node({ capacity: 100 }).on('line', writeTo(createWriteStream('out.txt')));
 */
declare const writeTo: typeof writeTo$1 & Uncalled;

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

type Input = readonly [node: Source, event: PropertyKey];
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
type Fitting<TargetEvents, Name, In extends Args> = OnceKnown<TargetEvents, Name, Name extends ListenedName<TargetEvents> ? [(...args: ArgsOf<TargetEvents, Name>) => void] extends [(...args: In) => void] ? unknown : {
    'the target event takes': ArgsOf<TargetEvents, Name>;
    'but would get': In;
} : {
    'the target has no event': Name;
}, unknown>;
/** What the arguments after the event should have been. */
type Expected<In extends Args, Name, Actual> = Actual extends [Source<infer TargetEvents>, ...infer Rest] ? Rest extends [infer TargetName extends PropertyKey, ...infer Steps] ? [
    target: TargetName extends keyof TargetEvents ? Fitting<TargetEvents, TargetName, AfterAll<In, Steps>> : Source,
    targetEvent: EmittedName<TargetEvents>,
    ...ExpectedSteps<In, Steps>
] : [target: Fitting<TargetEvents, Name, AfterAll<In, Rest>>, ...ExpectedSteps<In, Rest>] : [target: Source, ...unknown[]];
/** The shape of `forward`, without a new name and then with one. As in `Subscribing`, longer forms come first. */
type Forward = {
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: [...Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[], EdgeOptions]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E, F, G, H>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E, F, G>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E, F>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D, E>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C, D>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C> & Fitting<TargetEvents, Name, At<Events, Name, A, B, C>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B> & Fitting<TargetEvents, Name, At<Events, Name, A, B>>, options?: EdgeOptions): Edge<At<Events, Name, A, B>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, middleware: Middleware<At<Events, Name>, A> & Fitting<TargetEvents, Name, At<Events, Name, A>>, options?: EdgeOptions): Edge<At<Events, Name, A>>;
    <Events, Name extends ListenedName<Events>, TargetEvents>(source: Source<Events>, event: Name, target: Source<TargetEvents> & Fitting<TargetEvents, Name, ArgsOf<Events, Name>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E, F, G, H>>, ninth: Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>, ...rest: [...Middleware<At<Events, Name, A, B, C, D, E, F, G, H>>[], EdgeOptions]): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>, H extends Args = At<Events, Name, A, B, C, D, E, F, G>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G>, eighth: Middleware<At<Events, Name, A, B, C, D, E, F, G>, H> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E, F, G, H>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G, H>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>, G extends Args = At<Events, Name, A, B, C, D, E, F>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F>, seventh: Middleware<At<Events, Name, A, B, C, D, E, F>, G> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E, F, G>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F, G>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>, F extends Args = At<Events, Name, A, B, C, D, E>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E>, sixth: Middleware<At<Events, Name, A, B, C, D, E>, F> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E, F>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E, F>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>, E extends Args = At<Events, Name, A, B, C, D>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D>, fifth: Middleware<At<Events, Name, A, B, C, D>, E> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D, E>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D, E>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>, D extends Args = At<Events, Name, A, B, C>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C>, fourth: Middleware<At<Events, Name, A, B, C>, D> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C, D>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C, D>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>, C extends Args = At<Events, Name, A, B>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B>, third: Middleware<At<Events, Name, A, B>, C> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B, C>>, options?: EdgeOptions): Edge<At<Events, Name, A, B, C>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>, B extends Args = At<Events, Name, A>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, first: Middleware<At<Events, Name>, A>, second: Middleware<At<Events, Name, A>, B> & Fitting<TargetEvents, TargetName, At<Events, Name, A, B>>, options?: EdgeOptions): Edge<At<Events, Name, A, B>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Source<TargetEvents>, targetEvent: TargetName, middleware: Middleware<At<Events, Name>, A> & Fitting<TargetEvents, TargetName, At<Events, Name, A>>, options?: EdgeOptions): Edge<At<Events, Name, A>>;
    <Events, Name extends ListenedName<Events>, TargetEvents, TargetName extends EmittedName<TargetEvents>>(source: Source<Events>, event: Name, target: Source<TargetEvents> & Fitting<TargetEvents, TargetName, ArgsOf<Events, Name>>, targetEvent: TargetName, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
    <Events, Name extends ListenedName<Events>, const Rest extends Arguments>(source: Source<Events> & LastResort, event: Name, ...rest: Blame<Rest, Expected<ArgsOf<Events, Name>, Name, Rest>>): Edge;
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
declare function series<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<ResultOf<Events, Name>[]>;
/**
 * Starts all of an event's edges now, waits for all, and resolves with their results in edge order. It
 * rejects with the one failure, or with an `AggregateError` of several.
 *
 * @example
 * const reports = await parallel(app, 'health');
 */
declare function parallel<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<ResultOf<Events, Name>[]>;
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
declare function bail<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<ResultOf<Events, Name> | undefined>;
/**
 * Runs an event's only edge now, and resolves with its result. With none or several it rejects with
 * `ERR_LISTENER_COUNT`.
 *
 * @example
 * const user = await invoke(store, 'load', id);
 */
declare function invoke<Events, Name extends EmittedName<Events>>(node: Source<Events>, event: Name, ...args: ArgsOf<Events, Name>): Promise<ResultOf<Events, Name>>;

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

type WaitOptions<In extends Args, Name = PropertyKey> = {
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
declare function waitFor<Events, Name extends ListenedName<Events>>(node: Source<Events>, event: Name, options?: WaitOptions<ArgsOf<Events, Name>, NoInfer<ListenedName<Events>>>): Promise<Widely<ArgsOf<Events, Name>>>;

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
/** An edge in a `Graph`. */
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
export type { After, AfterAll, At, Bridge, BridgeOptions, ClearedEvent, Edge, EdgeOptions, EdgeStats, ErrorCode, EventName, ExpectedSteps, ExpectedWithListener, FailureInfo, Graph, GraphEdge, GraphNode, InterceptedEvent, Middleware, Next, NodeMethods, NodeOptions, NodeStats, Scheduler, SchedulerOptions, TraceRecord };
