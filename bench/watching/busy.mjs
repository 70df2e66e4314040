// Prints how many events a second a busy chain of nodes delivers: with no dashboard, with one that nobody reads,
// and with one reader. They take turns in one process, so that all three run the same compiled code.
// Usage: node bench/watching/busy.mjs <nodes>

import { strictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { forward, idle, Node } from 'tickwire';
import { dashboard } from 'tickwire/dashboard';
import { median } from '../statistics.mjs';

const ROUNDS = 3;
/** Long enough to hold several samples. */
const STRETCH_MS = 2000;
const DELIVERIES_AT_ONCE = 30_000;

const nodes = Array.from({ length: Number(process.argv[2]) }, (_, n) => new Node({ label: `stage ${n}` }));
for (const [n, node] of nodes.slice(1).entries()) forward(nodes[n], 'job', node);
let arrived = 0;
nodes.at(-1).on('job', () => {
  arrived++;
});

/** It goes on until `isEnough` too, since a slow machine is sampled less often. */
async function speed(isEnough = () => true) {
  const start = performance.now();
  let emitted = 0;
  arrived = 0;
  while (performance.now() - start < STRETCH_MS || !isEnough()) {
    for (let n = 0; n < DELIVERIES_AT_ONCE / nodes.length; n++) nodes[0].emit('job', emitted++);
    await idle();
  }
  strictEqual(arrived, emitted);
  return (arrived * nodes.length * 1000) / (performance.now() - start);
}

const ways = {
  none: speed,
  async unread() {
    const { close } = await dashboard(nodes[0]);
    return speed().finally(close);
  },
  async read() {
    const { url, close } = await dashboard(nodes[0]);
    const reader = fork(new URL('reader.mjs', import.meta.url), [url]);
    let samples = 0;
    await once(reader, 'message');
    reader.on('message', () => samples++);
    const figure = await speed(() => samples >= 2 || !reader.connected);
    await Promise.all([close(), once(reader, 'exit')]);
    if (samples < 2) throw new Error('The reader went away while the graph was busy.');
    return figure;
  },
};

await speed();
const names = Object.keys(ways);
const speeds = Object.fromEntries(names.map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const name of [...names.slice(round), ...names.slice(0, round)]) speeds[name].push(await ways[name]());
}
console.log(JSON.stringify(Object.fromEntries(names.map((name) => [name, median(speeds[name])]))));
