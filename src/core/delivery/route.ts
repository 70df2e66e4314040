import type { AnyFunction } from '../../base/types';
import type { CoreEdge } from '../wiring/edge';
import { type Lineup, OPERATOR, Slot } from '../wiring/slot';
import type { Hold } from './hold';
import type { Outlet } from './outlet';

/** An operator that looks at an event and lets it by or not. It runs inside the runner's loop. */
export interface Pass<Seen = any> {
  /** If this gives a promise, the event waits for its value. */
  look(args: unknown[], above: Outlet): Seen | PromiseLike<Seen>;
  /** The arguments to go on with, or `undefined` to drop the event. */
  decide(seen: Seen, args: unknown[], above: Outlet, step: Step): unknown[] | undefined;
}

/** An operator that takes the event over, to hold it or to wrap the rest of the chain. */
export interface Taker {
  /** It must see to it that `above` is closed, once. Before it has passed anything on, a throw does that. */
  take(above: Outlet, step: Step, args: unknown[]): void;
  /** One of its holds has been dropped from outside, and must be forgotten. */
  forget?(hold: Hold): void;
}

export const PASS = 0;
export const TAKER = 1;
export const MIDDLEWARE = 2;
/** The end of an edge's route. */
export const HANDLER = 3;
/** The end of a node's route. */
export const EDGES = 4;

/** A middleware, or the handler, with all that the runner needs to know of it. A route is its first step. */
export class Step {
  readonly kind: number;
  readonly call: AnyFunction;
  /** Read once, because `length` is slow to read. */
  readonly arity: number;
  readonly operator: Pass & Taker;

  constructor(
    readonly slot: Slot,
    /** The last step has none, and the runner never asks for it. */
    readonly next: Step,
    /** `undefined` on a node's route. */
    readonly edge: CoreEdge | undefined,
    /** The edge that must be connected for an event to take this step, if any. */
    readonly gate: CoreEdge | undefined,
  ) {
    this.call = slot.middleware;
    this.arity = this.call.length;
    this.operator = (this.call as any)[OPERATOR];
    if (next === undefined) this.kind = edge === undefined ? EDGES : HANDLER;
    else if (this.operator === undefined) this.kind = MIDDLEWARE;
    else this.kind = 'look' in this.operator ? PASS : TAKER;
  }
}

function link(slots: readonly Slot[], end: Slot, edge?: CoreEdge, gate?: CoreEdge): Step {
  const last = new Step(end, undefined as never, edge, gate);
  return slots.reduceRight((next, slot) => new Step(slot, next, edge, gate), last);
}

/** The route of a node with no middleware. */
export const TO_EDGES: Step = /* @__PURE__ */ link([], /* @__PURE__ */ new Slot(() => {}));

export function nodeRoute(lineup: Lineup | undefined): Step {
  if (lineup === undefined) return TO_EDGES;
  lineup.route ??= link(lineup.slots, TO_EDGES.slot);
  return lineup.route as Step;
}

export function edgeRoute(edge: CoreEdge): Step {
  edge.route ??= link(edge.slots, edge.end ?? new Slot(edge.handler), edge, edge);
  return edge.route as Step;
}

/** The handler's own step. The handler may have given its edge middleware since it was called. */
export function bareRoute(edge: CoreEdge): Step {
  let step = edgeRoute(edge);
  while (step.next !== undefined) step = step.next;
  return step;
}

/** A route for one event: with `handler` in place of the edge's own, or along an edge that has been removed. */
export function detour(edge: CoreEdge, handler: AnyFunction | undefined, isRevived: boolean): Step {
  const slots = isRevived ? edge.slots.map((slot) => new Slot(slot.middleware)) : edge.slots;
  const end = new Slot(handler ?? edge.end?.middleware ?? edge.handler);
  return link(slots, end, edge, isRevived ? undefined : edge);
}
