import type { EventName } from '../../base/types';
import { throwUncaught } from '../../scheduling/uncaught';
import type { QueueScheduler } from '../../scheduling/scheduler';
import { type Backlog, realm, STAMP_STEP } from '../realm';
import type { FailureInfo } from '../types';
import { Wiring } from '../wiring/wiring';
import { Delivery } from './delivery';
import { runEdges } from './dispatch';
import { HAS_CONTEXT } from './flags';
import { EventChannel } from './shortcut';

/** Those who wait for room on a node. */
export interface Line {
  /** `finished` has ended, or an event that needed no Delivery has. */
  admit(finished: Delivery | undefined): void;
  /** `delivery` stays unfinished, and made the sends that are numbered above `mark`. */
  claim(delivery: Delivery, mark: number): void;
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
  /** How many promises of users' code its events wait for, with nothing unfinished beneath them. */
  running = 0;
  drained: Backlog['drained'] = undefined;
  /** There is one only while someone waits. */
  line: Line | undefined = undefined;

  createChannel(event: EventName | undefined): EventChannel {
    return new EventChannel(this, event);
  }

  /** The record of an event that is being emitted now. */
  createDelivery(event: EventName, args: unknown[], stamp: number, flags: number): Delivery {
    const channel = this.findChannel(event) ?? this.createChannel(event);
    return new Delivery(channel, args, this.edgesAt(channel, stamp), stamp, flags);
  }

  /** The same for one that starts inside its caller's call. */
  begin(event: EventName, args: unknown[]): Delivery {
    const delivery = this.createDelivery(event, args, this.stampNow(), HAS_CONTEXT);
    realm.tracer?.(delivery);
    return delivery;
  }

  /** The stamp of such an event. It starts ahead of those that are queued, and yet is newer than they are. */
  stampNow(): number {
    if (this.scheduler?.queue.size) realm.stamp += STAMP_STEP;
    return realm.stamp;
  }

  addPending(change: number): void {
    this.pending += change;
    realm.pending += change;
  }

  /** An event has finished: tell those who wait for room or for idleness. */
  finished(delivery: Delivery | undefined): void {
    this.line?.admit(delivery);
    if (this.pending > 0) return;
    this.drained?.resolve();
    if (realm.pending === 0) realm.drained?.resolve();
  }

  /** The error route. It passes by node middleware and `onAny`, so that nothing can hide a failure. */
  report(error: unknown, info: FailureInfo): void {
    const channel = info.edge?.event === 'error' ? undefined : this.findChannel('error');
    if (channel === undefined) return throwUncaught(error);
    const delivery = new Delivery(
      channel,
      [error, info],
      channel.edges(realm.stamp),
      realm.stamp,
      HAS_CONTEXT,
    );
    const mark = delivery.enter();
    runEdges(delivery, undefined, delivery.args, 0);
    delivery.leave(mark);
  }
}
