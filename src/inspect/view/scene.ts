import type { Graph } from '../walk';

// Layout takes more than linear time and cannot be paused, and a larger picture is past reading anyway.
export const MOST_BOXES = 50;
export const MOST_EDGES = 80;

/** What became of the events of one edge, or of those that a node's own middleware stopped. */
export interface Counts {
  delivered: number;
  dropped: number;
  failed: number;
}

export interface Backlog {
  readonly capacity: number;
  /** The node's queued or unfinished events. */
  readonly pending: number;
}

/**
 * All that a drawing knows of a graph, which may be in another process. A position is one in `graph`. The
 * drawing keeps the objects that it is given, and reads them again at each update.
 */
export interface Scene {
  readonly graph: Graph;
  /** False if `graph` is only a part. */
  readonly isWhole: boolean;
  /** Asked only of a box whose kind is `'node'`. */
  nodeAt(position: number): { backlog: Backlog; counts: Counts };
  edgeAt(position: number): Counts;
}
