// Events that start inside the call: synchronous dispatch and flow control.

import { EventEmitter } from 'node:events';
import Emittery from 'emittery';
import EventEmitter3 from 'eventemitter3';
import tapable from 'tapable';
import { Node, series, waterfall } from 'tickwire';
import tseep from 'tseep';
import { createTally, sumBelow } from '../tally.mjs';

const times = (count, create) => Array.from({ length: count }, create);

/**
 * A contender wires `handlers`, and returns the function that runs one event. That is called for each value,
 * and awaited if `isAwaited`. Each handler returns its value plus one, which the following one gets if
 * `isChained`.
 */
function workload({ events, handlers, isAwaited, isChained, contenders }) {
  return {
    contenders,
    events,
    expected: {
      deliveries: events * handlers,
      sum: sumBelow(events) * handlers + (isChained ? events * sumBelow(handlers) : 0),
    },
    prepare(wire, tally = createTally()) {
      const createHandler = () => (value) => {
        tally.add(value);
        return value + 1;
      };
      const run = wire(times(handlers, createHandler));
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

function wired(emitter, handlers, name = 'data') {
  for (const handler of handlers) emitter.on(name, handler);
  return emitter;
}

const emitting = (Emitter) => (handlers) => {
  const emitter = wired(new Emitter(), handlers);
  return (value) => emitter.emit('data', value);
};

const emittingInTurn = (Emitter, method) => (handlers) => {
  const emitter = wired(wired(new Emitter(), handlers), handlers, 'other');
  return (value) => emitter[method](value & 1 ? 'other' : 'data', value);
};

function emittingSerially(handlers) {
  const emitter = wired(new Emittery(), handlers);
  return (value) => emitter.emitSerial('data', value);
}

const performing = (mode) => (handlers) => {
  const node = wired(new Node(), handlers);
  return (value) => mode(node, 'data', value);
};

const tapped = (Hook) => (handlers) => {
  const hook = new Hook(['value']);
  for (const handler of handlers) hook.tap('handler', handler);
  return (value) => hook.promise(value);
};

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
  'sync-two-names': workload({
    events: 1_000_000,
    handlers: 1,
    contenders: {
      Tickwire: emittingInTurn(Node, 'emitSync'),
      'node:events': emittingInTurn(EventEmitter, 'emit'),
    },
  }),
  series: workload({
    events: 20_000,
    handlers: 10,
    isAwaited: true,
    contenders: {
      Tickwire: performing(series),
      emittery: emittingSerially,
      tapable: tapped(tapable.AsyncSeriesHook),
    },
  }),
  waterfall: workload({
    events: 20_000,
    handlers: 10,
    isChained: true,
    isAwaited: true,
    contenders: { Tickwire: performing(waterfall), tapable: tapped(tapable.AsyncSeriesWaterfallHook) },
  }),
};
