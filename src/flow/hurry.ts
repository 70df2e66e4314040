// How `drain` reaches the operators that wait out a time.

import { type NodeState, realm, resumer } from '../core/index';
import { afterQueued } from './after-queued';

/** One operator's readiness to let go early: while a drain covers its node, and that node's queue is empty. */
export class Hurry {
  /** The nodes of the events that it holds. */
  private readonly states = new Set<NodeState>();
  /** Those for which a look is on its way. */
  private readonly due = new Set<NodeState>();

  constructor(private readonly letGo: () => void) {}

  /** It has come to hold an event of this node. */
  watch(state: NodeState): void {
    if (!this.states.has(state)) {
      this.states.add(state);
      realm.hurries ??= new Set();
      realm.hurries.add(this);
    }
    if (realm.drains?.size) this.lookSoon(state);
  }

  /** It holds nothing any more. */
  stop(): void {
    if (this.states.size === 0) return;
    this.states.clear();
    realm.hurries?.delete(this);
  }

  check(): void {
    for (const state of this.states) this.lookSoon(state);
  }

  private lookSoon(state: NodeState): void {
    if (this.due.has(state) || !isDraining(state)) return;
    this.due.add(state);
    resumer().soon({ run: () => this.look(state) });
  }

  private look(state: NodeState): void {
    const isWanted = this.states.has(state) && isDraining(state);
    if (isWanted && state.pending > state.unfinished) {
      return afterQueued(state, () => resumer().soon({ run: () => this.look(state) }));
    }
    this.due.delete(state);
    if (isWanted) this.letGo();
  }
}

/** A drain has begun, or may cover more nodes than it did. */
export function checkHurries(): void {
  if (realm.drains?.size) for (const hurry of realm.hurries ?? []) hurry.check();
}

function isDraining(state: NodeState): boolean {
  for (const covers of realm.drains ?? []) if (covers(state)) return true;
  return false;
}
