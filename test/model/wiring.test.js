// One random program runs on Tickwire and on a reference model, and both must tell the same story.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Node, pipe, trace } from '../../src/index';
import { manualScheduler } from '../support/helpers.js';
import { ReferenceNode, ReferenceScheduler } from './reference.js';
import { settings } from './settings.js';

const EVENTS = ['a', 'constructor'];
/** How many actions the handlers of one program may take, so that cycles end. */
const FUEL = 60;

const sometimes = (arbitrary) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const node = fc.constantFrom(0, 0, 0, 1);
const event = fc.constantFrom('a', 'a', ...EVENTS);
const eventOrAny = fc.constantFrom('a', 'a', 'a', 'a', ...EVENTS, undefined);
const pick = fc.nat(3);
const edgeName = fc.constantFrom('x', 'y', 'z');
const action = (weight, type, fields) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), node, ...fields }),
});

const anyAction = fc.oneof(
  action(10, 'wire', {
    event: eventOrAny,
    listener: pick,
    middleware: sometimes(fc.array(pick, { maxLength: 2 })),
    options: fc.record({
      once: sometimes(fc.constant(true)),
      prepend: sometimes(fc.constant(true)),
      name: fc.option(edgeName, { nil: undefined }),
      before: sometimes(edgeName),
      after: sometimes(edgeName),
    }),
  }),
  action(7, 'emit', { event, count: pick }),
  action(3, 'emitSync', { event, count: pick }),
  action(3, 'flush', { max: pick }),
  action(2, 'off', { event: eventOrAny, listener: pick }),
  action(2, 'disconnect', { edge: fc.nat(20) }),
  action(1, 'removeAllListeners', { event: eventOrAny }),
  action(2, 'use', { event: sometimes(event), middleware: pick }),
  action(2, 'unuse', { event: sometimes(event), middleware: pick }),
);

const four = (...endings) =>
  fc.array(
    fc.record({ actions: fc.array(anyAction, { maxLength: 2 }), ending: fc.constantFrom(...endings) }),
    {
      minLength: 4,
      maxLength: 4,
    },
  );

const anyProgram = fc.record({
  capacity: fc.constantFrom(Infinity, 1, 3),
  listeners: four('return', 'return', 'throw'),
  middleware: four('pass', 'pass', 'change', 'drop', 'throw', 'fail'),
  actions: fc.array(anyAction, { minLength: 1, maxLength: 50, size: 'max' }),
  isTraced: fc.constantFrom(false, false, false, true),
});

const tickwire = {
  createScheduler: manualScheduler,
  createNode: (options, onFailure) => new Node(options).on('error', onFailure),
  wire(target, name, middleware, listener, options) {
    if (name !== undefined) return pipe(target, name, ...middleware, listener, options);
    target.onAny(...middleware, listener, options);
  },
  removeAll(target, name, onFailure) {
    target.removeAllListeners(name);
    if (name === undefined) target.on('error', onFailure);
  },
};

const reference = {
  createScheduler: () => new ReferenceScheduler(),
  createNode: (options, onFailure) => Object.assign(new ReferenceNode(options), { onFailure }),
  wire: (target, ...args) => target.wire(...args),
  removeAll: (target, name) => target.removeAllListeners(name),
};

function run(program, system) {
  const story = [];
  const tell = (...words) => void story.push(JSON.stringify(words));
  const onFailure = (error, info) => tell('reported', error.message, info.event, info.args);
  const scheduler = system.createScheduler();
  const nodes = [0, 1].map(() => system.createNode({ scheduler, capacity: program.capacity }, onFailure));
  const edges = [];
  let fuel = FUEL;
  let serial = 0;

  function react(name, { actions, ending }, args) {
    tell(name, args);
    for (const each of actions) if (fuel-- > 0) act(each);
    if (ending === 'throw') throw new Error(`${name} threw`);
  }
  const listeners = program.listeners.map(
    (script, id) =>
      (...args) =>
        react(`listener ${id}`, script, args),
  );
  const middleware = program.middleware.map((script, id) => (...args) => {
    const next = args.pop();
    react(`middleware ${id}`, script, args);
    if (script.ending === 'pass') next();
    if (script.ending === 'change') next(null, serial++);
    if (script.ending === 'fail') next(new Error(`middleware ${id} failed`));
  });

  function perform({ type, event: name, ...step }, target) {
    if (type === 'emit' || type === 'emitSync') {
      return target[type](name, ...Array.from({ length: step.count }, () => serial++));
    }
    if (type === 'flush') return scheduler.flush(step.max);
    const names = name === undefined ? [] : [name];
    if (type === 'wire') {
      const chain = (step.middleware ?? []).map((id) => middleware[id]);
      const edge = system.wire(target, name, chain, listeners[step.listener], step.options);
      if (name !== undefined) edges.push(edge);
    } else if (type === 'off')
      target[name === undefined ? 'offAny' : 'off'](...names, listeners[step.listener]);
    else if (type === 'disconnect') edges[step.edge % edges.length]?.disconnect();
    else if (type === 'removeAllListeners') system.removeAll(target, name, onFailure);
    else target[type](...names, middleware[step.middleware]);
  }

  function act(step) {
    const target = nodes[step.node];
    try {
      tell(step.type, perform(step, target));
    } catch (error) {
      tell(step.type, 'threw', error.code ?? error.message);
    }
    tell(
      scheduler.size,
      ...EVENTS.map((name) => target.listeners(name).map((each) => listeners.indexOf(each))),
    );
  }

  program.actions.forEach(act);
  tell(scheduler.flush());
  return story;
}

test('wiring, unwiring, emitting and throwing, from handlers too, go as in the reference model', () => {
  const property = fc.property(anyProgram, (program) => {
    const stopTrace = program.isTraced ? trace(() => {}) : undefined;
    try {
      expect(run(program, tickwire).join('\n')).toBe(run(program, reference).join('\n'));
    } finally {
      stopTrace?.();
    }
  });
  fc.assert(property, settings(1000));
});
