import { afterEach, beforeEach, describe, expect } from 'vitest';
import { createScheduler, intercept, Node, TickwireError, trace } from '../../src/index';

/** A middleware that changes nothing. */
export const pass = intercept((_event, next) => next());

const SCHEDULERS = {
  task: () => 'task',
  microtask: () => 'microtask',
  custom: () => createScheduler({ schedule: (run) => setImmediate(run) }),
  sync: () => 'sync',
};

export const QUEUED = ['task', 'microtask', 'custom'];
export const ALL = [...QUEUED, 'sync'];

/** Each takes an event a different way through the core, and none should change what becomes of it. */
const PATHS = {
  plain: {},
  'edge middleware': { via: [pass] },
  'node middleware': { prepare: (node) => node.use(pass) },
  onAny: { prepare: (node) => node.onAny(() => {}) },
  context: { options: { context: true } },
  trace: { isTraced: true },
};

/**
 * Defines the same tests for each of `schedulers` on each path. `define` gets `create`, which makes a node,
 * and `via`, the middleware to spread into an edge.
 */
export function describeVariants(schedulers, define) {
  for (const name of schedulers) {
    for (const [path, { via = [], prepare, options, isTraced }] of Object.entries(PATHS)) {
      describe(`${name} scheduler, ${path}`, () => {
        let scheduler;
        let stopTrace;
        beforeEach(() => {
          scheduler = SCHEDULERS[name]();
          if (isTraced) stopTrace = trace(() => {});
        });
        afterEach(() => stopTrace?.());

        function create(ownOptions) {
          const node = new Node({ scheduler, ...options, ...ownOptions });
          prepare?.(node);
          return node;
        }
        define({ create, via, path });
      });
    }
  }
}

/** A scheduler that delivers only on `flush`. */
export function manualScheduler() {
  return createScheduler({ schedule: () => {} });
}

/** Listens for failures, and returns the list that they go into. */
export function collectErrors(node) {
  const errors = [];
  node.on('error', (error) => void errors.push(error));
  return errors;
}

/** A promise that the test settles. */
export function gate() {
  const parts = {};
  const promise = new Promise((open, fail) => Object.assign(parts, { open, fail }));
  return { promise, ...parts };
}

/** Lets the host go round enough times for a few queued events and their promise callbacks to run. */
export async function turns(count = 8) {
  for (let turn = 0; turn < count; turn++) await new Promise((resolve) => setImmediate(resolve));
}

/** Whether `promise` is still unsettled after a few turns. */
export async function isPending(promise) {
  const pending = Symbol('pending');
  return (await Promise.race([promise, turns().then(() => pending)])) === pending;
}

/** A function that throws `error`. */
export function throwing(error) {
  return () => {
    throw error;
  };
}

/** Expects `call` to throw a TickwireError with this code, and returns it. */
export function expectCode(call, code) {
  let thrown;
  try {
    call();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(TickwireError);
  expect(thrown.code).toBe(code);
  return thrown;
}
