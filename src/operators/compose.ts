import { refuse } from '../base/checks';
import {
  type AnyFunction,
  type Args,
  type After,
  type Unchanged,
  type Given,
  type LastResort,
  type LooseMiddleware,
  type Middleware,
  operator,
  partsOf,
} from '../core/index';

/** The payload after parts with these outputs. */
type Through<In extends Args, Outputs> = Outputs extends [infer Out extends Args, ...infer Rest]
  ? Through<After<In, Out>, Rest>
  : In;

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
export function compose<
  In extends Args = any[],
  Wired extends Args = any[],
  A extends Args = Unchanged<Start<In, Wired>>,
  B extends Args = Unchanged<Through<Start<In, Wired>, [A]>>,
  C extends Args = Unchanged<Through<Start<In, Wired>, [A, B]>>,
  D extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C]>>,
  E extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D]>>,
  F extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E]>>,
  G extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E, F]>>,
  H extends Args = Unchanged<Through<Start<In, Wired>, [A, B, C, D, E, F, G]>>,
>(
  a?: Middleware<In, A>,
  b?: Middleware<Through<Given<Start<In, Wired>>, [A]>, B>,
  c?: Middleware<Through<Given<Start<In, Wired>>, [A, B]>, C>,
  d?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C]>, D>,
  e?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D]>, E>,
  f?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E]>, F>,
  g?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E, F]>, G>,
  h?: Middleware<Through<Given<Start<In, Wired>>, [A, B, C, D, E, F, G]>, H>,
): Middleware<Start<In, Wired>, Through<Unchanged<Start<In, Wired>>, [A, B, C, D, E, F, G, H]>>;
export function compose(...middleware: (LooseMiddleware & LastResort)[]): LooseMiddleware;
export function compose(...middleware: unknown[]): LooseMiddleware {
  const parts = middleware.flatMap((each) =>
    typeof each === 'function'
      ? partsOf(each as AnyFunction)
      : refuse('compose', 'each middleware', 'a function', each),
  );
  return operator('compose', { parts });
}
