import { checkFunction } from '../../base/checks';
import { HAS_CONTEXT } from '../delivery/flags';
import { Frame, MAY_REPEAT } from '../delivery/frame';
import { middlewareReturned, nextFor } from '../delivery/runner';
import type { Args, Edge, EventName, InterceptedEvent, Middleware, Next } from '../types';
import type { Slot } from '../wiring/slot';
import { operator } from './operator';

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
  return operator(interceptor.name, {
    take(above, step, args): void {
      const frame = new Frame(above, step, args, MAY_REPEAT);
      const { delivery } = frame;
      const event = new Interception(delivery.event, args as unknown as In, step.edge?.face, step.slot);
      let value: unknown;
      delivery.flags |= HAS_CONTEXT;
      try {
        value = interceptor.call(delivery.state.node, event, nextFor(frame));
      } catch (error) {
        return frame.end(false, true, error);
      }
      middlewareReturned(frame, value);
    },
  });
}

/** The `event` that a middleware made by `intercept` gets. */
class Interception<In extends Args> implements InterceptedEvent<In> {
  readonly #slot: Slot;

  constructor(
    readonly name: EventName,
    readonly args: In,
    readonly edge: Edge | undefined,
    slot: Slot,
  ) {
    this.#slot = slot;
  }

  get signal(): AbortSignal {
    return this.#slot.signal;
  }
}
