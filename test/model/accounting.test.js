// Random graphs of async code, on fake timers. Every event carries an id, and every edge keeps a ledger: each
// event that it accepted is delivered, dropped or reported, exactly once, and in the end all is idle.

import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import {
  batch,
  createScheduler,
  debounce,
  delay,
  forward,
  idle,
  limit,
  Node,
  pipe,
  send,
  trace,
} from '../../src/index';
import { settings } from './settings.js';

afterEach(() => vi.useRealTimers());

/** Waits for some microtasks, or from 3 up for some milliseconds. */
async function pause(length) {
  if (length >= 3) await new Promise((resolve) => setTimeout(resolve, length - 3));
  else for (let tick = 0; tick < length * 2; tick++) await null;
}

/** Each makes a middleware, given a length of time and the edge's ledger. */
const STYLES = {
  return: () => (_id, next) => next(),
  ignore: () => (_id, next) => void next(),
  await: (length) => async (_id, next) => {
    await pause(length);
    await next();
  },
  linger: (length) => async (_id, next) => {
    next();
    await pause(length);
  },
  late: (length) => (_id, next) => void pause(length).then(() => void next()),
  race: (length, ledger) => (id, next) => {
    const rest = next();
    const race = Promise.race([rest, pause(length)]);
    const times = [race.then(Date.now, () => NaN), rest.then(() => NaN, Date.now)];
    Promise.all(times).then(([wonAt, failedAt]) => wonAt === failedAt && ledger.tied.push(id));
    return race;
  },
  catch: (length, ledger) => async (id, next) => {
    try {
      await next();
    } catch {
      ledger.caught.push(id);
    }
    await pause(length);
  },
  drop: (length, ledger) => async (id, next) => {
    await pause(length);
    if (id % 2 === 0) ledger.dropped.push(id);
    else await next();
  },
  throw: (_length, ledger) => (id, next) => (id % 3 === 0 ? ledger.raise(id) : next()),
  reject: (length, ledger) => (id, next) =>
    pause(length).then(() => (id % 3 === 1 ? ledger.raise(id) : next())),
  refuse: (_length, ledger) => (id, next) => next(id % 3 === 2 ? ledger.failure(id) : null),
  delay: (length) => delay(length),
  debounce: (length) => debounce(length),
  limit: (length) => limit({ concurrency: 1 + (length % 2) }),
  shed: (length, ledger) =>
    limit({
      capacity: length % 2,
      overflow: length < 3 ? 'drop-oldest' : 'drop-newest',
      onDrop: (id) => ledger.dropped.push(id),
    }),
};

const length = fc.nat(6);
const position = fc.constantFrom(0, 0, 1, 2);
const anyEdge = fc.record({
  node: position,
  middleware: fc.array(fc.tuple(fc.constantFrom(...Object.keys(STYLES)), length), { maxLength: 3 }),
  handler: fc.constantFrom('sync', 'async', 'throw', 'reject', 'send', 'forward', 'forward', 'batch'),
  length,
  target: position,
  once: fc.constantFrom(false, false, false, false, true),
});
const anyAction = fc.record({
  type: fc.constantFrom(
    'emit',
    'emit',
    'emit',
    'send',
    'send',
    'send',
    'emitSync',
    'pause',
    'pause',
    'idle',
    'disconnect',
  ),
  node: position,
  length,
});
const anyProgram = fc.record({
  nodes: fc.array(
    fc.record({
      scheduler: fc.constantFrom('task', 'microtask', 'single'),
      capacity: fc.constantFrom(1, 1, 2, 3, Infinity),
      use: fc.constantFrom(undefined, undefined, 'return', 'ignore', 'await', 'late'),
    }),
    { minLength: 3, maxLength: 3 },
  ),
  edges: fc.array(anyEdge, { minLength: 1, maxLength: 6 }),
  actions: fc.array(anyAction, { minLength: 1, maxLength: 25, size: 'max' }),
  isTraced: fc.boolean(),
});

/** What became of the ids on one edge. */
class Ledger {
  delivered = [];
  dropped = [];
  raised = [];
  caught = [];
  /** Failed in the instant in which a race ended, which may or may not count as catching it. */
  tied = [];
  reported = [];
  traced = [];

  failure(id) {
    this.raised.push(id);
    return Object.assign(new Error(`failure of ${id}`), { id });
  }

  raise(id) {
    throw this.failure(id);
  }
}

/** Wires one edge. Sends and forwards lead only to later nodes, so that none waits on itself. */
function wire(plan, graph) {
  const { nodes, accepted } = graph;
  const ledger = new Ledger();
  const middleware = plan.middleware.map(([style, time]) => STYLES[style](time, ledger));
  const target = Math.min(plan.node + 1 + plan.target, nodes.length - 1);
  const deliver = (id) => void ledger.delivered.push(id);
  const handlers = {
    sync: deliver,
    async: (id) => pause(plan.length).then(() => deliver(id)),
    throw: (id) => ledger.raise(id),
    reject: (id) => pause(plan.length).then(() => ledger.raise(id)),
    send: (id) => graph.send(target, graph.nextId()).then(() => deliver(id)),
    batch: (ids) => pause(plan.length).then(() => ids.forEach(deliver)),
  };
  const options = { once: plan.once };
  let edge;
  if (plan.handler === 'forward') {
    // A name of its own tells which edge an arrival came by.
    const name = Symbol('forwarded');
    nodes[target].on(name, deliver);
    edge = forward(nodes[plan.node], 'a', nodes[target], name, ...middleware, options);
  } else {
    if (plan.handler === 'batch') middleware.push(batch({ size: 2, ms: plan.length }));
    edge = pipe(nodes[plan.node], 'a', ...middleware, handlers[plan.handler], options);
  }
  return Object.assign(ledger, { plan, edge, accepted: accepted[plan.node] });
}

async function run(program) {
  const single = createScheduler({ sliceEvents: 1 });
  // The last node only receives.
  const nodes = [...program.nodes, { scheduler: 'task', capacity: 1 }].map(({ scheduler, capacity, use }) => {
    const node = new Node({ scheduler: scheduler === 'single' ? single : scheduler, capacity });
    return use === undefined ? node : node.use(STYLES[use](2));
  });
  let serial = 0;
  const graph = {
    nodes,
    accepted: nodes.map(() => []),
    nextId: () => serial++,
    send: (at, id) => send(nodes[at], 'a', id).then(() => void graph.accepted[at].push(id)),
  };
  const ledgers = program.edges.map((plan) => wire(plan, graph));
  const ledgerOf = (edge) => ledgers.find((ledger) => ledger.edge === edge);
  const surprises = [];
  for (const node of nodes) {
    node.on('error', (error, { edge }) => {
      if (error.id === undefined) surprises.push(error);
      else ledgerOf(edge).reported.push(error.id);
    });
  }
  const stopTrace = program.isTraced
    ? trace(({ edge, args }) => ledgerOf(edge)?.traced.push(args[0]))
    : undefined;

  let waits = 0;
  async function expectToResolve(promise) {
    waits++;
    await promise;
    waits--;
  }

  /** When idle resolves, the events accepted before the call have had their outcomes. */
  const claims = [];
  async function claimIdle(at) {
    const ids = [...graph.accepted[at]];
    const own = ledgers.filter(({ plan }) => plan.node === at && plan.handler !== 'forward');
    const outcomes = () =>
      own.flatMap((each) => [...each.delivered, ...each.reported]).filter((id) => ids.includes(id));
    await idle(nodes[at]);
    claims.push([outcomes().length, outcomes]);
  }

  async function act({ type, node: at, length: time }) {
    const id = graph.nextId();
    if (type === 'pause') await pause(time);
    else if (type === 'send') expectToResolve(graph.send(at, id));
    else if (type === 'disconnect') ledgers[time % ledgers.length].edge.disconnect();
    else if (type === 'idle') expectToResolve(claimIdle(at));
    else {
      // Under emitSync a failure would keep the event from later edges, so it is used only where none can fail.
      const isRisky = ({ plan }) => plan.node === at && /throw|refuse/.test([plan.handler, plan.middleware]);
      try {
        nodes[at][ledgers.some(isRisky) ? 'emit' : type]('a', id);
        graph.accepted[at].push(id);
      } catch (error) {
        if (error.code !== 'ERR_QUEUE_FULL') surprises.push(error);
      }
    }
  }

  const countOutcomes = () =>
    ledgers.flatMap(({ delivered, reported }) => [...delivered, ...reported]).length;
  let outcomesAtIdle;
  async function play() {
    for (const step of program.actions) await act(step);
    await idle();
    outcomesAtIdle = countOutcomes();
  }
  expectToResolve(play());
  await vi.runAllTimersAsync();
  stopTrace?.();

  expect({ waits, surprises }).toEqual({ waits: 0, surprises: [] });
  // Only a next from a callback can do anything after idle.
  if (!JSON.stringify(program).includes('"late"')) {
    expect(outcomesAtIdle).toBe(countOutcomes());
    for (const [count, outcomes] of claims) expect(outcomes()).toHaveLength(count);
  }
  for (const ledger of ledgers) check(ledger, program);

  // Every place has been given back, and no more than that.
  for (const [at, { capacity }] of program.nodes.entries()) {
    if (capacity === Infinity) continue;
    nodes[at].emit(Array(capacity).fill('probe'));
    expect(() => nodes[at].emit('probe')).toThrow(/full/);
  }
  await vi.runAllTimersAsync();
}

function check(ledger, program) {
  const { plan, edge, accepted, delivered, dropped, raised, caught, tied, reported, traced } = ledger;
  const sorted = (ids) => ids.toSorted((first, second) => first - second);
  const has = (style) => plan.middleware.some(([each]) => each === style);
  const ended = [...delivered, ...dropped, ...raised];

  // An edge that went, or a debounce, drops without a word. Otherwise the books balance exactly.
  const isExact = edge.connected && !has('debounce');
  expect(sorted(ended)).toEqual(sorted(accepted).filter((id) => isExact || ended.includes(id)));
  if (edge.connected && accepted.length > 0) expect(ended).not.toEqual([]);
  if (plan.once && plan.handler !== 'batch') expect(delivered.length).toBeLessThan(2);

  const isHandled = (id) => caught.includes(id) || (tied.includes(id) && !reported.includes(id));
  expect(sorted(reported)).toEqual(sorted(raised).filter((id) => !isHandled(id)));

  // A trace gives a word to the silent drops too. A late next adds a second to what was thought dropped.
  if (program.isTraced && !has('late') && program.nodes[plan.node].use !== 'late') {
    const isDue = (id) => edge.connected || ended.includes(id) || traced.includes(id);
    expect(sorted(traced)).toEqual(sorted(accepted).filter(isDue));
  }
}

test('on each edge every accepted event is delivered, dropped or reported once, and idle resolves', async () => {
  vi.useFakeTimers();
  await fc.assert(fc.asyncProperty(anyProgram, run), settings(1000));
});
