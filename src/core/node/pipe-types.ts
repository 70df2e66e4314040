import type { Node } from './node';
import type { LooseMiddleware, Tail, TailWithOptions } from './subscribe-types';
import type {
  AnyFunction,
  Args,
  ArgsOf,
  Edge,
  EdgeOptions,
  Given,
  ListenedName,
  Listener,
  Middleware,
  Source,
} from '../types';

/** `Target` itself, in a form that also lets the checker see the members of `this`. */
type Members<Target> = { [Key in keyof Target]: Target[Key] };

/** The names of the methods of `Target` that accept `In`. */
type MethodTaking<Target, In extends Args> = {
  [Key in keyof Target]-?: NonNullable<Target[Key]> extends (...args: In) => unknown ? Key : never;
}[keyof Target];

/** An untyped source may name any method, since it can be assigned after wiring. */
type MethodOf<Events, Target> = 0 extends 1 & Events ? PropertyKey : keyof Target;

/** Nothing more if the method accepts `In`. If not, a demand that no middleware meets, and that says why. */
type Fitting<Events, Target, Method, In extends Args> = 0 extends 1 & Events
  ? unknown
  : Target[Method & keyof Target] extends ((...args: In) => unknown) | undefined
    ? unknown
    : { 'the method does not accept': In };

/** The shape of `pipe`, with a listener and then with a method. As in `Subscribing`, longer forms come first. */
// biome-ignore format: one form to a line reads as a table
export type Pipe = {
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: Tail<LooseMiddleware, AnyFunction>): Edge;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: TailWithOptions<LooseMiddleware, AnyFunction>): Edge;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, listener: Listener<Given<C>, Node<Events>>, options?: EdgeOptions): Edge<C>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, listener: Listener<Given<B>, Node<Events>>, options?: EdgeOptions): Edge<B>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<Given<A>, Node<Events>>, options?: EdgeOptions): Edge<A>;
  <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, listener: Listener<ArgsOf<Events, Name>, Node<Events>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;

  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: LooseMiddleware[]): Edge;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C>, fourth: LooseMiddleware, ...rest: [...LooseMiddleware[], EdgeOptions]): Edge;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A, C extends Args = B>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B>, third: Middleware<Given<B>, C> & Fitting<Events, Target, Method, C>, options?: EdgeOptions): Edge<C>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = A>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<Given<A>, B> & Fitting<Events, Target, Method, B>, options?: EdgeOptions): Edge<B>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, middleware: Middleware<ArgsOf<Events, Name>, A> & Fitting<Events, Target, Method, A>, options?: EdgeOptions): Edge<A>;
  <Events, Name extends ListenedName<Events>, Target extends object>(source: Source<Events>, event: Name, target: Members<Target>, method: 0 extends 1 & Events ? PropertyKey : MethodTaking<Target, ArgsOf<Events, Name>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
};
