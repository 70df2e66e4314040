import { checkNode, type NodeState, realm, type Source } from '../../core/index';
import { downstreamOf } from '../../flow/drain';
import { sift } from '../../flow/queued';
import { diagnose } from './diagnose';
import { Evidence, isBusy } from './evidence';
import { lostEvents, tell } from './report';

/**
 * Says why these nodes and those downstream, or with no argument all nodes, are not idle, and what would mend
 * it. The cause comes first. It gives `''` when they are idle, and never shows a payload.
 *
 * @example
 * process.on('SIGUSR2', () => console.error(explain() || 'All is idle.'));
 */
export function explain(...nodes: Source[]): string {
  const roots = nodes.map((node) => checkNode('explain', node, 'each argument'));
  const listed = realm.listed
    .map(({ ref }) => ref?.deref())
    .filter((state): state is NodeState => state !== undefined && isBusy(state));
  const states = roots.length > 0 ? downstreamOf(roots) : withQueued(listed);
  const evidence = new Evidence(states, listed);
  const seesAll =
    roots.length === 0 || listed.every((state) => state.line === undefined || evidence.cases.has(state));
  const paragraphs = tell(diagnose(evidence, seesAll));
  if (roots.length === 0) paragraphs.push(...lostEvents(evidence.cases.keys()));
  return paragraphs.join('\n\n');
}

/** A node whose events are all in a shared queue is not listed. */
function withQueued(listed: NodeState[]): NodeState[] {
  const states = new Set<NodeState>();
  for (const scheduler of [realm.task, realm.microtask]) {
    sift(scheduler?.queue, (owner) => {
      if (owner !== undefined) states.add(owner);
      return false;
    });
  }
  return listed.concat([...states]);
}
