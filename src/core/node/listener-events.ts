// What EventEmitter says about its own listeners: two events, and a warning when there are many.

import { place, refuse } from '../../base/checks';
import { deliver, deliverSync } from '../delivery/dispatch';
import type { NodeState } from '../delivery/state';
import type { AnyFunction, EventName } from '../types';
import type { Channel } from '../wiring/channel';
import type { CoreEdge } from '../wiring/edge';
import { watchWiring } from '../wiring/wire';

/** A failure of `'removeListener'` is reported and not thrown, since a signal or a delivery may be the remover. */
export function announceListeners({ state, event, handler }: CoreEdge, isNew: boolean): void {
  const name = isNew ? 'newListener' : 'removeListener';
  if (event === undefined || state.findChannel(name) === undefined) return;
  (isNew ? deliverSync : deliver)((state as NodeState).begin(name, [event, handler]));
}

/** As EventEmitter removes them: event by event, each from its last listener, and `'removeListener'` at the end. */
export function inOrderToAnnounce(edges: readonly CoreEdge[]): CoreEdge[] {
  const byEvent = new Map(edges.map(({ event }) => [event, [] as CoreEdge[]]));
  for (const edge of edges) byEvent.get(edge.event)?.push(edge);
  const last = byEvent.get('removeListener') ?? [];
  byEvent.delete('removeListener');
  return [...byEvent.values(), last].flatMap((each) => each.reverse());
}

export function setMaxListeners(state: NodeState, most: unknown): void {
  if (typeof most !== 'number' || !(most >= 0))
    refuse(place(state), 'the most listeners', 'a number of 0 or more', most);
  const { extras } = state;
  if (extras.maxListeners === undefined) {
    // `getMaxListeners` of node:events reads this field, and does not call the method.
    if (!('_maxListeners' in state.node))
      Reflect.defineProperty(state.node, '_maxListeners', {
        get: () => extras.maxListeners,
        configurable: true,
      });
    const warned = new WeakSet<Channel>();
    watchWiring(state, ({ channel, event }) => {
      const limit = extras.maxListeners || Infinity;
      if (channel === undefined || channel.size <= limit || warned.has(channel)) return;
      warned.add(channel);
      warnOfLeak(state, event, channel.size);
    });
  }
  extras.maxListeners = most;
}

function warnOfLeak(state: NodeState, event: EventName | undefined, count: number): void {
  const message = `${place(state, event)}: possible memory leak, with ${count} listeners added. Remove some, or raise setMaxListeners.`;
  const fields = { name: 'MaxListenersExceededWarning', emitter: state.node, type: event, count };
  const { process } = globalThis as { process?: { emitWarning?(warning: Error): void } };
  (process?.emitWarning ?? console.warn)(Object.assign(new Error(message), fields));
}

/** As in EventEmitter, a `once` listener is given in a wrapper that removes itself, wherever it is added again. */
export function rawListener(edge: CoreEdge): AnyFunction {
  const { handler, state, event } = edge;
  if (!edge.settings.once) return handler;
  let isSpent = false;
  function wrapper(...args: unknown[]): unknown {
    if (isSpent) return undefined;
    isSpent = true;
    if (edge.connected) edge.retire();
    state.findChannel(event)?.indexed().findLast(wrapper)?.retire();
    return handler.apply(state.node, args);
  }
  return Object.assign(wrapper, { listener: handler });
}
