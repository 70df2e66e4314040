// Prints the heap bytes that a queued one-argument event takes, and how many are left after the burst.
// Usage: node --expose-gc bench/memory.mjs

import { strictEqual } from 'node:assert';
import { idle, Node } from 'tickwire';

const EVENTS = 1_000_000;
let delivered = 0;
// Two names in turn, because a long burst of one name is stored in less.
const node = new Node().on(['even', 'odd'], () => {
  delivered++;
});

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const before = heapUsed();
for (let value = 0; value < EVENTS; value++) node.emit(value % 2 ? 'odd' : 'even', value);
const queued = (heapUsed() - before) / EVENTS;
await idle(node);
const left = (heapUsed() - before) / EVENTS;
strictEqual(delivered, EVENTS);
console.log(JSON.stringify({ queued, left }));
