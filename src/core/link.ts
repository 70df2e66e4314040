import type { CoreEdge } from './edge';

/** An edge's place in its channel. */
export interface Link {
  readonly edge: CoreEdge;
  /** The node's `stamp` once this edge was wired. An event stamped lower was emitted before it existed. */
  readonly stamp: number;
  /** Whether every link after this one is newer. */
  readonly wasAppended: boolean;
  previous: Link | undefined;
  next: Link | undefined;
}

/** Adds to `edges` those from `first` on that are connected and that existed at `stamp`. */
export function collectEdges(first: Link | undefined, stamp: number, edges: CoreEdge[] = []): CoreEdge[] {
  for (let link = first; link !== undefined; link = link.next) {
    if (link.stamp > stamp) {
      if (link.wasAppended) break;
    } else if (link.edge.connected) edges.push(link.edge);
  }
  return edges;
}
