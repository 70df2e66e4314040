// The places and the line that `limit` and `rate` keep for each key. They differ in when a place comes back.

import { Heap } from '../base/heap';
import { Waitlist } from '../base/waitlist';
import {
  type AnyFunction,
  contextAt,
  Hold,
  IS_SYNC,
  mustWait,
  type Outlet,
  realm,
  resumer,
  type Step,
} from '../core/index';
import type { Job } from '../scheduling/queue';
import { Keyed, KeyState } from './keyed';
import type { Newest } from './tries';

/** An event in a lane's line. */
export class InLine extends Hold {
  readonly turn = ++realm.serial;

  constructor(
    above: Outlet,
    step: Step,
    args: unknown[],
    readonly lane: Lane,
  ) {
    super(above, step, args, contextAt(above));
  }
}

/** The same with a priority. `turn` keeps those of one priority in order. */
class Ranked extends InLine {
  priority = 0;
}

function outranks(one: Ranked, other: Ranked): boolean {
  return one.priority === other.priority ? one.turn < other.turn : one.priority > other.priority;
}

/** Gives an event the place that has been counted for it. `lanes.giveBack` must follow, now or later. */
type Start = (lane: Lane, above: Outlet, step: Step, args: unknown[]) => void;

/** As a job, it lets waiting events into its free places. */
export class Lane extends KeyState implements Job {
  taken = 0;
  readonly waiting = new Waitlist<InLine>();
  /** Only for a `limit` that keeps one event. */
  newest: Newest | undefined = undefined;
  /** Only with priorities: all that wait, and some that have left. */
  ranked: Heap<Ranked> | undefined = undefined;
  isDue = false;

  constructor(
    key: unknown,
    readonly lanes: Lanes,
  ) {
    super(key);
  }

  get hasWork(): boolean {
    return this.taken < this.lanes.places && this.waiting.size > 0;
  }

  run(): void {
    while (this.hasWork) {
      this.next().run(startHeld, 0);
      if (!resumer().mayGoOn()) break;
    }
    this.isDue = false;
    this.wake();
  }

  wake(): void {
    if (this.isDue || !this.hasWork) return;
    this.isDue = true;
    resumer().soon(this);
  }

  /** Takes the event whose turn it is out of the line. */
  next(): InLine {
    const { waiting, ranked } = this;
    let best = (ranked?.shift() ?? waiting.first) as InLine;
    while (!best.isWaiting) best = ranked?.shift() as InLine;
    this.remove(best);
    return best;
  }

  remove(hold: InLine): void {
    const { waiting, ranked } = this;
    waiting.remove(hold);
    this.lanes.waiting--;
    if (ranked !== undefined && ranked.size > 2 * waiting.size) ranked.sweep((each) => each.isWaiting);
  }
}

function startHeld(hold: Hold): void {
  const { lane, above, step, args } = hold as InLine;
  lane.taken++;
  lane.lanes.start(lane, above, step, args);
}

/** Each event that waits in a lane, or has a place there, is one of its users. */
export class Lanes {
  readonly byKey: Keyed<Lane>;
  /** How many events wait, under all keys. */
  waiting = 0;

  constructor(
    readonly places: number,
    keyOf: AnyFunction | undefined,
    readonly start: Start,
  ) {
    this.byKey = new Keyed(keyOf, (key) => new Lane(key, this));
  }

  /** Starts the event if a place is free and nobody waits for it, and returns whether it did. */
  tryStart(lane: Lane, above: Outlet, step: Step, args: unknown[]): boolean {
    if (lane.taken >= this.places || lane.waiting.size > 0 || mustWait(above)) return false;
    lane.taken++;
    this.start(lane, above, step, args);
    // A handler that emits synchronously may have put events in line behind its own.
    while (lane.hasWork && (above.delivery.flags & IS_SYNC || resumer().mayGoOn()))
      lane.next().resume(startHeld);
    return true;
  }

  join(lane: Lane, above: Outlet, step: Step, args: unknown[], priority: number | undefined): void {
    const hold = new (priority === undefined ? InLine : Ranked)(above, step, args, lane);
    lane.waiting.push(hold);
    this.waiting++;
    if (priority !== undefined) {
      (hold as Ranked).priority = priority;
      lane.ranked ??= new Heap(outranks);
      lane.ranked.push(hold as Ranked);
    }
    hold.keep();
    lane.wake();
  }

  giveBack(lane: Lane): void {
    lane.taken--;
    lane.wake();
    this.byKey.release(lane);
  }

  /** As an operator's `forget`. */
  forget(hold: Hold): void {
    if (!hold.isWaiting) return;
    const { lane } = hold as InLine;
    lane.remove(hold as InLine);
    this.byKey.release(lane);
  }

  /** As an operator's `rejoin`. It was let into the line once, so no capacity refuses it now. */
  rejoin(hold: Hold): void {
    const { lane, above, step, args, priority } = hold as Ranked;
    this.join(this.byKey.acquire(lane.key), above, step, args, priority);
  }
}
