// How the types follow a payload along the middleware of an edge.

import type { AnyFunction, Args, ArgsOf, EdgeOptions, Kept, Listener, Middleware } from '../types';

/** A middleware whose payload the types no longer follow. */
export type LooseMiddleware = Middleware<any, any>;

/**
 * The payload once a middleware with the output `Out` has had `In`. `Out` is `never` while the checker has yet
 * to look at an inline function.
 */
export type After<In extends Args, Out extends Args> = [Out] extends [never]
  ? In
  : 0 extends 1 & Out
    ? any[]
    : '~kept' extends keyof Out
      ? Out extends Kept<infer Declared extends Args>
        ? any[] extends Declared
          ? In
          : [In] extends [Readonly<Declared>]
            ? In
            : Declared
        : never
      : Out;

/** As `After`, for a middleware past the third. One that replaces the arguments there makes them `any`. */
type Later<In extends Args, Out extends Args> = [Out] extends [never]
  ? In
  : unknown[] extends In
    ? any[]
    : [After<In, Out>] extends [readonly [...In, ...any[]]]
      ? After<In, Out>
      : any[];

/**
 * An event's payload after middleware with these outputs. The `infer` hides how it is made, or the checker would
 * try to infer from each argument into every event's payload, which takes several times as long.
 */
// biome-ignore format: nested, it would take a screen
export type At<
  Events, Name,
  A extends Args = never, B extends Args = never, C extends Args = never, D extends Args = never,
  E extends Args = never, F extends Args = never, G extends Args = never, H extends Args = never,
> = Later<Later<Later<Later<Later<After<After<After<ArgsOf<Events, Name>, A>, B>, C>, D>, E>, F>, G>, H> extends infer Payload extends Args ? Payload : never;

/** What a middleware passes on. A function that does not say is taken to keep its payload. */
type OutputOf<Step, In extends Args> =
  Step extends Middleware<any, infer Out> ? (Args extends Out ? (Out extends any[] ? Out : In) : Out) : In;

/** `In` itself. In generic code, this form lets a listener that is declared with `Events[Name]` fit. */
export type Widely<In extends Args> = In & {};

/** More arguments than any call has. An overload that comes to this is left out of the error message. */
export type NoSuchForm = [never, never, never, never, never, never, never, never, never, never, never, never];

/** Keeps an overload out of the checker's first round, in which an optional property must be present. */
export type LastResort = object & { readonly '~lastResort'?: never };

/** Any arguments. The function type is there to give an inline function's parameters a type. */
export type Arguments = (AnyFunction | PropertyKey | object | undefined)[];

/**
 * The parameters of a last overload that accepts no wrong call, and is there for the error message: the checker
 * reports only the last overload that it tried. A spread `any[]`, which cannot be checked, is let through.
 * So are the arguments that the checker has yet to look at.
 */
export type Blame<Actual extends Args, Expected extends Args> = Arguments extends Actual
  ? Actual
  : Actual extends Expected
    ? NoSuchForm
    : Expected;

/** What `...middleware, listener, edgeOptions?` should have been. */
export type ExpectedWithListener<In extends Args, Actual, Self, Result> = Actual extends [
  infer Step,
  ...infer Rest extends [AnyFunction, ...unknown[]],
]
  ? [Middleware<In, any>, ...ExpectedWithListener<After<In, OutputOf<Step, In>>, Rest, Self, Result>]
  : [listener: Listener<In, Self, Result>, options?: EdgeOptions];

/** What `...middleware, edgeOptions?` should have been. */
export type ExpectedSteps<In extends Args, Actual> = Actual extends [
  infer Step extends AnyFunction,
  ...infer Rest,
]
  ? [Middleware<In, any>, ...ExpectedSteps<After<In, OutputOf<Step, In>>, Rest>]
  : [options?: EdgeOptions];

/** The payload at the end of `...middleware, edgeOptions?`. */
export type AfterAll<In extends Args, Actual> = Actual extends [infer Step extends AnyFunction, ...infer Rest]
  ? AfterAll<After<In, OutputOf<Step, In>>, Rest>
  : In;
