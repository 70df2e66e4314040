// Times the contenders of a workload side by side. A ratio is only ever formed within one run, since the
// machine's speed drifts between runs.

import { figureFrom } from './child.mjs';

/**
 * Nanoseconds per event by contender, each from a process of its own. They take turns, in the opposite order
 * in every other run, so that none always goes first.
 */
export function timeContenders(suite, name, { contenders }, run, flags = []) {
  const names = Object.keys(contenders);
  const turns = run % 2 === 0 ? names : names.toReversed();
  return Object.fromEntries(
    turns.map((contender) => [contender, figureFrom('measure.mjs', [suite, name, contender, ...flags])]),
  );
}

/** A workload's `references` are timed for scale, and are no peers. */
export const peersOf = ({ contenders, references = [] }) =>
  Object.keys(contenders).filter((name) => name !== 'Tickwire' && !references.includes(name));

/** The best peer's time over Tickwire's. Above 1, Tickwire is the faster. */
export const ratioOf = (workload, times) =>
  Math.min(...peersOf(workload).map((peer) => times[peer])) / times.Tickwire;
