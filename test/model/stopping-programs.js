// Random programs for the stopping test. A program is plain JSON: two nodes, their edges, and what is done to
// them when. Times lie on a coarse grid, so that things often race within one instant.

import fc from 'fast-check';
import * as tickwire from '../../src/index';
import { maybe, oneOf, record, weighted } from './random.js';

const ms = oneOf(10, 20, 30, 50, 80);
const flag = fc.boolean();
const keyIf = (isKeyed) => (isKeyed ? (value) => [value].flat()[0].key : undefined);

/** One that `holds` keeps events back, and one that `drops` may end them with no further reason. */
export const STEPS = {
  timeout: {
    options: { ms, cancel: oneOf(true, true, false) },
    create: (plan) => tickwire.timeout(plan.ms, { cancel: plan.cancel }),
  },
  latest: { options: { isKeyed: flag }, create: (plan) => tickwire.latest({ key: keyIf(plan.isKeyed) }) },
  retry: {
    options: {
      times: oneOf(1, 2),
      delay: oneOf(0, 10, 30, 'backoff'),
      asks: oneOf(undefined, 'sync', 'async'),
      reportDropped: flag,
    },
    create: ({ times, delay, asks, reportDropped }, { sleep }) =>
      tickwire.retry({
        times,
        delay: delay === 'backoff' ? tickwire.backoff({ base: 10, jitter: false }) : delay,
        when: { sync: (_error, attempt) => attempt < 2, async: () => sleep(10).then(() => true) }[asks],
        reportDropped,
      }),
  },
  limit: {
    holds: true,
    drops: ({ capacity }) => capacity !== undefined,
    options: {
      concurrency: oneOf(1, 1, 2),
      capacity: oneOf(undefined, undefined, undefined, 1, 0),
      overflow: oneOf('drop-oldest', 'drop-newest', 'error'),
      isKeyed: flag,
      isRanked: flag,
    },
    create: ({ concurrency, capacity, overflow, isKeyed, isRanked }) =>
      tickwire.limit({
        concurrency,
        capacity,
        overflow,
        key: keyIf(isKeyed),
        priority: isRanked ? ({ rank }) => rank : undefined,
      }),
  },
  rate: {
    holds: true,
    options: { count: oneOf(1, 2), ms, isKeyed: flag },
    create: (plan) => tickwire.rate({ count: plan.count, ms: plan.ms, key: keyIf(plan.isKeyed) }),
  },
  batch: {
    holds: true,
    options: { size: oneOf(2, 3, undefined), ms },
    create: (plan) => tickwire.batch({ size: plan.size, ms: plan.ms }),
  },
  debounce: {
    holds: true,
    drops: () => true,
    options: { ms, leading: flag, maxWait: maybe(ms) },
    create: ({ ms, leading, maxWait }) => tickwire.debounce(ms, { leading, maxWait }),
  },
  throttle: {
    holds: true,
    drops: () => true,
    options: { ms, trailing: oneOf(true, true, false) },
    create: ({ ms, trailing }) => tickwire.throttle(ms, { trailing }),
  },
  delay: { holds: true, options: { ms }, create: (plan) => tickwire.delay(plan.ms) },
  take: { drops: () => true, options: { count: oneOf(1, 3) }, create: ({ count }) => tickwire.take(count) },
  tap: { options: { ms }, create: (plan, { sleep }) => tickwire.tap(() => sleep(plan.ms)) },
  awaits: {
    options: { before: maybe(ms), after: maybe(ms) },
    create:
      ({ before, after }, { sleep }) =>
      async (_value, next) => {
        if (before) await sleep(before);
        await next();
        if (after) await sleep(after);
      },
  },
  returns: { create: () => (_value, next) => next() },
};

export const stepOf = (kind) => record({ kind: fc.constant(kind), ...STEPS[kind].options });
export const anyStep = fc.oneof(...Object.keys(STEPS).map(stepOf));

const node = oneOf(0, 0, 1);

/** `'stop'` is `await pause(node); clear(node)`. */
const control = fc.oneof(
  record({ type: oneOf('pause', 'pause', 'resume', 'resume', 'clear', 'stop', 'drain'), node }),
  record({ type: oneOf('pause', 'resume', 'drain'), node }),
  record({ type: oneOf('clear', 'stop', 'disconnect', 'unuse'), node, target: fc.nat(5) }),
);

const start = record({
  type: weighted([4, fc.constant('emit')], [3, oneOf('send', 'emitSync', 'parallel')]),
  node,
  key: oneOf('x', 'x', 'y'),
  rank: oneOf(0, 1, 2),
});

/** Each comes `after` so many milliseconds, and then so many `ticks` of the microtask queue. */
const actions = fc.array(
  record({
    after: oneOf(0, 0, 0, 10, 10, 20, 40),
    ticks: oneOf(0, 0, 0, 1, 2, 3),
    does: weighted([2, start], [1, control]),
  }),
  { minLength: 1, maxLength: 14, size: 'max' },
);

/** With a `signal` it has `withSignal`, and either stops at the abort or not. It `does` a thing on one call. */
const handler = record({
  wait: weighted([2, oneOf('sync', 'async')], [3, ms]),
  fails: oneOf('never', 'never', 'first', 'odd', 'always'),
  signal: oneOf(undefined, undefined, 'obeyed', 'ignored'),
  does: weighted([5, fc.constant(undefined)], [1, record({ onCall: oneOf(1, 2), action: control })]),
});

const nodeWith = (use) =>
  record({
    scheduler: oneOf('task', 'task', 'microtask', 'custom', 'sync'),
    capacity: oneOf(100, 100, 1, 2, 3),
    use,
  });

const chainOf = (maxLength) => fc.array(anyStep, { maxLength });
const none = fc.constant([]);

/** Any wiring. An edge has the `shared` operator at `sharedAt`, and a `forward` leads from node 0 to node 1. */
export const anyProgram = record({
  nodes: fc.tuple(...[0, 1].map(() => nodeWith(weighted([3, none], [1, chainOf(2)])))),
  shared: fc.oneof(anyStep, ...['limit', 'rate', 'batch'].map(stepOf)),
  edges: fc.array(record({ node, chain: chainOf(3), sharedAt: maybe(fc.nat(3)), handler }), {
    minLength: 1,
    maxLength: 3,
  }),
  forward: maybe(chainOf(2)),
  actions,
});

/** Programs in which these steps follow each other: all on an edge, or the first on the node. */
export function programAround(...steps) {
  const parts = {
    first: nodeWith(none),
    chain: fc.tuple(...steps),
    onNode: oneOf(0, 0, 0, 1),
    handler,
    actions,
  };
  return record(parts).map(({ first, chain, onNode, handler, actions }) => ({
    nodes: [{ ...first, use: chain.slice(0, onNode) }],
    edges: [{ node: 0, chain: chain.slice(onNode), handler }],
    actions,
  }));
}

/** Programs in which senders mostly have to wait for room, and the node is often stopped. */
export const crowdedProgram = programAround(anyStep).map((program) => {
  const crowd = (does) => {
    if ('key' in does) return { ...does, type: 'send' };
    return ['drain', 'disconnect', 'unuse'].includes(does.type) ? { ...does, type: 'stop' } : does;
  };
  return {
    ...program,
    nodes: program.nodes.map((node) => ({ ...node, capacity: Math.min(node.capacity, 2) })),
    actions: program.actions.map((action) => ({ ...action, does: crowd(action.does) })),
  };
});
