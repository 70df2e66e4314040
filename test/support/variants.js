import { afterEach, beforeEach, describe } from 'vitest';
import { createScheduler, intercept, Node, trace } from '../../src/index';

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
