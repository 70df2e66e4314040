import type { EventName } from '../../base/types';
import type { CoreEdge } from './edge';
import type { Wiring } from './wiring';

/** Finds one node's edges by target or by method, under any event, so that `unpipe` needs no search. */
class Targets {
  readonly byTarget = new WeakMap<object, Set<CoreEdge>>();
  readonly byMethod = new Map<PropertyKey, Set<CoreEdge>>();

  add(edge: CoreEdge): void {
    enter(this.byTarget, edge.target, edge);
    if (edge.method !== undefined) enter(this.byMethod, edge.method, edge);
  }
}

interface Table<Key> {
  get(key: Key): Set<CoreEdge> | undefined;
  set(key: Key, edges: Set<CoreEdge>): unknown;
  delete(key: Key): unknown;
}

function enter<Key>(table: Table<Key>, key: Key, edge: CoreEdge): void {
  const edges = table.get(key) ?? new Set();
  table.set(key, edges.add(edge));
  edge.onDisconnect(() => {
    edges.delete(edge);
    if (edges.size === 0) table.delete(key);
  });
}

/** The edges that match all that is given: those connected, and spent forwards whose event still waits. */
export function findEdges(
  state: Wiring,
  event: EventName | undefined,
  target: object | undefined,
  method: PropertyKey | undefined,
): CoreEdge[] {
  const { spent = [] } = state;
  const named = target === undefined && method === undefined ? undefined : findNamed(state, target, method);
  const isEventFewer = event !== undefined && (state.findChannel(event)?.size ?? 0) < (named?.size ?? 0);
  const candidates = named === undefined || isEventFewer ? [...state.edges(event), ...spent] : [...named];
  return candidates.filter(
    (edge) =>
      (edge.connected || state.spent?.has(edge)) &&
      edge.event === (event ?? edge.event) &&
      edge.target === (target ?? edge.target) &&
      edge.method === (method ?? edge.method),
  );
}

/** The edges of the target or those of the method, whichever are fewer. */
function findNamed(
  state: Wiring,
  target: object | undefined,
  method: PropertyKey | undefined,
): Set<CoreEdge> {
  if (state.targets === undefined) {
    state.targets = new Targets();
    for (const edge of [...state.edges(), ...(state.spent ?? [])]) state.targets.add(edge);
  }
  const { byTarget, byMethod } = state.targets as Targets;
  const sets: Set<CoreEdge>[] = [];
  if (target !== undefined) sets.push(byTarget.get(target) ?? new Set());
  if (method !== undefined) sets.push(byMethod.get(method) ?? new Set());
  return sets.sort((a, b) => a.size - b.size)[0];
}
