import type { CoreEdge } from './edge';

/** Two lists, so that an edge joins at either end by a `push`. Both may still hold disconnected edges. */
interface Entry {
  /** These run first, and are listed backwards. */
  prepended: CoreEdge[];
  /** In running order. It always ends in a connected edge. */
  edges: CoreEdge[];
  connected: number;
}

/** Finds one event's edges by handler, so that `off` and `listenerCount` need no search. */
export class EdgeIndex {
  private readonly entries = new WeakMap<object, Entry>();

  count(handler: object): number {
    return this.entries.get(handler)?.connected ?? 0;
  }

  /** The last edge to run that has this handler. */
  findLast(handler: object): CoreEdge | undefined {
    return this.entries.get(handler)?.edges.at(-1);
  }

  add(edge: CoreEdge, isFirst: boolean): void {
    const entry = this.entries.get(edge.handler) ?? { prepended: [], edges: [], connected: 0 };
    (isFirst && entry.connected > 0 ? entry.prepended : entry.edges).push(edge);
    entry.connected++;
    this.entries.set(edge.handler, entry);
  }

  /** Call it once `edge` is disconnected. Lists are swept when half dead, for constant time on average. */
  remove(edge: CoreEdge): void {
    const entry = this.entries.get(edge.handler) as Entry;
    const { prepended, edges } = entry;
    while (edges.at(-1)?.connected === false) edges.pop();
    if (--entry.connected === 0) this.entries.delete(edge.handler);
    else if (edges.length === 0 || prepended.length + edges.length > 2 * entry.connected) {
      entry.edges = prepended
        .reverse()
        .concat(edges)
        .filter((each) => each.connected);
      entry.prepended = [];
    }
  }
}
