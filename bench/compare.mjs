// Times the contenders of a workload side by side. A ratio is only ever formed within one run, since the
// machine's speed drifts between runs.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { TIMEOUT_MS } from './child.mjs';
import { median } from './statistics.mjs';

const MEASURE = new URL('./measure.mjs', import.meta.url);
const ROUNDS = 9;

function answerOf(child) {
  return new Promise((resolve, reject) => {
    const onExit = () => reject(new Error(`${child.spawnargs.join(' ')} has failed.`));
    child.once('exit', onExit).once('message', (answer) => {
      child.off('exit', onExit);
      resolve(answer);
    });
  });
}

/**
 * Nanoseconds per event by contender, each from a process of its own. They take turns for short stretches, so
 * that a slow spell of the machine meets them all, and in the opposite order in every other run.
 */
export async function timeContenders(suite, name, { contenders }, run, flags = []) {
  const names = Object.keys(contenders);
  const turns = [];
  for (const contender of run % 2 === 0 ? names : names.toReversed()) {
    const child = fork(MEASURE, [suite, name, contender, ...flags], { timeout: TIMEOUT_MS });
    await answerOf(child);
    turns.push({ contender, child, times: [] });
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { child, times } of turns) {
      child.send('go');
      times.push(await answerOf(child));
    }
  }
  for (const { child } of turns) {
    child.disconnect();
    await once(child, 'exit');
  }
  return Object.fromEntries(turns.map(({ contender, times }) => [contender, median(times)]));
}

/** A workload's `references` are timed for scale, and are no peers. */
export const peersOf = ({ contenders, references = [] }) =>
  Object.keys(contenders).filter((name) => name !== 'Tickwire' && !references.includes(name));

/** The best peer's time over Tickwire's. Above 1, Tickwire is the faster. */
export const ratioOf = (workload, times) =>
  Math.min(...peersOf(workload).map((peer) => times[peer])) / times.Tickwire;
