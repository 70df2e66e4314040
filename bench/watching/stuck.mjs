// Prints the time that the first explain() takes on 100,000 stuck nodes, and the length of its text.
// Usage: node bench/watching/stuck.mjs apart|chain

import { match } from 'node:assert';
import { explain, forward, Node, stats } from 'tickwire';

const NODES = 100_000;

const nodes = Array.from({ length: NODES }, (_, n) => new Node({ label: `node ${n}`, capacity: 1 }));
const never = new Promise(() => {});
for (const [n, node] of nodes.entries()) {
  if (process.argv[2] === 'chain' && n > 0) forward(node, 'job', nodes[n - 1]);
  else node.on('job', () => never);
  node.emit('job');
}
while (stats(nodes.at(-1)).queued > 0) await new Promise(setImmediate);

const usage = process.cpuUsage();
const start = performance.now();
const text = explain();
const ms = performance.now() - start;
const { user, system } = process.cpuUsage(usage);
match(text, /"node 0"/);
const figures = {
  ms,
  cpuMs: (user + system) / 1000,
  lines: text.split('\n').length,
  characters: text.length,
};
// Ending by `exit` leaves out the warning that the chain has stalled.
process.stdout.write(JSON.stringify(figures), () => process.exit());
