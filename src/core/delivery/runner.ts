// The one way through middleware and into a handler, whatever the dispatch mode.

import { callWith, fitArguments } from '../../base/arguments';
import { isThenable } from '../../base/checks';
import type { CoreEdge } from '../wiring/edge';
import { HAS_ABANDONED, HAS_CONTEXT } from './flags';
import { Frame } from './frame';
import type { Outlet } from './outlet';
import { FINISHED } from './rest';
import { HANDLER, MIDDLEWARE, PASS, type Step, TAKER } from './route';

/** What a handler of our own returns to have its operator take the event. */
export const HOLD: unique symbol = Symbol.for('tickwire.2.hold');

/** Takes an event from one step to the end of its route. `above` is told the outcome once, now or later. */
export function run(above: Outlet, from: Step, given: unknown[]): void {
  const { delivery, chain } = above;
  let args: unknown[] | undefined = given;
  for (let step = from; args !== undefined; step = step.next) {
    const { kind, gate } = step;
    if (gate !== undefined && gate.channel === undefined) break;
    if (delivery.flags & HAS_ABANDONED && delivery.isAbandoned(above)) break;
    // It was taken off while the event was on its way.
    if (step.slot.isRemoved) continue;
    if (chain !== undefined) chain.reach(step);

    if (kind === PASS || kind === TAKER) {
      try {
        if (kind === TAKER) return step.operator.take(above, step, args);
        const seen = step.operator.look(args, above);
        if (isThenable(seen)) return wait(above, step, args, seen, decideLate);
        args = step.operator.decide(seen, args, above, step);
      } catch (error) {
        return fail(above, step, error);
      }
    } else if (kind === MIDDLEWARE) return callMiddleware(new Frame(above, step, args));
    else if (kind === HANDLER) return callHandler(above, step, args);
    else return delivery.visit(above, args);
  }
  above.close(undefined);
}

/** The callback of a pass has settled its promise. */
function decideLate(above: Outlet, step: Step, given: unknown[], hasFailed: boolean, seen: unknown): void {
  let args: unknown[] | undefined;
  try {
    if (hasFailed) throw seen;
    args = step.operator.decide(seen, given, above, step);
  } catch (error) {
    return fail(above, step, error);
  }
  if (args === undefined) above.close(undefined);
  else run(above, step.next, args);
}

function callMiddleware(frame: Frame): void {
  const { delivery, step, args } = frame;
  const { node } = delivery.channel.state;
  const own = next.bind(frame);
  let value: unknown;
  // It may call `next` inside an async context of its own.
  delivery.flags |= HAS_CONTEXT;
  try {
    if (step.arity === 2) value = step.call.call(node, args[0], own);
    else value = step.call.call(node, ...fitArguments(args, step.arity), own);
  } catch (error) {
    return frame.end(false, true, error);
  }
  middlewareReturned(frame, value);
}

export function middlewareReturned(frame: Frame, value: unknown): void {
  try {
    // `return next()` adds nothing to wait for: a frame waits for what it has passed on anyway.
    if (value !== FINISHED && value !== frame.rest && isThenable(value)) {
      wait(frame, frame.step, frame.args, value, middlewareSettled);
      return frame.startWaiting();
    }
  } catch (error) {
    // Even reading `then` can throw.
    return frame.end(false, true, error);
  }
  frame.end(false, false, undefined);
}

function middlewareSettled(frame: Frame, _step: Step, _args: unknown[], hasFailed: boolean, value: unknown) {
  frame.end(true, hasFailed, value);
}

/** What users' middleware call. The event is entered first, unless it is on the stack already. */
export function next(this: Frame, error?: unknown, ...args: unknown[]): Promise<void> {
  const { delivery } = this;
  const mark = delivery.enter();
  try {
    if (!this.mayGoOn(error)) return FINISHED;
    const frame = this.branch();
    run(frame, this.step.next, args.length > 0 ? args : this.args);
    return this.follow(frame);
  } finally {
    delivery.leave(mark);
  }
}

function callHandler(above: Outlet, step: Step, args: unknown[]): void {
  const edge = step.edge as CoreEdge;
  let value: unknown;
  // The edge is spent now, but its middleware are told only when the handler is done.
  if (edge.settings.once) edge.spend();
  try {
    value = callWith(step.call, edge.state.node, args);
    if (isUnfinished(value)) return handlerGoesOn(above, step, args, value);
  } catch (error) {
    return handlerEnded(above, step, args, true, error);
  }
  handlerEnded(above, step, args, false, value);
}

/** Whether a handler that returned this is not done with its event. */
export function isUnfinished(value: unknown): boolean {
  return value !== undefined && (isThenable(value) || value === HOLD);
}

export function handlerGoesOn(above: Outlet, step: Step, args: unknown[], value: unknown): void {
  if (value === HOLD) step.operator.take(above, step, args);
  else wait(above, step, args, value as PromiseLike<unknown>, handlerEnded);
}

export function handlerEnded(
  above: Outlet,
  step: Step,
  _args: unknown[],
  hasFailed: boolean,
  value: unknown,
): void {
  if (step.edge?.settings.once) step.edge.disconnect();
  if (hasFailed) return fail(above, step, value);
  above.chain?.takeResult(above, value);
  above.close(undefined);
}

export function fail(above: Outlet, step: Step, error: unknown): void {
  above.close(above.delivery.failure(error, above, step.edge));
}

type Then<Above> = (above: Above, step: Step, args: unknown[], hasFailed: boolean, value: unknown) => void;

/** Keeps the event unfinished, and counted as running, until a promise of users' code settles. */
export function wait<Above extends Outlet>(
  above: Above,
  step: Step,
  args: unknown[],
  promise: PromiseLike<unknown>,
  then: Then<Above>,
): void {
  Promise.resolve(promise).then(
    (value) => wake(above, step, args, false, value, then),
    (error) => wake(above, step, args, true, error, then),
  );
  const { delivery } = above;
  delivery.open++;
  delivery.countRunning(step, 1);
  delivery.channel.state.scheduler?.addPromise();
}

function wake<Above extends Outlet>(
  above: Above,
  step: Step,
  args: unknown[],
  hasFailed: boolean,
  value: unknown,
  then: Then<Above>,
): void {
  const { delivery } = above;
  const mark = delivery.enter();
  delivery.open--;
  delivery.countRunning(step, -1);
  then(above, step, args, hasFailed, value);
  delivery.leave(mark);
}
