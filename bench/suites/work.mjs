// Operators for real work, each beside the library that one would otherwise use for that job.
// Every handler is counted, and those behind a limit check that it holds.

import fastq from 'fastq';
import PQueue from 'p-queue';
import pRetry from 'p-retry';
import rx from 'rxjs';
import { latest, limit, Node, retry, timeout } from 'tickwire';
import { createTally, sumBelow } from '../tally.mjs';

const WAVE = 1000;
const WAVES = 10;

const tally = createTally();
const resolved = Promise.resolve();

/** A contender returns the function that sends one event. Each wave is handled before the next is sent. */
function inWaves(contenders) {
  return {
    contenders,
    events: WAVES * WAVE,
    expected: { deliveries: WAVES * WAVE, sum: WAVES * sumBelow(WAVE) },
    prepare(wire) {
      const send = wire();
      const sendWave = () => {
        for (let value = 0; value < WAVE; value++) send(value);
      };
      return async () => {
        for (let wave = 0; wave < WAVES; wave++) await tally.after(WAVE, sendWave);
        return tally.take();
      };
    },
  };
}

/** The handlers of a backlog await this, so that none finishes before all the events are in their lines. */
let gate;

/** A contender returns `send`, and `afterSent(open)` if what it is sent joins its line only later. */
function asBacklog(events, contenders) {
  return {
    contenders,
    events,
    expected: { deliveries: events, sum: sumBelow(events) },
    prepare(wire) {
      const { send, afterSent = (open) => open() } = wire();
      function sendAll() {
        let open;
        gate = new Promise((resolve) => {
          open = resolve;
        });
        for (let value = 0; value < events; value++) send(value);
        afterSent(open);
      }
      return () => tally.after(events, sendAll).then(tally.take);
    },
  };
}

function throughEdge(...chain) {
  const node = new Node().on('data', ...chain);
  return {
    send: (value) => node.emit('data', value),
    // Events start in order, so when this one arrives the others have left the queue.
    afterSent: (open) => node.once('sent', open).emit('sent'),
  };
}

const CONCURRENCY = 8;
const RETRIES = 3;
const TIMEOUT_MS = 60_000;
let running = 0;

async function work(value) {
  if (++running > CONCURRENCY) throw new Error(`${running} handlers are running at once.`);
  await resolved;
  running--;
  tally.add(value);
}

// In both, each try takes a place of its own, and its time starts when it has the place.
const guarded = inWaves({
  Tickwire: () =>
    throughEdge(retry({ times: RETRIES }), limit({ concurrency: CONCURRENCY }), timeout(TIMEOUT_MS), work)
      .send,
  'p-queue, with p-retry'() {
    const queue = new PQueue({ concurrency: CONCURRENCY, timeout: TIMEOUT_MS });
    return (value) => pRetry(() => queue.add(() => work(value)), { retries: RETRIES });
  },
});

const WAITING = 100_000;
const PRIORITIES = 10;
const priority = (value) => (value * 7) % PRIORITIES;
let lastPriority;

async function workInOrder(value) {
  // The first event finds the place free, and the others wait behind it.
  if (value > 0 && priority(value) > lastPriority) throw new Error(`${value} has left the line too late.`);
  lastPriority = value === 0 ? Infinity : priority(value);
  await gate;
  tally.add(value);
}

const prioritised = asBacklog(1 + WAITING, {
  Tickwire: () => throughEdge(limit({ priority }), workInOrder),
  'p-queue'() {
    const queue = new PQueue({ concurrency: 1 });
    return { send: (value) => queue.add(() => workInOrder(value), { priority: priority(value) }) };
  },
});

const KEYS = 10_000;
const EVENTS_PER_KEY = 5;
const key = (value) => value % KEYS;
const isBusy = new Uint8Array(KEYS);

async function workAlone(value) {
  if (isBusy[key(value)]) throw new Error(`Two handlers are running for the key ${key(value)}.`);
  isBusy[key(value)] = 1;
  await gate;
  isBusy[key(value)] = 0;
  tally.add(value);
}

/** The peer keeps its queues from one sample to the next, while Tickwire frees each key when it is idle. */
function throughQueues(createQueue) {
  const queues = new Map();
  return {
    send(value) {
      let queue = queues.get(key(value));
      if (queue === undefined) {
        queue = createQueue();
        queues.set(key(value), queue);
      }
      queue.push(value);
    },
  };
}

const workThenCall = (value, done) => workAlone(value).then(done, done);

const keyed = asBacklog(KEYS * EVENTS_PER_KEY, {
  Tickwire: () => throughEdge(limit({ key }), workAlone),
  'fastq, a Map of promise queues': () => throughQueues(() => fastq.promise(workAlone, 1)),
  'fastq, a Map of callback queues': () => throughQueues(() => fastq(workThenCall, 1)),
});

/** It takes no signal, so in both libraries it runs to its end though it is superseded. */
async function lookUp(value) {
  await resolved;
  tally.add(value);
}

const superseded = inWaves({
  Tickwire: () => throughEdge(latest(), lookUp).send,
  'RxJS, deferred'() {
    const subject = new rx.Subject();
    subject.pipe(rx.switchMap(lookUp)).subscribe();
    return (value) => resolved.then(() => subject.next(value));
  },
});

export const workloads = {
  'retry-limit-timeout': guarded,
  priorities: prioritised,
  keys: keyed,
  latest: superseded,
};
