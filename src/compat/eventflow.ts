import { isObject, isThenable, place, refuse } from '../base/checks';
import { type AnyFunction, type CoreEdge, type Delivery, isNode } from '../core/index';
import { type EventName, Node, TickwireError } from '../index';
import { report } from './calls';
import { addEdge, addHidden, attachNode, begin, type Entry, entryOf, nodeOf, toName } from './edges';
import { type Emitter, emitterMethods, hostEmitterClass } from './emitter';
import {
  type Done,
  errorOf,
  failure,
  hold,
  inTurn,
  NOTHING,
  type Outcome,
  run,
  runEdge,
  success,
  type Work,
} from './run';

type HasOn = { on(...args: any[]): unknown };
type Callback<Result> = (error: any, result: Result) => unknown;

/** What `eventflow` adds to an emitter. */
interface Flow {
  /** Runs the listeners in turn until one fails, and calls back with their results. */
  series(name: EventName, ...rest: [...args: any[], callback: Callback<any[]>]): void;
  /** Starts all the listeners, and calls back with their results or with the first failure. */
  parallel(name: EventName, ...rest: [...args: any[], callback: Callback<any[]>]): void;
  /** After this call has returned, gives each listener the result of the one before. */
  waterfall(name: EventName, ...rest: [...args: any[], callback: Callback<any>]): void;
  /** Runs the only listener, and calls back with its result. */
  invoke(
    name: EventName,
    ...rest: [...args: any[], callback: (error: any, ...values: any[]) => unknown]
  ): void;
  /** Runs the only listener, and returns its result. */
  invoke(name: EventName, ...args: any[]): any;
}

interface FlowEmitter extends Emitter, Flow {
  /** The node whose edges are the listeners. */
  readonly node: Node;
}

/** Marks an emitter whose listeners are the edges of its node. */
const IS_OWN = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.eventflow');

interface FlowEntry extends Entry {
  /** For a foreign `once` listener: removes it, and says whether it was still there. */
  spend?(): boolean;
}

/** A foreign emitter keeps its listeners. For one call they are the edges of a node of their own. */
function borrowListeners(emitter: any, name: EventName): Node {
  const list = emitter.rawListeners ?? emitter.listeners;
  if (typeof list !== 'function') refuse('eventflow', "the emitter's listeners method", 'a function', list);
  const node = new Node({ label: 'eventflow' });
  for (const raw of list.call(emitter, name)) {
    const spend = (): boolean => {
      const isThere = list.call(emitter, name).includes(raw);
      if (isThere) emitter.removeListener(name, raw);
      return isThere;
    };
    const entry = typeof raw.listener === 'function' ? { listener: raw.listener, spend } : { listener: raw };
    addEdge(node, name, entry, (...args) => raw.apply(emitter, args));
  }
  return node;
}

function beginOn(emitter: object, given: unknown, args: unknown[]): Delivery {
  const name = toName(given);
  if (isNode(emitter)) return begin(emitter, name, args);
  return begin(IS_OWN in emitter ? nodeOf(emitter) : borrowListeners(emitter, name), name, args);
}

/** The result among the arguments of a `done`. */
const resultIn = ([, ...values]: unknown[]): unknown => (values.length > 1 ? values : values[0]);

/** With `isPlainCall` the listener gets no `done` whatever its arity, and any return value is a result. */
function workFor(emitter: object, edge: CoreEdge, isPlainCall = false): Work | undefined {
  // Where the emitter is itself a node, its `on` is the native one.
  const isOnEmitter = isNode(emitter) && edge.method === undefined && edge.event !== undefined;
  const entry = isOnEmitter ? { listener: edge.handler } : entryOf<FlowEntry>(edge);
  if (entry === undefined) return undefined;
  const { listener, spend } = entry as FlowEntry;
  return (args, done, end) => {
    if (spend?.() === false) end(NOTHING);
    else if (isPlainCall || listener.length <= args.length) {
      const result = listener.apply(emitter, args);
      end(result instanceof Error && !isPlainCall ? failure(result) : success(result));
    } else {
      const returned = listener.call(emitter, ...args, (...given: unknown[]) => {
        const [error] = given;
        done({ ...(error ? failure(error) : success(resultIn(given))), given });
      });
      // This is how an async listener throws. After its `done`, the rejection stays the host's to report.
      if (isThenable(returned))
        returned.then(undefined, (error) => end(failure(error)) || Promise.reject(error));
    }
  };
}

/** Without a callback, a failure takes the node's error route. */
function beginWithCallback(emitter: object, name: unknown, args: unknown[]): [Delivery, AnyFunction] {
  const last = args.at(-1);
  const isCallback = typeof last === 'function' || last === undefined || last === null;
  const callback = isCallback ? (args.pop() as AnyFunction) : undefined;
  const delivery = beginOn(emitter, name, args);
  return [delivery, callback ?? ((error) => error && report(delivery, { error, edge: undefined }))];
}

function collect(delivery: Delivery, callback: AnyFunction, work: (results: unknown[]) => Work): void {
  let results: unknown[] = [];
  run(
    delivery,
    (...rest) => {
      // Node middleware may try again, and each try has its own results.
      results = [];
      work(results)(...rest);
    },
    (outcome) => {
      if (outcome.hasFailed) callback(errorOf(delivery, outcome), results.slice());
      else callback(results.length > 0 ? null : undefined, results);
    },
  );
}

const resultOf = ({ hasFailed, value, given = [] }: Outcome): unknown =>
  hasFailed ? resultIn(given) : value;

function invokeOnly(emitter: object, delivery: Delivery, isPlainCall: boolean, then: Done): void {
  const work: Work = (args, done) => {
    const count = delivery.edges.filter((edge) => edge.event !== undefined).length;
    if (count !== 1) {
      const message = `${place(delivery.state, delivery.event)}: invoke needs one listener, but there were ${count || 'no'} listeners.`;
      throw new TickwireError('ERR_LISTENER_COUNT', message);
    }
    let only = NOTHING;
    const take = (outcome: Outcome): undefined => {
      only = outcome;
    };
    const turns = { workFor: (edge: CoreEdge) => workFor(emitter, edge, isPlainCall), take };
    inTurn(delivery, args, turns, (outcome) => done(outcome.hasFailed ? outcome : only));
  };
  run(delivery, work, then);
}

const flowMethods = {
  series(name: unknown, ...rest: unknown[]): void {
    const [delivery, callback] = beginWithCallback(this, name, rest);
    collect(delivery, callback, (results) => (args, done) => {
      const take = (outcome: Outcome): undefined => {
        results.push(resultOf(outcome));
      };
      inTurn(delivery, args, { workFor: (edge) => workFor(this, edge), take }, done);
    });
  },

  parallel(name: unknown, ...rest: unknown[]): void {
    const [delivery, callback] = beginWithCallback(this, name, rest);
    collect(delivery, callback, (results) => (args, done) => {
      let open = delivery.edges.length;
      if (open === 0) done(NOTHING);
      for (const [position, edge] of delivery.edges.entries()) {
        runEdge(delivery, edge, args, workFor(this, edge), (outcome) => {
          if (edge.event !== undefined) results[position] = resultOf(outcome);
          if (--open === 0 || outcome.hasFailed) done(outcome);
        });
      }
    });
  },

  waterfall(name: unknown, ...rest: unknown[]): void {
    const [delivery, callback] = beginWithCallback(this, name, rest);
    const work: Work = (args, done) => {
      let current = args;
      const take = (outcome: Outcome): unknown[] => {
        if (outcome !== NOTHING) current = [outcome.value];
        return current;
      };
      inTurn(delivery, args, { workFor: (edge) => workFor(this, edge), take }, (outcome) =>
        done(outcome.hasFailed ? outcome : success(current[0])),
      );
    };
    hold(delivery, Promise.resolve(), () =>
      run(delivery, work, (outcome) => {
        if (outcome.hasFailed) callback(errorOf(delivery, outcome));
        else callback(null, outcome === NOTHING ? rest[0] : outcome.value);
      }),
    );
  },

  invoke(name: unknown, ...rest: unknown[]): unknown {
    if (typeof rest.at(-1) === 'function') {
      const [delivery, callback] = beginWithCallback(this, name, rest);
      invokeOnly(this, delivery, false, (outcome) => {
        if (outcome.hasFailed) callback(errorOf(delivery, outcome));
        else callback(...(outcome.given ?? [null, outcome.value]));
      });
      return undefined;
    }
    let known: Outcome | undefined;
    let then: Done = (outcome) => {
      known = outcome;
    };
    invokeOnly(this, beginOn(this, name, rest), true, (outcome) => then(outcome));
    if (known?.hasFailed) throw known.value;
    if (known !== undefined) return known.value;
    // Only something native and asynchronous on the node leads here.
    return new Promise((resolve, reject) => {
      then = ({ hasFailed, value }) => (hasFailed ? reject(value) : resolve(value));
    });
  },
};

function makeEmitter(target: object): object {
  attachNode(target, (typeof target === 'function' && target.name) || 'eventflow');
  return addHidden(target, { ...emitterMethods, [IS_OWN]: true });
}

/**
 * Stands in for the `eventflow` package: adds `series`, `parallel`, `waterfall` and `invoke` to an emitter,
 * or to the prototype of an emitter class. Any other object becomes an emitter, and with none it makes one.
 *
 * @example
 * const hooks = eventflow();
 * hooks.on('save', (user, done) => database.put(user, done));
 * hooks.series('save', user, (error, results) => console.log(error ?? results));
 */
function eventflow(): FlowEmitter;
function eventflow<Instance extends HasOn>(
  target: abstract new (...args: any[]) => Instance,
): Instance & Flow;
function eventflow<Target extends HasOn>(target: Target): Target & Flow;
function eventflow<Target extends object>(target: Target): Target & FlowEmitter;
function eventflow(target?: any): object {
  if (target === undefined) {
    return Object.assign(makeEmitter(Object.create((hostEmitterClass() ?? Object).prototype)), flowMethods);
  }
  const holder = typeof target?.prototype?.on === 'function' ? target.prototype : target;
  if (!isObject(holder) || !Object.isExtensible(holder)) {
    refuse(
      'eventflow',
      'the target',
      'an emitter, a class, or an object that is not frozen or sealed',
      target,
    );
  }
  if (typeof holder.on !== 'function') {
    const names = Object.keys({ ...emitterMethods, ...flowMethods });
    const clashes = names.filter((name) => holder[name] !== undefined);
    if (clashes.length > 0) {
      const message = `eventflow: the target already has ${clashes.join(', ')}. Rename what is in conflict.`;
      throw new TickwireError('ERR_INVALID_ARGUMENT', message);
    }
    makeEmitter(holder);
  }
  return Object.assign(holder, flowMethods);
}

// Lets a program that exports an emitter name its type.
declare namespace eventflow {
  export type { Flow, FlowEmitter };
}

export default eventflow;
