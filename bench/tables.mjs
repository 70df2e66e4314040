// Prints figures as Markdown.

import { median } from './statistics.mjs';

export const number = (value) =>
  value.toLocaleString('en', value < 1000 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

/** The median of `figureOf(run)` over all runs, and its range if there are several. */
export function spread(runs, figureOf) {
  const values = runs.map(figureOf);
  const middle = number(median(values));
  if (values.length === 1) return middle;
  return `${middle} (${number(Math.min(...values))} to ${number(Math.max(...values))})`;
}

export function printTable(title, head, rows) {
  if (rows.length === 0) return;
  console.log(`### ${title}\n`);
  console.log([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join(''));
}

/** A row for each contender of each of the workloads `names`. `timesOf(run, name)` has their times. */
export function printTimes(title, workloads, names, runs, timesOf = (run, name) => run[name]) {
  printTable(
    title,
    ['Workload', 'Contender', 'ns per event', "Its time over Tickwire's"],
    names.flatMap((name) =>
      Object.keys(workloads[name].contenders).map((contender, position) => [
        position === 0 ? name : '',
        contender,
        spread(runs, (run) => timesOf(run, name)[contender]),
        position === 0
          ? ''
          : spread(runs, (run) => timesOf(run, name)[contender] / timesOf(run, name).Tickwire),
      ]),
    ),
  );
}
