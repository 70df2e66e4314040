import { type Context, captureContext, inContext } from '../scheduling/context';
import type { Job } from '../scheduling/queue';
import { Channel } from './channel';
import { checkEventName, checkEventNames, place } from './checks';
import { ARGUMENT_LIST, deliverNow, NO_ARGUMENT, ONE_ARGUMENT } from './deliver';
import { TickwireError } from './errors';
import { realm } from './realm';
import type { NodeState } from './state';
import type { EventName } from './types';

/** `emit` in full: any names, any scheduler. An array of names is queued whole or not at all. */
export function emit(state: NodeState, events: unknown, ...args: unknown[]): boolean {
  if (state.scheduler === undefined) return emitSync(state, events, ...args);
  if (!Array.isArray(events)) {
    const event = checkEventName(state, events);
    if (state.pending >= state.capacity) throw queueFull(state, event);
    return accept(state, event, args);
  }
  const names = checkEventNames(state, events);
  if (names.length > 0 && state.pending + names.length > state.capacity) throw queueFull(state, names[0]);
  return names.map((event) => accept(state, event, args)).includes(true);
}

/** `emitSync` in full. */
export function emitSync(state: NodeState, events: unknown, ...args: unknown[]): boolean {
  return checkEventNames(state, events)
    .map((event) => acceptNow(state, event, args))
    .includes(true);
}

/** Takes an event that the caller has found room for, and returns whether it has listeners. */
export function accept(
  state: NodeState,
  event: EventName,
  args: unknown[],
  context: Context | undefined = contextFor(state),
): boolean {
  const { scheduler } = state;
  if (scheduler === undefined) return acceptNow(state, event, args);
  const channel = state.channels[event];
  const hasListeners = channel !== undefined || state.anyChannel !== undefined;
  if (realm.tracer !== undefined) {
    state.dispatch(event, args).enqueue(context);
    return hasListeners;
  }
  // With no listener it is queued all the same: node middleware sees it, and an 'error' is raised.
  let job: Job = channel ?? new Channel(state, event);
  if (context !== undefined) job = inContext(context, job);
  state.addPending(1);
  if (args.length > 1) scheduler.push(job, args, state.stamp + ARGUMENT_LIST);
  else scheduler.push(job, args[0], state.stamp + (args.length === 1 ? ONE_ARGUMENT : NO_ARGUMENT));
  return hasListeners;
}

function acceptNow(state: NodeState, event: EventName, args: unknown[]): boolean {
  const channel = state.channels[event];
  const hasListeners = channel !== undefined || state.anyChannel !== undefined;
  if (!state.isPlain || realm.tracer !== undefined || event === 'error')
    state.dispatch(event, args).runSync();
  else if (channel !== undefined) deliverNow(channel, ...args);
  return hasListeners;
}

/** The caller's AsyncLocalStorage context, if this node carries contexts. */
export function contextFor(state: NodeState): Context | undefined {
  return state.carriesContext ? captureContext() : undefined;
}

export function queueFull(
  state: NodeState,
  event: EventName,
  wayOut = 'Use send or feed to wait for room, or raise the capacity.',
): TickwireError {
  return new TickwireError(
    'ERR_QUEUE_FULL',
    `${place(state, event)}: the node is full, with ${state.pending} events queued or unfinished. ${wayOut}`,
  );
}
