// Edges with middleware and operators, each beside the library that one would otherwise use for that job.
// A contender wires its chain, and returns the function that sends one event. Every callback is counted.

import { EventEmitter } from 'node:events';
import { Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fastq from 'fastq';
import { createHooks } from 'hookable';
import compose from 'koa-compose';
import PQueue from 'p-queue';
import rx from 'rxjs';
import tapable from 'tapable';
import { batch, feed, filter, forward, idle, limit, map, Node, series, tap } from 'tickwire';
import { createTally, sumBelow } from '../tally.mjs';

const WAVE = 1000;
const WAVES = 10;
const EVENTS = WAVES * WAVE;

// One tally for all, so that counting costs the same however many workloads the process has run.
const tally = createTally();
const handle = (value) => tally.add(value);

/** Sends the values below WAVE, waits for the `deliveries` that they cause, and repeats. */
function inWaves({ deliveries, sum, contenders }) {
  return {
    contenders,
    events: EVENTS,
    expected: { deliveries: WAVES * deliveries, sum: WAVES * sum },
    prepare(wire) {
      const send = wire();
      const sendWave = () => {
        for (let value = 0; value < WAVE; value++) send(value);
      };
      return async () => {
        for (let wave = 0; wave < WAVES; wave++) await tally.after(deliveries, sendWave);
        return tally.take();
      };
    },
  };
}

/** Sends the values below EVENTS, and awaits each. */
function oneByOne({ deliveries, sum, contenders }) {
  return {
    contenders,
    events: EVENTS,
    expected: { deliveries, sum },
    prepare(wire) {
      const send = wire();
      return async () => {
        for (let value = 0; value < EVENTS; value++) await send(value);
        return tally.take();
      };
    },
  };
}

const resolved = Promise.resolve();
/** A synchronous peer gets each event from a resolved promise, so that it too delivers after the call. */
const deferred = (receive) => (value) => resolved.then(() => receive(value));

function throughEdge(...chain) {
  const node = new Node().on('data', ...chain);
  return (value) => node.emit('data', value);
}

function throughSubject(operators, handler) {
  const subject = new rx.Subject();
  subject.pipe(...operators).subscribe(handler);
  return (value) => resolved.then(() => subject.next(value));
}

function throughEmitter(listener) {
  const emitter = new EventEmitter().on('data', listener);
  return (value) => resolved.then(() => emitter.emit('data', value));
}

const isOdd = (value) => tally.add(0) ?? value % 2 === 1;
const increment = (value) => tally.add(0) ?? value + 1;
const look = (value) => tally.add(value);

const operators = inWaves({
  // All reach the filter. Half go on, as 2, 4 … WAVE, to the map, the tap and the handler.
  deliveries: WAVE + 3 * (WAVE / 2),
  sum: 2 * (2 * sumBelow(WAVE / 2 + 1)),
  contenders: {
    Tickwire: () => throughEdge(filter(isOdd), map(increment), tap(look), handle),
    'RxJS, deferred': () => throughSubject([rx.filter(isOdd), rx.map(increment), rx.tap(look)], handle),
  },
});

/** Five separate functions, so that no call site sees only one. The same goes for the fives below. */
const passing = [
  (_value, next) => tally.add(0) ?? next(),
  (_value, next) => tally.add(0) ?? next(),
  (_value, next) => tally.add(0) ?? next(),
  (_value, next) => tally.add(0) ?? next(),
  (_value, next) => tally.add(0) ?? next(),
];

const middleware = inWaves({
  deliveries: 6 * WAVE,
  sum: sumBelow(WAVE),
  contenders: {
    Tickwire: () => throughEdge(...passing, handle),
    'koa-compose, deferred': () => deferred(compose([...passing, handle])),
  },
});

const syncMiddleware = inWaves({
  deliveries: 6 * WAVE,
  sum: sumBelow(WAVE),
  contenders: {
    Tickwire() {
      const node = new Node().on('data', ...passing, handle);
      return (value) => node.emitSync('data', value);
    },
    'koa-compose, not awaited': () => compose([...passing, handle]),
  },
});

function check(value) {
  if (value < 0) throw new RangeError('The value is negative.');
  return increment(value);
}

const guard = inWaves({
  deliveries: 3 * WAVE,
  sum: sumBelow(WAVE) + WAVE,
  contenders: {
    Tickwire() {
      const node = new Node();
      node.use(passing[0]);
      node.on('data', (value, next) => next(null, check(value)), handle);
      return (value) => node.emit('data', value);
    },
    // Koa's `next` takes no arguments, so a value is replaced on a context.
    'koa-compose, behind a deferred EventEmitter'() {
      const run = compose([
        passing[0],
        (context, next) => {
          context.value = check(context.value);
          return next();
        },
        (context) => handle(context.value),
      ]);
      return throughEmitter((value) => run({ value }));
    },
  },
});

const awaiting = [
  async (_value, next) => tally.add((await next()) ?? 0),
  async (_value, next) => tally.add((await next()) ?? 0),
  async (_value, next) => tally.add((await next()) ?? 0),
  async (_value, next) => tally.add((await next()) ?? 0),
  async (_value, next) => tally.add((await next()) ?? 0),
];

const asyncMiddleware = oneByOne({
  deliveries: 6 * EVENTS,
  sum: sumBelow(EVENTS),
  contenders: {
    Tickwire() {
      const node = new Node().on('data', ...awaiting, handle);
      return (value) => series(node, 'data', value);
    },
    'koa-compose': () => compose([...awaiting, handle]),
  },
});

const handleAsync = async (value) => tally.add(value);

const asyncHandler = inWaves({
  deliveries: WAVE,
  sum: sumBelow(WAVE),
  contenders: {
    Tickwire: () => throughEdge(handleAsync),
    'EventEmitter, deferred': () => throughEmitter(handleAsync),
  },
});

const CONCURRENCY = 8;
let running = 0;

/** It keeps its place across one `await`, which shows whether the limit holds. */
async function work(value) {
  if (++running > CONCURRENCY) throw new Error(`${running} handlers are running at once.`);
  await resolved;
  running--;
  tally.add(value);
}

const limited = inWaves({
  deliveries: WAVE,
  sum: sumBelow(WAVE),
  contenders: {
    Tickwire: () => throughEdge(limit({ concurrency: CONCURRENCY }), work),
    'fastq, promise API'() {
      const queue = fastq.promise(work, CONCURRENCY);
      return (value) => queue.push(value);
    },
    'p-queue'() {
      const queue = new PQueue({ concurrency: CONCURRENCY });
      return (value) => queue.add(() => work(value));
    },
  },
});

const BATCH = 100;
/** Long enough that every batch leaves because it is full. */
const BATCH_MS = 10_000;

function handleBatch(values) {
  // `bufferTime` also emits when its time is up with nothing gathered.
  if (values.length === 0) return;
  tally.add(0);
  for (const value of values) tally.add(value);
}

const batched = inWaves({
  deliveries: WAVE + WAVE / BATCH,
  sum: sumBelow(WAVE),
  contenders: {
    Tickwire: () => throughEdge(batch({ size: BATCH, ms: BATCH_MS }), handleBatch),
    'RxJS, deferred': () => throughSubject([rx.bufferTime(BATCH_MS, null, BATCH)], handleBatch),
  },
});

const CAPACITY = 16;

/**
 * A contender wires its stages, and pulls all `values` through them at its own pace. There are no waves:
 * a stream ends with its source, and would pay for new stages in each.
 */
const fed = {
  events: EVENTS,
  expected: { deliveries: 3 * EVENTS, sum: sumBelow(EVENTS) + 2 * EVENTS },
  contenders: {
    async Tickwire(values) {
      const [first, second, third] = Array.from({ length: 3 }, () => new Node({ capacity: CAPACITY }));
      forward(first, 'data', second, map(increment));
      forward(second, 'data', third, map(increment));
      third.on('data', handle);
      await feed(first, 'data', values);
      await idle(first, second, third);
    },
    'node:stream'(values) {
      const options = { objectMode: true, highWaterMark: CAPACITY };
      return pipeline(
        Readable.from(values, options),
        new Transform({ ...options, transform }),
        new Transform({ ...options, transform }),
        new Writable({ ...options, write }),
      );
    },
  },
  prepare(pull) {
    const values = Array.from({ length: EVENTS }, (_, value) => value);
    return () => pull(values).then(tally.take);
  },
};

function transform(value, _encoding, done) {
  done(null, increment(value));
}

function write(value, _encoding, done) {
  handle(value);
  done();
}

const asyncHooks = [
  async (value) => tally.add(value),
  async (value) => tally.add(value),
  async (value) => tally.add(value),
  async (value) => tally.add(value),
  async (value) => tally.add(value),
];

const hooks = oneByOne({
  deliveries: 5 * EVENTS,
  sum: 5 * sumBelow(EVENTS),
  contenders: {
    Tickwire() {
      const node = new Node();
      for (const hook of asyncHooks) node.on('data', hook);
      return (value) => series(node, 'data', value);
    },
    tapable() {
      const seriesHook = new tapable.AsyncSeriesHook(['value']);
      for (const hook of asyncHooks) seriesHook.tapPromise('hook', hook);
      return (value) => seriesHook.promise(value);
    },
    hookable() {
      const registry = createHooks();
      for (const hook of asyncHooks) registry.hook('data', hook);
      return (value) => registry.callHook('data', value);
    },
  },
});

export const workloads = {
  operators,
  middleware,
  'sync-middleware': syncMiddleware,
  guard,
  'async-middleware': asyncMiddleware,
  'async-handler': asyncHandler,
  limit: limited,
  batch: batched,
  feed: fed,
  hooks,
};
