// What the random programs are made of, and how a test runs them.

import fc from 'fast-check';
import { settings } from './settings.js';

const SHRINKING_MS = 3000;

export const record = (fields) => fc.record(fields, { noNullPrototype: true });
export const oneOf = fc.constantFrom;
export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/**
 * Throws what `check` throws for the smallest program that was found, and otherwise returns how many it ran.
 * `name` goes into the seed, so that each test has programs of its own.
 */
export async function checkEach(name, programs, runs, check) {
  const { seed, numRuns } = settings(runs);
  const ownSeed = [...name].reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) | 0, seed);
  let shrinkUntil = Infinity;
  const property = fc.asyncProperty(programs, async (program) => {
    if (Date.now() > shrinkUntil) return;
    try {
      await check(program);
    } catch (error) {
      shrinkUntil = Math.min(shrinkUntil, Date.now() + SHRINKING_MS);
      throw error;
    }
  });
  const { failed, errorInstance } = await fc.check(property, { seed: ownSeed, numRuns });
  if (failed) throw errorInstance;
  return numRuns;
}
