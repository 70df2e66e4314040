import { type NodeState, realm, stateOf } from '../core/index';

/** Nodes that can reach each other by forwards share a group. It holds until a forward comes or goes. */
let groups = new WeakMap<NodeState, object>();
let groupsVersion = -1;

/**
 * Whether a forward from `source` to `target` lies on a cycle of forwards. Event names play no part,
 * because all of a node's events share its capacity.
 */
export function isOnCycle(source: NodeState, target: NodeState): boolean {
  // The end of a pipeline needs no search, however often the rest is rewired.
  if (!target.rare?.forwards?.size) return false;
  if (groupsVersion !== realm.forwardVersion) {
    groups = new WeakMap();
    groupsVersion = realm.forwardVersion;
  }
  if (!groups.has(source)) findGroups(source);
  return groups.get(source) === groups.get(target);
}

interface Visit {
  readonly targets: NodeState[];
  /** Its position among the ungrouped. */
  readonly position: number;
  /** The earliest ungrouped node that it is known to reach. */
  earliest: number;
}

/** Tarjan's strongly connected components, with a list for a stack, since a pipeline may be very long. */
function findGroups(start: NodeState): void {
  const positions = new Map<NodeState, number>();
  const ungrouped: NodeState[] = [];
  const path: Visit[] = [];
  const enter = (state: NodeState): void => {
    const position = ungrouped.push(state) - 1;
    positions.set(state, position);
    path.push({
      targets: Array.from(state.rare?.forwards ?? [], (edge) => stateOf(edge.target)),
      position,
      earliest: position,
    });
  };

  enter(start);
  for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
    const target = visit.targets.pop();
    if (target === undefined) {
      path.pop();
      if (visit.earliest === visit.position) {
        const group = {};
        for (const state of ungrouped.splice(visit.position)) groups.set(state, group);
      } else {
        const caller = path.at(-1) as Visit;
        caller.earliest = Math.min(caller.earliest, visit.earliest);
      }
    } else if (!groups.has(target)) {
      const position = positions.get(target);
      if (position === undefined) enter(target);
      else visit.earliest = Math.min(visit.earliest, position);
    }
  }
}
