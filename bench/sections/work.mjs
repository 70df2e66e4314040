// Retries, timeouts, priorities, keys and superseding, each beside the library that does that job.

import { ratioOf, timeContenders } from '../compare.mjs';
import { workloads } from '../suites/work.mjs';
import { printTable, printTimes, spread } from '../tables.mjs';

const MODES = ['cold', 'warm'];

export const names = Object.keys(workloads);

export const measure = async (name, run) => ({
  cold: await timeContenders('work', name, workloads[name], run),
  warm: await timeContenders('work', name, workloads[name], run, ['--warm']),
});

export function print(chosen, runs) {
  const rows = chosen.map((name) => [
    name,
    ...MODES.map((mode) => spread(runs, (run) => ratioOf(workloads[name], run[name][mode]))),
  ]);
  printTable("Work: the best peer's time over Tickwire's", ['Workload', 'Cold', 'Warm'], rows);
  for (const mode of MODES) {
    printTimes(`Work, ${mode}: times`, workloads, chosen, runs, (run, name) => run[name][mode]);
  }
}
