import type { Args } from '../core/types';

/** A payload with its first argument replaced. */
export type WithFirst<In extends Args, First> = In extends readonly [unknown?, ...infer Rest]
  ? [First, ...(number extends In['length'] ? any[] : Rest)]
  : [First];
