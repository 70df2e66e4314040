import type { Delivery, NodeJob, NodeState } from '../core/index';
import type { Queue } from '../scheduling/queue';

/** Shows each entry of a queue that nodes share. Those for which `takes` is false go round, and keep their order. */
export function sift(
  queue: Queue | undefined,
  takes: (owner: NodeState | undefined, job: NodeJob, payload: unknown, tag: number) => boolean,
): void {
  if (queue === undefined) return;
  const look: Parameters<Queue['runNext']>[0] = (outer, payload, tag) => {
    const job = (outer.inner ?? outer) as NodeJob;
    const owner = job.isRecord ? (payload as Delivery).state : job.state;
    if (!takes(owner, job, payload, tag)) queue.push(outer, payload, tag);
  };
  for (let left = queue.size; left > 0; left--) queue.runNext(look);
}
