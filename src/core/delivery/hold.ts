import { onAbort } from '../../base/abort';
import type { Waiter } from '../../base/waitlist';
import { type Context, captureContext, inBlankContext } from '../../scheduling/context';
import type { Job } from '../../scheduling/queue';
import { Resumer } from '../../scheduling/resumer';
import { realm } from '../realm';
import type { CoreEdge } from '../wiring/edge';
import type { Slot } from '../wiring/slot';
import { type Abandonable, joinScopes, leaveScopes } from './abandon';
import { dropAt } from './failures';
import { HAS_CONTEXT, IS_DIRECT } from './flags';
import { chainAt, type Failure, type Outlet } from './outlet';
import { HANDLER, type Step } from './route';
import { fail, handlerEnded, run } from './runner';
import type { NodeState } from './state';

/** What becomes of an event when it is back. It must see to it that `hold.above` is closed. */
export type Action = (hold: Hold) => void;

/** The tag of a release that a drop may still forestall. */
const IF_HELD = 1;
/** The tag of one that nothing can stop, so that it counts as running meanwhile. */
const COMMITTED = 2;

/**
 * An event that waits at a step. From `keep` on it is held: it is in its slot's list, and can be dropped from
 * outside. Without that it only keeps the event unfinished. Either way it ends in one call of `run`.
 */
export class Hold implements Job, Waiter, Abandonable {
  /** For the operator's own list. */
  isWaiting = false;
  /** Its neighbours in the slot's ring, while it is held. */
  previous: Hold | Holds | undefined = undefined;
  next: Hold | Holds | undefined = undefined;

  constructor(
    readonly above: Outlet,
    readonly step: Step,
    readonly args: unknown[],
    /** `undefined` stands for the blank context. */
    readonly context: Context | undefined,
  ) {
    above.delivery.open++;
  }

  get isHeld(): boolean {
    return this.next !== undefined;
  }

  /** Holds the event. Call it last: if the slot is gone or the run abandoned, this drops it. */
  keep(): this {
    const { slot } = this.step;
    const { state } = this.above.delivery;
    slot.holds ??= new Holds(slot, state);
    (slot.holds as Holds).add(this);
    if (!joinScopes(this.above, this) || slot.isRemoved) this.drop();
    else if (state.gate?.isPaused) state.gate.setAside(this);
    return this;
  }

  /** It is no longer held, though the event stays unfinished. */
  commit(): void {
    if (this.next === undefined) return;
    (this.step.slot.holds as Holds).remove(this);
    leaveScopes(this.above, this);
  }

  /** Drops the event, if it is still held. With `failure` it ends as that says. */
  drop(failure?: (above: Outlet, edge: CoreEdge | undefined) => Failure): void {
    if (this.next === undefined) return;
    this.commit();
    this.step.operator.forget?.(this);
    this.release(
      failure === undefined ? dropped : (hold) => dropped(hold, failure(hold.above, hold.step.edge)),
    );
  }

  abandon(): void {
    this.drop();
  }

  /** Has the event come back on a microtask. */
  release(action: Action): void {
    resumer().soon(this, action, this.tagForRelease());
  }

  /** The same from a timer's callback, and inside it. */
  releaseNow(action: Action): void {
    resumer().now(this, action, this.tagForRelease());
  }

  /** The same at once, for a caller that has seen to the slice. A pause does not stop it. */
  resume(action: Action): void {
    this.commit();
    if (this.context === undefined) inBlankContext(() => this.run(action, 0));
    else this.run(action, 0);
  }

  /** The one way back in. It is called in the blank context, unless the event has its own. */
  run(action: unknown, tag: number): void {
    const { delivery } = this.above;
    const { gate } = delivery.state;
    if (tag === COMMITTED) delivery.countRunning(this.step, -1);
    else if (this.next === undefined && tag === IF_HELD) return;
    else if (this.next !== undefined && gate?.isPaused) return gate.park(this, action as Action);
    this.commit();
    if (this.context === undefined) this.comeBack(action as Action);
    else this.context.runInAsyncScope(this.comeBack, this, action as Action);
  }

  private tagForRelease(): number {
    if (this.isHeld) return IF_HELD;
    this.above.delivery.countRunning(this.step, 1);
    return COMMITTED;
  }

  private comeBack(action: Action): void {
    const { delivery } = this.above;
    const mark = delivery.enter();
    delivery.open--;
    action(this);
    delivery.leave(mark);
  }
}

/** The events that one slot holds, in a ring that starts and ends here. While there are any it hears of the slot's end. */
export class Holds {
  size = 0;
  previous: Hold | Holds = this;
  next: Hold | Holds = this;
  private unwatch: (() => void) | undefined = undefined;

  constructor(
    private readonly slot: Slot,
    private readonly state: NodeState,
  ) {}

  /** Oldest first. */
  list(): Hold[] {
    const holds: Hold[] = [];
    for (let at = this.next; at !== this; at = at.next as Hold) holds.push(at as Hold);
    return holds;
  }

  add(hold: Hold): void {
    if (this.size++ === 0) {
      // A handler's holds are dropped by its edge. A signal takes kilobytes, and a stuck graph has many full forwards.
      if (hold.step.kind !== HANDLER) this.unwatch = onAbort(this.slot.signal, this.dropAll);
      const { extras } = this.state;
      extras.holding ??= new Set();
      extras.holding.add(this);
    }
    hold.previous = this.previous;
    hold.next = this;
    this.previous = this.previous.next = hold;
  }

  remove(hold: Hold): void {
    const { previous, next } = hold as Record<'previous' | 'next', Hold | Holds>;
    previous.next = next;
    next.previous = previous;
    hold.previous = hold.next = undefined;
    if (--this.size > 0) return;
    this.unwatch?.();
    this.state.rare?.holding?.delete(this);
  }

  readonly dropAll = (): void => {
    while (this.size > 0) (this.next as Hold).drop();
  };
}

export function resumer(): Resumer {
  realm.resumer ??= new Resumer();
  return realm.resumer;
}

/** The async context to come back in. It costs an object, so it is taken only where there can be one. */
export function contextAt({ delivery }: Outlet): Context | undefined {
  return delivery.flags & HAS_CONTEXT ? captureContext() : undefined;
}

/** Whether a pause keeps this event from taking a place that is free. One that began inside a call may. */
export function mustWait({ delivery }: Outlet): boolean {
  return delivery.state.gate?.isPaused === true && !(delivery.flags & IS_DIRECT);
}

/** The event goes on to the next step. */
export function goOn({ above, step, args }: Hold): void {
  run(above, step.next, args);
}

/** The event has ended here. Where a handler held it, that is a delivery. */
export function finished({ above, step, args }: Hold): void {
  if (step.kind === HANDLER) handlerEnded(above, step, args, false, undefined);
  else above.close(undefined);
}

/** The event fails here. */
export function failed(error: unknown): Action {
  return ({ above, step, args }) =>
    step.kind === HANDLER ? handlerEnded(above, step, args, true, error) : fail(above, step, error);
}

function dropped({ above, step }: Hold, failure?: Failure): void {
  if (step.kind === HANDLER) {
    const chain = chainAt(above);
    if (chain !== undefined) chain.hasReachedHandler = false;
    if (step.edge?.settings.once) step.edge.retire();
  }
  if (failure === undefined) dropAt(above, step.edge);
  else above.close(failure);
}
