import type { EventName } from '../../base/types';
import { realm } from '../realm';
import type { CoreEdge } from './edge';
import { EdgeIndex } from './edge-index';
import type { Wiring } from './wiring';

/**
 * The edges of one event on one node, in the order that they run. They are linked to each other, so that one
 * comes or goes in constant time. Events get them as an array, so that handlers may rewire the links.
 */
export class Channel<State extends Wiring = Wiring> {
  first: CoreEdge | undefined = undefined;
  size = 0;
  /** How many of the edges have a `before` or an `after`. */
  ordered = 0;
  private last: CoreEdge | undefined = undefined;
  /** The stamp of the edge that came last. */
  private stamp = 0;
  /** All the edges, from when they are asked for until they change. */
  private all: readonly CoreEdge[] | undefined = undefined;
  /** Made by the first `off`. */
  private index: EdgeIndex | undefined = undefined;

  constructor(
    readonly state: State,
    /** `undefined` for the channel of `onAny`. */
    readonly event: EventName | undefined,
  ) {}

  /** The edges that existed at `stamp` and still do. The array is shared, and never changes. */
  edges(stamp: number): readonly CoreEdge[] {
    return (stamp >= this.stamp && this.all) || this.list(stamp);
  }

  private list(stamp: number): readonly CoreEdge[] {
    if (stamp < this.stamp) return this.collect(stamp);
    // A copy has none of the spare room that pushing leaves.
    this.all ??= this.collect(stamp).slice();
    return this.all;
  }

  indexed(): EdgeIndex {
    if (this.index === undefined) {
      this.index = new EdgeIndex();
      for (const edge of this.edges(realm.stamp)) this.index.add(edge, false);
    }
    return this.index;
  }

  /** Connects `edge` at one end. */
  add(edge: CoreEdge, stamp: number): void {
    const { prepend } = edge.settings;
    const { first, last } = this;
    edge.stamp = this.stamp = stamp;
    edge.wasAppended = !prepend;
    this.join(prepend ? undefined : last, edge);
    this.join(edge, prepend ? first : undefined);
    this.count(edge, 1);
    this.index?.add(edge, prepend);
  }

  remove(edge: CoreEdge): void {
    this.join(edge.previous, edge.next);
    edge.previous = edge.next = undefined;
    this.count(edge, -1);
    this.index?.remove(edge);
    if (this.size === 0) this.state.closeChannel(this);
  }

  /** `order` lists all the edges. */
  reorder(order: readonly CoreEdge[]): void {
    realm.reorderedAt = realm.stamp;
    this.all = this.index = undefined;
    for (let position = 0; position <= order.length; position++)
      this.join(order[position - 1], order[position]);
    for (const edge of order) edge.wasAppended = false;
  }

  private collect(stamp: number): CoreEdge[] {
    const edges: CoreEdge[] = [];
    for (let edge = this.first; edge !== undefined; edge = edge.next) {
      if (edge.stamp <= stamp) edges.push(edge);
      else if (edge.wasAppended) break;
    }
    return edges;
  }

  private join(previous: CoreEdge | undefined, next: CoreEdge | undefined): void {
    if (previous === undefined) this.first = next;
    else previous.next = next;
    if (next === undefined) this.last = previous;
    else next.previous = previous;
  }

  private count(edge: CoreEdge, change: 1 | -1): void {
    this.all = undefined;
    this.size += change;
    if (edge.settings.before.length + edge.settings.after.length > 0) this.ordered += change;
    edge.channel = change > 0 ? this : undefined;
    edge.refresh();
  }
}
