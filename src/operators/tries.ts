// What the operators beneath a `retry` need to know of it. Frames are known by marks in their notes, which
// hold across builds.

import {
  type Around,
  type CoreEdge,
  type Delivery,
  type Failure,
  isOlder,
  MINDS_DROPS,
  type Outlet,
  type Step,
} from '../core/index';

/** The note of the frame that each further try runs on. */
export interface FurtherTry {
  readonly isFurtherTry: true;
  /** Any drop refuses it, and not only that of a repeat. */
  readonly reportsDrop: boolean;
  /** The failure of the try before. It is let go when this one ends, or each would keep all before it. */
  lastFailure: Failure | undefined;
  /** It has been dropped in a way that must not erase that failure. */
  isRefused: boolean;
}

/** Why a run was dropped, where that matters: it was a repeat or one too many, or `latest` has a newer one. */
type Cause = 'repeat' | 'superseded';

/** The part of a batch's note that is written here. Its members learn of the drop when they end. */
export interface Dropping {
  drop: { readonly edge: CoreEdge | undefined; readonly cause: Cause | undefined } | undefined;
}

function hasNoteAbove(above: Outlet, mark: 'isRetry' | 'isFurtherTry'): boolean {
  let at: Outlet | undefined = above;
  while (at !== undefined && !(at as Around).note?.[mark]) at = at.above;
  return at !== undefined;
}

export function hasRetryAbove(above: Outlet): boolean {
  return hasNoteAbove(above, 'isRetry');
}

export function isFurtherTry(above: Outlet): boolean {
  return hasNoteAbove(above, 'isFurtherTry');
}

/** The `decide` of a pass that drops an event for being a repeat, or one too many. */
export function keepUnlessRepeat(
  isKept: boolean,
  args: unknown[],
  above: Outlet,
  step: Step,
): unknown[] | undefined {
  if (isKept) return args;
  noteDrop(above, step.edge, 'repeat');
  return undefined;
}

/** Has every drop of this event noted, whatever its cause. */
export function mindDrops(delivery: Delivery): void {
  delivery.flags |= MINDS_DROPS;
  delivery.extras.onDrop = noteDrop;
}

/** Tells the nearest further try that cares, so that the failure of the try before it is not erased. */
export function noteDrop(above: Outlet, edge: CoreEdge | undefined, cause?: Cause): void {
  for (let at: Outlet | undefined = above; at !== undefined; at = at.above) {
    const { note } = at as Around<(FurtherTry & Dropping) | undefined>;
    if (note !== undefined && at.batch !== undefined) {
      if (note.drop?.cause === undefined || cause === 'repeat') note.drop = { edge, cause };
      return;
    }
    if (!note?.isFurtherTry || !(cause === 'repeat' || note.reportsDrop)) continue;
    // A node's `retry` also repeats the edges that had succeeded, and to drop those erases nothing.
    const failed = note.lastFailure?.edge;
    note.isRefused ||= failed === undefined || edge === undefined || failed === edge;
    return;
  }
}

/** For an operator that keeps only the newest event: remembers how new that was, even once it has gone on. */
export class Newest {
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
