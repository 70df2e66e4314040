import type { EventName } from '../../base/types';
import { realm } from '../realm';
import type { Channel } from '../wiring/channel';
import type { CoreEdge } from '../wiring/edge';
import type { Chain, Watcher } from './chain';
import { reportFailures } from './failures';
import { HAS_FAILURES, WAS_COUNTED } from './flags';
import { listingOf } from './listing';
import type { Failure, Outlet } from './outlet';
import type { Step } from './route';
import type { NodeState } from './state';

/** What few events need, kept apart so that the others are small. */
interface Extras {
  readonly watchers: Watcher[];
  /** Makes the outlet that a watcher needs for each route. */
  follow?(above: Outlet, edge: CoreEdge | undefined): Chain;
  /** Those that nothing can catch any more, until the stack has unwound far enough to put them in order. */
  readonly failures: Failure[];
  /** The one that `emitSync` throws. */
  thrown?: unknown;
  /** Takes the failures that would otherwise go to `'error'`. */
  onFailure?(failure: Failure): void;
  /** Whether an edge that has been removed since the emit still gets the event. */
  revives?(edge: CoreEdge): boolean;
  /** For `MINDS_DROPS`: hears of each drop beneath `above`. */
  onDrop?(above: Outlet, edge: CoreEdge | undefined): void;
  /** How many other events of the node travel with this one, in a batch. */
  passengers: number;
}

/**
 * One event on its way through a node, and the outlet at the root of all that runs for it. It keeps the event
 * counted as unfinished for as long as anything of it is open.
 */
export class Delivery implements Outlet {
  /** With `stamp`, this orders events as they were emitted. */
  serial = ++realm.serial;
  /** How many promises and holds it waits for. Change it only between `enter` and `leave`. */
  open = 0;
  /** How many calls into this event are on the stack. */
  private depth = 0;
  private rare: Extras | undefined = undefined;

  constructor(
    readonly channel: Channel<NodeState>,
    readonly args: unknown[],
    public edges: readonly CoreEdge[],
    readonly stamp: number,
    public flags: number,
  ) {}

  get state(): NodeState {
    return this.channel.state;
  }

  get event(): EventName {
    return this.channel.event as EventName;
  }

  get extras(): Extras {
    this.rare ??= { watchers: [], failures: [], passengers: 0 };
    return this.rare;
  }

  get delivery(): Delivery {
    return this;
  }

  /** A failure that has come this far is one that nothing has caught. */
  close(failure: Failure | undefined): void {
    if (failure === undefined) return;
    this.flags |= HAS_FAILURES;
    this.extras.failures.push(failure);
  }

  /** Call it before running users' code. A running event does not count against what that code emits. */
  enter(): number {
    if (this.depth++ === 0 && this.open > 0) this.state.addUnfinished(-1);
    return realm.serial;
  }

  /** `mark` is what `enter` gave. The sends that are numbered above it were made by this event. */
  leave(mark: number): void {
    if (this.flags & HAS_FAILURES && this.depth === 1) reportFailures(this);
    if (--this.depth > 0) return;
    const { state } = this;
    if (this.open > 0) {
      this.flags |= WAS_COUNTED;
      state.addUnfinished(1);
      // Its promise may be settled already. Let that show before the next event finds the node full.
      if (state.pending > state.capacity) state.scheduler?.endSlice();
      listingOf(state).ranAt = mark;
      if (realm.sentAt > mark) realm.sentTo?.ref?.deref()?.line?.credit(this, mark);
      state.line?.claim(this, mark);
      return;
    }
    if (this.rare !== undefined) for (const watcher of this.rare.watchers) watcher.finished?.();
    if (this.flags & WAS_COUNTED) state.finished(this);
  }

  countRunning({ edge }: Step, change: number): void {
    const { state } = this;
    if (edge !== undefined) {
      edge.running += change;
      if (edge.channel === undefined) edge.refreshLeaving();
    }
    state.running += change;
    if (state.running === 0) state.rare?.onQuiet?.();
  }
}

type Age = Pick<Delivery, 'stamp' | 'serial'>;

/** Whether one event was emitted before another. */
export function isOlder(event: Age, than: Age): boolean {
  return event.stamp === than.stamp ? event.serial < than.serial : event.stamp < than.stamp;
}
