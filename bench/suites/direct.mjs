// Events that start inside the call: synchronous dispatch, middleware and flow control.

import { EventEmitter } from 'node:events';
import Emittery from 'emittery';
import EventEmitter3 from 'eventemitter3';
import compose from 'koa-compose';
import tapable from 'tapable';
import { idle, Node, series, waterfall } from 'tickwire';
import tseep from 'tseep';
import { createTally, sumBelow } from '../tally.mjs';

const times = (count, create) => Array.from({ length: count }, create);

/**
 * A contender wires `handlers` and returns the function that runs one event. That is called for each
 * value, and awaited if `isAwaited`.
 */
function workload({ events, handlers, isAwaited, contenders }) {
  return {
    contenders,
    events,
    expected: { deliveries: events * handlers, sum: sumBelow(events) * handlers },
    prepare(wire, tally = createTally()) {
      const run = wire(
        times(handlers, () => (value) => {
          tally.add(value);
          return value;
        }),
      );
      const runAll = () => {
        for (let value = 0; value < events; value++) run(value);
      };
      const awaitEach = async () => {
        for (let value = 0; value < events; value++) await run(value);
      };
      return async () => {
        await (isAwaited ? awaitEach() : runAll());
        return tally.take();
      };
    },
  };
}

function wired(emitter, handlers) {
  for (const handler of handlers) emitter.on('data', handler);
  return emitter;
}

const emitting = (Emitter) => (handlers) => {
  const emitter = wired(new Emitter(), handlers);
  return (value) => emitter.emit('data', value);
};

const performing = (mode) => (handlers) => {
  const node = wired(new Node(), handlers);
  return (value) => mode(node, 'data', value);
};

const tapped = (Hook) => (handlers) => {
  const hook = new Hook(['value']);
  for (const handler of handlers) hook.tap('handler', handler);
  return (value) => hook.promise(value);
};

/** Five separate functions, so that no call site sees only one. */
const passing = [
  (_value, next) => next(),
  (_value, next) => next(),
  (_value, next) => next(),
  (_value, next) => next(),
  (_value, next) => next(),
];

const awaiting = times(5, () => async (_value, next) => {
  await next();
});

const WAVES = 100;
const WAVE = 1000;

export const workloads = {
  sync: workload({
    events: 1_000_000,
    handlers: 1,
    contenders: {
      Tickwire(handlers) {
        const node = wired(new Node(), handlers);
        return (value) => node.emitSync('data', value);
      },
      'node:events': emitting(EventEmitter),
      eventemitter3: emitting(EventEmitter3),
      tseep: emitting(tseep.EventEmitter),
    },
  }),
  middleware: {
    events: WAVES * WAVE,
    expected: { deliveries: WAVES * WAVE, sum: WAVES * sumBelow(WAVE) },
    contenders: {
      Tickwire(handler) {
        const node = new Node().on('data', ...passing, handler);
        return () => {
          for (let value = 0; value < WAVE; value++) node.emit('data', value);
          return idle(node);
        };
      },
      'koa-compose'(handler) {
        const run = compose([...passing, handler]);
        return async () => {
          for (let value = 0; value < WAVE; value++) await run(value);
        };
      },
    },
    prepare(wire, tally = createTally()) {
      const runWave = wire((value) => tally.add(value));
      return async () => {
        for (let wave = 0; wave < WAVES; wave++) await runWave();
        return tally.take();
      };
    },
  },
  'async middleware': workload({
    events: 20_000,
    handlers: 1,
    isAwaited: true,
    contenders: {
      Tickwire([handler]) {
        const node = new Node().on('data', ...awaiting, handler);
        return (value) => series(node, 'data', value);
      },
      'koa-compose': (handlers) => compose([...awaiting, ...handlers]),
    },
  }),
  series: workload({
    events: 20_000,
    handlers: 10,
    isAwaited: true,
    contenders: {
      Tickwire: performing(series),
      emittery(handlers) {
        const emitter = wired(new Emittery(), handlers);
        return (value) => emitter.emitSerial('data', value);
      },
      tapable: tapped(tapable.AsyncSeriesHook),
    },
  }),
  waterfall: workload({
    events: 20_000,
    handlers: 10,
    isAwaited: true,
    contenders: { Tickwire: performing(waterfall), tapable: tapped(tapable.AsyncSeriesWaterfallHook) },
  }),
};
