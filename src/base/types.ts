/** Any string or symbol names an event. */
export type EventName = string | symbol;

export type AnyFunction = (...args: any[]) => unknown;
