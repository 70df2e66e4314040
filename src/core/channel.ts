import type { Job } from '../scheduling/queue';
import { deliverQueued } from './deliver';
import type { CoreEdge } from './edge';
import { EdgeIndex } from './edge-index';
import { collectEdges, type Link } from './link';
import type { NodeState } from './state';
import type { EventName } from './types';

/**
 * The edges of one event on one node, in the order that they run. It is also the job that a scheduler
 * holds for that event, so a delivery starts without a lookup.
 *
 * A link that is taken out keeps its `next`, and a new order gets new links. So a delivery can walk the
 * list while handlers rewire it, and nothing is copied.
 */
export class Channel implements Job {
  first: Link | undefined = undefined;
  size = 0;
  /** How many of the edges have a `before` or an `after`. */
  ordered = 0;
  readonly isError: boolean;
  private last: Link | undefined = undefined;
  /** Made by the first `off` or `unpipe`. */
  private index: EdgeIndex | undefined = undefined;

  constructor(
    readonly state: NodeState,
    /** `undefined` for the channel of `onAny`. */
    readonly event: EventName | undefined,
  ) {
    this.isError = event === 'error';
  }

  run(payload: unknown, tag: number): void {
    deliverQueued(this, payload, tag);
  }

  edges(): CoreEdge[] {
    return collectEdges(this.first, Infinity);
  }

  indexed(): EdgeIndex {
    if (this.index === undefined) {
      this.index = new EdgeIndex();
      for (const edge of this.edges()) this.index.add(edge, false);
    }
    return this.index;
  }

  /** Connects `edge`: at one end, or else where it stands in `order`, which lists all the edges. */
  add(edge: CoreEdge, stamp: number, order: readonly CoreEdge[] | undefined): void {
    if (order !== undefined) {
      this.first = this.last = this.index = undefined;
      for (const each of order) this.insert(each, each.link?.stamp ?? stamp, false, this.last, undefined);
    } else if (edge.settings.prepend) this.insert(edge, stamp, false, undefined, this.first);
    else this.insert(edge, stamp, true, this.last, undefined);
    edge.channel = this;
    this.count(edge, 1);
    this.index?.add(edge, edge.settings.prepend);
  }

  remove(edge: CoreEdge): void {
    const { previous, next } = edge.link as Link;
    this.join(previous, next);
    edge.channel = undefined;
    edge.relink(undefined);
    this.count(edge, -1);
    this.index?.remove(edge);
    if (this.size === 0) this.state.closeChannel(this);
  }

  private insert(
    edge: CoreEdge,
    stamp: number,
    wasAppended: boolean,
    previous: Link | undefined,
    next: Link | undefined,
  ): void {
    const link: Link = { edge, plainHandler: undefined, stamp, wasAppended, previous, next };
    edge.relink(link);
    this.join(previous, link);
    this.join(link, next);
  }

  private join(previous: Link | undefined, next: Link | undefined): void {
    if (previous === undefined) this.first = next;
    else previous.next = next;
    if (next === undefined) this.last = previous;
    else next.previous = previous;
  }

  private count(edge: CoreEdge, change: number): void {
    this.size += change;
    if (edge.settings.before.length + edge.settings.after.length > 0) this.ordered += change;
  }
}
