import type { EventName } from '../../base/types';
import { findUse, type Lineup, NO_SLOTS, type Slot } from './slot';

const lineup = (slots: readonly Slot[]): Lineup => ({ slots, route: undefined });

/** A node's own middleware. */
export class NodeSlots {
  /** Those for every event. */
  general: Lineup = lineup(NO_SLOTS);
  /** For an event with middleware of its own: those and the general ones, in the order of `use`. */
  readonly byEvent = new Map<EventName, Lineup>();
  /** At each position, how many events have that many of their own. */
  private readonly lengths: number[] = [];

  get isEmpty(): boolean {
    return this.general.slots.length === 0 && this.byEvent.size === 0;
  }

  for(event: EventName): Lineup {
    return (this.byEvent.size > 0 && this.byEvent.get(event)) || this.general;
  }

  /** How many middleware `event` passes, or with no event the most that any does. */
  longest(event: EventName | undefined): number {
    if (event !== undefined) return this.for(event).slots.length;
    return this.general.slots.length + Math.max(0, this.lengths.findLastIndex(Boolean));
  }

  add(event: EventName | undefined, added: readonly Slot[]): void {
    this.change(event, (slots) => slots.concat(added));
  }

  /** Takes out the latest use of `middleware` that was made for exactly this `event`, and returns its slots. */
  remove(event: EventName | undefined, middleware: unknown): Slot[] {
    const removed = findUse(this.own(event), middleware);
    this.change(event, (slots) => slots.filter((slot) => !removed.includes(slot)));
    return removed;
  }

  /** Those that were added for exactly this `event`. */
  own(event: EventName | undefined): readonly Slot[] {
    const { slots } = this.general;
    return event === undefined ? slots : this.for(event).slots.filter((slot) => !slots.includes(slot));
  }

  private change(event: EventName | undefined, edit: (slots: readonly Slot[]) => Slot[]): void {
    const { general, byEvent, lengths } = this;
    if (event === undefined) {
      this.general = lineup(edit(general.slots));
      for (const [name, { slots }] of byEvent) byEvent.set(name, lineup(edit(slots)));
      return;
    }
    const before = this.for(event).slots;
    const after = edit(before);
    const [had, has] = [before, after].map(({ length }) => length - general.slots.length);
    if (had > 0) lengths[had]--;
    if (has === 0) byEvent.delete(event);
    else {
      lengths[has] = (lengths[has] ?? 0) + 1;
      byEvent.set(event, lineup(after));
    }
  }
}
