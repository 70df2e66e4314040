// How `explain` names things. Users' text is quoted and cut short, so that no label can fill the screen.

import { type CoreEdge, handlerOf, type NodeState } from '../../core/index';
import { nameOf, slotName } from '../walk';
import type { Pile } from './evidence';

const LONGEST_NAME = 60;

/** The operators that wait for no promise of users' code. */
const NEVER_RUNNING =
  /^(batch|combine|debounce|delay|distinct|latest|limit|match|rate|retry|take|throttle|timeout|withSignal)$/;

export function quote(name: PropertyKey): string {
  const text = String(name);
  return JSON.stringify(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** The first few, and how many more there are. */
export function some<Item>(items: readonly Item[], say: (item: Item) => string, most = 3): string {
  if (items.length <= 1) return items.length === 0 ? '' : say(items[0]);
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).map(say).join(', ') + more;
}

export function capacityOf(state: NodeState): number {
  return state.capacity - state.admitted;
}

export function nodeName(state: NodeState): string {
  const fullness = state.pending >= state.capacity ? ` (full, capacity ${capacityOf(state)})` : '';
  return quote(state.label) + fullness;
}

function edgeName({ event, name }: CoreEdge): string {
  return (
    (event === undefined ? 'any event' : quote(event)) + (name === undefined ? '' : ` (edge ${quote(name)})`)
  );
}

export function handlerName(edge: CoreEdge): string {
  const name = edge.method ?? nameOf(handlerOf(edge), '');
  const handler = `the handler ${name === '' ? '' : `${quote(name)} `}of ${edgeName(edge)}`;
  if (edge.slots.length === 0) return handler;
  const others = edge.slots.map(slotName).filter((each) => !NEVER_RUNNING.test(each));
  return others.length === 0 ? handler : `${handler}, or its middleware ${some(others, quote)},`;
}

export function stepName({ step: { edge, slot, next } }: Pile): string {
  const name = next === undefined && edge !== undefined ? edge.handler.name : slotName(slot);
  return `${name} on ${edge === undefined ? 'the node itself' : edgeName(edge)}`;
}
