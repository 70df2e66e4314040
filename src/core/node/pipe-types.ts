import type { Args, ArgsOf, Edge, EdgeOptions, ErrorArgs, IfUntyped, ListenedName, Listener, Middleware, ReturnOf, Source } from '../types';
import type { After, After2, After3, AfterAll, AfterMore, Arguments, Blame, ExpectedSteps, ExpectedWithListener, LastResort, LooseMiddleware } from './chain-types';
import type { Node } from './node';

/** `Target` itself, in a form that also lets the checker see the members of `this`. */
type Members<Target> = { [Key in keyof Target]: Target[Key] };

/** The names of the methods of `Target` that accept `In`. */
type MethodTaking<Target, In extends Args, Result> = {
  [Key in keyof Target]-?: NonNullable<Target[Key]> extends (...args: In) => Result ? Key : never;
}[keyof Target];

/** An untyped source may name any method, since it can be assigned after wiring. */
type MethodOf<Events, Target> = 0 extends 1 & Events ? PropertyKey : keyof Target;

/** Nothing more if the method accepts `In`. If not, a demand that no middleware meets, and that says why. */
type Fitting<Events, Name, Target, Method, In extends Args> = 0 extends 1 & Events
  ? unknown
  : Target[Method & keyof Target] extends ((...args: In) => ReturnOf<Events, Name>) | undefined
    ? unknown
    : { 'the method does not accept': In };

/** What the arguments after the event should have been. */
type Expected<Events, Name, Actual> = Actual extends [infer Target, infer Method extends PropertyKey, ...infer Rest]
  ? Method extends keyof Target
    ? [
        target: Record<Method, Listener<AfterAll<ArgsOf<Events, Name>, Rest>, Target, ReturnOf<Events, Name>>>,
        method: Method,
        ...ExpectedSteps<ArgsOf<Events, Name>, Rest>,
      ]
    : [target: object, method: MethodOf<Events, Target>, ...ExpectedSteps<ArgsOf<Events, Name>, Rest>]
  : ExpectedWithListener<ArgsOf<Events, Name>, Actual, Node<Events>, ReturnOf<Events, Name>>;

/** The shape of `pipe`, with a listener and then with a method. As in `Subscribing`, longer forms come first. */
// biome-ignore format: one form to a line reads as a table
export type Pipe = {
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, Node<Events>, ReturnOf<Events, Name>>]): Edge<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D>, ...rest: [...More, Listener<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>, Node<Events>, ReturnOf<Events, Name>>, EdgeOptions]): Edge<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, listener: Listener<After3<ArgsOf<Events, Name>, A, B, C>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<After3<ArgsOf<Events, Name>, A, B, C>>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>>(source: Source<Events>, event: Name, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, listener: Listener<After2<ArgsOf<Events, Name>, A, B>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<After2<ArgsOf<Events, Name>, A, B>>;
  <Events, Name extends ListenedName<Events>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, middleware: Middleware<ArgsOf<Events, Name>, A>, listener: Listener<After<ArgsOf<Events, Name>, A>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<After<ArgsOf<Events, Name>, A>>;
  <Events>(source: Source<Events>, event: 'error', listener: Listener<ErrorArgs<Events>, Node<Events>>, options?: EdgeOptions): Edge<ArgsOf<Events, 'error'>>;
  <Events, Name extends ListenedName<Events>>(source: Source<Events>, event: Name, listener: Listener<ArgsOf<Events, Name>, Node<Events>, ReturnOf<Events, Name>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;

  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D> & Fitting<Events, Name, Target, Method, AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>, ...rest: More): Edge<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>, D extends Args = After3<ArgsOf<Events, Name>, A, B, C>, More extends LooseMiddleware[] = LooseMiddleware[]>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C>, fourth: Middleware<After3<ArgsOf<Events, Name>, A, B, C>, D> & Fitting<Events, Name, Target, Method, AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>, ...rest: [...More, EdgeOptions]): Edge<AfterMore<After3<ArgsOf<Events, Name>, A, B, C>, D, More>>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>, C extends Args = After2<ArgsOf<Events, Name>, A, B>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B>, third: Middleware<After2<ArgsOf<Events, Name>, A, B>, C> & Fitting<Events, Name, Target, Method, After3<ArgsOf<Events, Name>, A, B, C>>, options?: EdgeOptions): Edge<After3<ArgsOf<Events, Name>, A, B, C>>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>, B extends Args = After<ArgsOf<Events, Name>, A>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, first: Middleware<ArgsOf<Events, Name>, A>, second: Middleware<After<ArgsOf<Events, Name>, A>, B> & Fitting<Events, Name, Target, Method, After2<ArgsOf<Events, Name>, A, B>>, options?: EdgeOptions): Edge<After2<ArgsOf<Events, Name>, A, B>>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>, A extends Args = ArgsOf<Events, Name>>(source: Source<Events>, event: Name, target: Members<Target>, method: Method, middleware: Middleware<ArgsOf<Events, Name>, A> & Fitting<Events, Name, Target, Method, After<ArgsOf<Events, Name>, A>>, options?: EdgeOptions): Edge<After<ArgsOf<Events, Name>, A>>;
  <Events, Name extends ListenedName<Events>, Target extends object>(source: Source<Events>, event: Name, target: Members<Target>, method: IfUntyped<Events, PropertyKey, MethodTaking<Target, ArgsOf<Events, Name>, ReturnOf<Events, Name>>>, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;
  <Events, Name extends ListenedName<Events>, Target extends object, Method extends MethodOf<Events, Target>>(source: Source<Events>, event: Name, target: Members<Target> & NoInfer<Record<Method, Listener<ArgsOf<Events, Name>, any, ReturnOf<Events, Name>>>>, method: Method, options?: EdgeOptions): Edge<ArgsOf<Events, Name>>;

  <Events, Name extends ListenedName<Events>, Rest extends Arguments>(source: Source<Events> & LastResort, event: Name, ...rest: Blame<Rest, Expected<Events, Name, Rest>>): Edge;
};
