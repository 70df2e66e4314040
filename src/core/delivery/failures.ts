// How a run ends short of its handler, and what becomes of a failure that nothing catches.

import { realm } from '../realm';
import type { CoreEdge } from '../wiring/edge';
import type { Delivery } from './delivery';
import { HAS_FAILURES, HAS_THROWN, IS_AWAITED, IS_SYNC, MINDS_DROPS } from './flags';
import { batchAt, type Failure, type Outlet } from './outlet';

export function failureAt(origin: Outlet, edge: CoreEdge | undefined, error: unknown): Failure {
  return {
    error,
    serial: ++realm.serial,
    origin,
    edge,
    rest: undefined,
    shared: undefined,
    silence: undefined,
  };
}

/** Ends a run that goes no further, and has not failed. */
export function dropAt(above: Outlet, edge: CoreEdge | undefined): void {
  const { delivery } = above;
  (edge ?? delivery.state).extras.dropped++;
  if (delivery.flags & MINDS_DROPS) delivery.extras.onDrop?.(above, edge);
  above.close(undefined);
}

/** Counts a failure that is an event's outcome on an edge, or in the node's own middleware. */
export function countFailure({ origin, edge, silence }: Failure): void {
  (edge ?? origin.delivery.state).extras[silence === undefined ? 'failed' : 'dropped']++;
}

/** A failure has reached a frame that had its outcome already, and so is reported by itself. */
export function stray(delivery: Delivery, edge: CoreEdge | undefined, failure: Failure): void {
  failure.edge = edge;
  showStray(delivery, failure);
  delivery.close(failure);
}

export function showStray(delivery: Delivery, failure: Failure): void {
  for (const watcher of delivery.extras.watchers) watcher.strayed?.(failure);
}

/** Hands on the failures that the event has gathered, in the order that they happened. */
export function reportFailures(delivery: Delivery): void {
  const { extras } = delivery;
  while (delivery.flags & HAS_FAILURES) {
    delivery.flags &= ~HAS_FAILURES;
    for (const failure of extras.failures.splice(0).sort((a, b) => a.serial - b.serial)) {
      countFailure(failure);
      const shared = delivery.flags & IS_AWAITED ? undefined : failure.shared;
      if (throwSync(delivery, failure.error) || shared?.isReported) continue;
      if (shared !== undefined) shared.isReported = true;
      if (extras.onFailure !== undefined) extras.onFailure(failure);
      else report(delivery, failure);
    }
  }
}

/** Gives `error` to `emitSync`, if that is on the stack and has none yet. */
export function throwSync(delivery: Delivery, error: unknown): boolean {
  if ((delivery.flags & (IS_SYNC | HAS_THROWN)) !== IS_SYNC) return false;
  delivery.flags |= HAS_THROWN;
  delivery.extras.thrown = error;
  return true;
}

/** Sends a failure to the node's `'error'` listeners. */
export function report(
  delivery: Delivery,
  { error, edge, origin, silence }: Pick<Failure, 'error' | 'edge'> & Partial<Failure>,
): void {
  if (silence !== undefined) return;
  const { state, event, args } = delivery;
  const batch = batchAt(origin)?.emitted();
  state.report(error, { event, args, edge, ...(batch && { batch }), ...realm.origins?.describe(delivery) });
}
