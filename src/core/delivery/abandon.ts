// Abandoning: beneath the frame that asks for it, holds let go, signals abort, and the runner starts no further
// step. What is running goes on, and its outcome comes up as usual.

import type { Around } from './around';
import { HAS_ABANDONED, MAY_ABANDON } from './flags';
import type { Outlet } from './outlet';

/** What must let go when the frame above it abandons: a hold, or a signal. */
export interface Abandonable {
  readonly isHeld?: boolean;
  abandon(reason: unknown): void;
}

export interface Scope {
  isAbandoned: boolean;
  beneath: Set<Abandonable> | undefined;
}

/** Lets `frame` abandon later. Call it before anything runs beneath. */
export function openScope(frame: Around): void {
  frame.scope = { isAbandoned: false, beneath: undefined };
  frame.delivery.flags |= MAY_ABANDON;
}

/** With `sparesRunning`, no signal aborts. That is for a batch, whose handler also works for other events. */
export function abandon(frame: Around, reason: unknown, sparesRunning = false): void {
  const scope = frame.scope as Scope;
  scope.isAbandoned = true;
  frame.hasFailed ||= !sparesRunning;
  frame.delivery.flags |= HAS_ABANDONED;
  for (const member of scope.beneath ?? []) if (member.isHeld || !sparesRunning) member.abandon(reason);
}

/** Has `member` told if a frame above abandons. Returns false if one has already. */
export function joinScopes(above: Outlet, member: Abandonable): boolean {
  for (let frame = scopeFrom(above); frame !== undefined; frame = scopeAbove(frame)) {
    const scope = frame.scope as Scope;
    if (scope.isAbandoned) return false;
    scope.beneath ??= new Set();
    scope.beneath.add(member);
  }
  return true;
}

export function leaveScopes(above: Outlet, member: Abandonable): void {
  for (let frame = scopeFrom(above); frame !== undefined; frame = scopeAbove(frame))
    frame.scope?.beneath?.delete(member);
}

/** The nearest frame at or above `outlet` that may abandon it. */
function scopeFrom(outlet: Outlet): Outlet | undefined {
  if (!(outlet.delivery.flags & MAY_ABANDON)) return undefined;
  for (let at: Outlet | undefined = outlet; at !== undefined; at = at.above) {
    if (at.scope !== undefined) return at;
    if (at.batch !== undefined) break;
  }
  return undefined;
}

/** The frames above a batch speak for one of its events only. */
function scopeAbove(frame: Outlet): Outlet | undefined {
  return frame.batch === undefined ? scopeFrom(frame.above as Outlet) : undefined;
}
