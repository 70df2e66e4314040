// The events that end a `waitFor` or an `iterate`: those of `close` and `rejectOn`.

import { checkEventNames } from '../base/checks';
import {
  type CoreEdge,
  type Delivery,
  type EventName,
  handlerEnded,
  HOLD,
  IS_DIRECT,
  isOlder,
  type NodeState,
  type Outlet,
  resumer,
  type Step,
  takeSettings,
  watch,
  wireHolding,
} from '../core/index';
import { throwUncaught } from '../scheduling/uncaught';
import { afterQueued } from './after-queued';

/** An event that has come to end the wait. */
export interface Ending {
  readonly event: EventName;
  readonly first: unknown;
}

interface Endings {
  /** The one that has come, while it waits for older events that the node's own middleware has. */
  waiting: Delivery | undefined;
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
): Endings {
  const state = main.state as NodeState;
  const endings: Endings = { waiting: undefined };
  /** The events of `main` that the node's own middleware has, and what to do when one leaves it. */
  const keptBack = new Set<Delivery>();
  let onLeave: ((delivery: Delivery) => void) | undefined;

  function onKeptBack(delivery: Delivery): void {
    if (!delivery.edges.includes(main)) return;
    const leave = (): unknown => keptBack.delete(delivery) && onLeave?.(delivery);
    keptBack.add(delivery);
    watch(delivery, { visited: leave, finished: leave });
  }

  function afterKeptBack(ending: Delivery, end: () => void): void {
    const older = new Set([...keptBack].filter((each) => isOlder(each, ending)));
    if (older.size === 0) return end();
    endings.waiting = ending;
    onLeave = (delivery) => {
      // It has yet to reach its edges.
      if (older.delete(delivery) && older.size === 0) resumer().soon({ run: end });
    };
  }

  function take(above: Outlet, step: Step, args: unknown[]): void {
    const { flags, event } = above.delivery;
    const ending = { event, first: args[0] };
    const conclude = (): void => (main.connected ? onEnd(ending) : passOver(state, ending));
    const end = (): void => afterKeptBack(above.delivery, conclude);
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
  if (edges.length === 0) return endings;
  const { extras } = state;
  extras.onKeptBack ??= new Set();
  extras.onKeptBack.add(onKeptBack);
  main.onDisconnect(() => {
    unwire();
    extras.onKeptBack?.delete(onKeptBack);
  });
  return endings;
}

/** For an ending that rejects nothing after all. An `'error'` that nobody else has heard must not vanish here. */
export function passOver(state: NodeState, { event, first }: Ending): void {
  if (event === 'error' && state.findChannel('error') === undefined) throwUncaught(first);
}
