import type { CoreEdge } from './edge';
import type { AnyFunction } from './types';

/** An edge's place in its channel. */
export interface Link {
  readonly edge: CoreEdge;
  /** The edge's handler, for as long as the edge is plain and this is its link. It saves a look at the edge. */
  plainHandler: AnyFunction | undefined;
  /** The node's `stamp` once this edge was wired. An event stamped lower was emitted before it existed. */
  readonly stamp: number;
  /** Whether every link after this one is newer. */
  readonly wasAppended: boolean;
  previous: Link | undefined;
  next: Link | undefined;
}

/** The edges from `first` on that are connected and that existed at `stamp`. */
export function collectEdges(first: Link | undefined, stamp: number): CoreEdge[] {
  let edges: CoreEdge[] | undefined;
  for (let link = first; link !== undefined; link = link.next) {
    if (link.stamp > stamp) {
      if (link.wasAppended) break;
    } else if (link.edge.connected) {
      // A push to an empty array makes room for seventeen, and most events have one edge.
      if (edges === undefined) edges = [link.edge];
      else edges.push(link.edge);
    }
  }
  return edges ?? [];
}
