import { checkEventNames } from '../../base/checks';
import type { EventName } from '../../base/types';
import { realm } from '../realm';
import { NodeSlots } from './node-slots';
import { checkChainLength, checkNoneIsLast, createSlots } from './slot';
import type { Wiring } from './wiring';

/** `node.use(event?, ...middleware)` */
export function use(state: Wiring, args: unknown[]): void {
  const events = takeEvents(state, args);
  const slots = state.slots ?? new NodeSlots();
  const middleware = args.length > 0 ? args : [undefined];
  const added = events.map((event) => {
    const own = createSlots(state, event, middleware);
    checkNoneIsLast(state, event, own);
    checkChainLength(state, event, slots.longest(event) + own.length);
    for (const edge of [...state.edges(event), ...(state.anyChannel?.edges(realm.stamp) ?? [])]) {
      const name = edge.event ?? event;
      checkChainLength(state, name, slots.longest(name) + own.length + edge.slots.length);
    }
    return own;
  });
  for (const [position, event] of events.entries()) slots.add(event, added[position]);
  keep(state, slots);
}

/** `node.unuse(event?, middleware)` */
export function unuse(state: Wiring, args: unknown[]): void {
  const events = takeEvents(state, args);
  const [middleware] = args;
  createSlots(state, events[0], [middleware]);
  const { slots } = state;
  if (slots === undefined) return;
  const removed = events.flatMap((event) => slots.remove(event, middleware));
  keep(state, slots);
  for (const slot of removed) slot.remove();
}

/** Takes the names off the front of `args`. `undefined` stands for every event. */
function takeEvents(state: Wiring, args: unknown[]): (EventName | undefined)[] {
  return typeof args[0] === 'function' ? [undefined] : checkEventNames(state, args.shift());
}

function keep(state: Wiring, slots: NodeSlots): void {
  state.slots = slots.isEmpty ? undefined : slots;
  state.refresh();
}
