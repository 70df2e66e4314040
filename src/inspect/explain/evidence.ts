// What the counters, holds and lines show of each node that is not idle. Nothing here is a guess.

import {
  type AnyFunction,
  type CoreEdge,
  type Delivery,
  type Hold,
  type Holds,
  type NodeState,
  stateOf,
} from '../../core/index';
import type { Entrant, NodeLine, Sender } from '../../flow/line';
import { edgesOf } from '../stats';

/** The events of one node that wait at one step. */
export interface Pile {
  readonly holds: Holds;
  readonly step: Hold['step'];
}

export interface Wait {
  readonly target: Case;
  readonly how: 'forward' | 'send' | 'limit' | 'likely send';
}

/** There may be 100,000 cases, and most of their lists are empty, so they share this one. */
const NONE: readonly never[] = [];

export class Case {
  readonly piles: readonly Pile[];
  /** Its edges that have running events. */
  readonly running: readonly CoreEdge[];
  readonly sends: readonly Sender[];
  /** The waiting sends whose maker is unknown: a handler after its first `await`, or any other code. */
  readonly looseSends: readonly Sender[];
  /** The nodes that must move before it can, and those that wait for it. */
  waits: readonly Wait[] = NONE;
  waiters: readonly Case[] = NONE;
  /** How many of its running events are known to have made a send that waits. */
  sending = 0;
  /** It is a cause, or has been put behind one. */
  isExplained = false;
  private limits: Map<CoreEdge | undefined, Pile[]> | undefined = undefined;

  constructor(readonly state: NodeState) {
    const holding = state.rare?.holding;
    this.piles = holding?.size
      ? [...holding].map((holds) => ({ holds, step: (holds.next as Hold).step }))
      : NONE;
    this.running = state.running > 0 ? edgesOf(state).filter((edge) => edge.running > 0) : NONE;
    this.sends = sendsOf(state);
    this.looseSends = this.sends === NONE ? NONE : this.sends.filter(isLoose);
  }

  get line(): NodeLine | undefined {
    return this.state.line as NodeLine | undefined;
  }

  /** The piles at the limits of one edge, or of the node itself. */
  limitsOn(edge: CoreEdge | undefined): readonly Pile[] {
    if (this.limits === undefined) {
      this.limits = new Map();
      for (const pile of this.piles.filter(isLimit))
        this.limits.set(pile.step.edge, [...this.limitsOn(pile.step.edge), pile]);
    }
    return this.limits.get(edge) ?? NONE;
  }

  waitFor(target: Case, how: Wait['how']): void {
    this.waits = added(this.waits, { target, how });
    target.waiters = added(target.waiters, this);
  }
}

function added<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list === NONE) return [item];
  (list as Item[]).push(item);
  return list;
}

export function isBusy(state: NodeState): boolean {
  return state.pending > 0 || state.line !== undefined;
}

function sendsOf({ line }: NodeState): readonly Sender[] {
  const entrants = (line as NodeLine | undefined)?.list();
  return entrants?.some(isSender) ? entrants.filter(isSender) : NONE;
}

/** Not `instanceof`, which fails for those of another build. */
function isSender(entrant: Entrant): entrant is Sender {
  return 'isFeed' in entrant;
}

function isLoose(send: Sender): boolean {
  return !send.isFeed && makerOf(send) === undefined;
}

function makerOf({ from }: Sender): Delivery | undefined {
  return from !== undefined && from.open > 0 ? from : undefined;
}

/** A case for each of `states` that is busy, and for each node that one of them is known to wait for. */
export class Evidence {
  readonly cases = new Map<NodeState, Case>();
  /** For each node, its events that wait for a send, and the node that each sends to. */
  private readonly senders = new Map<NodeState, Map<Delivery, NodeState>>();
  private users: Map<AnyFunction, NodeState> | undefined = undefined;

  constructor(
    states: Iterable<NodeState>,
    private readonly listed: NodeState[],
  ) {
    for (const target of listed) {
      for (const send of sendsOf(target)) {
        const maker = makerOf(send);
        if (maker === undefined) continue;
        this.senders.set(maker.state, (this.senders.get(maker.state) ?? new Map()).set(maker, target));
      }
    }
    for (const state of states) if (isBusy(state)) this.caseOf(state);
    // A Map's iterator also visits what is added on the way.
    for (const each of this.cases.values()) this.findWaits(each);
  }

  private caseOf(state: NodeState): Case {
    let found = this.cases.get(state);
    if (found === undefined) {
      found = new Case(state);
      this.cases.set(state, found);
    }
    return found;
  }

  private findWaits(own: Case): void {
    const senders = this.senders.get(own.state);
    own.sending = senders?.size ?? 0;
    for (const target of senders?.values() ?? []) own.waitFor(this.caseOf(target), 'send');
    for (const { step } of own.state.gate?.isPaused ? [] : own.piles) {
      if (isForward(step)) own.waitFor(this.caseOf(stateOf((step.edge as CoreEdge).target)), 'forward');
      else if (step.operator.facts?.kind === 'limit') {
        const user = this.userOf(step.slot.middleware);
        if (user !== undefined && user !== own.state) own.waitFor(this.caseOf(user), 'limit');
      }
    }
  }

  /** A node whose events have places in this `limit`, which nodes may share. */
  private userOf(limit: AnyFunction): NodeState | undefined {
    if (this.users === undefined) {
      this.users = new Map();
      for (const state of this.listed) {
        const own = state.slots === undefined ? [] : [state.slots.general, ...state.slots.byEvent.values()];
        for (const { slots } of state.running > 0 ? own : [])
          for (const slot of slots) this.users.set(slot.middleware, state);
        for (const { slots, running, end } of edgesOf(state)) {
          let isBeyond = running > 0 || Boolean(end?.holds?.size);
          for (const slot of slots.toReversed()) {
            if (isBeyond) this.users.set(slot.middleware, state);
            isBeyond ||= Boolean(slot.holds?.size);
          }
        }
      }
    }
    return this.users.get(limit);
  }
}

export function isLimit({ step }: Pile): boolean {
  return step.operator.facts?.kind === 'limit';
}

export function isForward({ next, edge }: Pile['step']): boolean {
  return next === undefined && edge?.method !== undefined;
}
