import { onAbort } from '../../base/abort';
import {
  checkBoolean,
  checkOptions,
  checkSignal,
  isFromOldRelease,
  place,
  refuse,
  refuseOldRelease,
} from '../../base/checks';
import { realm, STAMP_STEP } from '../realm';
import type { AnyFunction, EdgeOptions, EventName } from '../types';
import { CoreEdge, type Destination, type EdgeSettings } from './edge';
import { orderWith } from './order';
import { checkWasCalled, OPERATOR } from './slot';
import type { Wiring } from './wiring';

const NO_NAMES: readonly string[] = [];

const DEFAULT_SETTINGS: EdgeSettings = {
  signal: undefined,
  once: false,
  prepend: false,
  name: undefined,
  before: NO_NAMES,
  after: NO_NAMES,
};

/** Takes the edge options, if there are any, off the end of `rest`. */
export function takeSettings(state: Wiring, event: EventName | undefined, rest: unknown[]): EdgeSettings {
  const last = rest.at(-1);
  if (last !== undefined && (typeof last !== 'object' || last === null)) return DEFAULT_SETTINGS;
  rest.pop();
  if (last === undefined) return DEFAULT_SETTINGS;

  const where = place(state, event);
  checkOptions(where, last, Object.keys(DEFAULT_SETTINGS));
  const { signal, once = false, prepend = false, name, before, after } = last as EdgeOptions;
  checkSignal(where, signal);
  checkBoolean(where, 'once', once);
  checkBoolean(where, 'prepend', prepend);
  if (name !== undefined && typeof name !== 'string') refuse(where, 'name', 'a string', name);
  return { signal, once, prepend, name, before: edgeNames(where, before), after: edgeNames(where, after) };
}

function edgeNames(where: string, names: unknown = NO_NAMES): string[] {
  return [names]
    .flat()
    .map((name) => (typeof name === 'string' ? name : refuse(where, 'before and after', 'edge names', name)));
}

/** Wires `...middleware, listener, edgeOptions?` to each of `events`. */
export function wireListener(
  state: Wiring,
  events: readonly (EventName | undefined)[],
  rest: unknown[],
  overrides?: Partial<EdgeSettings>,
): CoreEdge[] {
  const given = takeSettings(state, events[0], rest);
  const settings = overrides === undefined ? given : { ...given, ...overrides };
  const listener = rest.pop();
  if (typeof listener !== 'function') refuse(place(state, events[0]), 'the listener', 'a function', listener);
  if (isFromOldRelease('interceptor', listener)) refuseOldRelease(place(state, events[0]), 'a middleware');
  checkWasCalled(state, events[0], listener);
  if (OPERATOR in listener)
    refuse(place(state, events[0]), 'this middleware', 'followed by a listener', undefined);
  const destination: Destination = { target: listener, method: undefined, handler: listener as AnyFunction };
  return wire(state, events, destination, rest, settings);
}

/** Makes an edge for each of `events`. Everything that can be refused is checked before anything changes. */
export function wire(
  state: Wiring,
  events: readonly (EventName | undefined)[],
  destination: Destination,
  middleware: unknown[],
  settings: EdgeSettings,
): CoreEdge[] {
  const edges = events.map((event) => new CoreEdge(state, event, destination, settings));
  for (const edge of edges) {
    if (middleware.length > 0) edge.use(...middleware);
    if (edges.length > 1) orderWith(state.findChannel(edge.event), edge);
  }
  for (const edge of edges) connect(edge);
  return edges;
}

function connect(edge: CoreEdge): void {
  const { state, event } = edge;
  const { signal } = edge.settings;
  // A refused edge is not announced, and those who hear of one may rewire the node.
  let order = orderWith(state.findChannel(event), edge);
  if (state.rare?.announce !== undefined && !signal?.aborted) {
    state.rare.announce(edge, true);
    order = orderWith(state.findChannel(event), edge);
  }
  if (signal?.aborted) return;
  const channel = state.openChannel(event);
  realm.stamp += STAMP_STEP;
  channel.add(edge, realm.stamp);
  if (order !== undefined) channel.reorder(order);
  if (signal !== undefined) edge.onDisconnect(onAbort(signal, () => edge.disconnect()));
  state.rare?.onWired?.(edge);
}

/** Has `watcher` told of each edge that is wired from now on. */
export function watchWiring(state: Wiring, watcher: (edge: CoreEdge) => void): void {
  const { onWired } = state.extras;
  state.extras.onWired = (edge) => {
    onWired?.(edge);
    watcher(edge);
  };
}

/** Disconnects the last edge that `listener` handles, as EventEmitter does. */
export function unwireListener(state: Wiring, event: EventName | undefined, listener: unknown): void {
  if (typeof listener !== 'function') refuse(place(state, event), 'the listener', 'a function', listener);
  const index = state.findChannel(event)?.indexed();
  // It may be a wrapper from `rawListeners`.
  const wrapped = index?.findLast((listener as { listener?: object }).listener ?? listener);
  (index?.findLast(listener) ?? (wrapped?.settings.once ? wrapped : undefined))?.disconnect();
}
