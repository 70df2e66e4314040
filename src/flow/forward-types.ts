import type {
  Args,
  ArgsOf,
  Edge,
  EdgeOptions,
  EmittedName,
  Given,
  ListenedName,
  LooseMiddleware,
  Middleware,
  Source,
} from '../core/index';

/** Nothing more if the target can emit `In` as `Name`. If not, a demand that nothing meets, and that says why. */
type Fitting<TargetEvents, Name, In extends Args> =
  Name extends ListenedName<TargetEvents>
    ? ((...args: ArgsOf<TargetEvents, Name>) => void) extends (...args: In) => void
      ? unknown
      : { 'the target event does not accept': In }
    : { 'the target has no event': Name };

/** The shape of `forward`, without a new name and then with one. As in `Subscribing`, longer forms come first. */
// biome-ignore format: one form to a line reads as a table
export type Forward = {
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
