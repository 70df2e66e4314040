// Plays a program on Tickwire, and keeps a journal of all that users' code can see.
//
// A `map` stands before and after every step, and replaces the payload with a new mark that remembers the old.
// So the journal shows where each event has been, and which try or batch brought it there:
//
//     start ── mark ─[ step ]─ mark ─[ step ]─ mark ── call ── return

import { stateOf } from '../../src/core/index';
import * as tickwire from '../../src/index';
import { UNPACED_STEPS } from '../../src/scheduling/slice';
import { afterMicrotasks } from './chain-time.js';
import { STEPS } from './stopping-programs.js';

const { drain, parallel, pause, resume, send } = tickwire;
const CALLS = { drain, parallel, pause, resume, send };

const describe = (error) => error.code ?? error.message;

class Play {
  journal = [];
  steps = [];
  edges = [];
  /** What is wrong, of the things that the journal cannot show. */
  faults = [];
  records = [];

  constructor(program, host, isComposed) {
    Object.assign(this, { program, host, isComposed, startedAt: host.now });
    this.shared = program.shared && this.create(program.shared);
    this.nodes = program.nodes.map((plan, index) => this.addNode(plan, index));
    for (const plan of program.edges) this.addEdge(plan);
    if (program.forward) this.addForward(program.forward);
  }

  sleep = (ms) => new Promise((resolve) => this.host.after(ms, resolve));

  /** Adds an entry. Its `at` is its position, which orders it within an instant. */
  note(type, text, fields) {
    const entry = { ...fields, type, text, at: this.journal.length, time: this.host.now - this.startedAt };
    this.journal.push(entry);
    return entry;
  }

  get lines() {
    return this.journal.map(({ at, time, type, text }) => `#${at} ${time} ms, ${type} ${text}`);
  }

  /** Notes something that has come of `value`: a start, a mark, or a batch of them. */
  follow(type, text, value, fields) {
    const parents = [value].flat();
    const [{ key, rank }] = parents;
    const events = [...new Set(parents.flatMap((parent) => parent.events))];
    const from = `${parents.map(({ at }) => `#${at}`)} (${events.map(({ name }) => name)})`;
    const entry = this.note(type, `${text} of ${from}`, {
      parents,
      children: [],
      events,
      key,
      rank,
      ...fields,
    });
    for (const parent of parents) parent.children.push(entry);
    return entry;
  }

  create(plan) {
    return { plan, middleware: STEPS[plan.kind].create(plan, this) };
  }

  /** The middleware for a `route`, which is an edge or a node's own chain, with the marks between. */
  link(route, operators) {
    route.steps = operators.map((operator) => ({ operator, ...operator, route }));
    this.steps.push(...route.steps);
    if (operators.length === 0) return [];
    const mark = (position) => {
      const [from, to] = [route.steps[position - 1], route.steps[position]];
      const text = `on ${route.name} ${from ? `after ${from.plan.kind}` : 'first'}`;
      return tickwire.map((value) => this.follow('mark', text, value, { route, from, to }));
    };
    return [mark(0), ...route.steps.flatMap(({ middleware }, position) => [middleware, mark(position + 1)])];
  }

  /** A part of a `compose` cannot be taken off alone, so a program that does that is left flat. */
  pack(middleware) {
    if (!this.isComposed || JSON.stringify(this.program).includes('unuse')) return middleware;
    return [tickwire.compose(tickwire.compose(...middleware.slice(0, 2)), ...middleware.slice(2))];
  }

  addNode({ scheduler, capacity, use }, index) {
    const custom = () => tickwire.createScheduler({ schedule: (run) => setImmediate(run), sliceEvents: 1 });
    const real = new tickwire.Node({ scheduler: scheduler === 'custom' ? custom() : scheduler, capacity });
    const node = { name: `node${index}`, real, isSync: scheduler === 'sync' };
    node.node = node;
    const chain = this.link(node, use.map(this.create, this));
    if (chain.length > 0) real.use(...this.pack(chain));
    real.on('error', (error, { args, batch, edge }) => {
      const events = (batch ?? [args]).map(([event]) => event);
      const text = `${describe(error)} for ${events.map(({ name }) => name)} on ${edge?.name ?? node.name}`;
      this.note('report', text, { error, events, route: this.routeOf(edge) ?? node });
    });
    return node;
  }

  routeOf(edge) {
    return this.edges.find(({ real }) => real === edge);
  }

  addEdge({ node, chain, sharedAt, handler }) {
    const edge = { name: `edge${this.edges.length}`, node: this.nodes[node], handler };
    const operators = chain.map(this.create, this);
    if (sharedAt !== undefined) operators.splice(sharedAt, 0, this.shared);
    const all = [...this.link(edge, operators), ...(handler.signal ? [tickwire.withSignal()] : [])];
    const rest = [...this.pack(all), this.handlerOf(edge), { name: edge.name }];
    edge.real = tickwire.pipe(edge.node.real, 'job', ...rest);
    this.edges.push(edge);
  }

  /** What it hands over is a new event, of the second node. */
  addForward(chain) {
    const [node, target] = this.nodes;
    const edge = { name: 'forward', node, target };
    const handOver = tickwire.map((value) => {
      const { key, rank } = this.follow('handover', 'to node1', value, { route: edge });
      return this.newEvent('forward', target, key, rank);
    });
    const all = this.pack([...this.link(edge, chain.map(this.create, this)), handOver]);
    edge.real = tickwire.forward(node.real, 'job', target.real, ...all, { name: edge.name });
    this.edges.push(edge);
  }

  handlerOf(route) {
    const { wait, fails, does } = route.handler;
    let calls = 0;
    return (value, signal) => {
      const call = this.follow('call', route.name, value, { route, signal });
      const number = ++calls;
      const end = (error) => {
        call.end = this.note(error ? 'throw' : 'return', `from #${call.at}`, { error });
        if (error) throw error;
      };
      const isFailing = { first: number === 1, odd: number % 2 === 1, always: true }[fails];
      const finish = () => end(isFailing ? new Error(`failure of #${call.at}`) : undefined);
      const onAbort = () => {
        call.abort = this.note('abort', `of #${call.at}`);
      };
      if (signal?.aborted) onAbort();
      signal?.addEventListener('abort', onAbort);
      if (does?.onCall === number) this.act(does.action);
      if (wait === 'sync') return finish();
      if (wait === 'async') return Promise.resolve().then(finish);
      if (route.handler.signal !== 'obeyed') return this.sleep(wait).then(finish);
      const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
      return Promise.race([this.sleep(wait), aborted]).then(() =>
        signal.aborted ? end(signal.reason) : finish(),
      );
    };
  }

  newEvent(mode, node, key, rank) {
    const name = `e${this.journal.length}`;
    const isDirect = node.isSync || mode === 'emitSync' || mode === 'parallel';
    const fields = { name, mode, node, key, rank, isDirect, parents: [], children: [] };
    const event = this.note('start', `${name} by ${mode} on ${node.name}, key ${key}, rank ${rank}`, fields);
    event.events = [event];
    return event;
  }

  start({ type, key, rank }, node) {
    const event = this.newEvent(type, node, key, rank);
    const refuse = (error) => {
      event.end = this.note('refusal', `of ${event.name}: ${describe(error)}`, { error, events: [event] });
    };
    if (type === 'send' || type === 'parallel') {
      return this.settle(event, CALLS[type](node.real, 'job', event)).catch(refuse);
    }
    try {
      node.real[type]('job', event);
    } catch (error) {
      refuse(error);
    }
  }

  async settle(entry, promise) {
    entry.isAwaited = true;
    await promise;
    entry.end = this.note('settling', `of #${entry.at}`);
  }

  act(action) {
    const { type, target } = action;
    const node = this.nodes[action.node % this.nodes.length];
    if ('key' in action) return this.start(action, node);
    if (type === 'stop') return this.act({ ...action, type: 'pause' }).then(() => this.clear(node));
    if (type === 'clear') return this.clear(node);
    if (type === 'disconnect') {
      const edge = this.edges[target % this.edges.length];
      edge.removal ??= this.note(type, edge.name);
      return edge.real.disconnect();
    }
    if (type === 'unuse') {
      const step = this.steps[target % this.steps.length];
      if (step === undefined) return;
      step.removal ??= this.note(type, `${step.plan.kind} on ${step.route.name}`);
      return step.route.real.unuse(step.middleware);
    }
    const entry = this.note(type, node.name, { node });
    const promise = CALLS[type](node.real);
    return promise && this.settle(entry, promise);
  }

  clear(node) {
    const entry = this.note('clear', node.name, { node });
    entry.taken = tickwire
      .clear(node.real)
      .map(({ args, edge }) => ({ event: args[0], edge: this.routeOf(edge) }));
    entry.text += `: ${entry.taken.map(({ event, edge }) => `${event.name} ${edge?.name ?? 'whole'}`)}`;
  }

  setTimers() {
    const instants = new Map();
    let time = 10;
    for (const action of this.program.actions) {
      time += action.after;
      instants.set(time, [...(instants.get(time) ?? []), action]);
    }
    for (const [at, actions] of instants) {
      this.host.after(at, async () => {
        for (const { ticks, does } of actions) {
          for (let tick = 0; tick < ticks; tick++) await undefined;
          this.act(does);
        }
      });
    }
  }

  /** Lets the time pass, and resumes the nodes each time that nothing more happens, until that changes nothing. */
  async run() {
    const states = this.nodes.map(({ real }) => stateOf(real));
    const afterInstant = () => {
      if (this.host.timerCount > 0 && states.every(({ pending }) => pending === 0))
        this.faults.push(`at ${this.host.now - this.startedAt} ms the nodes are idle, but a timer is left`);
    };
    this.setTimers();
    for (let paused = this.nodes; paused.length > 0; ) {
      await this.host.run(afterInstant);
      paused = this.nodes.filter((_node, index) => states[index].gate?.isPaused);
      for (const node of paused) {
        this.host.after(10, () => this.act({ type: 'resume', node: this.nodes.indexOf(node) }));
      }
    }
    this.settle(this.note('idle', 'of all'), tickwire.idle(...this.nodes.map(({ real }) => real)));
    await afterMicrotasks();
    for (const state of states) this.checkCounts(state);
  }

  checkCounts(state) {
    const { pending, unfinished, running, rare, gate, line } = state;
    const onEdges = tickwire.stats(state.node).edges.some((edge) => edge.running + edge.held !== 0);
    const counts = { pending, unfinished, running, holding: rare?.holding?.size, gate, line, onEdges };
    for (const [name, count] of Object.entries(counts)) {
      if (count) this.faults.push(`in the end a node's "${name}" is ${count}`);
    }
  }
}

/** The microtask scheduler counts its turns from play to play, and asks for a task at a certain count. */
async function resetCount(host) {
  const node = new tickwire.Node({ scheduler: 'microtask' });
  for (let turn = 0; turn < UNPACED_STEPS; turn++) {
    node.emit('turn');
    await tickwire.idle(node);
  }
  await host.run();
}

/** `host` must stand in for the globals. With `isVaried`, a trace is on and each chain is one `compose`. */
export async function play(program, host, isVaried) {
  await resetCount(host);
  const played = new Play(program, host, isVaried);
  const stopTrace = isVaried ? tickwire.trace((record) => void played.records.push(record)) : undefined;
  try {
    await played.run();
  } finally {
    stopTrace?.();
  }
  return played;
}
