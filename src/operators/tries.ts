// What the operators beneath a `retry` need to know of it.

import type { Around, Delivery, Failure, Outlet, Step } from '../core/index';

/** The note of the frame that each further try runs on. */
export interface FurtherTry {
  readonly isFurtherTry: true;
  /** The failure of the try before. It is let go when this one ends, or each would keep all before it. */
  lastFailure: Failure | undefined;
  /** This try has met an operator that took it for a repeat. */
  isRefused: boolean;
}

function furtherTryAt(outlet: Outlet): FurtherTry | undefined {
  const { note } = outlet as Around<Partial<FurtherTry> | undefined>;
  return note?.isFurtherTry ? (note as FurtherTry) : undefined;
}

export function isFurtherTry(above: Outlet): boolean {
  for (let at: Outlet | undefined = above; at !== undefined; at = at.above) if (furtherTryAt(at)) return true;
  return false;
}

/** The `decide` of a pass that drops an event for being a repeat, or one too many. */
export function keepUnlessRepeat(
  isKept: boolean,
  args: unknown[],
  above: Outlet,
  step: Step,
): unknown[] | undefined {
  if (isKept) return args;
  refuseTry(above, step);
  return undefined;
}

/** If the event is a further try, its `retry` is told, so that the failure of the try before is not erased. */
function refuseTry(above: Outlet, step: Step): void {
  for (let at: Outlet | undefined = above; at !== undefined; at = at.above) {
    const { batch } = at;
    if (batch !== undefined) {
      for (const member of batch()) refuseTry(member, step);
      break;
    }
    const further = furtherTryAt(at);
    if (further === undefined) continue;
    // A node's `retry` also repeats the edges that had succeeded, and to drop those erases nothing.
    const failed = further.lastFailure?.edge;
    further.isRefused ||= failed === undefined || step.edge === undefined || failed === step.edge;
    break;
  }
}

type Age = Pick<Delivery, 'stamp' | 'serial'>;

export function isOlder(event: Age, than: Age): boolean {
  return event.stamp === than.stamp ? event.serial < than.serial : event.stamp < than.stamp;
}

/** For an operator that keeps only the newest event: remembers how new that was, even once it has gone on. */
export class Newest implements Age {
  stamp = 0;
  serial = 0;

  /** Shows it an event, and returns whether that is a further try of an older one, which must give way. */
  outdates(above: Outlet): boolean {
    const { delivery } = above;
    if (isOlder(delivery, this)) return isFurtherTry(above);
    this.stamp = delivery.stamp;
    this.serial = delivery.serial;
    return false;
  }
}
