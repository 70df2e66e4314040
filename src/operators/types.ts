import type { Args } from '../core/index';

/** A payload with its first argument replaced. */
export type WithFirst<In extends Args, First> = number extends In['length']
  ? [First, ...any[]]
  : In extends readonly [unknown?, ...infer Rest]
    ? [First, ...Rest]
    : [First];

/** A payload without its first argument. */
export type AfterFirst<In extends Args> = number extends In['length']
  ? any[]
  : In extends readonly [unknown?, ...infer Rest]
    ? Rest
    : [];

/**
 * The payloads that a callback accepts: its parameters, and any more. An operator falls back on this where
 * no edge tells it its payload, as when it is made ahead of time.
 */
export type Accepted<Callback> = Callback extends (...args: infer Declared) => unknown
  ? Declared extends readonly [unknown, ...unknown[]]
    ? [...Declared, ...any[]]
    : any[]
  : any[];
