import { refuse } from '../base/checks';
import {
  type AnyFunction,
  type Args,
  type Given,
  type LooseMiddleware,
  type Middleware,
  operator,
  partsOf,
} from '../core/index';

type Step<In extends Args, Out extends Args> = Middleware<Given<In>, Out>;

/**
 * Makes one middleware that stands for several. Wiring puts the parts in its place, and `unuse` takes them all
 * off. The types follow the payload through eight.
 *
 * @example
 * const polite = compose(limit({ concurrency: 4 }), retry(), timeout(5000));
 * crawler.on('url', polite, download);
 */
// biome-ignore format: one form to a line reads as a table
export function compose<In extends Args = any[], A extends Args = In, B extends Args = A, C extends Args = B, D extends Args = C, E extends Args = D, F extends Args = E, G extends Args = F, H extends Args = G>(a?: Middleware<In, A>, b?: Step<A, B>, c?: Step<B, C>, d?: Step<C, D>, e?: Step<D, E>, f?: Step<E, F>, g?: Step<F, G>, h?: Step<G, H>): Middleware<In, H>;
export function compose(...middleware: LooseMiddleware[]): LooseMiddleware;
export function compose(...middleware: unknown[]): LooseMiddleware {
  const parts = middleware.flatMap((each) =>
    typeof each === 'function'
      ? partsOf(each as AnyFunction)
      : refuse('compose', 'each middleware', 'a function', each),
  );
  return operator('compose', { parts });
}
