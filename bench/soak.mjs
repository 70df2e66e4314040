// Shows that a graph holds under load. Each case runs the built bundle in a process of its own, under a
// heap limit that an unbounded queue would break.
//
//   node bench/soak.mjs [events]      10,000,000 by default; the short run is a tenth of it

import { spawnSync } from 'node:child_process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { feed, forward, idle, Node } from 'tickwire';

const PIPELINE_HEAP_MB = 64;
const RUNAWAY_HEAP_MB = 1024;

const cases = {
  /** A source that never waits, three nodes, and a consumer that takes a turn of the event loop for each event. */
  async pipeline(total) {
    const first = new Node({ capacity: 1000 });
    const second = new Node({ capacity: 1000 });
    const third = new Node({ capacity: 100 });
    forward(first, 'item', second);
    forward(second, 'item', third);

    let delivered = 0;
    let outOfOrder = 0;
    third.on('item', async ({ position }) => {
      await nextTurn();
      if (position !== delivered++) outOfOrder++;
    });

    function* items() {
      for (let position = 0; position < total; position++) yield { position };
    }
    await feed(first, 'item', items());
    await idle();
    return { delivered, outOfOrder };
  },

  /** Each event emits two, at the default capacity. */
  async runaway() {
    const node = new Node();
    let delivered = 0;
    let code;
    node.on('split', () => {
      delivered++;
      node.emit('split');
      node.emit('split');
    });
    node.on('error', (error) => {
      code = error.code;
      node.removeAllListeners('split');
    });
    node.emit('split');
    await idle();
    return { delivered, code };
  },
};

async function runHere(name, total) {
  const start = performance.now();
  const result = await cases[name](total);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ ...result, seconds, peakMb: process.resourceUsage().maxRSS / 1024 }));
}

function runInChild(name, heapMb, total = 0) {
  const { status, signal, stdout } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${heapMb}`, fileURLToPath(import.meta.url), '--case', name, String(total)],
    { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] },
  );
  if (status !== 0) throw new Error(`The ${name} case ended with ${signal ?? `exit code ${status}`}.`);
  return JSON.parse(stdout);
}

function report(total) {
  const count = (value) => value.toLocaleString('en-US');
  const printRow = (title, heapMb, { delivered, seconds, peakMb }, outcome) =>
    console.log(
      `| ${title} | ${heapMb} MB | ${count(delivered)} | ${seconds.toFixed(1)} s | ${peakMb.toFixed(0)} MB | ${outcome} |`,
    );
  const faults = [];

  console.log('| Case | Heap limit | Delivered | Time | Peak resident memory | Outcome |');
  console.log('|---|--:|--:|--:|--:|---|');
  const [short, long] = [Math.round(total / 10), total].map((events) => {
    const run = runInChild('pipeline', PIPELINE_HEAP_MB, events);
    const outcome = `${count(events - run.delivered)} lost, ${count(run.outOfOrder)} out of order`;
    printRow(`${count(events)} events through three nodes`, PIPELINE_HEAP_MB, run, outcome);
    if (run.delivered !== events || run.outOfOrder > 0)
      faults.push(`Of ${count(events)} events: ${outcome}.`);
    return run;
  });
  const runaway = runInChild('runaway', RUNAWAY_HEAP_MB);
  printRow('Two events for each one', RUNAWAY_HEAP_MB, runaway, `\`${runaway.code}\``);
  if (runaway.code !== 'ERR_QUEUE_FULL') faults.push('The runaway loop did not end in ERR_QUEUE_FULL.');

  const growth = long.peakMb / short.peakMb;
  console.log(
    `\nTen times the events took ${growth.toFixed(2)} times the peak memory, on Node ${process.versions.node}.`,
  );
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}

const [argument = '10000000', name, total] = process.argv.slice(2);
if (argument === '--case') await runHere(name, Number(total));
else if (Number.isInteger(Number(argument)) && Number(argument) >= 10) report(Number(argument));
else {
  console.error('Usage: node bench/soak.mjs [events], with a whole number of 10 or more.');
  process.exitCode = 2;
}
