import type { Args, ArgsOf, EdgeOptions, ErrorArgs, ListenedName, Listener, Middleware, ReturnOf } from '../types';
import type { After, After2, After3, AfterMore, Arguments, Blame, ExpectedWithListener, LastResort, LooseMiddleware } from './chain-types';

export type Names<Name> = Name | readonly Name[];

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
  /** Makes an edge: `on(event, ...middleware, listener, edgeOptions?)`. */
  on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, this, ReturnOf<Events, Name>>]): this;
  on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, this, ReturnOf<Events, Name>>, EdgeOptions]): this;
  on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, listener: Listener<After3<ArgsOf<Events, Name>, A, B, C>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, listener: Listener<After2<ArgsOf<Events, Name>, A, B>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  on<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<After<ArgsOf<Events, Name>, A>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  on(event: 'error', listener: Listener<ErrorArgs<Events>, this>, options?: EdgeOptions): this;
  on<Name extends ListenedName<Events>>(event: Names<Name>, listener: Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>): this;
  on<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>): this;
  on<Name extends ListenedName<Events>, Rest extends Arguments>(this: LastResort, event: Names<Name>, ...rest: Blame<Rest, ExpectedWithListener<ArgsOf<Events, Name>, Rest, this, ReturnOf<Events, Name>>>): this;

  /** As `on`, for the first event that reaches the listener. */
  once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, this, ReturnOf<Events, Name>>]): this;
  once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, this, ReturnOf<Events, Name>>, EdgeOptions]): this;
  once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, listener: Listener<After3<ArgsOf<Events, Name>, A, B, C>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>>(event: Names<Name>, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, listener: Listener<After2<ArgsOf<Events, Name>, A, B>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  once<Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(event: Names<Name>, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<After<ArgsOf<Events, Name>, A>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  once(event: 'error', listener: Listener<ErrorArgs<Events>, this>, options?: EdgeOptions): this;
  once<Name extends ListenedName<Events>>(event: Names<Name>, listener: Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>, options?: EdgeOptions): this;
  once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: Tail<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>): this;
  once<Name extends ListenedName<Events>>(event: Names<Name>, ...rest: TailWithOptions<Middleware<ArgsOf<Events, Name>>, Listener<ArgsOf<Events, Name>, this, ReturnOf<Events, Name>>>): this;
  once<Name extends ListenedName<Events>, Rest extends Arguments>(this: LastResort, event: Names<Name>, ...rest: Blame<Rest, ExpectedWithListener<ArgsOf<Events, Name>, Rest, this, ReturnOf<Events, Name>>>): this;
}
