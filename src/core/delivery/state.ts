import type { EventName } from '../../base/types';
import { throwUncaught } from '../../scheduling/uncaught';
import type { Job } from '../../scheduling/queue';
import type { QueueScheduler } from '../../scheduling/scheduler';
import { type Backlog, realm, STAMP_STEP } from '../realm';
import type { FailureInfo } from '../types';
import type { CoreEdge } from '../wiring/edge';
import { Wiring, WiringExtras } from '../wiring/wiring';
import { Delivery } from './delivery';
import { deliverToEdges } from './dispatch';
import type { Action, Hold, Holds } from './hold';
import { HAS_CONTEXT, IS_DIRECT } from './flags';
import type { Listing } from './listing';
import { EventChannel } from './shortcut';

/** Those who wait for room on a node. */
export interface Line {
  /** `finished` has ended, or an event that needed no Delivery has. */
  admit(finished: Delivery | undefined): void;
  /** `delivery` stays unfinished, and made the sends that are numbered above `mark`. */
  claim(delivery: Delivery, mark: number): void;
  /** The same for an event of any node. It only tells `explain` who waits for whom. */
  credit(delivery: Delivery, mark: number): void;
}

/** What a node has in a scheduler's queue. */
export interface NodeJob extends Job {
  /** Its node, unless it `isRecord`: then its payload is a Delivery. */
  readonly state?: NodeState;
  readonly isRecord?: true;
  /** It only waits for the events ahead of it. */
  readonly isMarker?: true;
  /** It is a gate's, and only gives a turn to an event that the gate has. */
  readonly isTurn?: true;
  /** For one that is no event: `clear` has taken it out. */
  cancel?(): void;
}

/** Keeps back the events of a paused node. */
export interface Gate {
  readonly isPaused: boolean;
  /** No waiting sender is let in. */
  readonly isSealed: boolean;
  /** Each job of the node asks this when its turn comes. If true, the gate has it, and will run it again. */
  stops(job: NodeJob, payload: unknown, tag: number): boolean;
  /** Keeps a hold that would have come back now. */
  park(hold: Hold, action: Action): void;
  /** Takes a hold out of a line that other nodes may share. */
  setAside(hold: Hold): void;
}

class NodeExtras extends WiringExtras {
  bindsLate = false;
  /** Called when the node's `running` reaches zero. */
  onQuiet: (() => void) | undefined = undefined;
  /** The lists of the slots that hold events of this node now. */
  holding: Set<Holds> | undefined = undefined;
  listing: Listing | undefined = undefined;
  /** The other nodes whose events have carried some of this one's in a batch. */
  carriers: Set<Listing> | undefined = undefined;
  /** Each is told of an event that the node's own middleware has kept from its edges for now. */
  onKeptBack: Set<(delivery: Delivery) => void> | undefined = undefined;
  /** What `retain` keeps, by event. */
  retainers: Map<EventName, unknown> | undefined = undefined;
}

/** Everything that Tickwire knows about one node: its wiring, its options, and the events that it has. */
export class NodeState extends Wiring<EventChannel> implements Backlog {
  label = '';
  /** `undefined` for `'sync'`. */
  scheduler: QueueScheduler | undefined = undefined;
  carriesContext = false;
  /** The stated capacity, plus `admitted`. */
  capacity = 0;
  /** The unfinished events that bridges have let in over the capacity. */
  admitted = 0;
  /** Events queued or unfinished, but for one whose handlers are on the stack right now. */
  pending = 0;
  /** Those of them that have left the queue. */
  unfinished = 0;
  /** How many promises of users' code its events wait for, with nothing unfinished beneath them. */
  running = 0;
  rare: NodeExtras | undefined = undefined;
  gate: Gate | undefined = undefined;
  drained: Backlog['drained'] = undefined;
  /** There is one only while someone waits. */
  line: Line | undefined = undefined;

  get extras(): NodeExtras {
    this.rare ??= new NodeExtras();
    return this.rare;
  }

  createChannel(event: EventName | undefined): EventChannel {
    return new EventChannel(this, event);
  }

  override refresh(): void {
    super.refresh();
    this.isPlain &&= this.gate === undefined && !this.rare?.bindsLate;
  }

  /** The record of an event that is being emitted now. */
  createDelivery(event: EventName, args: unknown[], stamp: number, flags: number): Delivery {
    const channel = this.findChannel(event) ?? this.createChannel(event);
    return new Delivery(channel, args, this.edgesAt(channel, stamp), stamp, flags);
  }

  /** The same for one that starts inside its caller's call. */
  begin(event: EventName, args: unknown[]): Delivery {
    const delivery = this.createDelivery(event, args, this.stampNow(), HAS_CONTEXT | IS_DIRECT);
    realm.tracer?.(delivery);
    return delivery;
  }

  /** The stamp of such an event. It starts ahead of those that are queued, and yet is newer than they are. */
  stampNow(): number {
    if (this.scheduler?.queue.size || this.gate !== undefined) realm.stamp += STAMP_STEP;
    return realm.stamp;
  }

  addPending(change: number): void {
    this.pending += change;
    realm.pending += change;
  }

  addUnfinished(change: number): void {
    this.unfinished += change;
    this.addPending(change);
  }

  /** An event has finished: tell those who wait for room or for idleness. */
  finished(delivery: Delivery | undefined): void {
    this.line?.admit(delivery);
    if (this.pending > 0) return;
    this.drained?.resolve();
    if (realm.pending === 0) realm.drained?.resolve();
  }

  /** The error route. It passes by node middleware and `onAny`, so that nothing can hide a failure. */
  report(error: unknown, facts: Omit<FailureInfo, 'edge'> & { edge: CoreEdge | undefined }): void {
    const info = { ...facts, edge: facts.edge?.face };
    const channel = facts.edge?.event === 'error' ? undefined : this.findChannel('error');
    if (channel === undefined) {
      realm.origins?.announce(this, info);
      return throwUncaught(error);
    }
    deliverToEdges(
      new Delivery(channel, [error, info], channel.edges(realm.stamp), realm.stamp, HAS_CONTEXT | IS_DIRECT),
    );
  }
}
