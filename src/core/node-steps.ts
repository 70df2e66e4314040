import { NO_STEPS, type Step } from './step';
import type { EventName } from './types';

/** A node's own middleware. The lists are replaced, never changed, so a running chain keeps its own. */
export class NodeSteps {
  /** The steps for every event. */
  general: readonly Step[] = NO_STEPS;
  /** For an event with steps of its own: those and the general ones, in the order of `use`. */
  readonly byEvent = new Map<EventName, readonly Step[]>();

  get isEmpty(): boolean {
    return this.general.length === 0 && this.byEvent.size === 0;
  }

  for(event: EventName): readonly Step[] {
    return this.byEvent.get(event) ?? this.general;
  }

  /** How many steps `event` passes, or with no event the most that any does. */
  longest(event: EventName | undefined): number {
    if (event !== undefined) return this.for(event).length;
    return [...this.byEvent.values()].reduce(
      (most, steps) => Math.max(most, steps.length),
      this.general.length,
    );
  }

  add(event: EventName | undefined, added: readonly Step[]): void {
    this.change(event, (steps) => [...steps, ...added]);
  }

  /** Takes out the latest use of `middleware` that was made for exactly this `event`, and returns it. */
  remove(event: EventName | undefined, middleware: unknown): Step | undefined {
    const own =
      event === undefined ? this.general : this.for(event).filter((step) => !this.general.includes(step));
    const removed = own.findLast((step) => step.middleware === middleware);
    this.change(event, (steps) => steps.filter((step) => step !== removed));
    return removed;
  }

  private change(event: EventName | undefined, edit: (steps: readonly Step[]) => Step[]): void {
    if (event === undefined) this.general = edit(this.general);
    for (const name of event === undefined ? this.byEvent.keys() : [event]) {
      const steps = edit(this.for(name));
      if (steps.length > this.general.length) this.byEvent.set(name, steps);
      else this.byEvent.delete(name);
    }
  }
}
