// The events that end a `waitFor` or an `iterate`: those of `close` and `rejectOn`.

import { checkEventNames } from '../base/checks';
import {
  type CoreEdge,
  type EventName,
  HOLD,
  handlerEnded,
  IS_DIRECT,
  type NodeState,
  type Outlet,
  type Step,
  takeSettings,
  wireHolding,
} from '../core/index';
import { throwUncaught } from '../scheduling/uncaught';
import { afterQueued } from './after-queued';

/** An event that has come to end the wait. */
export interface Ending {
  readonly event: EventName;
  readonly first: unknown;
}

export function readNames(state: NodeState, names: unknown): EventName[] {
  return names === undefined ? [] : [...new Set(checkEventNames(state, names))];
}

/**
 * Calls `onEnd` for the first of these events, once the events emitted before it have been delivered. Their
 * edges go with `main`, which has the name `label` in pictures, as they do.
 */
export function wireEndings(
  main: CoreEdge,
  label: string,
  events: EventName[],
  onEnd: (ending: Ending) => void,
): void {
  const state = main.state as NodeState;

  function take(above: Outlet, step: Step, args: unknown[]): void {
    const { flags, event } = above.delivery;
    const ending = { event, first: args[0] };
    const end = (): void => (main.connected ? onEnd(ending) : passOver(state, ending));
    unwire();
    // A failure's report, like `emitSync`, comes ahead of what was queued before it.
    if (flags & IS_DIRECT && state.pending > state.unfinished) afterQueued(state, end);
    else end();
    handlerEnded(above, step, args, false, undefined);
  }

  function unwire(): void {
    for (const edge of edges) edge.retire();
  }

  const wireOne = (event: EventName): CoreEdge =>
    wireHolding(state, event, { name: label, handle: () => HOLD, take }, [], takeSettings(state, event, []));
  const edges = main.connected ? events.map(wireOne) : [];
  main.onDisconnect(unwire);
}

/** For an ending that rejects nothing after all. An `'error'` that nobody else has heard must not vanish here. */
export function passOver(state: NodeState, { event, first }: Ending): void {
  if (event === 'error' && state.findChannel('error') === undefined) throwUncaught(first);
}
