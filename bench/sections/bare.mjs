// Queued events on edges with no middleware, beside emitters that also deliver later.

import { ratioOf, timeContenders } from '../compare.mjs';
import { geometricMean } from '../statistics.mjs';
import { bareEdges, workloads } from '../suites/queued.mjs';
import { printTable, printTimes, spread } from '../tables.mjs';

export const names = Object.keys(workloads);

export const measure = (name, run) => timeContenders('queued', name, workloads[name], run);

export function print(chosen, runs) {
  const row = (title, group) => [
    title,
    spread(runs, (run) => geometricMean(group.map((name) => ratioOf(workloads[name], run[name])))),
  ];
  const rows = chosen.map((name) => row(name, [name]));
  if (chosen.includes('single')) {
    const ratio = ({ single }) =>
      ratioOf(workloads.single, { ...single, Tickwire: single['Tickwire microtask'] });
    rows.push(["single, with the `'microtask'` scheduler", spread(runs, ratio)]);
  }
  const five = Object.keys(bareEdges);
  if (five.every((name) => chosen.includes(name)))
    rows.push(row('**geometric mean of the first five**', five));
  printTable("Bare edges: the best peer's time over Tickwire's", ['Workload', 'Ratio'], rows);
  printTimes('Bare edges: times', workloads, chosen, runs);
}
