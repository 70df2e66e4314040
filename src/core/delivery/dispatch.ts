// How `emit` and `emitSync` go through a node: its own route, and at the end of that a run along each edge.

import type { AnyFunction } from '../../base/types';
import { type Context, inContext } from '../../scheduling/context';
import { throwUncaught } from '../../scheduling/uncaught';
import { realm } from '../realm';
import type { CoreEdge } from '../wiring/edge';
import { Around } from './around';
import type { Delivery } from './delivery';
import { dropAt, reportFailures, throwSync } from './failures';
import {
  HAS_FAILURES,
  HAS_THROWN,
  HAS_VISITED,
  IS_AWAITED,
  IS_FOLLOWED,
  IS_KEPT_BACK,
  IS_SYNC,
  WAS_COUNTED,
} from './flags';
import { chainAt, type Failure, type Outlet } from './outlet';
import { detour, edgeRoute, link, ownSlot, type Step } from './route';
import { run } from './runner';
import type { NodeJob } from './state';

const TO_EDGES = /* @__PURE__ */ ownSlot({ take: visit });

/** The whole route of a node that has no middleware. */
export const LAST_STEP: Step = /* @__PURE__ */ link([], TO_EDGES);

export function nodeRoute({ state, event }: Delivery): Step {
  const lineup = state.slots?.for(event);
  if (lineup === undefined || lineup.slots.length === 0) return LAST_STEP;
  lineup.route ??= link(lineup.slots, TO_EDGES);
  return lineup.route as Step;
}

/** Delivers as `emit` does: to all edges at once, each failing alone. */
export function deliver(delivery: Delivery): void {
  const mark = delivery.enter();
  const route = nodeRoute(delivery);
  if (route === LAST_STEP) visit(delivery, route, delivery.args);
  else runNode(outletFor(delivery, undefined), route);
  delivery.leave(mark);
}

export function runNode(above: Outlet, route: Step): void {
  const { delivery } = above;
  run(above, route, delivery.args);
  const listeners = delivery.state.rare?.onKeptBack;
  if (!listeners?.size || delivery.flags & HAS_VISITED || delivery.open === 0) return;
  delivery.flags |= IS_KEPT_BACK;
  for (const tell of listeners) tell(delivery);
}

/** The same, past the node's middleware. */
export function deliverToEdges(delivery: Delivery): void {
  const mark = delivery.enter();
  runEdges(delivery, undefined, delivery.args, 0);
  delivery.leave(mark);
}

/** Delivers as `emitSync` does: the first synchronous failure stops it, and is thrown. */
export function deliverSync(delivery: Delivery): void {
  delivery.flags |= IS_SYNC;
  deliver(delivery);
  endSync(delivery);
}

export function endSync(delivery: Delivery): void {
  const { flags } = delivery;
  delivery.flags &= ~(IS_SYNC | HAS_THROWN);
  if (flags & HAS_THROWN) throw delivery.extras.thrown;
}

/** Queues an event that has its record already, room or not. On a `'sync'` node it runs now. */
export function enqueue(delivery: Delivery, context: Context | undefined): void {
  const { state } = delivery;
  const { scheduler } = state;
  delivery.flags |= WAS_COUNTED;
  state.addPending(1);
  scheduler?.queue.push(context === undefined ? QUEUED : inContext(context, QUEUED), delivery, 0);
  // Only now, so that what a trace listener emits neither passes this event nor takes its place.
  realm.tracer?.(delivery);
  if (scheduler === undefined) QUEUED.run(delivery, 0);
  else scheduler.wake();
}

const QUEUED: NodeJob = {
  isRecord: true,
  run(delivery: Delivery): void {
    const { state, channel, stamp, edges } = delivery;
    if (state.scheduler !== undefined && state.gate?.stops(QUEUED, delivery, 0)) return;
    state.addPending(-1);
    delivery.serial = ++realm.serial;
    // Its edges are those of its `emit`, in the order that they have now.
    if (realm.reorderedAt > stamp) {
      const own = new Set(edges);
      const inOrder = state.edgesAt(channel, stamp).filter((edge) => own.has(edge));
      let taken = 0;
      delivery.edges = edges.map((edge) => (edge.connected ? inOrder[taken++] : edge));
    }
    deliver(delivery);
  },
};

/** The end of the node's route. `above` is closed when every edge has ended, and gets no failure of theirs. */
function visit(above: Outlet, step: Step, args: unknown[]): void {
  const { delivery } = above;
  delivery.flags |= HAS_VISITED;
  if (delivery.flags & IS_KEPT_BACK) for (const watcher of delivery.extras.watchers) watcher.visited?.();
  const caller = delivery.flags & IS_AWAITED ? chainAt(above)?.caller : undefined;
  if (caller?.visit !== undefined) return caller.visit(above, args);
  if (delivery.state.rare?.bindsLate) bindLate(delivery);
  if (delivery.event === 'error') findErrorListeners(delivery, args[0]);
  if (above === delivery) return runEdges(delivery, undefined, args, 0);
  const all = new Around<number>(above, step, args, edgeEnded, 1);
  runEdges(delivery, all, args, 0);
  edgeEnded(all, undefined);
}

/** Gives an event the edges that exist now, but for older ones that were taken off its list. */
function bindLate(delivery: Delivery): void {
  const { state, event, channel, stamp, edges } = delivery;
  const own = state.findChannel(event);
  // An emitted 'error' still goes to the listeners that it had, if it has no others.
  if (own === undefined && event === 'error') return;
  const current = state.edgesAt(own ?? channel, realm.stamp);
  if (current === edges) return;
  const had = new Set(edges);
  delivery.edges = current.filter((edge) => edge.stamp > stamp || had.has(edge));
}

/** `note` counts the edges that have not ended, and one more while they are being started. */
function edgeEnded(all: Around<number>, failure: Failure | undefined): void {
  all.delivery.close(failure);
  if (--all.note === 0) all.end(undefined);
}

export function runEdges(
  delivery: Delivery,
  all: Around<number> | undefined,
  args: unknown[],
  from: number,
): void {
  const { edges } = delivery;
  for (let position = from; position < edges.length && !(delivery.flags & HAS_THROWN); position++) {
    const edge = edges[position];
    const outlet = outletFor(all ?? delivery, edge);
    if (all !== undefined) all.note++;
    if (edge.route !== undefined) run(outlet, edge.route as Step, args);
    else runEdge(outlet, edge, args, undefined);
    if (delivery.flags & HAS_FAILURES) reportFailures(delivery);
  }
}

/** `handler` may stand in for the edge's own. */
export function runEdge(
  above: Outlet,
  edge: CoreEdge,
  args: unknown[],
  handler: AnyFunction | undefined,
): void {
  const isGone = edge.channel === undefined;
  if (isGone && !above.delivery.extras.revives?.(edge)) dropAt(above, edge);
  else run(above, isGone || handler !== undefined ? detour(edge, handler, isGone) : edgeRoute(edge), args);
}

function outletFor(above: Outlet, edge: CoreEdge | undefined): Outlet {
  const { delivery } = above;
  return (delivery.flags & IS_FOLLOWED && delivery.extras.follow?.(above, edge)) || above;
}

/** As in EventEmitter, an emitted `'error'` must have a listener. One that was there at the emit will do. */
function findErrorListeners(delivery: Delivery, error: unknown): void {
  const own = delivery.edges.filter((edge) => edge.event === 'error');
  if (own.some((edge) => edge.connected)) return;
  const wasRemoved = (edge: CoreEdge): boolean => edge.event === 'error' && !edge.isSpent;
  if (own.some(wasRemoved)) delivery.extras.revives = wasRemoved;
  else if (!throwSync(delivery, error)) {
    realm.origins?.announce(delivery.state, { event: 'error', ...realm.origins.describe(delivery) });
    throwUncaught(error);
  }
}
