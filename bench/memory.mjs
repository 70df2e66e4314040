// Prints the heap bytes that one item of a case of suites/footprints.mjs takes.
// Usage: node --expose-gc bench/memory.mjs [case]      with no case, all of them by name

import { cases } from './suites/footprints.mjs';

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function bytesOf({ count, prepare }) {
  const { fill, finish } = prepare(count);
  const before = heapUsed();
  const filling = fill();
  // Queued events must be weighed before anything else can run.
  if (filling !== undefined) await filling;
  const bytes = (heapUsed() - before) / count;
  await finish();
  return bytes;
}

const [name] = process.argv.slice(2);
if (name !== undefined) console.log(await bytesOf(cases[name]));
else
  for (const [each, footprint] of Object.entries(cases)) console.log(`${each}: ${await bytesOf(footprint)}`);
