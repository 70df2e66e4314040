import { onAbort } from '../core/abort';
import { place } from '../core/checks';
import { isSettled } from '../core/frame';
import { intercept } from '../core/intercept';
import type { Interception } from '../core/interception';
import { named } from '../core/named';
import type { InterceptedEvent, Middleware, Next } from '../core/types';
import { inThisContext } from '../flow/in-this-context';

/** `intercept`, under the name that traces and pictures show. */
export function operator(
  name: string,
  interceptor: (event: InterceptedEvent, next: Next) => unknown,
): Middleware<any, any> {
  return intercept(named(name, interceptor));
}

/** Ends a hold. The event then follows what `proceed` returns, or without it is dropped. */
export type Release = (proceed?: () => unknown) => void;

/**
 * Keeps an event unfinished until it is released, or its edge is disconnected, which drops it. `start`
 * must not release it at once, and returns what to undo when the hold ends either way.
 */
export function hold(event: InterceptedEvent, start: (release: Release) => () => void): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { signal } = event;
    if (signal.aborted) {
      resolve(undefined);
      return;
    }
    // Another event may be the one that releases it.
    const resume = inThisContext();
    const release: Release = (proceed) => {
      unwatch();
      undo();
      try {
        resolve(proceed && resume(proceed));
      } catch (error) {
        reject(error);
      }
    };
    const unwatch = onAbort(signal, () => release());
    const undo = start(release);
  });
}

/** Holds an event for a time. */
export function holdFor(event: InterceptedEvent, ms: number, proceed?: () => unknown): Promise<unknown> {
  return hold(event, (release) => {
    const timer = setTimeout(() => release(proceed), ms);
    return () => clearTimeout(timer);
  });
}

// The three things that operators know and `intercept` does not make public.

/** The node and the event, for an error message. */
export function placeOf(event: InterceptedEvent): string {
  return place((event as Interception).dispatch.state, event.name);
}

/** For events that share one outcome: `'error'` hears of their failure once. Whoever awaits one still gets it. */
export function reportOnce(events: InterceptedEvent[]): void {
  const reported = new Set<unknown>();
  for (const { dispatch, edge } of events as Interception[]) {
    if (dispatch.isAwaited) continue;
    const { onFailure = dispatch.report } = dispatch;
    dispatch.onFailure = (error, failedEdge) => {
      if (failedEdge === edge) {
        if (reported.has(error)) return;
        reported.add(error);
      }
      onFailure.call(dispatch, error, failedEdge);
    };
  }
}

/** Whether the promise from `next` says that the rest of the chain has finished already. */
export function hasFinished(rest: Promise<void>): boolean {
  return isSettled(rest);
}
