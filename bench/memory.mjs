// Prints the heap bytes that a queued event takes with one argument and with two, and those left after a burst.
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

async function burst(...more) {
  const before = heapUsed();
  for (let value = 0; value < EVENTS; value++) node.emit(value % 2 ? 'odd' : 'even', value, ...more);
  const queued = (heapUsed() - before) / EVENTS;
  await idle(node);
  return { queued, left: (heapUsed() - before) / EVENTS };
}

const lone = await burst();
const pair = await burst('second');
strictEqual(delivered, 2 * EVENTS);
console.log(JSON.stringify({ ...lone, pair: pair.queued }));
