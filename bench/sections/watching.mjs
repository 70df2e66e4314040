// What it costs to see what is going on: a dashboard on a busy graph, and `explain` on a huge one that is stuck.

import { figureFrom } from '../child.mjs';
import { printTable, spread } from '../tables.mjs';

const busy = {
  'dashboard-small': { title: 'A chain of 3 nodes', nodes: 3 },
  'dashboard-large': { title: 'A chain of 1,000 nodes', nodes: 1000 },
};
const stuck = {
  'explain-apart': { title: 'Each has a handler that never settles', shape: 'apart' },
  'explain-chain': { title: 'A chain of forwards behind one such handler', shape: 'chain' },
};

export const names = Object.keys({ ...busy, ...stuck });

export const measure = (name) =>
  name in busy
    ? figureFrom('watching/busy.mjs', [String(busy[name].nodes)])
    : figureFrom('watching/stuck.mjs', [stuck[name].shape]);

export function print(chosen, runs) {
  const rows = (workloads, ...figures) =>
    chosen
      .filter((name) => name in workloads)
      .map((name) => [
        workloads[name].title,
        ...figures.map((figureOf) => spread(runs, (run) => figureOf(run[name]))),
      ]);
  printTable(
    "A busy graph's speed with a dashboard, over its speed with none",
    ['Graph', 'Deliveries a second with none', 'No reader', 'One reader'],
    rows(
      busy,
      ({ none }) => none,
      ({ none, unread }) => unread / none,
      ({ none, read }) => read / none,
    ),
  );
  printTable(
    '`explain()` on 100,000 stuck nodes',
    ['Graph', 'ms', 'CPU ms, all threads', 'Lines', 'Characters'],
    rows(
      stuck,
      ({ ms }) => ms,
      ({ cpuMs }) => cpuMs,
      ({ lines }) => lines,
      ({ characters }) => characters,
    ),
  );
}
