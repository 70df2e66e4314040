import { checkFunction, isObject } from '../base/checks';
import { type AnyFunction, type CoreEdge, stateOf } from '../core/index';
import { callback, type Node } from '../index';
import { addEdge, addHidden, attachNode, begin, type Entry, entryOf, nodeOf } from './edges';
import { errorFirst, errorOf, failure, hold, inTurn, type Outcome, run, success, type Work } from './run';

type Listener<Context = any> = (this: Context, ...args: any[]) => unknown;

/** What a hook has as `this`. */
interface Registration {
  readonly key: any;
  readonly fn: Listener;
  readonly context: any;
}

/** An index as for `splice`, or the keys to stand after or before. A string that is no number appends. */
type Position = number | string | { after?: unknown; before?: unknown };

interface ListenerCollection {
  /** The node whose edges, on the event `'fire'`, are the listeners. */
  readonly node: Node;
  /** Appends a listener. Keys may repeat. */
  add(key: unknown, listener: Listener): void;
  add<Context>(key: unknown, context: Context, listener: Listener<Context>): void;
  /** Adds a listener at a position. */
  insert(position: Position, key: unknown, listener: Listener): void;
  insert<Context>(position: Position, key: unknown, context: Context, listener: Listener<Context>): void;
  /** Removes all the listeners with this key. */
  remove(key: unknown): void;
  /** Runs the listeners in turn with `(...args, next)`, and then the callback. No hook runs. */
  fire(...rest: [...args: any[], callback: (error: any) => unknown]): void;
  /** Awaits the listeners in turn, and resolves with their results. */
  fire(...args: any[]): Promise<any[]>;
  /** Leaving out nullish results, resolves with `null` for none, `false` if all are `false`, or else `true`. */
  fireAndJoinResults(...args: any[]): Promise<boolean | null>;
  /** Adds a hook that gets the arguments before each listener. */
  pre(hook: Listener<Registration>): void;
  /** Adds a hook that gets the arguments after each listener that succeeds. */
  post(hook: Listener<Registration>): void;
  /** Adds a hook that gets the error and the arguments after a listener that fails. */
  postFail(hook: Listener<Registration>): void;
}

interface ListenerCollectionConstructor {
  new (): ListenerCollection;
  /** For `ListenerCollection.call(this)` in a constructor function. */
  (this: object): void;
  readonly prototype: ListenerCollection;
}

const LABEL = 'ListenerCollection';
const EVENT = 'fire';
const HOOKS: unique symbol = Symbol('hooks');

type Hooks = Record<'pre' | 'post' | 'postFail', AnyFunction[]>;
type Collection = { [HOOKS]: Hooks };
type KeyedEntry = Entry & { readonly registration: Registration };

/** A native edge goes by its name. */
function hasKey(edge: CoreEdge, key: unknown): boolean {
  const entry = entryOf<KeyedEntry>(edge);
  return entry === undefined ? key !== undefined && edge.name === key : entry.registration.key === key;
}

function append(
  collection: object,
  key: unknown,
  context: unknown,
  last: unknown,
  prepend = false,
): CoreEdge {
  const fn = (last ?? context) as AnyFunction;
  checkFunction(LABEL, 'the listener', fn);
  const registration = { key, fn, context: context ?? fn };
  const withNext = callback((...args: any[]) => {
    const done = args.pop();
    return fn.call(registration.context, ...args, (error: unknown) => done(error || null));
  });
  // A native call does not choose between the two ways to fire, so the listener's arity does.
  const handler = (...args: unknown[]): unknown =>
    fn.length > args.length ? withNext(...args) : fn.apply(registration.context, args);
  const entry = { listener: fn, registration, outlivesRemoval: true };
  const name = typeof key === 'string' ? key : undefined;
  return addEdge(nodeOf(collection), EVENT, entry, handler, { name, prepend });
}

function indexIn(edges: CoreEdge[], position: unknown): number {
  if (!isObject(position)) return Number.isNaN(Number(position)) ? edges.length : Number(position);
  const lastWith = (key: unknown): number =>
    key === undefined ? -1 : edges.findLastIndex((edge) => hasKey(edge, key));
  const after = lastWith(position.after);
  if (after >= 0) return after + 1;
  const before = lastWith(position.before);
  return before >= 0 ? before : edges.length;
}

function fireWithCallback(collection: object, args: unknown[], last: AnyFunction): void {
  const delivery = begin(nodeOf(collection), EVENT, args);
  const workFor = (edge: CoreEdge): Work | undefined => {
    const own = entryOf<KeyedEntry>(edge)?.registration;
    if (own === undefined) return undefined;
    return (passed, done, end) => {
      // The library lets a listener return before the following one starts. A failure does not wait.
      let isRunning = true;
      const next = errorFirst((outcome) => (isRunning && !outcome.hasFailed ? end : done)(outcome));
      own.fn.call(own.context, ...passed, (error: unknown) => void next(error));
      isRunning = false;
    };
  };
  run(
    delivery,
    (passed, done) => inTurn(delivery, passed, { workFor }, done),
    (outcome) => {
      if (outcome.wasThrown) throw outcome.value;
      last(outcome.hasFailed ? errorOf(delivery, outcome) : null);
    },
  );
}

async function callWithHooks(hooks: Hooks, registration: Registration, args: unknown[]): Promise<unknown> {
  for (const hook of hooks.pre) hook.apply(registration, args);
  try {
    const result = await registration.fn.apply(registration.context, args);
    for (const hook of hooks.post) hook.apply(registration, args);
    return result;
  } catch (error) {
    for (const hook of hooks.postFail) hook.call(registration, error, ...args);
    throw error;
  }
}

function fireWithPromise(collection: Collection, args: unknown[]): Promise<unknown[]> {
  const delivery = begin(nodeOf(collection), EVENT, args);
  const workFor = (edge: CoreEdge): Work | undefined => {
    const own = entryOf<KeyedEntry>(edge)?.registration;
    if (own === undefined) return undefined;
    return (passed, _done, end) =>
      callWithHooks(collection[HOOKS], own, passed).then(success, failure).then(end);
  };
  const work: Work = (passed, done) => {
    const results: unknown[] = [];
    const take = ({ value }: Outcome): undefined => {
      results.push(value);
    };
    inTurn(delivery, passed, { workFor, take }, (outcome) =>
      done(outcome.hasFailed ? outcome : success(results)),
    );
  };
  return new Promise((resolve, reject) => {
    hold(delivery, Promise.resolve(), () =>
      run(delivery, work, ({ hasFailed, value }) =>
        hasFailed ? reject(value) : resolve((value ?? []) as unknown[]),
      ),
    );
  });
}

function hookAdder(kind: keyof Hooks): AnyFunction {
  return function addHook(this: Collection, hook: AnyFunction): void {
    checkFunction(LABEL, `the ${kind} hook`, hook);
    this[HOOKS][kind].push(hook);
  };
}

/**
 * Stands in for the `listener-collection` package: one event, whose listeners have keys and run in turn.
 *
 * @example
 * const beforeRender = new ListenerCollection();
 * beforeRender.add('templates', async (request) => loadTemplate(request));
 * await beforeRender.fire(request);
 */
// A function and not a class, because programs inherit from it with `ListenerCollection.call(this)`.
const ListenerCollection = function ListenerCollection(this: object): void {
  attachNode(this, LABEL);
  addHidden(this, { [HOOKS]: { pre: [], post: [], postFail: [] } });
} as ListenerCollectionConstructor;

Object.assign(ListenerCollection.prototype, {
  add(this: Collection, key: unknown, context: unknown, listener: unknown): void {
    append(this, key, context, listener);
  },

  insert(this: Collection, position: unknown, key: unknown, context: unknown, listener: unknown): void {
    const isKeyFirst = typeof position === 'string' && context === undefined && listener === undefined;
    if (isKeyFirst) append(this, position, key, undefined);
    else if (position === 0) append(this, key, context, listener, true);
    else {
      const state = stateOf(nodeOf(this));
      const order = state.edges(EVENT);
      const index = indexIn(order, position);
      const edge = append(this, key, context, listener);
      if (index >= order.length || order.length === 0) return;
      // `before` and `after` cannot say this: they are lasting rules, and about every edge of a name.
      order.splice(index, 0, edge);
      state.openChannel(EVENT).reorder(order);
    }
  },

  remove(this: Collection, key: unknown): void {
    for (const edge of stateOf(nodeOf(this)).edges(EVENT)) if (hasKey(edge, key)) edge.disconnect();
  },

  fire(this: Collection, ...args: unknown[]): unknown {
    const last = args.at(-1);
    if (typeof last !== 'function') return fireWithPromise(this, args);
    return fireWithCallback(this, args.slice(0, -1), last as AnyFunction);
  },

  fireAndJoinResults(this: Collection & ListenerCollection, ...args: unknown[]): Promise<boolean | null> {
    // A program may have replaced `fire`, which would however take a last function for its callback.
    const fired = typeof args.at(-1) === 'function' ? fireWithPromise(this, args) : this.fire(...args);
    return fired.then((results) => {
      const votes = results.filter((result) => result !== undefined && result !== null);
      return votes.length === 0 ? null : votes.some((vote) => vote !== false);
    });
  },

  pre: hookAdder('pre'),
  post: hookAdder('post'),
  postFail: hookAdder('postFail'),
});

export default ListenerCollection;
