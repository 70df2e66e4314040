import { throwUncaught } from '../scheduling/host';
import type { QueueScheduler } from '../scheduling/scheduler';
import { Channel } from './channel';
import { isEventName, place, refuse } from './checks';
import { STAMP_STEP } from './deliver';
import { Dispatch } from './dispatch';
import type { CoreEdge } from './edge';
import { collectEdges } from './link';
import { type NodeSettings, readNodeOptions } from './node-options';
import type { NodeSteps } from './node-steps';
import { type Backlog, realm } from './realm';
import { STATE } from './state-of';
import type { Node } from './node';
import type { EventName, FailureInfo, NodeOptions } from './types';

/** Everything that Tickwire knows about one node. */
export class NodeState implements Backlog {
  /** Events queued or unfinished, but for one whose handlers are on the stack right now. */
  pending = 0;
  drained: Backlog['drained'] = undefined;
  /** Marks the wiring as it stands: it goes up with each new edge, and each queued event carries it. */
  stamp = 0;
  /**
   * A channel lives as long as it has an edge, so one-off names leave nothing behind. This is no Map,
   * because in V8 a key that comes and goes in a large Map costs more each time.
   */
  readonly channels: Record<EventName, Channel | undefined> = Object.create(null);
  /** The channel that was emitted on last, to spare a run of one event its lookups. */
  private recent: Channel | undefined = undefined;
  anyChannel: Channel | undefined = undefined;
  steps: NodeSteps | undefined = undefined;
  /** No `use` and no `onAny`: an event concerns its own channel alone. */
  isPlain = true;
  /** The `send`s that wait for room, while there are any. */
  line: { admit(): void } | undefined = undefined;
  /** The `forward` edges that leave this node, each with the node that it leads to. */
  forwards: Map<CoreEdge, NodeState> | undefined = undefined;
  /** The emitter behind a node made by `from`. */
  inlet: { subscribe(event: EventName): void; unsubscribe(event: EventName): void } | undefined = undefined;
  settings!: NodeSettings;
  /** These three are read at each `emit`, so they are kept beside the settings. */
  scheduler: QueueScheduler | undefined;
  carriesContext!: boolean;
  /** The stated capacity, plus one for each event that a bridge has admitted over it. */
  capacity!: number;

  constructor(
    readonly node: Node,
    settings: NodeSettings,
  ) {
    this.configure(settings);
  }

  get label(): string {
    return this.settings.label;
  }

  configure(settings: NodeSettings): void {
    this.settings = settings;
    this.scheduler = settings.scheduler;
    this.carriesContext = settings.carriesContext;
    this.capacity = settings.capacity;
  }

  /** For an object that inherits from this node: it gets a state of its own. */
  createFor(node: object): NodeState {
    return attachState(node);
  }

  /** The channel for whatever was passed to `emit`, if that is a name and has one. */
  channelToEmit(event: unknown): Channel | undefined {
    const { recent } = this;
    if (recent !== undefined && recent.event === event) return recent;
    this.recent = isEventName(event) ? this.channels[event] : undefined;
    return this.recent;
  }

  /** Here and below, no event means `onAny`. */
  findChannel(event: EventName | undefined): Channel | undefined {
    return event === undefined ? this.anyChannel : this.channels[event];
  }

  openChannel(event: EventName | undefined): Channel {
    let channel = this.findChannel(event);
    if (channel === undefined) {
      channel = new Channel(this, event);
      if (event === undefined) this.anyChannel = channel;
      else {
        this.inlet?.subscribe(event);
        this.channels[event] = channel;
      }
      this.refresh();
    }
    return channel;
  }

  closeChannel({ event }: Channel): void {
    if (event === undefined) this.anyChannel = undefined;
    else {
      delete this.channels[event];
      this.recent = undefined;
      this.inlet?.unsubscribe(event);
    }
    this.refresh();
  }

  refresh(): void {
    this.isPlain = this.anyChannel === undefined && this.steps === undefined;
  }

  nextStamp(): number {
    this.stamp += STAMP_STEP;
    return this.stamp;
  }

  /** The channel of one event, or with none given every channel, that of `onAny` last. */
  channelsOf(event?: EventName): Channel[] {
    const events = event === undefined ? [...Reflect.ownKeys(this.channels), undefined] : [event];
    return events.flatMap((each) => this.findChannel(each) ?? []);
  }

  edges(event?: EventName): CoreEdge[] {
    return this.channelsOf(event).flatMap((channel) => channel.edges());
  }

  /** The edges that an event with this stamp goes to: those of its channel, then those of `onAny`. */
  edgesAt(channel: Channel | undefined, stamp: number): CoreEdge[] {
    const own = collectEdges(channel?.first, stamp);
    return this.anyChannel === undefined ? own : own.concat(collectEdges(this.anyChannel.first, stamp));
  }

  /** Starts the record of an event that is being emitted now. */
  dispatch(event: EventName, args: unknown[]): Dispatch {
    const dispatch = new Dispatch(this, event, args, this.edgesAt(this.channels[event], this.stamp));
    realm.tracer?.(dispatch);
    return dispatch;
  }

  addPending(change: number): void {
    this.pending += change;
    realm.pending += change;
  }

  /** An event has finished: tell those who wait for room or for idleness. */
  finished(): void {
    this.line?.admit();
    if (this.pending > 0) return;
    this.drained?.resolve();
    if (realm.pending === 0) realm.drained?.resolve();
  }

  /** The error route. It passes by node middleware and `onAny`, so that nothing can hide a failure. */
  report(error: unknown, info: FailureInfo): void {
    const listeners = info.edge?.event === 'error' ? [] : this.edges('error');
    if (listeners.length === 0) throwUncaught(error);
    else new Dispatch(this, 'error', [error, info], listeners).runEdges();
  }
}

export function attachState(node: object, options?: NodeOptions): NodeState {
  const state = new NodeState(node as Node, readNodeOptions(node, options));
  if (!Reflect.defineProperty(node, STATE, { value: state, configurable: true })) {
    refuse(place(state), 'an object that becomes a node', 'used once before it is frozen or sealed', node);
  }
  return state;
}
