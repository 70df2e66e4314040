// Reads the counters that the engine keeps anyway. Nothing here runs while an event is delivered.

import { type CoreEdge, type NodeState, type Source, stateOf } from '../../core/index';
import { explain } from '../../index';
import { countsOf, edgeStats } from '../stats';
import { type Graph, slotName, walk } from '../walk';
import type { EdgeRow, NodeRow, Sample } from './messages';
import { Meter } from './meter';

/** They are the arguments of one call, which must fit on the stack. `explain` goes on downstream by itself. */
const MOST_EXPLAINED = 10_000;

/** The operators that hold events for a time on purpose. */
const TIMED = /^(batch|debounce|delay|rate|throttle)$/;

/** A node as the last sample found it. */
interface Past {
  readonly meter: Meter;
  pending: number;
  ranAt: number | undefined;
}

/** Takes samples of one graph, and remembers enough of each to tell rates and what is stuck. */
export class Sampler {
  private readonly pasts = new WeakMap<NodeState, Past>();
  private readonly meters = new WeakMap<CoreEdge, Meter>();
  private edges: CoreEdge[] = [];

  constructor(private readonly roots: readonly object[]) {}

  take(now: number): { graph: Graph; sample: Sample } {
    const { graph, objects, edges } = walk(this.roots);
    // The edges of the last sample, since one that has gone, as a `once` does, may have made progress first.
    const moved = new Set<object>();
    for (const edge of this.edges) {
      if (endedOn(edge) !== this.meters.get(edge)?.total) moved.add(edge.state);
    }
    this.edges = edges;
    const edgeRows = edges.map((edge) => this.edgeRow(edge, now));

    const stuck: Source[] = [];
    let next = 0;
    const nodeRows = objects.map((object, position) => {
      if (graph.nodes[position].kind !== 'node') return null;
      const state = stateOf(object);
      // A walk lists the edges node by node.
      const first = next;
      while (edges[next]?.state === state) next++;
      const row = this.nodeRow(state, edges.slice(first, next), moved.has(state), now);
      if (row[0] && stuck.length < MOST_EXPLAINED) stuck.push(object as Source);
      return row;
    });
    const explanation = stuck.length > 0 ? explain(...stuck) : '';
    return { graph, sample: { nodes: nodeRows, edges: edgeRows, explanation } };
  }

  private edgeRow(edge: CoreEdge, now: number): EdgeRow {
    const { running, held } = edgeStats(edge);
    let meter = this.meters.get(edge);
    if (meter === undefined) {
      meter = new Meter(endedOn(edge), now);
      this.meters.set(edge, meter);
    }
    meter.read(endedOn(edge), now, running + held > 0 && !isOnTimer(edge));
    const { delivered, rare } = edge;
    return [
      bit(meter.isStuck),
      running,
      held,
      delivered,
      rare?.dropped ?? 0,
      rare?.failed ?? 0,
      round(meter.rate),
    ];
  }

  private nodeRow(state: NodeState, edges: CoreEdge[], hasDelivered: boolean, now: number): NodeRow {
    const { pending, running, rare } = state;
    const { queued, unfinished, waiting, capacity, paused } = countsOf(state);
    const [dropped, failed, ranAt] = [rare?.dropped ?? 0, rare?.failed ?? 0, rare?.listing?.ranAt];
    let past = this.pasts.get(state);
    if (past === undefined) {
      past = { meter: new Meter(dropped + failed, now), pending, ranAt };
      this.pasts.set(state, past);
    }
    // An event that starts is no progress by itself, but it is if another has made way for it.
    const hasFinished = pending < past.pending || (pending === past.pending && ranAt !== past.ranAt);
    const isWaitingOut = queued + running === 0 && edges.some(isOnTimer);
    past.meter.read(
      dropped + failed,
      now,
      pending + waiting > 0 && !isWaitingOut,
      hasDelivered || hasFinished,
    );
    past.pending = pending;
    past.ranAt = ranAt;

    let held = 0;
    for (const holds of rare?.holding ?? []) held += holds.size;
    // One edge that works must not hide another on which the node's events pile up.
    const isStuck = past.meter.isStuck || edges.some((edge) => this.meters.get(edge)?.isStuck);
    const rate = round(past.meter.rate + this.rateOf(edges));
    return [
      bit(isStuck),
      running,
      held,
      0,
      dropped,
      failed,
      rate,
      queued,
      unfinished,
      waiting,
      capacity,
      bit(paused),
    ];
  }

  /** An event passes every edge of its name and of `onAny`, and should count once. A failure's report is none. */
  private rateOf(edges: CoreEdge[]): number {
    const fastest = new Map<CoreEdge['event'], number>();
    for (const edge of edges) {
      fastest.set(edge.event, Math.max(fastest.get(edge.event) ?? 0, (this.meters.get(edge) as Meter).rate));
    }
    let named = 0;
    for (const [event, rate] of fastest) if (event !== undefined && event !== 'error') named += rate;
    return Math.max(named, fastest.get(undefined) ?? 0);
  }
}

/** Events that only wait out their time are not stuck, unless they fill the node. */
function isOnTimer(edge: CoreEdge): boolean {
  const { running, slots, end } = edge;
  const state = edge.state as NodeState;
  if (running > 0 || end?.holds?.size || state.pending >= state.capacity || state.gate?.isPaused)
    return false;
  return slots.some((slot) => slot.holds?.size && TIMED.test(slotName(slot)));
}

function endedOn({ delivered, rare }: CoreEdge): number {
  return delivered + (rare?.dropped ?? 0) + (rare?.failed ?? 0);
}

function bit(isSet: boolean): 0 | 1 {
  return isSet ? 1 : 0;
}

function round(rate: number): number {
  return Math.round(rate * 10) / 10;
}
