import type { CoreEdge } from './edge';

/** Two lists, so that an edge joins at either end by a `push`. Both may still hold disconnected edges. */
interface Entry {
  /** These run first, and are listed backwards. */
  prepended: CoreEdge[];
  /** In running order. It always ends in a connected edge. */
  edges: CoreEdge[];
  connected: number;
}

/** Finds one event's edges by handler or by target, so that `off` and `unpipe` need no search. */
export class EdgeIndex {
  private readonly entries = new WeakMap<object, Entry>();

  /** The edges whose handler or target is `key`, in running order. */
  find(key: object): CoreEdge[] {
    const { prepended = [], edges = [] } = this.entries.get(key) ?? {};
    return [...prepended]
      .reverse()
      .concat(edges)
      .filter((edge) => edge.connected);
  }

  /** The last edge to run that has this handler. */
  findLast(handler: object): CoreEdge | undefined {
    const entry = this.entries.get(handler);
    const isMatch = (edge: CoreEdge): boolean => edge.connected && edge.handler === handler;
    return entry?.edges.findLast(isMatch) ?? entry?.prepended.find(isMatch);
  }

  add(edge: CoreEdge, isFirst: boolean): void {
    for (const key of keysOf(edge)) {
      const entry = this.entries.get(key) ?? { prepended: [], edges: [], connected: 0 };
      (isFirst && entry.connected > 0 ? entry.prepended : entry.edges).push(edge);
      entry.connected++;
      this.entries.set(key, entry);
    }
  }

  /** Call it once `edge` is disconnected. Lists are swept when half dead, for constant time on average. */
  remove(edge: CoreEdge): void {
    for (const key of keysOf(edge)) {
      const entry = this.entries.get(key) as Entry;
      const { prepended, edges } = entry;
      while (edges.at(-1)?.connected === false) edges.pop();
      if (--entry.connected === 0) this.entries.delete(key);
      else if (edges.length === 0 || prepended.length + edges.length > 2 * entry.connected) {
        entry.edges = this.find(key);
        entry.prepended = [];
      }
    }
  }
}

function keysOf({ handler, target }: CoreEdge): object[] {
  return handler === target ? [handler] : [handler, target];
}
