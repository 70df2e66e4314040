// What the server sends to the page, as server-sent events:
//
//   wiring   a Graph, before the first sample and whenever it has changed
//   sample   a Sample of the latest wiring
//   beat     nothing new, but the server is there
//
// Rows are lists and not objects, since a large graph sends thousands of them twice a second.

/** Events that ended in each way since the edge or the node was made, and how many end in a second. */
type Outcomes = [delivered: number, dropped: number, failed: number, rate: number];

/** Its outcomes are those of its own middleware, but for the rate, which is of all its events. */
export type NodeRow = [
  isStuck: 0 | 1,
  running: number,
  held: number,
  ...Outcomes,
  queued: number,
  unfinished: number,
  waiting: number,
  capacity: number | null,
  isPaused: 0 | 1,
];

export type EdgeRow = [isStuck: 0 | 1, running: number, held: number, ...Outcomes];

/** The rows are at the same positions as in the wiring. */
export interface Sample {
  /** `null` for an object or a listener. */
  readonly nodes: (NodeRow | null)[];
  readonly edges: EdgeRow[];
  /** The text of `explain`, or `''` while nothing is stuck. */
  readonly explanation: string;
}
