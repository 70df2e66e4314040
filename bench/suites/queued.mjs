// Events that are delivered later. Each workload returns a sample: an async function that emits, waits for
// the last delivery, and returns the tally of what the handlers got.
//
// Except in `mixed`, each sample wires new emitters. One that is reused has its storage grown and its code
// specialised to it, which few emitters of a real program have.

import { EventEmitter } from 'node:events';
import Emittery from 'emittery';
import EventEmitter2 from 'eventemitter2';
import { Node, pipe } from 'tickwire';
import { counting, createTally, sumBelow } from '../tally.mjs';

const emitNow = EventEmitter.prototype.emit;
const deliver = (emitter, event, args) => emitNow.call(emitter, event, ...args);

/** An EventEmitter whose `emit` is put off by `defer`. */
function deferred(defer) {
  class Deferred extends EventEmitter {
    emit(event, ...args) {
      defer(this, event, args);
    }
  }
  return { create: () => new Deferred() };
}

function eventEmitter2(mode) {
  return {
    create: () => new EventEmitter2(),
    on: (emitter, event, listener) => emitter.on(event, listener, { ...mode, promisify: false }),
  };
}

const resolved = Promise.resolve();
const tickwire = (scheduler) => ({ create: () => new Node({ scheduler }), pipe });

const peers = {
  'EventEmitter + setImmediate': deferred((emitter, event, args) =>
    setImmediate(deliver, emitter, event, args),
  ),
  'EventEmitter + nextTick': deferred((emitter, event, args) =>
    process.nextTick(deliver, emitter, event, args),
  ),
  'EventEmitter + promise': deferred((emitter, event, args) =>
    resolved.then(() => deliver(emitter, event, args)),
  ),
  emittery: { create: () => new Emittery() },
  'EventEmitter2 async': eventEmitter2({ async: true }),
  'EventEmitter2 nextTick': eventEmitter2({ nextTick: true }),
};

const contenders = { Tickwire: tickwire('task'), ...peers };

function listen(contender, emitter, event, listener) {
  if (contender.on) contender.on(emitter, event, listener);
  else emitter.on(event, listener);
}

const only = (...names) => Object.fromEntries(names.map((name) => [name, contenders[name]]));

/** `waves` times over, emits `size` events and waits for `listeners` deliveries of each. */
function inWaves({ waves = 1, size, listeners = 1 }) {
  const events = waves * size;
  return {
    contenders,
    events,
    expected: { deliveries: events * listeners, sum: sumBelow(events) * listeners },
    prepare(contender, tally = createTally()) {
      return async () => {
        const emitter = contender.create();
        for (let count = 0; count < listeners; count++) listen(contender, emitter, 'data', counting(tally));
        const emitWave = (first) => {
          for (let value = first; value < first + size; value++) emitter.emit('data', value);
        };
        for (let first = 0; first < events; first += size)
          await tally.after(size * listeners, () => emitWave(first));
        return tally.take();
      };
    },
  };
}

const RECURSIONS = 100_000;
const recursion = {
  contenders,
  events: RECURSIONS,
  expected: { deliveries: RECURSIONS, sum: sumBelow(RECURSIONS) },
  prepare(contender, tally = createTally()) {
    return () => {
      const emitter = contender.create();
      const tick = (value) => {
        if (value + 1 < RECURSIONS) emitter.emit('tick', value + 1);
        tally.add(value);
      };
      listen(contender, emitter, 'tick', tick);
      return tally.after(RECURSIONS, () => emitter.emit('tick', 0)).then(tally.take);
    };
  },
};

const PIPED = 10_000;
const HOPS = 10;
const pipeline = {
  contenders,
  events: PIPED * HOPS,
  expected: { deliveries: PIPED, sum: sumBelow(PIPED) + PIPED * (HOPS - 1) },
  prepare(contender, tally = createTally()) {
    function receive(value) {
      this.emit('data', value + 1);
    }
    return () => {
      const stages = Array.from({ length: HOPS }, () => Object.assign(contender.create(), { receive }));
      const sink = { receive: counting(tally) };
      for (const [position, stage] of stages.entries()) {
        const receiver = stages[position + 1] ?? sink;
        if (contender.pipe) contender.pipe(stage, 'data', receiver, 'receive');
        else listen(contender, stage, 'data', (value) => receiver.receive(value));
      }
      const emitAll = () => {
        for (let value = 0; value < PIPED; value++) stages[0].emit('data', value);
      };
      return tally.after(PIPED, emitAll).then(tally.take);
    };
  },
};

const bareSetImmediate = {
  create() {
    let handler;
    return {
      on(_event, listener) {
        handler = listener;
      },
      emit: (_event, value) => setImmediate(handler, value),
    };
  },
};

const single = {
  ...inWaves({ waves: 10_000, size: 1 }),
  contenders: {
    ...contenders,
    'Tickwire microtask': tickwire('microtask'),
    'bare setImmediate': bareSetImmediate,
  },
  references: ['Tickwire microtask', 'bare setImmediate'],
};

/** 50 nodes with 20 names each, 0 to 3 arguments and 1 to 3 of 8 handlers, in a fixed random order. */
function planMix() {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const routes = Array.from({ length: 1000 }, (_, position) => ({
    node: position % 50,
    event: `event.${Math.floor(position / 50)}`,
    argumentCount: below(4),
    handlers: [...new Set(Array.from({ length: 1 + below(3) }, () => below(8)))],
  }));
  return {
    routes,
    waves: Array.from({ length: 100 }, () => Array.from({ length: 1000 }, () => routes[below(1000)])),
  };
}

const mix = planMix();
const deliveriesOf = (routes) => routes.reduce((count, route) => count + route.handlers.length, 0);
/** Handlers 2 and 4 count all their arguments, and the others the first. */
const sumOf = ({ handlers, argumentCount }) =>
  handlers.reduce((sum, handler) => sum + Math.min(argumentCount, handler === 2 || handler === 4 ? 3 : 1), 0);
const mixed = {
  // emittery takes only one argument.
  contenders: only(...Object.keys(contenders).filter((name) => name !== 'emittery')),
  events: mix.waves.flat().length,
  expected: {
    deliveries: deliveriesOf(mix.waves.flat()),
    sum: mix.waves.flat().reduce((sum, route) => sum + sumOf(route), 0),
  },
  prepare(contender, tally = createTally()) {
    // Eight separate functions, so that no call site sees only one.
    const handlers = [
      (first) => tally.add(first ?? 0),
      (first, _second) => tally.add(first ? 1 : 0),
      (first, second, third) => tally.add(third?.id ? 3 : second ? 2 : (first ?? 0)),
      (first = 0) => tally.add(first),
      (...args) => tally.add(args.length),
      (first) => tally.add(first || 0),
      (first) => tally.add(first === undefined ? 0 : first),
      (first) => tally.add(first | 0),
    ];
    const emitters = Array.from({ length: 50 }, () => contender.create());
    for (const route of mix.routes) {
      for (const handler of route.handlers)
        listen(contender, emitters[route.node], route.event, handlers[handler]);
    }
    const payload = { id: 1 };
    const emitWave = (wave) => {
      for (const { node, event, argumentCount } of wave) {
        if (argumentCount === 0) emitters[node].emit(event);
        else if (argumentCount === 1) emitters[node].emit(event, 1);
        else if (argumentCount === 2) emitters[node].emit(event, 1, 'text');
        else emitters[node].emit(event, 1, 'text', payload);
      }
    };
    const counts = mix.waves.map(deliveriesOf);
    return async () => {
      for (const [position, wave] of mix.waves.entries())
        await tally.after(counts[position], () => emitWave(wave));
      return tally.take();
    };
  },
};

export const bareEdges = {
  burst: inWaves({ size: 100_000 }),
  waves: inWaves({ waves: 100, size: 1000 }),
  recursion,
  'fan-out': inWaves({ size: 10_000, listeners: 10 }),
  pipe: pipeline,
};

export const workloads = { ...bareEdges, mixed, single };
