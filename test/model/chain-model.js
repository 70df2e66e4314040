// What a node must do with an event that meets middleware, written the slow and obvious way. It has the
// shape of Tickwire's public API, so that one program can be played on both.

import { Call, Place, removePlaces, STAY } from './chain-call.js';
import { operators } from './chain-operators.js';
import { Later } from './chain-time.js';
import { refusal } from './errors.js';

const partsOf = (middleware) => middleware.parts?.flatMap(partsOf) ?? [middleware];

/** What nodes and edges have in common. The list is replaced, so an event on its way keeps its own. */
class Places {
  places = [];

  use(...middleware) {
    const added = middleware.flatMap((whole) =>
      partsOf(whole)
        .map((part) => new Place(part))
        .map((place, _at, group) => Object.assign(place, { whole, group })),
    );
    const isLast = ({ middleware }) => middleware.operator?.isLast;
    const all = [...this.places, ...added];
    this.places = [...all.filter((place) => !isLast(place)), ...all.filter(isLast)];
  }

  unuse(middleware) {
    const removed = this.places.findLast(({ whole }) => whole === middleware)?.group ?? [];
    this.places = this.places.filter((place) => !removed.includes(place));
    removePlaces(removed);
  }
}

class ModelEdge extends Places {
  connected = true;
  /** One for each signal in use. */
  aborts = new Set();

  /** An `event` of `undefined` stands for `onAny`. */
  constructor(event, rest) {
    super();
    const [handler, { name, once }] = rest.slice(-2);
    Object.assign(this, { event, handler, name, once });
    this.use(...rest.slice(0, -2));
  }

  /** For a `once` edge whose handler is done. No signal aborts. */
  retire() {
    this.connected = false;
    removePlaces(this.places);
  }

  disconnect() {
    this.retire();
    for (const abort of this.aborts) abort();
  }

  /** Starts this edge's chain beneath `above`, the last call of the node's. */
  start(above, args) {
    const { event } = above;
    const chain = { event, edge: this, above, handler: (call) => this.handler(...call.args) };
    return new Call(chain, undefined, this.event ? args : [event.name, ...args]).start(this.places);
  }
}

class ModelNode extends Places {
  edges = [];
  /** The queued events and the running calls. With none, the node is idle. */
  running = new Set();
  /** Every call so far. */
  calls = [];
  idleWaiters = [];
  /** Failures that nothing can catch any more, until the end of this synchronous stretch. */
  uncaught = [];
  reported = new Set();
  serial = 0;

  constructor(agenda, scheduler) {
    super();
    Object.assign(this, { agenda, scheduler });
  }

  nextSerial() {
    return ++this.serial;
  }

  wire(event, rest) {
    this.edges.push(new ModelEdge(event, rest));
    return this.edges.at(-1);
  }

  on(_error, listener) {
    this.errorListener = listener;
  }

  onAny(...rest) {
    this.wire(undefined, rest);
  }

  offAny(handler) {
    this.edges.find((edge) => edge.handler === handler && edge.connected)?.disconnect();
  }

  /** An event goes to the edges that exist now: its own, and then those of `onAny`. */
  accept(name, args, isAwaited) {
    const edgesOf = (event) => this.edges.filter((edge) => edge.connected && edge.event === event);
    const edges = [...edgesOf(name), ...edgesOf(undefined)];
    return { node: this, name, args, edges, isAwaited, serial: this.nextSerial() };
  }

  /** Runs the node's middleware around `mode`, which goes through the edges. */
  start(event, mode) {
    const chain = { event, handler: (call) => follow(call, mode(call)) };
    return new Call(chain, undefined, event.args).start(this.places);
  }

  emit(name, ...args) {
    if (this.scheduler === 'sync') {
      this.emitSync(name, ...args);
      return;
    }
    const event = this.accept(name, args, false);
    this.running.add(event);
    this.agenda.soon(() => {
      this.start(event, toAllEdges);
      this.stopRunning(event);
    }, 'queue');
  }

  emitSync(name, ...args) {
    const event = this.accept(name, args, false);
    event.isSync = true;
    event.isOnStack = true;
    this.start(event, toAllEdges);
    const first = this.toBeThrown(event);
    event.isOnStack = false;
    this.uncaught = this.uncaught.filter((each) => each !== first);
    if (first) throw first.failure.error;
  }

  toBeThrown(event) {
    return event.isOnStack ? this.uncaught.find(({ chain }) => chain.event === event) : undefined;
  }

  /** `series` and its kin. `fallback` is the result if the node's middleware drops or catches. */
  perform(name, args, mode, fallback) {
    const promise = new Later(this.agenda);
    const root = this.start(this.accept(name, args, true), mode);
    const settle = () =>
      root.failure ? promise.reject(root.failure.error) : promise.resolve(root.chain.result ?? fallback);
    root.whenOver(() => this.agenda.nowOrSoon(settle));
    return promise;
  }

  /** Nothing can catch this failure any more. Within its chain it takes its turn by when it happened. */
  giveUp(chain, failure) {
    const later = this.uncaught.findIndex(
      (each) => each.chain === chain && each.failure.serial > failure.serial,
    );
    this.uncaught.splice(later < 0 ? this.uncaught.length : later, 0, { chain, failure });
  }

  /** The members of a batch that nobody awaits share one report. */
  afterTask() {
    for (const { chain, failure } of this.uncaught.splice(0)) {
      const { error, members } = failure;
      if (!chain.event.isAwaited) {
        if (this.reported.has(error)) continue;
        this.reported.add(error);
      }
      const { name, args } = this.nameInReport(chain, failure);
      const info = { event: name, args, edge: chain.edge };
      this.errorListener(error, members ? { ...info, batch: members.map(({ event }) => event.args) } : info);
    }
  }

  /**
   * A failed batch is reported in the name of its newest member. Where that one's failure may have been caught,
   * delayed or given to a caller, the name of the member that brings the report will do as well.
   */
  nameInReport({ event, edge }, { members }) {
    const newest = members?.at(-1).event ?? event;
    if (newest === event) return event;
    const failsAtOnce = (call) =>
      !call.event.isAwaited && !call.event.isSync && call.chain.edge === edge && call.parent === undefined;
    return members.every(failsAtOnce) || this.agenda.either() ? newest : event;
  }

  idle() {
    const promise = new Later(this.agenda);
    this.idleWaiters.push(promise);
    this.stopRunning(undefined);
    return promise;
  }

  stopRunning(what) {
    this.running.delete(what);
    if (this.running.size > 0 || this.idleWaiters.length === 0) return;
    this.agenda.soon(() => {
      if (this.running.size === 0) for (const waiter of this.idleWaiters.splice(0)) waiter.resolve();
    });
  }
}

// The dispatch modes. Each runs as the handler of the node's chain, and yields an edge's call to wait for it.

function follow(call, steps) {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (step.value.isOver) continue;
    step.value.whenOver(() => call.agenda.nowOrSoon(() => call.resume(() => follow(call, steps))));
    return STAY;
  }
}

/** To yield this lets a mode go on from a promise callback, though it has nothing to wait for. */
const A_MOMENT = { isOver: false, whenOver: (proceed) => proceed() };

function* toAllEdges(call) {
  const started = [];
  for (const edge of call.event.edges) {
    if (!call.node.toBeThrown(call.event)) started.push(edge.start(call, call.args));
  }
  yield* started;
}

function* resultOf(edge, call, args) {
  const root = edge.start(call, args);
  yield root;
  if (root.failure) throw root.failure.on(edge);
  return edge.event ? root.chain.result : undefined;
}

function* series(call) {
  const results = [];
  for (const edge of call.event.edges) {
    const result = yield* resultOf(edge, call, call.args);
    if (edge.event) results.push(result);
  }
  return results;
}

function* parallel(call) {
  const started = call.event.edges.map((edge) => edge.start(call, call.args));
  const results = [];
  for (const [position, root] of started.entries()) {
    root.whenOver(() =>
      call.agenda.nowOrSoon(() => {
        results[position] = root.chain.result;
      }),
    );
  }
  yield* started;
  const failures = started.flatMap(({ failure, chain }) => failure?.on(chain.edge) ?? []);
  if (failures.length > 0) yield A_MOMENT;
  if (failures.length > 1) throw new AggregateError(failures.map(({ error }) => error));
  if (failures.length === 1) throw failures[0];
  return started
    .map(({ chain }, position) => (position in results ? results[position] : chain.result))
    .filter((_result, position) => started[position].chain.edge.event);
}

function* waterfall(call) {
  let [value, ...rest] = call.args;
  for (const edge of call.event.edges) {
    value = (yield* resultOf(edge, call, edge.event ? [value, ...rest] : call.args)) ?? value;
  }
  return value;
}

function* bail(call) {
  let found;
  for (const edge of call.event.edges) {
    if (found === undefined || !edge.event) found = (yield* resultOf(edge, call, call.args)) ?? found;
  }
  return found;
}

function* invoke(call) {
  const listeners = call.event.edges.filter((edge) => edge.event && edge.connected);
  if (listeners.length !== 1) throw refusal('ERR_LISTENER_COUNT');
  return yield* bail(call);
}

/** A node on `agenda`, and the functions of the public API to use with it. */
export function createModel(agenda, scheduler) {
  const api = {
    pipe: (node, event, ...rest) => node.wire(event, rest),
    idle: (node) => node.idle(),
    intercept: (interceptor) => ({ interceptor }),
    compose: (...parts) => ({ parts }),
    backoff:
      ({ base, max }) =>
      (attempt) =>
        Math.min(max, base * 2 ** (attempt - 1)),
    series: (node, name, ...args) => node.perform(name, args, series, []),
    parallel: (node, name, ...args) => node.perform(name, args, parallel, []),
    waterfall: (node, name, ...args) => node.perform(name, args, waterfall, args[0]),
    bail: (node, name, ...args) => node.perform(name, args, bail),
    invoke: (node, name, ...args) => node.perform(name, args, invoke),
  };
  for (const [name, create] of Object.entries(operators)) {
    api[name] = (...options) => ({ operator: create(...options) });
  }
  return { api, node: new ModelNode(agenda, scheduler) };
}
