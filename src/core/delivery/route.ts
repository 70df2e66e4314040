import { Seal } from '../../base/seal';
import type { AnyFunction } from '../../base/types';
import { realm } from '../realm';
import { type CoreEdge, handlerOf } from '../wiring/edge';
import { OPERATOR, Slot, workingsOf } from '../wiring/slot';
import type { Action, Hold } from './hold';
import type { Outlet } from './outlet';

/** An operator that looks at an event and lets it by or not. It runs inside the runner's loop. */
export interface Pass<Seen = any> {
  /** Gets the arguments. If it gives a promise, the event waits for its value. */
  readonly look: (...args: any[]) => Seen | PromiseLike<Seen>;
  /** The arguments to go on with, or `undefined` to drop the event. */
  decide(seen: Seen, args: unknown[], above: Outlet, step: Step): unknown[] | undefined;
}

/** An operator that takes the event over, to hold it or to wrap the rest of the chain. */
export interface Taker {
  /** It must see to it that `above` is closed, once. Before it has passed anything on, a throw does that. */
  take(above: Outlet, step: Step, args: unknown[]): void;
  /** One of its holds has been dropped from outside, and must be forgotten. */
  forget?(hold: Hold): void;
  /** For one whose line other nodes may share: takes back a hold that it was told to forget for a pause. */
  readonly rejoin?: Action;
  /** What others, such as `explain`, need to know of it. */
  readonly facts?: Facts;
}

export type Facts =
  | { readonly kind: 'limit'; readonly concurrency: number }
  | { readonly kind: 'batch'; readonly size: number; readonly ms: number }
  | { readonly kind: 'iterate' | 'retain' }
  | { readonly kind: 'bridge'; readonly hasPeer: () => boolean };

const PASS = 0;
export const TAKER = 1;
export const MIDDLEWARE = 2;
export const HANDLER = 3;

/** A middleware, or the handler, with all that the runner needs to know of it. A route is its first step. */
export class Step {
  readonly kind: number;
  /** The middleware, the handler, or the `look` of a pass. */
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
    const { middleware } = slot;
    this.operator = workingsOf(middleware) as Pass & Taker;
    this.call = this.operator?.look ?? middleware;
    this.arity = middleware.length;
    if (next === undefined && edge !== undefined) this.kind = HANDLER;
    else if (this.operator === undefined) this.kind = MIDDLEWARE;
    else this.kind = this.call === middleware ? TAKER : PASS;
  }
}

/** A slot for a step that the core itself puts on a route. */
export function ownSlot(operator: Pass | Taker, handler: AnyFunction = () => {}): Slot {
  return new Slot(Object.assign(handler, { [OPERATOR]: new Seal(operator) }));
}

export function link(slots: readonly Slot[], end: Slot, edge?: CoreEdge, gate?: CoreEdge): Step {
  const last = new Step(end, undefined as never, edge, gate);
  return slots.reduceRight((next, slot) => new Step(slot, next, edge, gate), last);
}

/** Two kinds of edge get more than what was emitted, and their routes begin with a pass that adds it. */
function linkEdge(edge: CoreEdge, slots: readonly Slot[], end: Slot, gate: CoreEdge | undefined): Step {
  if (edge.event !== undefined && edge.event !== 'error') return link(slots, end, edge, gate);
  const pass: Pass = { look: () => {}, decide: edge.event === undefined ? addName : addInfo };
  return link([ownSlot(pass), ...slots], end, edge, gate);
}

function addName(_seen: unknown, args: unknown[], { delivery }: Outlet): unknown[] {
  return [delivery.event, ...args];
}

/** An emitted `'error'` gets an `info` where the handler, or a middleware, has a parameter for one. */
function addInfo(_seen: unknown, args: unknown[], { delivery }: Outlet, step: Step): unknown[] {
  const edge = step.edge as CoreEdge;
  const isDeclared =
    (handlerOf(edge)?.length ?? 0) > 1 || edge.slots.some(({ middleware }) => middleware.length > 2);
  return args.length < 2 && isDeclared
    ? [
        args[0],
        { event: 'error', args: delivery.args, edge: undefined, ...realm.origins?.describe(delivery) },
      ]
    : args;
}

/** Only a connected edge keeps its route, so one that has a route is connected. */
export function edgeRoute(edge: CoreEdge): Step {
  const route =
    (edge.route as Step | undefined) ?? linkEdge(edge, edge.slots, edge.end ?? new Slot(edge.handler), edge);
  if (edge.channel !== undefined) edge.route = route;
  return route;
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
  return linkEdge(edge, slots, end, isRevived ? undefined : edge);
}
