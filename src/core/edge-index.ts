import type { CoreEdge } from './edge';

interface Entry {
  /** In running order. It may still list disconnected edges, but never ends in one. */
  edges: CoreEdge[];
  connected: number;
}

/** Finds one event's edges by handler or by target, so that `off` and `unpipe` need no search. */
export class EdgeIndex {
  private readonly entries = new WeakMap<object, Entry>();

  find(key: object): readonly CoreEdge[] {
    return this.entries.get(key)?.edges ?? [];
  }

  add(edge: CoreEdge, isFirst: boolean): void {
    for (const key of keysOf(edge)) {
      const entry = this.entries.get(key) ?? { edges: [], connected: 0 };
      if (isFirst) entry.edges.unshift(edge);
      else entry.edges.push(edge);
      entry.connected++;
      this.entries.set(key, entry);
    }
  }

  /** Call it once `edge` is disconnected. Lists are swept when half dead, for constant time on average. */
  remove(edge: CoreEdge): void {
    for (const key of keysOf(edge)) {
      const entry = this.entries.get(key) as Entry;
      if (--entry.connected === 0) this.entries.delete(key);
      else if (entry.edges.length > 2 * entry.connected)
        entry.edges = entry.edges.filter((each) => each.connected);
      else while (!entry.edges.at(-1)?.connected) entry.edges.pop();
    }
  }
}

function keysOf({ handler, target }: CoreEdge): object[] {
  return handler === target ? [handler] : [handler, target];
}
