import { isObject, refuse } from '../../base/checks';
import { accept, queueFull } from '../delivery/emit';
import type { AnyFunction, EventName, NodeOptions } from '../types';
import { Node } from './node';
import { stateOf } from './state-of';

/** An EventEmitter or an EventTarget. */
export type ForeignEmitter =
  | { on: AnyFunction; off: AnyFunction }
  | { on: AnyFunction; removeListener: AnyFunction }
  | { addListener: AnyFunction; removeListener: AnyFunction }
  | { addEventListener: AnyFunction; removeEventListener: AnyFunction };

const METHOD_PAIRS = [
  ['on', 'off'],
  ['on', 'removeListener'],
  ['addListener', 'removeListener'],
  ['addEventListener', 'removeEventListener'],
];

/**
 * Makes a node that emits what an EventEmitter or an EventTarget emits. It listens to an event only while
 * that event has an edge, and sends nothing back.
 *
 * @example
 * from(socket).on('secret', hasAccess, (request, reply) => reply(secret));
 */
export function from<Events = any>(emitter: ForeignEmitter, options?: NodeOptions): Node<Events> {
  const source = emitter as unknown as Record<string, AnyFunction>;
  const [add, remove] =
    METHOD_PAIRS.find(
      (pair) => isObject(source) && pair.every((name) => typeof source[name] === 'function'),
    ) ?? refuse('from', 'the emitter', 'an EventEmitter or an EventTarget', emitter);

  const node = new Node(options);
  const state = stateOf(node);
  const listeners = new Map<EventName, AnyFunction>();
  state.inlet = {
    subscribe(event: EventName): void {
      const listener = (...args: unknown[]): void => {
        if (state.scheduler === undefined || state.pending < state.capacity) accept(state, event, args);
        else {
          const error = queueFull(
            state,
            event,
            'The event was left out. Raise the capacity, or read a stream with feed.',
          );
          state.report(error, { event, args, edge: undefined });
        }
      };
      // An EventTarget has no symbol events, so such a name is the node's alone.
      if (typeof event === 'symbol' && add === 'addEventListener') return;
      source[add](event, listener);
      listeners.set(event, listener);
    },
    unsubscribe(event: EventName): void {
      const listener = listeners.get(event);
      if (listeners.delete(event)) source[remove](event, listener);
    },
  };
  return node;
}
