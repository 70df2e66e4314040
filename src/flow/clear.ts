import { place } from '../base/checks';
import { TickwireError } from '../base/errors';
import {
  batchAt,
  type CoreEdge,
  type Delivery,
  type Edge,
  type EventChannel,
  type EventName,
  type Failure,
  failureAt,
  type Hold,
  isOlder,
  type NodeState,
  type Outlet,
  type Source,
  stampOf,
  stray,
  toArguments,
} from '../core/index';
import type { NodeGate, Stopped } from './pause';
import { sift } from './queued';
import { checkOneNode } from './one-node';

/** An event that `clear` has taken out. */
export interface ClearedEvent {
  readonly event: EventName;
  /** Its arguments, as they were emitted. */
  readonly args: unknown[];
  /** The edge that held it. Absent if it was queued, or held by the node's own middleware. */
  readonly edge?: Edge;
}

type Aged = { readonly stamp: number; readonly serial: number; readonly entry: ClearedEvent };

/**
 * Takes out a node's queued and held events, and returns them, oldest first. Running events are untouched.
 *
 * @example
 * await pause(jobs);
 * await writeFile('left.json', JSON.stringify(clear(jobs).map(({ event, args }) => [event, args])));
 */
export function clear(node: Source): ClearedEvent[];
export function clear(node: Source, second?: unknown): ClearedEvent[] {
  const state = checkOneNode('clear', node, second);
  const gate = state.gate as NodeGate | undefined;
  if (gate?.isPaused) gate.isSealed = true;
  const held = clearHeld(state);
  gate?.parked.clear();
  const queued = [...(gate?.stopped.take() ?? []), ...takeQueued(state)];
  const aged = [...held, ...queued.flatMap((each) => cancel(state, each))];
  state.finished(undefined);
  // The sort is stable, so queued events of one stamp keep their order.
  return aged.sort((a, b) => Number(isOlder(b, a)) - Number(isOlder(a, b))).map(({ entry }) => entry);
}

function clearHeld(state: NodeState): Aged[] {
  const aged: Aged[] = [];
  const seen = new Map<Delivery, Set<CoreEdge | undefined>>();
  const carriers = [...(state.rare?.carriers ?? [])].map(({ ref }) => ref?.deref());
  const lists = [state, ...carriers].flatMap((each) => [...(each?.rare?.holding ?? [])]);
  for (const hold of lists.flatMap((holds) => holds.list())) {
    const own = eventsIn(hold).filter(([{ delivery }]) => delivery.state === state);
    for (const [{ delivery }, edge] of own) {
      const edges = seen.get(delivery) ?? new Set();
      if (edges.has(edge)) continue;
      seen.set(delivery, edges.add(edge));
      const { stamp, serial, event, args } = delivery;
      aged.push({ stamp, serial, entry: { event, args, ...(edge && { edge: edge.face }) } });
    }
    if (own.length > 0) hold.drop((above, edge) => clearedAt(state, above, edge));
  }
  return aged;
}

/** A hold behind a batch stands for all its members, each on the edge that it came by. */
function eventsIn({ above, step: { edge } }: Hold): [Outlet, CoreEdge | undefined][] {
  return (
    batchAt(above)
      ?.members()
      .map((member) => [member.above, member.step.edge ?? edge]) ?? [[above, edge]]
  );
}

function takeQueued(state: NodeState): Stopped[] {
  const taken: Stopped[] = [];
  sift(state.scheduler?.queue, (owner, job, payload, tag) => {
    // A gate's turns are no events.
    const isEvent = owner === state && !job.isTurn;
    if (isEvent) taken.push({ job, payload, tag });
    return isEvent;
  });
  return taken;
}

function cancel(state: NodeState, { job, payload, tag }: Stopped): Aged[] {
  if (job.cancel !== undefined) {
    job.cancel();
    return [];
  }
  state.addPending(-1);
  if (!job.isRecord) {
    const entry = { event: (job as EventChannel).event as EventName, args: toArguments(payload, tag) };
    return [{ stamp: stampOf(tag), serial: Infinity, entry }];
  }
  const delivery = payload as Delivery;
  const { stamp, event, args } = delivery;
  const mark = delivery.enter();
  stray(delivery, undefined, clearedAt(state, delivery, undefined));
  delivery.leave(mark);
  return [{ stamp, serial: Infinity, entry: { event, args } }];
}

function clearedAt(state: NodeState, above: Outlet, edge: CoreEdge | undefined): Failure {
  const { event } = above.delivery;
  const message = `${place(state, event)}: the event was taken out by clear. Emit it again from what clear returned.`;
  return {
    ...failureAt(above, edge, new TickwireError('ERR_CLOSED', message)),
    silence: 'cleared',
    clearedOn: state,
  };
}
