import { checkFunction } from './checks';
import { TickwireError } from './errors';
import { INTERCEPTOR } from './step';
import type { Args, InterceptedEvent, Middleware, Next } from './types';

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
export function intercept<In extends Args = any[], Out extends Args = In>(
  interceptor: (event: InterceptedEvent<In>, next: Next<Out>) => unknown,
): Middleware<In, Out> {
  checkFunction('intercept', 'its argument', interceptor);
  const middleware = (): never => {
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `Middleware "${middleware.name || 'anonymous'}" cannot be called as a function. Give it to on, pipe or use.`,
    );
  };
  return Object.defineProperties(middleware, {
    name: { value: interceptor.name },
    [INTERCEPTOR]: { value: interceptor },
  });
}
