// The one way through middleware and into a handler, whatever the dispatch mode.

import { callWith, fitArguments, listOf } from '../../base/arguments';
import { isThenable, place, refuse } from '../../base/checks';
import type { Next } from '../types';
import type { CoreEdge } from '../wiring/edge';
import { OPERATOR } from '../wiring/slot';
import { dropAt, failureAt } from './failures';
import { HAS_ABANDONED, HAS_CONTEXT, IS_AWAITED, IS_FOLLOWED } from './flags';
import { Frame } from './frame';
import { chainAt, isAbandoned, type Outlet } from './outlet';
import { FINISHED } from './rest';
import { HANDLER, MIDDLEWARE, type Step, TAKER } from './route';
import { wait } from './wait';

/** What a handler of our own returns to have its operator take the event. */
export const HOLD: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.hold');

/** Takes an event from one step to the end of its route. `above` is told the outcome once, now or later. */
export function run(above: Outlet, from: Step, given: unknown[]): void {
  const { delivery } = above;
  let args: unknown[] | undefined = given;
  for (let step = from; args !== undefined; step = step.next) {
    const { kind, gate, call } = step;
    if (gate !== undefined && gate.channel === undefined) break;
    if (delivery.flags & HAS_ABANDONED && isAbandoned(above)) break;
    // It was taken off while the event was on its way.
    if (step.slot.isRemoved) continue;
    if (delivery.flags & IS_FOLLOWED) chainAt(above)?.reach(step);

    if (kind === MIDDLEWARE) {
      const frame = new Frame(above, step, args, 0);
      const { node } = delivery.channel.state;
      let value: unknown;
      // It may call `next` inside an async context of its own.
      delivery.flags |= HAS_CONTEXT;
      try {
        if (step.arity === 2) value = call.call(node, args[0], nextFor(frame));
        else value = call.call(node, ...fitArguments(args, step.arity), nextFor(frame));
      } catch (error) {
        return frame.end(false, true, error);
      }
      return middlewareReturned(frame, value);
    }

    if (kind === HANDLER) {
      const edge = step.edge as CoreEdge;
      let value: unknown;
      // The edge is spent now, but its middleware are told only when the handler is done.
      if (edge.settings.once) edge.spend();
      try {
        value = callWith(call, edge.state.node, args);
        if (isUnfinished(value)) return handlerGoesOn(above, step, args, value);
      } catch (error) {
        return handlerEnded(above, step, args, true, error);
      }
      return handlerEnded(above, step, args, false, value);
    }

    try {
      if (kind === TAKER) return step.operator.take(above, step, args);
      const seen = callWith(call, undefined, args);
      if (isThenable(seen)) return wait(above, step, args, seen, passSettled);
      args = step.operator.decide(seen, args, above, step);
    } catch (error) {
      return fail(above, step, error);
    }
  }
  dropAt(above, from.edge);
}

/** Makes what a users' middleware calls. Most do so once and before they return, which needs no checks. */
export function nextFor(frame: Frame): Next<any> {
  return function next(error?: unknown, ...given: unknown[]): Promise<void> {
    const args = given.length > 0 ? listOf(...given) : frame.args;
    if ((error !== undefined && error !== null) || !frame.startFirst())
      return nextChecked(frame, error, args);
    run(frame, frame.step.next, args);
    return frame.follow();
  };
}

function nextChecked(frame: Frame, error: unknown, args: unknown[]): Promise<void> {
  const { delivery } = frame;
  const mark = delivery.enter();
  try {
    if (!frame.mayGoOn(error)) return FINISHED;
    const branch = frame.branch();
    run(branch, frame.step.next, args);
    return frame.followBranch(branch);
  } finally {
    delivery.leave(mark);
  }
}

export function middlewareReturned(frame: Frame, value: unknown): void {
  // `return next()` adds nothing to wait for: a frame waits for what it has passed on anyway.
  if (value === undefined || value === frame.rest || value === FINISHED) return frame.returned();
  try {
    if (isThenable(value)) {
      wait(frame, frame.step, frame.args, value, middlewareSettled);
      return frame.startWaiting();
    }
    if (typeof value === 'function' && OPERATOR in value) {
      const where = place(frame.delivery.state, frame.delivery.event);
      refuse(where, 'a middleware', 'an operator itself (call what makes it)', frame.step.call);
    }
  } catch (error) {
    // Even reading `then` can throw.
    return frame.end(false, true, error);
  }
  frame.returned();
}

function middlewareSettled(frame: Frame, _step: Step, _args: unknown[], hasFailed: boolean, value: unknown) {
  frame.end(true, hasFailed, value);
}

function passSettled(above: Outlet, step: Step, given: unknown[], hasFailed: boolean, seen: unknown): void {
  let args: unknown[] | undefined;
  try {
    if (hasFailed) throw seen;
    args = step.operator.decide(seen, given, above, step);
  } catch (error) {
    return fail(above, step, error);
  }
  if (args === undefined) dropAt(above, step.edge);
  else run(above, step.next, args);
}

/** Whether a handler that returned this is not done with its event. */
export function isUnfinished(value: unknown): boolean {
  return value !== undefined && (isThenable(value) || value === HOLD);
}

export function handlerGoesOn(above: Outlet, step: Step, args: unknown[], value: unknown): void {
  if (typeof value === 'symbol') step.operator.take(above, step, args);
  else wait(above, step, args, value as PromiseLike<unknown>, handlerEnded);
}

export function handlerEnded(
  above: Outlet,
  step: Step,
  _args: unknown[],
  hasFailed: boolean,
  value: unknown,
): void {
  if (step.edge?.settings.once) step.edge.retire();
  if (hasFailed) return fail(above, step, value);
  if (step.edge !== undefined) step.edge.delivered++;
  if (above.delivery.flags & (IS_AWAITED | IS_FOLLOWED)) chainAt(above)?.takeResult(above, value);
  above.close(undefined);
}

export function fail(above: Outlet, step: Step, error: unknown): void {
  above.close(failureAt(above, step.edge, error));
}
