import { onAbort } from '../../base/abort';
import {
  checkBoolean,
  checkEventNames,
  checkOptions,
  checkSignal,
  isObject,
  refuse,
} from '../../base/checks';
import { accept, queueFull } from '../delivery/emit';
import type { NodeState } from '../delivery/state';
import type { AnyFunction, EventName, ListenedName, NodeOptions, Source } from '../types';
import { Node } from './node';
import { stateOf } from './state-of';

/** An EventEmitter or an EventTarget. */
export type ForeignEmitter =
  | { on: AnyFunction; off: AnyFunction }
  | { on: AnyFunction; removeListener: AnyFunction }
  | { addListener: AnyFunction; removeListener: AnyFunction }
  | { addEventListener: AnyFunction; removeEventListener: AnyFunction };

/** The second argument of `from`. */
export type FromOptions<Name = PropertyKey> = NodeOptions & {
  /** Names to listen to from the start, so that none is missed before its edge is wired. Turns on `lateBinding`. */
  events?: readonly Name[] | undefined;
  /** The node stops listening to the emitter when it aborts. */
  signal?: AbortSignal | undefined;
  /** For an EventTarget's `addEventListener`. */
  capture?: boolean | undefined;
  passive?: boolean | undefined;
};

// biome-ignore lint/suspicious/noTsIgnore: there is an error only without Node's types
/** @ts-ignore: this is `any` in a program that does not have Node's types. */
type NodeEmitter<Events> = import('node:events').EventEmitter<Events>;

/** The events that an emitter's type declares, or `any`. */
type EventsOf<Emitter> =
  Emitter extends Source<infer Events>
    ? Events
    : Emitter extends NodeEmitter<infer Events>
      ? Events extends Record<keyof Events, unknown[]>
        ? keyof Events extends never
          ? any
          : Events
        : any
      : any;

type Chosen<Events, Emitter> = [Events] extends [never] ? EventsOf<Emitter> : Events;

const METHOD_PAIRS = [
  ['on', 'off'],
  ['on', 'removeListener'],
  ['addListener', 'removeListener'],
  ['addEventListener', 'removeEventListener'],
];

/**
 * Makes a node that emits what an EventEmitter or an EventTarget emits. It listens to an event only while
 * that event has an edge or is among `events`, and sends nothing back.
 *
 * @example
 * from(socket).on('secret', hasAccess, (request, reply) => reply(secret));
 */
export function from<Events = never, Emitter extends ForeignEmitter = ForeignEmitter>(
  emitter: Emitter,
  options?: FromOptions<NoInfer<ListenedName<Chosen<Events, Emitter>>>>,
): Node<Chosen<Events, Emitter>>;
export function from(emitter: ForeignEmitter, options: FromOptions = {}): Node {
  const source = emitter as unknown as Record<string, AnyFunction>;
  const [add, remove] =
    METHOD_PAIRS.find(
      (pair) => isObject(source) && pair.every((name) => typeof source[name] === 'function'),
    ) ?? refuse('from', 'the emitter', 'an EventEmitter or an EventTarget', emitter);

  checkOptions('from', options);
  const { events, signal, capture, passive, lateBinding = events !== undefined } = options;
  checkSignal('from', signal);
  checkBoolean('from', 'capture', capture ?? false);
  checkBoolean('from', 'passive', passive ?? false);
  const node = new Node(Object.create(options, { lateBinding: { value: lateBinding } }));
  const state = stateOf(node);
  const standing = new Set(checkEventNames(state, events ?? []));
  const isTarget = add === 'addEventListener';
  // Browsers choose their own default for `passive`, so only what was given goes on.
  const given = Object.entries({ capture, passive }).filter(([, value]) => value !== undefined);
  const settings = isTarget && given.length > 0 ? [Object.fromEntries(given)] : [];
  const listeners = new Map<EventName, AnyFunction>();

  function subscribe(event: EventName): void {
    // An EventTarget has no symbol events, so such a name is the node's alone.
    if (listeners.has(event) || signal?.aborted || (isTarget && typeof event === 'symbol')) return;
    const listener = (...args: unknown[]): void => take(state, event, args);
    source[add](event, listener, ...settings);
    listeners.set(event, listener);
  }

  function unsubscribe(event: EventName): void {
    const listener = listeners.get(event);
    if (!standing.has(event) && listeners.delete(event)) source[remove](event, listener, ...settings);
  }

  state.extras.inlet = { subscribe, unsubscribe };
  for (const event of standing) subscribe(event);
  if (signal !== undefined && !signal.aborted) {
    onAbort(signal, () => {
      standing.clear();
      for (const event of listeners.keys()) unsubscribe(event);
    });
  }
  return node;
}

/** A full node must not throw into the source. */
function take(state: NodeState, event: EventName, args: unknown[]): void {
  if (state.scheduler === undefined || state.pending < state.capacity) accept(state, event, args);
  else {
    const wayOut = 'The event was left out. Raise the capacity, or read a stream with feed.';
    state.report(queueFull(state, event, wayOut), { event, args, edge: undefined });
  }
}
