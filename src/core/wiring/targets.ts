import type { EventName } from '../../base/types';
import type { CoreEdge } from './edge';
import { watchWiring } from './wire';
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

const targetsByNode = new WeakMap<Wiring, Targets>();

function targetsOf(state: Wiring): Targets {
  const known = targetsByNode.get(state);
  if (known !== undefined) return known;
  const targets = new Targets();
  targetsByNode.set(state, targets);
  for (const edge of state.removable()) targets.add(edge);
  watchWiring(state, (edge) => targets.add(edge));
  return targets;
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

/** For a spent edge that still holds events. */
export function keepRemovable(edge: CoreEdge): void {
  const { extras } = edge.state;
  extras.spent ??= new Map();
  enter(extras.spent, edge.event, edge);
}

/** The edges that match all that is given: those connected, and spent ones that still hold events. */
export function findEdges(
  state: Wiring,
  event: EventName | undefined,
  target: object | undefined,
  method: PropertyKey | undefined,
): CoreEdge[] {
  const named = target === undefined && method === undefined ? undefined : findNamed(state, target, method);
  const isEventFewer = event !== undefined && (state.findChannel(event)?.size ?? 0) < (named?.size ?? 0);
  const candidates = named === undefined || isEventFewer ? state.removable(event) : [...named];
  return candidates.filter(
    (edge) =>
      (edge.connected || state.rare?.spent?.get(edge.event)?.has(edge)) &&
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
  const { byTarget, byMethod } = targetsOf(state);
  const sets: Set<CoreEdge>[] = [];
  if (target !== undefined) sets.push(byTarget.get(target) ?? new Set());
  if (method !== undefined) sets.push(byMethod.get(method) ?? new Set());
  return sets.sort((a, b) => a.size - b.size)[0];
}
