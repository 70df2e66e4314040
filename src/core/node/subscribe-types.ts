import type { Args, ArgsOf, EdgeOptions, Given, ListenedName, Listener, Middleware } from '../types';

export type Names<Name> = Name | readonly Name[];

/** A middleware whose payload the types no longer follow. */
export type LooseMiddleware = Middleware<any, any>;

/** `...middleware, last, edgeOptions?`. Written out twice, since a union of tuples breaks inference. */
export type Tail<Step, Last> = [...middleware: Step[], listener: Last];
export type TailWithOptions<Step, Last> = [...middleware: Step[], listener: Last, options: EdgeOptions];

/**
 * The forms of `on` and `once`. Longer ones come first: the first form with the right number of arguments
 * fixes the parameter types of the inline functions. They are methods, and so written out twice, because a
 * subclass cannot override a property with a method.
 */
// biome-ignore format: one form to a line reads as a table
export interface Subscribing<Events> {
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
