// A batch on its way. Its newest event carries it down its own route, and the others end as that does.

import {
  abandon,
  type Abandonable,
  type Action,
  Around,
  type Batch,
  batchAt,
  contextAt,
  type Failure,
  finished,
  HAS_VISITED,
  Hold,
  joinScopes,
  leaveScopes,
  listingOf,
  MAY_ABANDON,
  type Member,
  MINDS_DROPS,
  type NodeState,
  openScope,
  type Outlet,
  run,
  type Step,
} from '../core/index';
import { type Dropping, mindDrops, noteDrop } from './tries';

class Load implements Batch, Dropping {
  /** How many events of the carrier's node the others stand for. */
  passengers = 0;
  /** One for each member, if a frame above any of them may abandon it. */
  seats: Seat[] | undefined = undefined;
  /** How many members have been abandoned, and whether that has stopped the batch. */
  left = 0;
  isStopped = false;
  drop: Dropping['drop'] = undefined;
  private listed: unknown[][] | undefined = undefined;

  constructor(
    readonly others: Hold[],
    readonly carrier: Member,
    /** Puts an event into a new batch. */
    readonly rejoin: Action,
  ) {}

  get own(): Member[] {
    return [...this.others, this.carrier];
  }

  members(): Member[] {
    return this.own.flatMap(eventsOf);
  }

  emitted(): unknown[][] {
    this.listed ??= this.members().map(({ above }) => above.delivery.args);
    return this.listed;
  }
}

export function carry(above: Outlet, step: Step, args: unknown[], others: Hold[], rejoin: Action): void {
  const frame = new Around(above, step, args, ended, new Load(others, { above, step }, rejoin));
  run(frame, step.next, [pack(frame)]);
}

/** Readies the frame, and returns the items. This and `unpack` are apart, to stay off a deep chain's stack. */
function pack(frame: Around<Load>): unknown[] {
  const { delivery, args, note: load } = frame;
  const items: unknown[] = [];
  let { flags } = delivery;
  for (const member of load.others) {
    const other = member.above.delivery;
    items.push(member.args[0]);
    flags |= other.flags;
    if (other.state !== delivery.state || member.above !== other) noteCarrier(member, delivery.state);
    if (other.state !== delivery.state || other === delivery) continue;
    load.passengers += member.above === other ? 1 : (batchAt(member.above)?.members().length ?? 1);
  }
  items.push(args[0]);
  frame.batch = load;
  delivery.extras.passengers += load.passengers;
  if (flags & (MINDS_DROPS | MAY_ABANDON)) mindDrops(delivery);
  if (flags & MAY_ABANDON) {
    openScope(frame);
    load.seats = load.own.map((member) => new Seat(frame, member.above));
  }
  return items;
}

function eventsOf(member: Member): Member[] {
  return batchAt(member.above)?.members() ?? [member];
}

/** So that `clear` finds the event, wherever its batch comes to wait. */
function noteCarrier(member: Member, carrier: NodeState): void {
  for (const { above } of eventsOf(member)) {
    if (above.delivery.state === carrier) continue;
    const { extras } = above.delivery.state;
    extras.carriers ??= new Set();
    extras.carriers.add(listingOf(carrier));
  }
}

/** `clear` speaks for one node. The events of others go again. */
function isSpared(member: Member, failure: Failure | undefined): boolean {
  const state = failure?.clearedOn;
  return state !== undefined && eventsOf(member).every(({ above }) => above.delivery.state !== state);
}

/**
 * An item cannot be taken out of a batch that has left. So when one member is abandoned the batch is stopped
 * wherever it waits, and the others go again without it. A handler that is running still works for them.
 */
class Seat implements Abandonable {
  private isAbandoned = false;

  constructor(
    private readonly frame: Around<Load>,
    readonly above: Outlet,
  ) {
    joinScopes(above, this);
  }

  abandon(reason: unknown): void {
    if (this.isAbandoned) return;
    const { note, step, delivery } = this.frame;
    this.isAbandoned = true;
    const hasOthers = ++note.left <= note.others.length;
    // One of a node's edges may have had the batch, and must not get the others twice.
    if (hasOthers && step.edge === undefined && delivery.flags & HAS_VISITED && delivery.edges.length > 1)
      return;
    note.isStopped = true;
    abandon(this.frame, reason, hasOthers);
  }
}

function ended(frame: Around<Load>, failure: Failure | undefined): void {
  if (unpack(frame, failure)) frame.end(failure);
}

/** Has the others end as the batch did. Returns whether the carrier does too. */
function unpack(frame: Around<Load>, failure: Failure | undefined): boolean {
  const { others, rejoin, passengers, seats = [], isStopped, drop } = frame.note;
  const { above, step, args, delivery } = frame;
  // A drop with a cause of its own would have come anyway, and the handler may have had the batch.
  const goesAgain = failure === undefined && isStopped && drop !== undefined && drop.cause === undefined;
  for (const seat of seats) leaveScopes(seat.above, seat);
  delivery.extras.passengers -= passengers;

  let action: Action = finished;
  if (goesAgain) action = rejoin;
  else if (failure !== undefined) {
    // Each member fails, so that a `retry` or a caller sees its own item fail.
    failure.shared ??= { isReported: false };
    action = (member) => {
      if (isSpared(member, failure)) rejoin(member);
      else member.above.close({ ...failure, edge: member.step.edge, rest: undefined });
    };
  } else if (drop !== undefined) {
    for (const member of frame.note.own) noteDrop(member.above, drop.edge, drop.cause);
  } else {
    for (const { step } of others) if (step.edge !== undefined) step.edge.delivered++;
  }

  for (const member of others) member.release(action);
  if (!goesAgain && !isSpared(frame, failure)) return true;
  new Hold(above, step, args, contextAt(above)).release(rejoin);
  return false;
}
