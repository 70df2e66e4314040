import { accept, contextFor } from '../core/emit';
import type { NodeState } from '../core/state';
import type { EventName } from '../core/types';
import { Fifo } from './fifo';
import { inThisContext } from './in-this-context';

/** Those who wait for room on one node, first come first served. A node has a line only while it is needed. */
export class Line {
  private readonly turns = new Fifo<() => void>();
  private isAdmitting = false;

  constructor(private readonly state: NodeState) {}

  /** Calls `turn` when all before it have gone and there is room. Returns the function that leaves. */
  join(turn: () => void): () => void {
    const place = this.turns.push(turn);
    return () => {
      this.turns.remove(place);
      this.closeIfEmpty();
    };
  }

  admit(): void {
    // On a 'sync' node a turn runs handlers, which may finish events and come back here.
    if (this.isAdmitting) return;
    const { state, turns } = this;
    this.isAdmitting = true;
    while (turns.size > 0 && state.pending < state.capacity) turns.shift()?.();
    this.isAdmitting = false;
    this.closeIfEmpty();
  }

  private closeIfEmpty(): void {
    if (this.turns.size === 0 && this.state.line === this) this.state.line = undefined;
  }
}

/** Whether an event can be accepted now without passing anyone who waits. */
export function hasRoom(state: NodeState): boolean {
  return state.line === undefined && state.pending < state.capacity;
}

/** Emits an event when its turn comes, and says so through a callback. Returns the function that gives up. */
export function waitToEmit(
  state: NodeState,
  event: EventName,
  args: unknown[],
  onAccepted: () => void,
  onFailure: (error: unknown) => void,
): () => void {
  const context = contextFor(state);
  // A 'sync' node runs its handlers in the turn itself, on the stack of whichever event made room.
  const resume = state.scheduler === undefined ? inThisContext() : undefined;
  state.line ??= new Line(state);
  return (state.line as Line).join(() => {
    try {
      if (resume === undefined) accept(state, event, args, context);
      else resume(() => accept(state, event, args));
      onAccepted();
    } catch (error) {
      onFailure(error);
    }
  });
}
