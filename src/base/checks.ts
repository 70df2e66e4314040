import { TickwireError } from './errors';
import type { EventName } from './types';

/** A value as an error message shows it. It never calls the user's `toString`. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return isObject(value) ? 'an object' : String(value);
}

/** The start of an error message: the node, and the event if there is one. */
export function place(node: { label: string }, event?: EventName): string {
  return `Node ${show(node.label)}${event === undefined ? '' : `, event ${show(event)}`}`;
}

/** Throws `ERR_INVALID_ARGUMENT`. Callers test first, so that a good call builds no message. */
export function refuse(where: string, what: string, expected: string, value: unknown): never {
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${where}: ${what} must be ${expected}, not ${show(value)}.`,
  );
}

/** Whether Tickwire 1.0 made `value`, and marked it with `key`. The two engines share no internals. */
export function isFromOldRelease(key: string, value: unknown): boolean {
  return isObject(value) && Symbol.for(`tickwire.1.${key}`) in value;
}

export function refuseOldRelease(where: string, what: string): never {
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${where}: ${what} comes from Tickwire 1.0, and this is 1.1. Import both from one copy.`,
  );
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

export function isEventName(value: unknown): value is EventName {
  return typeof value === 'string' || typeof value === 'symbol';
}

export function checkEventName(node: { label: string }, event: unknown): EventName {
  if (isEventName(event)) return event;
  if (typeof event === 'number') return String(event);
  return refuse(place(node), 'an event name', 'a string, a number or a symbol', event);
}

/** Takes one name or an array of them. */
export function checkEventNames(node: { label: string }, events: unknown): EventName[] {
  return Array.from(Array.isArray(events) ? events : [events], (event) => checkEventName(node, event));
}

export function checkFunction(where: string, what: string, value: unknown): void {
  if (typeof value !== 'function') refuse(where, what, 'a function', value);
}

export function checkBoolean(where: string, what: string, value: unknown): void {
  if (typeof value !== 'boolean') refuse(where, what, 'true or false', value);
}

export function checkCount(where: string, what: string, value: unknown, least: number): void {
  if (!(Number.isInteger(value) || value === Infinity) || (value as number) < least) {
    refuse(where, what, `a whole number of ${least} or more`, value);
  }
}

/** Hosts run a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function checkDuration(where: string, what: string, value: unknown): void {
  if (typeof value !== 'number' || !(value >= 0 && value <= LONGEST_TIMER_MS)) {
    refuse(where, what, `from 0 to ${LONGEST_TIMER_MS} milliseconds`, value);
  }
}

export function checkSignal(where: string, signal: unknown): void {
  if (signal !== undefined && !(isObject(signal) && 'aborted' in signal && signal.addEventListener)) {
    refuse(where, 'signal', 'an AbortSignal', signal);
  }
}

/** Given `known`, it also refuses any other key, so that a misspelt option does not pass unnoticed. */
export function checkOptions(where: string, options: unknown, known?: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    refuse(where, 'the options', 'an object', options);
  }
  const unknown = known && Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) refuse(where, 'an option', `one of ${known?.join(', ')}`, unknown);
}

/** Reads from a user's object. A window of another origin throws at that, and so may a proxy. */
export function peek<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
