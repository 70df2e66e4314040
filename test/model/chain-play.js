// Plays a program on Tickwire and on the model. Each gives a log of `[time, stream, text]`. Within one instant
// the order counts in a stream (the calls of one function, the reports of one event on one edge), not across.

import * as tickwire from '../../src/index';
import { createModel } from './chain-model.js';
import { Actor, describeError, KINDS, partsOf } from './chain-programs.js';
import { Agenda, afterMicrotasks, modelPromises, realPromises } from './chain-time.js';

const CAPACITY = 10;

/** Wires `node` and sets the timers that act on it. The caller then lets the time pass. */
function stage(program, api, node, promises) {
  const startedAt = promises.now();
  const play = { lines: [], instances: [] };
  const log = (stream, text) => void play.lines.push([promises.now() - startedAt, stream, text]);
  const actor = (name) => new Actor(name, { ...promises, api, log, rewire });

  function create(plan, name) {
    const middleware = plan.parts
      ? api.compose(...createChain(plan.parts, name))
      : KINDS[plan.kind].create(plan, actor(`${name} ${plan.kind}`));
    play.instances.push({ plan, middleware });
    return middleware;
  }

  const createChain = (plans, name) =>
    plans.map((plan, position) => (plan === 'shared' ? shared : create(plan, `${name}.${position}`)));
  const shared = program.shared && create(program.shared, 'shared');

  const own = { name: 'node', owner: node, chain: createChain(program.use, 'node') };
  for (const middleware of own.chain) node.use(middleware);
  const edges = program.edges.map((plan, position) => {
    const name = `edge${position}`;
    const chain = createChain(plan.chain, name);
    const answer = (turn, value) => (turn.is(plan.handler.answers) ? `${name}(${value})` : undefined);
    const work = actor(`${name} handler`).work(plan.handler, answer);
    const { hasSignal } = plan.handler;
    const handler = hasSignal ? heedingSignal(work, name, log) : work;
    const rest = [...chain, ...(hasSignal ? [api.withSignal()] : []), handler, { name, once: plan.once }];
    if (plan.event === 'any') {
      node.onAny(...rest);
      return { disconnect: () => node.offAny(handler) };
    }
    const edge = api.pipe(node, plan.event, ...rest);
    return { name, owner: edge, chain, disconnect: () => edge.disconnect() };
  });

  function rewire({ type, target, position }) {
    const wiring = target === 'node' ? own : edges[target % edges.length];
    const { name, owner, chain, disconnect } = wiring;
    if (type === 'disconnect') disconnect?.();
    else if (type === 'unuse' && chain?.length > 0) owner.unuse(chain[position % chain.length]);
    else if (type === 'use' && owner && program.spare && !wiring.hasSpare) {
      wiring.hasSpare = true;
      chain.push(create(program.spare, `${name}.spare`));
      owner.use(chain.at(-1));
    }
  }

  node.on('error', (error, info) => {
    const batch = 'batch' in info ? ` in the batch ${JSON.stringify(info.batch)}` : '';
    log(
      `report of ${info.event} ${JSON.stringify(info.args)} on ${info.edge?.name ?? 'the node'}`,
      describeError(error) + batch,
    );
  });

  function start({ mode, event, extra }, id) {
    const tell = (text) => log(`${mode} of ${id}`, text);
    if (mode.startsWith('emit')) {
      try {
        node[mode](event, id, ...extra);
      } catch (error) {
        tell(`throws ${describeError(error)}`);
      }
    } else {
      promises.subscribe(
        api[mode](node, event, id, ...extra),
        (result) => tell(`resolves with ${JSON.stringify(result)}`),
        (error) => tell(`rejects with ${describeError(error)}`),
      );
    }
  }

  const stretches = new Map();
  let time = 1;
  for (const [position, action] of program.actions.entries()) {
    time += action.after;
    const act = () => (action.rewiring ? rewire(action.rewiring) : start(action, `e${position}`));
    stretches.set(time, [...(stretches.get(time) ?? []), act]);
  }
  for (const [at, acts] of stretches) {
    promises.after(at, () => {
      for (const act of acts) act();
      promises.subscribe(api.idle(node), () => log(`idle asked at ${at}`, 'resolves'));
    });
  }
  return Object.assign(play, { log, startedAt });
}

/** A handler that logs the abort of its signal, and works on. */
function heedingSignal(work, name, log) {
  return (...args) => {
    const signal = args.pop();
    const stream = `${name} signal of ${JSON.stringify(args)}`;
    signal.addEventListener('abort', () => log(stream, `aborts with ${describeError(signal.reason)}`));
    return work(...args);
  };
}

function inOrder(lines) {
  const compare = (one, other) => Number(one > other) - Number(one < other);
  return lines
    .sort(([time, stream], [otherTime, otherStream]) => time - otherTime || compare(stream, otherStream))
    .map(([time, stream, text]) => `${time} ms, ${stream}: ${text}`);
}

/** The log that the model gives when `orders` decide its ties. */
export function playModel(program, orders) {
  const agenda = new Agenda(orders);
  const { api, node } = createModel(agenda, program.scheduler);
  const { lines } = stage(program, api, node, modelPromises(agenda));
  agenda.run(() => node.afterTask());
  return inOrder(lines);
}

/** Tickwire's log, and the `faults` that need no model to be seen. `host` must stand in for the globals. */
export async function playTickwire(program, host, isTraced) {
  const scheduler =
    program.scheduler === 'custom'
      ? tickwire.createScheduler({ schedule: (run) => setImmediate(run), sliceEvents: 1 })
      : program.scheduler;
  const node = new tickwire.Node({ scheduler, capacity: CAPACITY });
  const records = [];
  const faults = [];
  const stopTrace = isTraced ? tickwire.trace((record) => void records.push(record)) : undefined;
  const play = stage(program, tickwire, node, realPromises(host));
  try {
    await host.run(async () => {
      if (host.timerCount > 0 && (await isIdle(node)))
        faults.push(`at ${host.now - play.startedAt} ms the node is idle, but a timer is left`);
    });
  } finally {
    stopTrace?.();
  }
  const log = inOrder(play.lines);
  faults.push(...checkOutcomes(program, records), ...(await checkCounts(program, node, play, host)));
  return { log, faults };
}

/** By the trace: each event has an outcome, and one for each edge unless some middleware can repeat it. */
function* checkOutcomes(program, records) {
  const steps = [program.use, ...program.edges.map(({ chain }) => chain)].flat();
  const uses = [...program.actions, ...steps, program.shared].some((each) => each?.rewiring?.type === 'use');
  const plans = [
    ...steps.map((step) => (step === 'shared' ? program.shared : step)),
    uses && program.spare,
  ].flatMap(partsOf);
  // On an edge, a retry has one outcome for all its tries, unless its own callback fails too.
  const isOnEdgeAlone = (plan) =>
    ![...program.use, program.shared, program.spare].flatMap(partsOf).includes(plan);
  const asksInVain = ({ when, delay }) => [when, delay].some((each) => each?.fails && each.fails !== 'never');
  const canRepeat = plans.some(
    (plan) =>
      KINDS[plan?.kind]?.repeats && !(plan.kind === 'retry' && isOnEdgeAlone(plan) && !asksInVain(plan)),
  );
  for (const { args } of records.filter(({ type }) => type === 'emit')) {
    const ends = records.filter((each) => each.type !== 'emit' && each.args[0] === args[0]);
    if (ends.length === 0) yield `${args[0]} was neither delivered, dropped nor reported`;
    if (!canRepeat && new Set(ends.map(({ edge }) => edge)).size < ends.length) {
      yield `${args[0]} has ended twice on one edge: ${ends.map(({ type, edge }) => `${type} on ${edge?.name}`)}`;
    }
  }
}

/** Every place in the node and in each `limit` has been given back, and no more than that. */
async function checkCounts(program, node, { instances }, host) {
  const faults = [];
  for (const { middleware } of instances) {
    for (let uses = 0; uses <= program.use.length; uses++) node.unuse(middleware);
  }
  tickwire.unpipe(node);
  if (program.scheduler !== 'sync') {
    let room = 0;
    try {
      for (; room <= CAPACITY; room++) node.emit('probe');
    } catch (error) {
      if (error.code !== 'ERR_QUEUE_FULL') throw error;
    }
    if (room !== CAPACITY) faults.push(`the node has room for ${room} events of ${CAPACITY}`);
  }

  const isProbed = ({ kind, key, priority }) =>
    kind === 'limit' && [key, priority].every((each) => !each || each.fails === 'never');
  for (const { plan, middleware } of instances.filter((each) => isProbed(each.plan))) {
    const { concurrency = 1 } = plan;
    const finishes = [];
    const probe = new tickwire.Node().on('error', () => {});
    const edge = tickwire.pipe(
      probe,
      'probe',
      middleware,
      () => new Promise((finish) => finishes.push(finish)),
    );
    for (let count = 0; count <= concurrency; count++) tickwire.invoke(probe, 'probe').catch(() => {});
    if (finishes.length !== concurrency)
      faults.push(`a limit has ${finishes.length} places of ${concurrency}`);
    edge.disconnect();
    for (const finish of finishes) finish();
  }

  await host.run();
  return (await isIdle(node)) ? faults : [...faults, 'the node is not idle in the end'];
}

function isIdle(node) {
  return Promise.race([tickwire.idle(node).then(() => true), afterMicrotasks()]);
}
