import type { AnyFunction, EventName } from '../base/types';
import type { Node } from './node/node';

export type { AnyFunction, EventName };

/** The arguments of an event, as a tuple. */
export type Args = readonly any[];

/** `Type`, which is not to be inferred from here. `NoInfer` would refuse a function with fewer parameters. */
export type Given<Type> = [Type][Type extends unknown ? 0 : never];

/**
 * `Exact` once the events and the name are known, and `Loose` inside a function that is generic in them. There
 * the key is some string, so the checker takes the index signature; a conditional type would accept nothing.
 */
export type OnceKnown<Events, Name, Exact, Loose> = ({ known: Exact } & { [generic: string]: Loose })[[
  Events,
  Name,
] extends [unknown, unknown]
  ? 'known'
  : string];

export type IfUntyped<Events, Then, Else> = 0 extends 1 & Events ? Then : Else;

/** What `Events` must be: each name has a tuple of its arguments, or a function type. */
export type EventMap<Events> = { [Name in keyof Events]: Args | AnyFunction };

/** The names that a node emits. */
export type EmittedName<Events> = keyof Events;

/** The events that a node emits of its own accord. */
type OwnEvents = {
  error: [error: any, info: FailureInfo];
  newListener: [event: EventName, listener: AnyFunction];
  removeListener: [event: EventName, listener: AnyFunction];
};

/** The names that can be listened to. */
export type ListenedName<Events> = EmittedName<Events> | keyof OwnEvents;

type ArgsIn<Declared> = Declared extends Args
  ? Declared
  : Declared extends (...args: infer In) => unknown
    ? In
    : never;

type KnownArgs<Events, Name> = 0 extends 1 & Events
  ? any[]
  : Name extends keyof Events
    ? ArgsIn<Events[Name]>
    : OwnEvents[Name & keyof OwnEvents];

/** The arguments of one event. On an untyped node they are `any[]`. */
export type ArgsOf<Events, Name> = OnceKnown<
  Events,
  Name,
  KnownArgs<Events, Name>,
  Events[Name & keyof Events] & Args
>;

/** What the listeners of an event give: `any` unless it is declared by a function type. */
export type ResultOf<Events, Name> = 0 extends 1 & Events
  ? any
  : Name extends keyof Events
    ? Events[Name] extends (...args: any) => infer Result
      ? Awaited<Result>
      : any
    : any;

/** As with any callback, `void` means that the result is not used. Where `undefined` will do, so will no `return`. */
type Returning<Result> = [Result, Void] extends [Void, Result]
  ? unknown
  : MaybeLater<undefined extends Result ? Result | Void : Result>;

type Void = ReturnType<() => void>;
type MaybeLater<Result> = Result | PromiseLike<Result>;

/** The result as it is declared is listed too, since `Awaited` of a type parameter accepts nothing. */
type KnownReturn<Events, Name> = 0 extends 1 & Events
  ? unknown
  : Name extends keyof Events
    ? Events[Name] extends (...args: any) => infer Result
      ? MaybeLater<Result> | Returning<Awaited<Result>>
      : unknown
    : unknown;

/** What a listener of an event may return. */
export type ReturnOf<Events, Name> = OnceKnown<Events, Name, KnownReturn<Events, Name>, unknown>;

/** A name for it, since an overload that spells out a literal is tried before all others. */
export type ErrorName = 'error';

/** What an `'error'` listener gets: `info` too, unless the event is declared with a second argument. */
export type ErrorArgs<Events> = OnceKnown<
  Events,
  'error',
  KnownArgs<Events, 'error'> extends readonly [infer Failure]
    ? [error: Failure, info: FailureInfo]
    : KnownArgs<Events, 'error'>,
  OwnEvents['error']
>;

/** A node, as the functions that take one see it. Subclasses and mixins fit. */
export type Source<Events = any> = {
  /** Only for the type checker, which finds `Events` here. No such property exists. */
  readonly '~events': Events;
};

/** The second argument of an `'error'` listener. */
export interface FailureInfo {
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
export interface Next<Out extends Args = any[]> {
  /** With nothing, or `null`, it passes the same arguments on. With an error it stops and fails. */
  (error?: unknown): Promise<void>;
  /** Passes new arguments on. */
  (error: null | undefined, ...args: Out): Promise<void>;
}

/** The arguments with something after them: an optional one is always there, but may be `undefined`. */
export type Padded<In extends Args> = In extends Required<In> ? In : WithTypesOf<In, Required<In>>;

type WithTypesOf<In, Places extends Args> = { [Place in keyof Places]: In[Place & keyof In] };

/**
 * A step before a handler: `(...args, next)`. It gets the arguments `In` and passes on `Out`.
 *
 * @example
 * const parse: Middleware<[string], [number]> = (text, next) => next(null, Number(text));
 */
export interface Middleware<In extends Args = any[], Out extends Args = In> {
  (...args: number extends In['length'] ? any[] : [...Padded<In>, next: Next<Out>]): unknown;
  /** Only for the type checker, which follows the payload through these. No such properties exist. */
  '~in'?(args: In): void;
  readonly '~out'?: number extends Out['length'] ? any : Out;
  readonly '~first'?: Out[0];
}

/** Marks the output of an operator that was not told its whole payload, and passes on whatever it gets. */
export type Kept<In> = { readonly '~kept'?: In };

export type Unchanged<In extends Args> = number extends In['length'] ? In & Kept<In> : In;

/** An operator that leaves the payload as it is. */
export type Keeping<In extends Args> = Middleware<In, Unchanged<In>>;

/** A function at the end of an edge. If it returns a promise, its event is unfinished until that settles. */
export type Listener<In extends Args = any[], Self = unknown, Result = unknown> = (
  this: Self,
  ...args: In
) => Result;

/** What a middleware made by `intercept` is told. */
export interface InterceptedEvent<In extends Args = any[]> {
  readonly name: EventName;
  /** The arguments as they reach this middleware. To change them, pass new ones to `next`. */
  readonly args: Readonly<In>;
  /** `undefined` for a node's own middleware. */
  readonly edge: Edge | undefined;
  /** Aborts when the edge is disconnected or the middleware is taken off. */
  readonly signal: AbortSignal;
}

/** The last argument of `on`, `pipe` and `forward`. */
export interface EdgeOptions {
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
type Disposes = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : unknown;

/**
 * Joins one event to one handler.
 *
 * @example
 * using edge = pipe(sensor, 'reading', display, 'show');
 */
export type Edge<In extends Args = any[]> = Disposes & {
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
export interface SchedulerOptions {
  /** Asks the host to call `run` later. By default, on a task. */
  schedule?: ((run: () => void) => unknown) | undefined;
  /** How long one callback may deliver events. By default 5. */
  sliceMs?: number | undefined;
  /** How many events one callback may deliver. By default 16,384. */
  sliceEvents?: number | undefined;
}

/** A queue made by `createScheduler`. */
export interface Scheduler {
  /** How many events are queued. */
  readonly size: number;
  /** Delivers now, until the queue is empty or `max` events are delivered, and returns how many were. */
  flush(max?: number): number;
}

/** The argument of `new Node`. */
export interface NodeOptions {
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
