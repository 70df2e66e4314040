import { type CoreEdge, checkNode, type NodeState, type Source } from '../core/index';
import type { NodeLine } from '../flow/line';
import { text } from './walk';

/** One edge of a node, in `stats`. */
export interface EdgeStats {
  /** `null` for `onAny`. A symbol is written `Symbol(description)`. */
  event: string | null;
  /** Its `name` option. */
  name: string | null;
  /** The events that wait for a promise of its handler or middleware. */
  running: number;
  /** The events that wait in an operator, a `forward` or an `iterate`. */
  held: number;
}

/** What `stats` returns. */
export interface NodeStats {
  label: string;
  /** `null` stands for `Infinity`, which JSON lacks. */
  capacity: number | null;
  paused: boolean;
  queued: number;
  /** The events that have left the queue, and are running or held. */
  unfinished: number;
  /** The sends and forwards that wait for room. */
  waiting: number;
  edges: EdgeStats[];
}

/**
 * A node's counts at this moment, as plain JSON. Nothing needs to be switched on for it.
 *
 * @example
 * const { queued, unfinished } = stats(crawler);
 * console.log(`${queued + unfinished} pages to go`);
 */
export function stats(node: Source): NodeStats {
  const state = checkNode('stats', node);
  return { ...countsOf(state), edges: edgesOf(state).map(edgeStats) };
}

export function countsOf(state: NodeState): Omit<NodeStats, 'edges'> {
  const capacity = state.capacity - state.admitted;
  return {
    label: state.label,
    capacity: capacity === Infinity ? null : capacity,
    paused: state.gate?.isPaused === true,
    queued: state.pending - state.unfinished,
    unfinished: state.unfinished,
    waiting: (state.line as NodeLine | undefined)?.size ?? 0,
  };
}

/** Those that are connected, and then those that have gone and still have events. */
export function edgesOf(state: NodeState): CoreEdge[] {
  const leaving = state.rare?.leaving;
  return leaving?.size ? [...new Set([...state.removable(), ...leaving])] : state.removable();
}

export function edgeStats(edge: CoreEdge): EdgeStats {
  let held = edge.end?.holds?.size ?? 0;
  for (const slot of edge.slots) held += slot.holds?.size ?? 0;
  return { event: text(edge.event), name: text(edge.name), running: edge.running, held };
}
