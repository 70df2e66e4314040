import { checkNode, hasState, type NodeState, realm, type Source, stateOf, untilIdle } from '../core/index';
import { checkHurries } from './hurry';

/**
 * As `idle`, but also for every node that these lead to. Meanwhile `batch`, `debounce` and a trailing `throttle`
 * let go whenever their node's queue is empty, without waiting out their time.
 *
 * @example
 * await feed(reader, 'row', rows);
 * await drain(reader);
 */
export function drain(...nodes: Source[]): Promise<void> {
  return drainFrom(nodes.map((node) => checkNode('drain', node, 'each argument')));
}

async function drainFrom(roots: NodeState[]): Promise<void> {
  let covered = new Set<NodeState>();
  let coveredAt = realm.stamp;
  function covers(state: NodeState): boolean {
    if (roots.length === 0 || covered.has(state)) return true;
    // What it waits for may wait for a node that was wired since.
    if (coveredAt !== realm.stamp) covered = downstreamOf(covered);
    coveredAt = realm.stamp;
    return covered.has(state);
  }
  realm.drains ??= new Set();
  realm.drains.add(covers);
  let reached = downstreamOf(roots);
  // Handlers may wire further nodes meanwhile. One that was unwired may still have what it was given.
  do {
    covered = reached;
    checkHurries();
    await untilIdle([...covered]);
    reached = downstreamOf(covered);
  } while (reached.size > covered.size || [...reached].some((state) => state.pending > 0));
  realm.drains.delete(covers);
}

export function downstreamOf(roots: Iterable<NodeState>): Set<NodeState> {
  const reached = new Set(roots);
  // A Set's iterator also visits what is added on the way.
  for (const state of reached) {
    for (const { target } of state.removable()) {
      if (hasState(target)) reached.add(stateOf(target));
    }
  }
  return reached;
}
