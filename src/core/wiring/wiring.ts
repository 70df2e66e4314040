import { isEventName } from '../../base/checks';
import type { EventName } from '../../base/types';
import type { Node } from '../node/node';
import type { Channel } from './channel';
import type { CoreEdge } from './edge';
import type { NodeSlots } from './node-slots';

/** What became of the events that did not reach a handler, or failed there. */
export interface Mishaps {
  dropped: number;
  failed: number;
}

/** What few nodes need, kept apart so that the others are small. Its counts are those of the node's own middleware. */
export class WiringExtras implements Mishaps {
  dropped = 0;
  failed = 0;
  /** The emitter behind a node made by `from`. */
  inlet: { subscribe(event: EventName): void; unsubscribe(event: EventName): void } | undefined = undefined;
  onWired: ((edge: CoreEdge) => void) | undefined = undefined;
  /** For `listenerEvents`: an edge is about to come, or has gone. */
  announce: ((edge: CoreEdge, isNew: boolean) => void) | undefined = undefined;
  maxListeners: number | undefined = undefined;
  /** The `forward` edges that leave this node, a spent one too for as long as its event waits. */
  forwards: Set<CoreEdge> | undefined = undefined;
  /** By event, the edges of our own that are spent and still hold events, so that removal can reach them. */
  spent: Map<EventName | undefined, Set<CoreEdge>> | undefined = undefined;
  /** The edges that have gone, and still have running events. */
  leaving: Set<CoreEdge> | undefined = undefined;
}

/** One node's edges and middleware. Here no event means `onAny`, unless a method says otherwise. */
export abstract class Wiring<Own extends Channel<any> = Channel<any>> {
  abstract label: string;
  anyChannel: Own | undefined = undefined;
  /** The node's own middleware, while it has any. */
  slots: NodeSlots | undefined = undefined;
  /** An event concerns its own channel alone. */
  isPlain = true;
  /** For reading `extras` without making them. */
  abstract rare: WiringExtras | undefined;
  abstract readonly extras: WiringExtras;
  /**
   * A channel lives as long as it has an edge, so one-off names leave nothing behind. This is no Map,
   * because in V8 a key that comes and goes in a large Map costs more each time.
   */
  private channels: Record<EventName, Own | undefined> | undefined = undefined;
  /**
   * The channel that was emitted on last, to spare a run of one event its lookups. Until a node needs
   * `channels`, which is most of its size, this is its only one. It is never that of `'error'`.
   */
  private recent: Own | undefined = undefined;

  constructor(readonly node: Node) {}

  abstract createChannel(event: EventName | undefined): Own;

  /** The channel for whatever was passed to `emit`, if that is a name other than `'error'` and has one. */
  channelToEmit(event: unknown): Own | undefined {
    const { recent, channels } = this;
    if (recent !== undefined && recent.event === event) return recent;
    if (channels === undefined || !isEventName(event) || event === 'error') return undefined;
    this.recent = channels[event];
    return this.recent;
  }

  findChannel(event: EventName | undefined): Own | undefined {
    if (event === undefined) return this.anyChannel;
    return this.recent?.event === event ? this.recent : this.channels?.[event];
  }

  openChannel(event: EventName | undefined): Own {
    let channel = this.findChannel(event);
    if (channel !== undefined) return channel;
    channel = this.createChannel(event);
    if (event === undefined) this.anyChannel = channel;
    else {
      this.rare?.inlet?.subscribe(event);
      const { recent } = this;
      if (this.channels === undefined && recent === undefined && event !== 'error') this.recent = channel;
      else {
        this.channels ??= Object.create(null) as Record<EventName, Own>;
        if (recent !== undefined) this.channels[recent.event as EventName] = recent;
        this.channels[event] = channel;
      }
    }
    this.refresh();
    return channel;
  }

  closeChannel({ event }: Channel): void {
    if (event === undefined) this.anyChannel = undefined;
    else {
      delete this.channels?.[event];
      this.recent = undefined;
      this.rare?.inlet?.unsubscribe(event);
    }
    this.refresh();
  }

  refresh(): void {
    this.isPlain = this.anyChannel === undefined && this.slots === undefined;
  }

  /** The events that have edges. */
  events(): EventName[] {
    if (this.channels !== undefined) return Reflect.ownKeys(this.channels);
    return this.recent === undefined ? [] : [this.recent.event as EventName];
  }

  /** The channel of one event, or with none given every channel, that of `onAny` last. */
  channelsOf(event?: EventName): Own[] {
    const events = event === undefined ? [...this.events(), undefined] : [event];
    return events.map((each) => this.findChannel(each)).filter((channel) => channel !== undefined);
  }

  /** The edges of one event, or with none given all. */
  edges(event?: EventName): CoreEdge[] {
    const edges: CoreEdge[] = [];
    for (const channel of this.channelsOf(event))
      for (let edge = channel.first; edge !== undefined; edge = edge.next) edges.push(edge);
    return edges;
  }

  /** As `edges`, with the spent ones. */
  removable(event?: EventName): CoreEdge[] {
    const byEvent = this.rare?.spent;
    if (byEvent === undefined) return this.edges(event);
    const spent = event === undefined ? [...byEvent.values()] : [byEvent.get(event) ?? []];
    return this.edges(event).concat(spent.flatMap((edges) => [...edges]));
  }

  /** The edges that an event with this stamp goes to: those of its channel, then those of `onAny`. */
  edgesAt(channel: Channel, stamp: number): readonly CoreEdge[] {
    const own = channel.edges(stamp);
    return this.anyChannel === undefined ? own : own.concat(this.anyChannel.edges(stamp));
  }
}
