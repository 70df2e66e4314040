// Runs every contender on every workload, and prints the tables of docs/performance.md.
// Usage: npm run bench

import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import * as Tickwire from 'tickwire';
import { launchChromium } from '../test/support/chromium.js';
import { longestTimerWait, recursionTime } from './loops.mjs';
import { gzippedSize } from './size.mjs';
import * as direct from './suites/direct.mjs';
import * as queued from './suites/queued.mjs';
import { median } from './tally.mjs';

const ROUNDS = 5;
const path = (file) => fileURLToPath(new URL(file, import.meta.url));
const runNode = (...args) => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
const number = (value) =>
  value.toLocaleString('en', value < 1000 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

function printTable(head, rows) {
  console.log([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join(''));
}

/** Nanoseconds per event, by workload and contender. Contenders take turns, so that drift hits all alike. */
function measure(suite, workloads) {
  const times = {};
  for (const [name, { contenders }] of Object.entries(workloads)) {
    console.error(`Measuring ${name}`);
    const names = Object.keys(contenders);
    const rounds = Array.from({ length: ROUNDS }, () =>
      names.map((contender) => runNode(path('measure.mjs'), suite, name, contender)),
    );
    times[name] = Object.fromEntries(
      names.map((contender, position) => [contender, median(rounds.map((round) => round[position]))]),
    );
  }
  return times;
}

/** `run(measurement, options)` runs one of the functions of loops.mjs in its host. */
async function timerWaits(run) {
  const waits = [];
  for (const scheduler of ['task', 'microtask']) {
    for (const isAsync of [false, true]) waits.push(await run(longestTimerWait, { scheduler, isAsync }));
  }
  return waits;
}

async function measureChromium() {
  const browser = await launchChromium();
  const inNewPage = async (measurement, options) => {
    const page = await browser.newPage();
    await page.addScriptTag({ path: path('../dist/tickwire.global.min.js') });
    return page.evaluate(measurement, options).finally(() => page.close());
  };
  try {
    return {
      version: browser.version(),
      tickwire: await inNewPage(recursionTime, { isTickwire: true }),
      setTimeout: await inNewPage(recursionTime, { isTickwire: false }),
      waits: await timerWaits(inNewPage),
    };
  } finally {
    await browser.close();
  }
}

const chromium = await measureChromium();
const nodeWaits = await timerWaits((measurement, options) => measurement(options, Tickwire));
const times = { ...measure('queued', queued.workloads), ...measure('direct', direct.workloads) };
const memory = runNode('--expose-gc', path('memory.mjs'));
const size = await gzippedSize('{ Node, pipe }');

const peers = Object.keys(queued.peers);
const lead = (workload, peer, own = 'Tickwire') => times[workload][peer] / times[workload][own];
const leadOverBest = (workload) =>
  Math.min(...peers.filter((peer) => peer in times[workload]).map((peer) => lead(workload, peer)));
const firstFive = ['burst', 'waves', 'recursion', 'fan-out', 'pipe'];
const leads = firstFive.map(leadOverBest);
const atLeast = (measure, value, target) => [
  measure,
  `${number(value)}×`,
  `${number(target)}× or more`,
  value >= target,
];
const atMost = (measure, value, target, unit) => [
  measure,
  number(value) + unit,
  `${number(target)}${unit} or less`,
  value <= target,
];

console.log(
  `Node ${process.versions.node}, Chromium ${chromium.version}, ${cpus().length} × ${cpus()[0].model}\n`,
);
printTable(
  ['Measure', 'Result', 'Target', 'Met'],
  [
    atLeast(
      'Speed over the best deferred peer: geometric mean of the first five workloads',
      leads.reduce((a, b) => a * b) ** (1 / 5),
      2.5,
    ),
    atLeast('The same: the worst of the five', Math.min(...leads), 1.2),
    atLeast('The same: the mixed workload', leadOverBest('mixed'), 1.5),
    atLeast(
      'Self-recursion over a `setImmediate` per event',
      lead('recursion', 'EventEmitter + setImmediate'),
      50,
    ),
    atLeast(
      'Self-recursion in Chromium over a `setTimeout` per event',
      chromium.setTimeout / chromium.tickwire,
      10_000,
    ),
    atMost(
      'One event at a time: time against a bare `setImmediate`',
      1 / lead('single', 'bare setImmediate'),
      1.25,
      '×',
    ),
    atLeast(
      "One event at a time with `'microtask'` over emittery",
      lead('single', 'emittery', 'Tickwire microtask'),
      1,
    ),
    atLeast('`emitSync` over node:events', lead('sync', 'node:events'), 1),
    atLeast('Five middleware over koa-compose', lead('middleware', 'koa-compose'), 1.5),
    atLeast("`series` over emittery's `emitSerial`", lead('series', 'emittery'), 3),
    atMost('Memory per queued one-argument event', memory.queued, 40, ' bytes'),
    atMost('The same, left after the burst', memory.left, 1, ' byte'),
    atMost(
      'Time per event at 1,000,000 queued against 100,000',
      times.million.Tickwire / times.burst.Tickwire,
      2,
      '×',
    ),
    atMost(
      'The same, with two names in turn',
      times['million of two names'].Tickwire / times['burst of two names'].Tickwire,
      2,
      '×',
    ),
    atMost('`import { Node, pipe }`, minified and gzipped', size, 5120, ' bytes'),
  ].map(([measure, result, target, isMet]) => [measure, result, target, isMet ? 'yes' : '**no**']),
);

function printTimes(workloads, contenders) {
  printTable(
    ['ns per event', ...workloads],
    [
      ...contenders.map((contender) => [
        contender,
        ...workloads.map((workload) =>
          contender in times[workload] ? number(times[workload][contender]) : '',
        ),
      ]),
      [
        '**Tickwire over the best peer**',
        ...workloads.map((workload) => `${number(leadOverBest(workload))}×`),
      ],
    ],
  );
}

printTimes([...firstFive, 'mixed', 'single'], Object.keys(times.single));
printTimes(
  firstFive.map((workload) => `async ${workload}`),
  ['Tickwire', ...queued.asyncPeers],
);

printTable(
  ['Workload', 'Tickwire, ns', 'Peer', 'Peer, ns', 'Tickwire over the peer'],
  Object.keys(direct.workloads).flatMap((workload) => {
    const { Tickwire: own, ...others } = times[workload];
    return Object.entries(others).map(([peer, time]) => [
      workload,
      number(own),
      peer,
      number(time),
      `${number(time / own)}×`,
    ]);
  }),
);

printTable(
  ['Longest wait of a 1 ms timer, ms', 'task', 'task, async', 'microtask', 'microtask, async'],
  [
    ['Node', ...nodeWaits.map(number)],
    ['Chromium', ...chromium.waits.map(number)],
  ],
);
console.log(`A queued event with two arguments: ${number(memory.pair)} bytes`);
console.log(`Every export of the main entry, minified and gzipped: ${number(await gzippedSize('*'))} bytes`);
