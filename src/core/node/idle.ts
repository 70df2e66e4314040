import { timersMark } from '../../scheduling/globals';
import type { NodeState } from '../delivery/state';
import { type Backlog, realm } from '../realm';
import type { Source } from '../types';
import { checkNode } from './state-of';

/**
 * Resolves when these nodes, or with no argument all nodes, have no queued or unfinished event. A handler
 * that awaits its own node's idleness waits for itself.
 *
 * @example
 * node.emit('save', document);
 * await idle(node);
 */
export function idle(...nodes: Source[]): Promise<void> {
  return untilIdle(nodes.map((node) => checkNode('idle', node, 'each argument')));
}

export function untilIdle(backlogs: NodeState[]): Promise<void> {
  // Fake timers may have gone, and taken a scheduler's callback or an operator's timer with them.
  timersMark();
  realm.task?.wake();
  realm.microtask?.wake();
  for (const { scheduler } of backlogs) scheduler?.wake();
  return untilEmpty(backlogs.length > 0 ? backlogs : [realm]);
}

async function untilEmpty(backlogs: Backlog[]): Promise<void> {
  // A running event is not counted, so look only once the stack has unwound.
  await undefined;
  for (let hasWaited = true; hasWaited; ) {
    // While it waits for one node, another may fill again. Only a pass with no wait settles it.
    hasWaited = false;
    for (const backlog of backlogs) {
      if (backlog.pending === 0) continue;
      hasWaited = true;
      await drained(backlog);
    }
  }
}

/** All who wait for one backlog share one promise. */
function drained(backlog: Backlog): Promise<void> {
  if (backlog.drained === undefined) {
    let resolve!: () => void;
    const promise = new Promise<void>((onDrained) => {
      resolve = () => {
        backlog.drained = undefined;
        onDrained();
      };
    });
    backlog.drained = { promise, resolve };
  }
  return backlog.drained.promise;
}
