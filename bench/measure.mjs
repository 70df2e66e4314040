// The process of one contender on one workload. It warms up, and then times one stretch for each message from
// compare.mjs. With --warm, it first runs every workload of the suite that the contender's library takes part in.

import { deepStrictEqual } from 'node:assert';
import { parseArgs } from 'node:util';

const OTHER_WORKLOAD_MS = 80;
const WARM_UP_MS = 400;
/** Long enough to hold its share of garbage collection, which a median of short samples would leave out. */
const STRETCH_MS = 50;

/** 'koa-compose, deferred' and 'koa-compose, not awaited' are one library. */
const libraryOf = (contender) => contender.split(',')[0];

/** Returns a function that runs checked samples for at least `ms`, and gives their nanoseconds per event. */
function createTimer(workload, contender) {
  const sample = workload.prepare(workload.contenders[contender]);
  return async (ms) => {
    const start = performance.now();
    let events = 0;
    do {
      deepStrictEqual(await sample(), workload.expected);
      // What a contender still does after its last delivery is timed too.
      await new Promise(setImmediate);
      events += workload.events;
    } while (performance.now() - start < ms);
    return ((performance.now() - start) * 1e6) / events;
  };
}

async function runAllOf(library, workloads) {
  for (const workload of Object.values(workloads)) {
    for (const contender of Object.keys(workload.contenders)) {
      if (libraryOf(contender) === library) await createTimer(workload, contender)(OTHER_WORKLOAD_MS);
    }
  }
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { warm: { type: 'boolean' } } });
const [suite, name, contender] = positionals;
const { workloads } = await import(`./suites/${suite}.mjs`);

if (values.warm) await runAllOf(libraryOf(contender), workloads);
const timeFor = createTimer(workloads[name], contender);
await timeFor(WARM_UP_MS);
process.on('message', async () => process.send(await timeFor(STRETCH_MS)));
// The timer of RxJS's `bufferTime` would keep the process alive.
process.on('disconnect', () => process.exit());
process.send('ready');
