// `calls.ts` takes a result, a throw or a promise. The libraries go on inside a callback, with no wait for a
// microtask. This file joins the two, for one edge and for a whole event alike.

import { isThenable, place, show } from '../base/checks';
import type { CoreEdge, Delivery } from '../core/index';
import { throwUncaught } from '../scheduling/uncaught';
import { call, keepOpen, perform } from './calls';
import { createLoop } from './loop';

/** How a listener or a run ended. */
export interface Outcome {
  readonly hasFailed: boolean;
  /** The result, or the error. */
  readonly value: unknown;
  /** The error was thrown, as against passed to a callback. */
  readonly wasThrown?: boolean;
  /** What the listener gave to its callback. */
  readonly given?: unknown[];
}

export type Done = (outcome: Outcome) => unknown;

/**
 * Something that ends by giving its outcome, of which only the first counts. `done` is for a listener's
 * callback: it goes on at once where it can, and returns what the following step returns. `end` is for a
 * listener that has returned: the run goes on once the edge has finished.
 */
export type Work = (args: unknown[], done: Done, end: Done) => unknown;

/** The outcome of what middleware dropped or rescued, and of a native handler that gave `undefined`. */
export const NOTHING: Outcome = { hasFailed: false, value: undefined };

export const success = (value: unknown): Outcome => ({ hasFailed: false, value });
export const failure = (value: unknown): Outcome => ({ hasFailed: true, value });

/** The `next` of a listener that gives no result. */
export function errorFirst(done: Done): (error?: unknown) => unknown {
  return (error) => done(error ? failure(error) : NOTHING);
}

/** The error for an error-first callback, which would take a falsy one for success. */
export function errorOf({ state, event }: Delivery, { value }: Outcome): unknown {
  return (
    value || new Error(`${place(state, event)}: a listener failed with ${show(value)}.`, { cause: value })
  );
}

/** Keeps the event unfinished until `promise` settles, and then goes on. */
export function hold(delivery: Delivery, promise: PromiseLike<unknown>, then?: Done): void {
  keepOpen(delivery, promise, (hasFailed, value) => {
    try {
      then?.({ hasFailed, value });
    } catch (error) {
      throwUncaught(error);
    }
  });
}

/** Runs `work` inside the node's middleware, and gives its outcome to `then`, once. */
export function run(delivery: Delivery, work: Work, then: Done): unknown {
  const hasMiddleware = Boolean(delivery.state.slots?.for(delivery.event).slots.length);
  let hasReturned = false;
  try {
    return through(
      delivery,
      (handler) => perform(delivery, handler),
      hasMiddleware,
      work,
      // Once the call has returned there is no caller to throw to.
      (outcome) => then(hasReturned && outcome.wasThrown ? failure(outcome.value) : outcome),
    );
  } finally {
    hasReturned = true;
  }
}

/** Runs one edge, with `work` in place of its handler unless it is a native one, and goes on with `then`. */
export function runEdge(
  delivery: Delivery,
  edge: CoreEdge,
  args: unknown[],
  work: Work | undefined,
  then: Done,
): unknown {
  return through(
    delivery,
    (handler) => call(delivery, edge, args, work && ((...passed) => handler(passed))),
    edge.slots.length > 0,
    work as Work,
    then,
  );
}

/** How a run that takes one edge at a time treats each. */
export interface Turns {
  /** `undefined` for a native edge. */
  workFor(edge: CoreEdge): Work | undefined;
  /** Sees each outcome but those of `onAny`, and may return the arguments for the edges after it. */
  take?(outcome: Outcome): unknown[] | undefined;
}

/** Takes the edges one at a time until one fails, and returns what the first returns. */
export function inTurn(delivery: Delivery, args: unknown[], turns: Turns, done: Done): unknown {
  const loop = createLoop();
  const from = (position: number, current: unknown[]): unknown => {
    const edge = delivery.edges[position];
    if (edge === undefined) return done(NOTHING);
    const isOwn = edge.event !== undefined;
    return loop(() =>
      runEdge(delivery, edge, isOwn ? current : args, isOwn ? turns.workFor(edge) : undefined, (outcome) => {
        const following = (isOwn && turns.take?.(outcome)) || current;
        return outcome.hasFailed ? done(outcome) : from(position + 1, following);
      }),
    );
  };
  return from(0, args);
}

/**
 * Has the core call `work` by way of `around`. Middleware may yet catch, retry or time out what it wraps,
 * so with any, `then` waits for the core's outcome. With none, `done` calls it directly.
 */
function through(
  delivery: Delivery,
  around: (handler: (args: unknown[]) => unknown) => unknown,
  hasMiddleware: boolean,
  work: Work,
  then: Done,
): unknown {
  let latest: Outcome | undefined;
  let returned: unknown;
  let hasGoneOn = false;
  // Thrown once `done` had gone on, perhaps by the final callback. It is the caller's, and not a failure.
  const escaped: unknown[] = [];

  function goOn(outcome: Outcome): unknown {
    if (hasGoneOn) return undefined;
    hasGoneOn = true;
    return then(outcome);
  }

  function handler(args: unknown[]): unknown {
    let own: Outcome | undefined;
    let wake: (() => void) | undefined;
    const end = (outcome: Outcome): boolean => {
      if (own !== undefined) return false;
      latest = own = outcome;
      wake?.();
      return true;
    };
    // The core gets the outcome whole, so that it does not await a result that happens to be a promise.
    const pass = (): unknown => {
      if (own?.hasFailed) throw own.value;
      return own;
    };
    try {
      returned = work(args, (outcome) => (end(outcome) && !hasMiddleware ? goOn(outcome) : undefined), end);
    } catch (error) {
      if (hasGoneOn && !hasMiddleware) escaped.push(error);
      else latest = own = { hasFailed: true, value: error, wasThrown: true };
    }
    if (own !== undefined) return pass();
    return new Promise<void>((resolve) => {
      wake = resolve;
    }).then(pass);
  }

  function finish(outcome: Outcome): unknown {
    const { hasFailed, value } = outcome;
    if (hasFailed) return goOn(latest?.hasFailed && latest.value === value ? latest : outcome);
    if (value === undefined) return goOn(NOTHING);
    return goOn(latest === undefined ? outcome : (value as Outcome));
  }

  let outcome: Outcome;
  try {
    outcome = success(around(handler));
  } catch (error) {
    outcome = failure(error);
  }
  if (!outcome.hasFailed && isThenable(outcome.value)) hold(delivery, outcome.value, finish);
  else {
    const following = finish(outcome);
    if (returned === undefined) returned = following;
  }
  if (escaped.length > 0) throw escaped[0];
  return returned;
}
