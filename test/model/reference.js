// The rules of delivery for synchronous code, written the slow and obvious way: arrays, copied at each emit.

import { refusal } from './errors.js';

export class ReferenceScheduler {
  queue = [];
  isFlushing = false;

  get size() {
    return this.queue.length;
  }

  flush(max = Infinity) {
    if (this.isFlushing) return 0;
    this.isFlushing = true;
    let count = 0;
    for (; count < max && this.size > 0; count++) this.queue.shift().deliver();
    this.isFlushing = false;
    return count;
  }
}

/** In a list of edges or of middleware, an `event` of `undefined` stands for every event. */
export class ReferenceNode {
  edges = [];
  steps = [];

  constructor({ scheduler, capacity }) {
    this.scheduler = scheduler;
    this.capacity = capacity;
  }

  edgesOf(event) {
    return this.edges.filter((edge) => edge.event === event);
  }

  listeners(event) {
    return this.edgesOf(event).map((edge) => edge.listener);
  }

  wire(event, middleware, listener, options) {
    const edge = { event, middleware, listener, ...options };
    edge.disconnect = () => {
      this.edges = this.edges.filter((other) => other !== edge);
    };
    const order = placed(this.edgesOf(event), edge);
    this.edges = [...this.edges.filter((other) => other.event !== event), ...order];
    return edge;
  }

  off(event, listener) {
    this.edgesOf(event)
      .findLast((edge) => edge.listener === listener)
      ?.disconnect();
  }

  offAny(listener) {
    this.off(undefined, listener);
  }

  removeAllListeners(event) {
    this.edges = this.edges.filter((edge) => event !== undefined && edge.event !== event);
  }

  use(...args) {
    this.steps.push({ middleware: args.pop(), event: args.pop() });
  }

  unuse(...args) {
    const [middleware, event] = args.reverse();
    const step = this.steps.findLast((each) => each.middleware === middleware && each.event === event);
    this.steps = this.steps.filter((each) => each !== step);
  }

  emit(event, ...args) {
    const { queue } = this.scheduler;
    if (queue.filter(({ node }) => node === this).length >= this.capacity) throw refusal('ERR_QUEUE_FULL');
    const edges = [...this.edgesOf(event), ...this.edgesOf(undefined)];
    const stillThere = () =>
      [...this.edgesOf(event), ...this.edgesOf(undefined)].filter((edge) => edges.includes(edge));
    queue.push({ node: this, deliver: () => this.deliver(event, args, stillThere(), false) });
    return edges.length > 0;
  }

  emitSync(event, ...args) {
    const edges = [...this.edgesOf(event), ...this.edgesOf(undefined)];
    this.deliver(event, args, edges, true);
    return edges.length > 0;
  }

  deliver(event, args, edges, isSync) {
    const thrown = [];
    const fail = (error) => (isSync ? thrown.push(error) : this.onFailure(error, { event, args }));
    const steps = this.steps.filter((step) => (step.event ?? event) === event);
    const isLive = (position) => this.steps.includes(steps[position]);

    const visitEdges = (...changed) => {
      for (const edge of edges) {
        if (thrown.length > 0) return;
        const handle = (...last) => {
          if (edge.once) edge.disconnect();
          edge.listener(...last);
        };
        const first = edge.event === undefined ? [event, ...changed] : changed;
        const isConnected = () => this.edges.includes(edge);
        runChain(edge.middleware, handle, first, () => true, isConnected).forEach(fail);
      }
    };
    runChain(
      steps.map((step) => step.middleware),
      visitEdges,
      args,
      isLive,
      () => true,
    ).forEach(fail);
    if (thrown.length > 0) throw thrown[0];
  }
}

/** Returns the failures. Every middleware here takes `(...args, next)`. */
function runChain(middleware, handler, firstArgs, isLive, isConnected) {
  const failures = [];
  function run(position, args) {
    if (!isConnected()) return;
    const next = (error, ...changed) =>
      error ? failures.push(error) : run(position + 1, changed.length > 0 ? changed : args);
    try {
      if (position === middleware.length) handler(...args);
      else if (isLive(position)) middleware[position](...args, next);
      else next();
    } catch (error) {
      failures.push(error);
    }
  }
  run(0, firstArgs);
  return failures;
}

/** `edges` with `edge` among them: as late as it may be, or if prepended as early, moving only what it must. */
function placed(edges, edge) {
  const precedes = (first, second) =>
    (first.before !== undefined && first.before === second.name) ||
    (second.after !== undefined && second.after === first.name);
  const followers = new Set(edges.filter((other) => precedes(edge, other)));
  for (const follower of followers)
    for (const other of edges) if (precedes(follower, other)) followers.add(other);
  if ([edge, ...followers].some((other) => precedes(other, edge))) throw refusal('ERR_ORDER_CYCLE');

  const earliest = edges.findLastIndex((other) => precedes(other, edge)) + 1;
  const latest = followers.size > 0 ? edges.findIndex((other) => followers.has(other)) : edges.length;
  const position = edge.prepend ? earliest : Math.max(earliest, latest);
  const head = edges.slice(0, position);
  return [
    ...head.filter((other) => !followers.has(other)),
    edge,
    ...head.filter((other) => followers.has(other)),
    ...edges.slice(position),
  ];
}
