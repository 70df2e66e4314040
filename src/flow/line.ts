import { Fifo, type Place } from '../base/fifo';
import { type Waiter, Waitlist } from '../base/waitlist';
import {
  accept,
  contextFor,
  type Delivery,
  type EventName,
  type Hold,
  type Line,
  listingOf,
  type NodeState,
  realm,
  resumer,
} from '../core/index';
import { type Context, captureContext } from '../scheduling/context';
import type { Job } from '../scheduling/queue';
import { mindStall } from './stall';

/** Someone who waits for room. */
export interface Entrant extends Waiter {
  /** Its turn has come, and it has left the line. */
  admit(): void;
}

/** An unfinished event that has sends to its own node in the line. */
interface Owner {
  readonly delivery: Delivery;
  readonly sends: Set<Sender>;
  /** How many places of the node it stands for. */
  readonly places: number;
}

/**
 * Those who wait for room on one node, first come first served. There is one exception: when every place is
 * taken by an event that waits for a send of its own, or behind those at a `limit`, no room can ever come, and
 * the oldest such send goes in.
 */
export class NodeLine implements Line, Job {
  private readonly entrants = new Waitlist<Entrant>();
  /** The waiting sends, oldest first: those that no event has claimed, and those that one has. */
  private readonly unclaimed = new Fifo<Sender>();
  private readonly claimed = new Fifo<Sender>();
  private owners: Map<Delivery, Owner> | undefined = undefined;
  private ownedPlaces = 0;
  private isAdmitting = false;
  private isCheckDue = false;

  constructor(private readonly state: NodeState) {
    mindStall(state);
  }

  get size(): number {
    return this.entrants.size;
  }

  /** Oldest first. */
  list(): Entrant[] {
    return this.entrants.waiting();
  }

  join(entrant: Entrant): void {
    this.entrants.push(entrant);
  }

  joinAsSender(sender: Sender): void {
    this.join(sender);
    sender.place = this.unclaimed.push(sender);
    realm.sentAt = sender.serial;
    realm.sentTo = listingOf(this.state);
  }

  /** For one that gives up. */
  leave(entrant: Entrant): void {
    this.remove(entrant);
    this.closeIfEmpty();
  }

  credit(delivery: Delivery, mark: number): void {
    for (let at = this.unclaimed.newest?.place; at !== undefined && at.value.serial > mark; at = at.previous)
      at.value.from ??= delivery;
  }

  claim(delivery: Delivery, mark: number): void {
    const { unclaimed } = this;
    if (!(unclaimed.newest !== undefined && unclaimed.newest.serial > mark)) return this.checkLimitsSoon();
    const sends: Sender[] = [];
    while (unclaimed.newest !== undefined && unclaimed.newest.serial > mark)
      sends.push(unclaimed.pop() as Sender);

    this.owners ??= new Map();
    let owner = this.owners.get(delivery);
    if (owner === undefined) {
      owner = { delivery, sends: new Set(), places: 1 + delivery.extras.passengers };
      this.owners.set(delivery, owner);
      this.ownedPlaces += owner.places;
    }
    for (const sender of sends.reverse()) {
      sender.owner = owner;
      sender.from ??= delivery;
      sender.place = this.claimed.push(sender);
      owner.sends.add(sender);
    }
    this.admit(undefined);
  }

  admit(finished: Delivery | undefined): void {
    // It did not wait for its sends after all.
    for (const sender of (finished && this.owners?.get(finished)?.sends) ?? []) this.disown(sender);
    // On a 'sync' node a turn runs handlers, which may finish events and come back here.
    if (this.isAdmitting) return;
    this.isAdmitting = true;
    for (let entrant = this.findNext(); entrant !== undefined; entrant = this.findNext()) {
      if (this.state.scheduler === undefined && !resumer().mayGoOn()) return this.yieldToHost();
      this.remove(entrant);
      entrant.admit();
    }
    this.isAdmitting = false;
    this.checkLimitsSoon();
    this.closeIfEmpty();
  }

  /** Not at once, since a `limit` with a free place lets its next event in on a microtask. */
  private checkLimitsSoon(): void {
    if (this.isCheckDue || !this.isStuckAtLimits()) return;
    this.isCheckDue = true;
    resumer().soon(CHECK_LIMITS, this);
  }

  checkLimits(): void {
    this.isCheckDue = false;
    if (this.isAdmitting || !this.isStuckAtLimits()) return;
    const sender = this.claimed.oldest as Sender;
    this.remove(sender);
    sender.admit();
    this.admit(undefined);
  }

  /** Whether only the owners run, and every other event waits at a `limit`. */
  private isStuckAtLimits(): boolean {
    const { pending, unfinished, running, gate, rare } = this.state;
    if (!this.owners?.size || pending > unfinished || running > this.owners.size || gate?.isSealed)
      return false;
    const holding = [...(rare?.holding ?? [])];
    return (
      holding.length > 0 && holding.every(({ next }) => (next as Hold).step.operator.facts?.kind === 'limit')
    );
  }

  /** The node is not idle meanwhile. */
  private yieldToHost(): void {
    this.state.addUnfinished(1);
    resumer().soon(this);
  }

  /** Goes on admitting after a task. */
  run(): void {
    this.isAdmitting = false;
    this.state.addUnfinished(-1);
    this.state.finished(undefined);
  }

  private findNext(): Entrant | undefined {
    const { pending, capacity, gate } = this.state;
    if (gate?.isSealed) return undefined;
    if (pending < capacity) return this.entrants.first;
    return this.ownedPlaces >= pending ? this.claimed.oldest : undefined;
  }

  private remove(entrant: Entrant): void {
    const { place, owner } = entrant as Partial<Sender>;
    this.entrants.remove(entrant);
    if (owner !== undefined) this.disown(entrant as Sender);
    else if (place !== undefined) this.unclaimed.remove(place);
  }

  private disown(sender: Sender): void {
    const owner = sender.owner as Owner;
    this.claimed.remove(sender.place as Place<Sender>);
    sender.owner = sender.place = undefined;
    owner.sends.delete(sender);
    if (owner.sends.size > 0) return;
    this.owners?.delete(owner.delivery);
    this.ownedPlaces -= owner.places;
  }

  private closeIfEmpty(): void {
    if (this.entrants.size > 0 || this.state.line !== this) return;
    this.state.line = undefined;
    listingOf(this.state).hasLine = false;
  }
}

const CHECK_LIMITS: Job = { run: (line) => (line as NodeLine).checkLimits() };

export function lineOf(state: NodeState): NodeLine {
  state.line ??= new NodeLine(state);
  return state.line as NodeLine;
}

/** Whether an event can be accepted now without passing anyone who waits. */
export function hasRoom(state: NodeState): boolean {
  return state.line === undefined && state.pending < state.capacity;
}

/** The context that a waiting event needs. A `'sync'` node runs its handlers on the stack of whoever made room. */
export function contextToWait(state: NodeState): Context | undefined {
  return state.scheduler === undefined ? captureContext() : contextFor(state);
}

/** Emits an event that has waited, in the context that it took from `contextToWait`. */
export function acceptLate(
  state: NodeState,
  event: EventName,
  args: unknown[],
  context: Context | undefined,
  origin: object | undefined,
): void {
  if (origin !== undefined && realm.origins !== undefined)
    realm.origins.lend(origin, () => acceptLate(state, event, args, context, undefined));
  else if (state.scheduler === undefined && context !== undefined) {
    context.runInAsyncScope(() => accept(state, event, args), undefined);
  } else accept(state, event, args, state.carriesContext ? context : undefined);
}

/** A `send`, or an item of a `feed`, from when it joins the line. */
export class Sender implements Entrant {
  isWaiting = false;
  readonly serial = ++realm.serial;
  place: Place<Sender> | undefined = undefined;
  owner: Owner | undefined = undefined;
  /** The unfinished event that made it, if that did so before it first awaited anything. */
  from: Delivery | undefined = undefined;
  readonly origin: object | undefined = realm.origins?.capture();
  private readonly context: Context | undefined;

  constructor(
    private readonly state: NodeState,
    readonly event: EventName,
    private readonly args: unknown[],
    private readonly onAccepted: () => void,
    private readonly onFailure: (error: unknown) => void,
    readonly isFeed = false,
  ) {
    this.context = contextToWait(state);
    lineOf(state).joinAsSender(this);
  }

  admit(): void {
    let settle = this.onAccepted;
    try {
      acceptLate(this.state, this.event, this.args, this.context, this.origin);
    } catch (error) {
      settle = () => this.onFailure(error);
    }
    resumer().pace(settle);
  }

  giveUp(): void {
    if (this.isWaiting) lineOf(this.state).leave(this);
  }
}
