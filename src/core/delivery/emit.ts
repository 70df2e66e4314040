import { checkEventName, checkEventNames, place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { EventName } from '../../base/types';
import { type Context, captureContext, inContext } from '../../scheduling/context';
import type { Job } from '../../scheduling/queue';
import { realm } from '../realm';
import { deliverSync, enqueue } from './dispatch';
import { HAS_CONTEXT } from './flags';
import { ARGUMENT_LIST, deliverNow, NO_ARGUMENT, ONE_ARGUMENT } from './shortcut';
import type { NodeState } from './state';

/** `emit` in full: any names, any scheduler. An array of names is queued whole or not at all. */
export function emitAny(state: NodeState, events: unknown, ...args: unknown[]): boolean {
  if (state.scheduler === undefined) return emitAnySync(state, events, ...args);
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
export function emitAnySync(state: NodeState, events: unknown, ...args: unknown[]): boolean {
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
  const channel = state.findChannel(event);
  const hasListeners = channel !== undefined || state.anyChannel !== undefined;
  // These two must know their edges from now on, even those that are removed meanwhile.
  if (realm.tracer !== undefined || event === 'error') {
    enqueue(state.createDelivery(event, args, realm.stamp, context ? HAS_CONTEXT : 0), context);
    return hasListeners;
  }
  // With no listener it is queued all the same: node middleware sees it.
  let job: Job = channel ?? state.createChannel(event);
  if (context !== undefined) job = inContext(context, job);
  state.addPending(1);
  if (args.length > 1) scheduler.push(job, args, realm.stamp + ARGUMENT_LIST);
  else scheduler.push(job, args[0], realm.stamp + (args.length === 1 ? ONE_ARGUMENT : NO_ARGUMENT));
  return hasListeners;
}

function acceptNow(state: NodeState, event: EventName, args: unknown[]): boolean {
  const channel = state.findChannel(event);
  const hasListeners = channel !== undefined || state.anyChannel !== undefined;
  if (!state.isPlain || realm.tracer !== undefined || event === 'error')
    deliverSync(state.begin(event, args));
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
