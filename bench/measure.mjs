// Times one contender on one workload, and prints the median nanoseconds per event.
// Usage: node bench/measure.mjs <suite> <workload> <contender>

import { deepStrictEqual } from 'node:assert';
import { median } from './tally.mjs';

const [suite, name, contender] = process.argv.slice(2);
const workload = (await import(`./suites/${suite}.mjs`)).workloads[name];
const sample = workload.prepare(workload.contenders[contender]);

async function sampleFor(ms, leastSamples) {
  const samples = [];
  for (const end = performance.now() + ms; performance.now() < end || samples.length < leastSamples; ) {
    const start = performance.now();
    const tally = await sample();
    samples.push(((performance.now() - start) * 1e6) / workload.events);
    deepStrictEqual(tally, workload.expected);
    await new Promise(setImmediate);
  }
  return samples;
}

await sampleFor(300, 3);
console.log(median(await sampleFor(500, 5)));
