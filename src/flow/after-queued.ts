import { type NodeJob, type NodeState, resumer } from '../core/index';

/** Calls `callback` when the events that `state` has queued now have been taken off. A `'sync'` node has none. */
export function afterQueued(state: NodeState, callback: () => void): void {
  const marker: NodeJob = {
    state,
    isMarker: true,
    run(): void {
      if (!state.gate?.stops(marker, undefined, 0)) callback();
    },
    cancel: () => resumer().soon({ run: callback }),
  };
  if (state.scheduler === undefined) callback();
  else state.scheduler.push(marker, undefined, 0);
}
