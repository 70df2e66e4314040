// Chains, each timed cold, in a process that has run nothing else, and warm, after all its library's workloads.

import { ratioOf, timeContenders } from '../compare.mjs';
import { geometricMean } from '../statistics.mjs';
import { workloads } from '../suites/chains.mjs';
import { printTable, printTimes, spread } from '../tables.mjs';

const MODES = ['cold', 'warm'];

export const names = Object.keys(workloads);

export const measure = async (name, run) => ({
  cold: await timeContenders('chains', name, workloads[name], run),
  warm: await timeContenders('chains', name, workloads[name], run, ['--warm']),
});

export function print(chosen, runs) {
  const row = (title, group) => [
    title,
    ...MODES.map((mode) =>
      spread(runs, (run) => geometricMean(group.map((name) => ratioOf(workloads[name], run[name][mode])))),
    ),
  ];
  const rows = chosen.map((name) => row(name, [name]));
  if (chosen.length === names.length) rows.push(row('**geometric mean**', names));
  printTable("Chains: the best peer's time over Tickwire's", ['Workload', 'Cold', 'Warm'], rows);
  for (const mode of MODES) {
    printTimes(`Chains, ${mode}: times`, workloads, chosen, runs, (run, name) => run[name][mode]);
  }
}
