// What the counters, holds and lines show of each node that is not idle. Nothing here is a guess.

import {
  type AnyFunction,
  type CoreEdge,
  type Delivery,
  type Hold,
  type NodeState,
  stateOf,
} from '../../core/index';
import type { NodeLine, Sender } from '../../flow/line';
import { edgesOf } from '../stats';

/** The events of one node that wait at one step. */
export interface Pile {
  readonly holds: Hold[];
  readonly step: Hold['step'];
}

export class Case {
  readonly piles: Pile[] = [];
  /** Its edges that have running events. */
  readonly running: CoreEdge[];
  readonly sends: Sender[];
  /** The nodes that must move before it can, each with how it waits for them. */
  readonly waitsFor = new Map<Case, 'forward' | 'send' | 'limit' | 'likely send'>();
  /** How many of its running events are known to have made a send that waits. */
  sending = 0;

  constructor(readonly state: NodeState) {
    for (const list of state.rare?.holding ?? []) {
      const holds = list.list();
      this.piles.push({ holds, step: holds[0].step });
    }
    this.running = state.running > 0 ? edgesOf(state).filter((edge) => edge.running > 0) : [];
    this.sends = sendsOf(state);
  }

  get line(): NodeLine | undefined {
    return this.state.line as NodeLine | undefined;
  }

  /** The waiting sends whose maker is unknown: a handler after its first `await`, or any other code. */
  get looseSends(): Sender[] {
    return this.sends.filter((send) => !send.isFeed && makerOf(send) === undefined);
  }
}

export function isBusy(state: NodeState): boolean {
  return state.pending > 0 || state.line !== undefined;
}

function sendsOf(state: NodeState): Sender[] {
  // Not `instanceof`, which fails for those of another build.
  return ((state.line as NodeLine | undefined)?.list() ?? []).filter(
    (each): each is Sender => 'isFeed' in each,
  );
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
      for (const maker of sendsOf(target).map(makerOf)) {
        if (maker === undefined) continue;
        this.senders.set(maker.state, (this.senders.get(maker.state) ?? new Map()).set(maker, target));
      }
    }
    for (const state of states) if (isBusy(state)) this.caseOf(state);
    // A Map's iterator also visits what is added on the way.
    for (const each of this.cases.values()) this.findWaits(each);
  }

  private caseOf(state: NodeState): Case {
    const found = this.cases.get(state) ?? new Case(state);
    this.cases.set(state, found);
    return found;
  }

  private findWaits(own: Case): void {
    const senders = this.senders.get(own.state);
    own.sending = senders?.size ?? 0;
    for (const target of senders?.values() ?? []) own.waitsFor.set(this.caseOf(target), 'send');
    for (const { step } of own.state.gate?.isPaused ? [] : own.piles) {
      if (isForward(step)) own.waitsFor.set(this.caseOf(stateOf((step.edge as CoreEdge).target)), 'forward');
      else if (step.operator.facts?.kind === 'limit') {
        const user = this.userOf(step.slot.middleware);
        if (user !== undefined && user !== own.state) own.waitsFor.set(this.caseOf(user), 'limit');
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

export function isForward({ next, edge }: Pile['step']): boolean {
  return next === undefined && edge?.method !== undefined;
}
