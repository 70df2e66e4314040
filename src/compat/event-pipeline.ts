import { checkFunction, isThenable, place } from '../base/checks';
import { type AnyFunction, type CoreEdge, stateOf } from '../core/index';
import { callback, type EventName, type Node } from '../index';
import { addEdge, addHidden, attachNode, begin, entryOf, listenerOf, nodeOf, toName } from './edges';
import { type Done, errorFirst, errorOf, failure, inTurn, NOTHING, run, success, type Work } from './run';

/** Gets `(...args, next)`. `this` is an object that all the listeners of one emit share. */
type Listener = (this: any, ...args: any[]) => unknown;

type Subscribe<Self> = (name: EventName, ...listeners: (Listener | readonly Listener[])[]) => Self;

interface EventPipeline {
  /** The node whose edges are the listeners. */
  readonly node: Node;
  /** Appends listeners. `on.unshift` prepends them, in the order given. */
  on: Subscribe<this> & Record<'unshift', Subscribe<this>>;
  /** Removes each occurrence of `listener`, or without one all the listeners of the event. */
  off(name: EventName, listener?: Listener): this;
  /** Runs the listeners in turn and then the callback. It returns what the first listener returns. */
  emit(
    name: EventName,
    ...rest: [...args: any[], callback: (this: any, error: any, ...args: any[]) => unknown]
  ): any;
  /** Runs the listeners in turn, and resolves with the arguments. */
  emit<Args extends unknown[]>(name: EventName, ...args: Args): Promise<Args>;
}

interface EventPipelineConstructor {
  new (): EventPipeline;
  /** For `EventPipeline.call(this)` in a constructor function. */
  (this: object): void;
  readonly prototype: EventPipeline;
}

function workOf(listener: AnyFunction, context: object): Work {
  return (args, done, end) => {
    const returned = listener.call(context, ...args, errorFirst(done));
    if (listener.length <= args.length && isThenable(returned)) {
      returned.then(
        () => end(NOTHING),
        (error) => end(failure(error)),
      );
    }
    return returned;
  };
}

function add(pipeline: object, given: unknown, listeners: unknown[], prepend: boolean): object {
  const node = nodeOf(pipeline);
  const name = toName(given);
  const list = listeners.flat() as AnyFunction[];
  for (const listener of list.length > 0 ? list : [undefined]) {
    checkFunction(place(stateOf(node), name), 'each listener', listener);
  }
  for (const listener of prepend ? list.reverse() : list) {
    const handler = callback((...args: any[]) => {
      const finish = args.pop();
      const done: Done = ({ hasFailed, value }) => finish(hasFailed ? value : null);
      return workOf(listener, {})(args, done, done);
    });
    addEdge(node, name, { listener }, handler, { prepend });
  }
  return pipeline;
}

function on(this: object, name: unknown, ...listeners: unknown[]): object {
  return add(this, name, listeners, false);
}

function off(this: object, name: unknown, listener?: unknown): object {
  for (const edge of stateOf(nodeOf(this)).edges(toName(name))) {
    if (!listener || listenerOf(edge) === listener) edge.disconnect();
  }
  return this;
}

function emit(this: object, name: unknown, ...args: unknown[]): unknown {
  const last = typeof args.at(-1) === 'function' ? (args.pop() as AnyFunction) : undefined;
  const delivery = begin(nodeOf(this), toName(name), args);
  const context = {};
  const workFor = (edge: CoreEdge): Work | undefined => entryOf(edge) && workOf(listenerOf(edge), context);
  const work: Work = (passed, done) =>
    inTurn(delivery, passed, { workFor }, (outcome) => done(outcome.hasFailed ? outcome : success(passed)));

  if (last === undefined) {
    return new Promise((resolve, reject) => {
      run(delivery, work, ({ hasFailed, value }) => (hasFailed ? reject(value) : resolve(value ?? args)));
    });
  }
  return run(delivery, work, (outcome) => {
    if (outcome.wasThrown) throw outcome.value;
    if (outcome.hasFailed) return last.call(context, errorOf(delivery, outcome), ...args);
    return last.call(context, null, ...((outcome.value ?? args) as unknown[]));
  });
}

/**
 * Stands in for the `event-pipeline` package: listeners run in turn, each going on with `next`.
 *
 * @example
 * const pipeline = new EventPipeline();
 * pipeline.on('save', (user, next) => next(user.name ? null : new Error('No name')));
 * pipeline.emit('save', user, (error, user) => console.log(error ?? user));
 */
// A function and not a class, because programs inherit from it with `EventPipeline.call(this)`.
const EventPipeline = function EventPipeline(this: object): void {
  attachNode(this, 'EventPipeline');
  // `on.unshift` is called with `on` as its `this`, so each pipeline needs its own `on`. That one calls the
  // `on` that it hides, which may be a subclass's.
  const holder = Object.hasOwn(this, 'on') ? { on: Reflect.get(this, 'on') } : Object.getPrototypeOf(this);
  const own = function on(this: object, ...args: unknown[]): unknown {
    return holder.on.apply(this, args);
  };
  own.unshift = (name: unknown, ...listeners: unknown[]): object => add(this, name, listeners, true);
  addHidden(this, { on: own });
} as EventPipelineConstructor;

Object.assign(EventPipeline.prototype, { on, off, emit });

export default EventPipeline;
