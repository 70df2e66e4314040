import { checkEventName, isEventName, isObject, place, refuse, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../delivery/state';
import type { AnyFunction, Edge, EventName, ListenedName, Source } from '../types';
import type { Destination } from '../wiring/edge';
import { findEdges } from '../wiring/targets';
import { takeSettings, wire, wireListener } from '../wiring/wire';
import type { Pipe } from './pipe-types';
import { checkNode, identityOf } from './state-of';

/**
 * Joins an event to a method of any object, or to a listener, and returns the edge.
 *
 * @example
 * const edge = pipe(sensor, 'reading', alarm, 'ring', (celsius, next) => {
 *   if (celsius > 90) next();
 * });
 * edge.disconnect();
 */
export const pipe: Pipe = function pipe(source: unknown, name: unknown, ...rest: unknown[]): Edge {
  const state = checkNode('pipe', source, 'the source');
  const event = checkEventName(state, name);
  const [target, method, ...middleware] = rest;
  const hasMethod = isEventName(method) || typeof method === 'number';
  if (!hasMethod && typeof target === 'function') return wireListener(state, [event], rest)[0].face;

  if (!isObject(target)) refuse(place(state, event), 'the target', 'an object or a listener', target);
  if (!hasMethod) refuse(place(state, event), 'the method', 'given by its name', method);
  const settings = takeSettings(state, event, middleware);
  return wire(state, [event], methodOf(state, event, target, method), middleware, settings)[0].face;
};

function methodOf(
  state: NodeState,
  event: EventName,
  target: Record<PropertyKey, unknown>,
  method: PropertyKey,
): Destination {
  const handler = (...args: unknown[]): unknown => {
    const current = target[method];
    if (typeof current === 'function') return (current as AnyFunction).call(target, ...args);
    throw new TickwireError(
      'ERR_NO_METHOD',
      `${place(state, event)}: the target has no method ${show(method)}. Define it, or correct the name given to pipe.`,
    );
  };
  return { target: identityOf(target), method, handler };
}

/**
 * Disconnects the edges of `source` that match all that is given, and returns how many there were.
 *
 * @example
 * unpipe(sensor, 'reading', alarm, 'ring'); // that wiring
 * unpipe(sensor, undefined, alarm); // every edge to alarm
 * unpipe(sensor); // every edge
 */
export function unpipe<Events>(
  source: Source<Events>,
  event?: ListenedName<Events>,
  target?: object,
  method?: PropertyKey,
): number {
  const state = checkNode('unpipe', source, 'the source');
  const name = event === undefined ? undefined : checkEventName(state, event);
  if (target !== undefined && !isObject(target))
    refuse(place(state, name), 'the target', 'an object', target);
  if (isObject(method) || method === null)
    refuse(place(state, name), 'the method', 'given by its name', method);

  const edges = findEdges(state, name, target && identityOf(target), method);
  for (const edge of edges) edge.disconnect();
  return edges.length;
}
