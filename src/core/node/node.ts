import { refuse } from '../../base/checks';
import { named } from '../../base/named';
import type {
  EventMap,
  FailureInfo,
  IfUntyped,
  OnceKnown,
  AnyFunction,
  Args,
  ArgsOf,
  EdgeOptions,
  EmittedName,
  EventName,
  ListenedName,
  Listener,
  Middleware,
  NodeOptions,
  Source,
} from '../types';
import type { NoSuchForm } from './chain-types';
import { installMethods } from './methods';
import { attachState, configure } from './node-options';
import { isNode, STATE, stateOf } from './state-of';
import type { Names, Subscribing, Tail, TailWithOptions } from './subscribe-types';

/** The arguments that fit each of several events. */
type ArgsOfAll<Events, Name> = (Name extends unknown ? (args: ArgsOf<Events, Name>) => void : never) extends (
  args: infer All extends Args,
) => void
  ? All
  : never;

type EmittedArgs<Events, Name> = OnceKnown<
  Events,
  Name,
  ArgsOfAll<Events, Name>,
  Events[Name & keyof Events] & Args
>;

/** `'error'` can be emitted though it is not declared, and without the `info` that it is declared with. */
type EmittedError<Events, Name> = OnceKnown<
  Events,
  Name,
  [Name] extends ['error']
    ? ArgsOf<Events, 'error'> extends readonly [infer Failure, FailureInfo]
      ? [error: Failure]
      : NoSuchForm
    : NoSuchForm,
  [error: unknown] & (Name extends 'error' ? unknown : never)
>;

/** A number is heard as its string. */
type Heard<Name> = Name extends number ? `${Name}` : Name;

/** What an `onAny` edge gets: the name, then the arguments. */
type AnyEventArgs<Events> = [event: IfUntyped<Events, any, Heard<keyof Events>>, ...args: any[]];

/** The same, so that a test of the name narrows the arguments. Until then the last member makes them `any`. */
type EachEventArgs<Events> = OnceKnown<
  Events,
  unknown,
  IfUntyped<
    Events,
    any[],
    | { [Name in keyof Events]-?: [event: Heard<Name>, ...args: ArgsOf<Events, Name>] }[keyof Events]
    | [event: never, ...args: any[]]
  >,
  AnyEventArgs<Events>
>;

/**
 * A listener whose parameters narrow each other. The checker would refuse one that has fewer of them than some
 * event has arguments, so `Actual`, the listener as it is written, is let through if it takes the names.
 */
type Narrowing<Events, Self, Actual> =
  | Listener<EachEventArgs<Events>, Self>
  | ([Actual] extends [never]
      ? Actual
      : Actual extends Listener<AnyEventArgs<Events>, Self>
        ? CallableFunction
        : never);

// Methods that take a name have two forms. The checker then ignores their type parameters when it compares a node
// with another emitter, and so a typed node can stand for one that takes any string.
/** A node without `addEventListener` and `removeEventListener`: what `mixin` adds to an EventTarget. */
export interface NodeMethods<Events = any> extends Source<Events>, Subscribing<Events> {
  /** Queues an event, or each of several, and returns whether it has listeners. Throws if the node is full. */
  emit<Name extends PropertyKey>(event: Name, ...args: EmittedError<Events, Name>): boolean;
  emit<Name extends EmittedName<Events>>(event: Names<Name>, ...args: EmittedArgs<Events, Name>): boolean;
  /** Delivers an event now. The first synchronous failure stops it, and is thrown. */
  emitSync<Name extends PropertyKey>(event: Name, ...args: EmittedError<Events, Name>): boolean;
  emitSync<Name extends EmittedName<Events>>(event: Names<Name>, ...args: EmittedArgs<Events, Name>): boolean;

  /** The same as `on`. */
  addListener: this['on'];
  /** As `on`, ahead of the event's other edges. */
  prependListener: this['on'];
  /** As `once`, ahead of the event's other edges. */
  prependOnceListener: this['on'];

  /** Disconnects the last edge to `listener`, whatever its middleware. */
  off<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
  off(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
  /** The same as `off`. */
  removeListener<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
  removeListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;

  /** Listens to every event, as `(event, ...args)`, after the event's own edges. */
  onAny<Actual>(
    first: Middleware,
    second: Middleware,
    ...rest: Tail<Middleware, Narrowing<Events, this, Actual>>
  ): this;
  onAny<Actual>(
    first: Middleware,
    second: Middleware,
    ...rest: TailWithOptions<Middleware, Narrowing<Events, this, Actual>>
  ): this;
  onAny<Actual>(
    middleware: Middleware,
    listener: Narrowing<Events, this, Actual>,
    options?: EdgeOptions,
  ): this;
  onAny<Actual>(listener: Narrowing<Events, this, Actual>, options?: EdgeOptions): this;
  onAny<Actual>(...rest: Tail<Middleware, Narrowing<Events, this, Actual>>): this;
  onAny<Actual>(...rest: TailWithOptions<Middleware, Narrowing<Events, this, Actual>>): this;
  /** Undoes `onAny`. */
  offAny(listener: AnyFunction): this;

  /** Adds middleware that runs once for each event, around all its edges. */
  use(first: Middleware, ...more: Middleware[]): this;
  use(...middleware: Middleware[]): this;
  // With four forms the checker reports the last alone, at the argument that is wrong.
  /** Adds middleware that runs once for each event of this name, around all its edges. */
  use<Name extends ListenedName<Events>>(
    event: Name,
    ...middleware: Middleware<ArgsOf<Events, Name>>[]
  ): this;
  use<Name extends ListenedName<Events>>(
    event: Names<Name>,
    ...middleware: Middleware<ArgsOf<Events, Name>>[]
  ): this;
  /** Undoes `use`. */
  unuse(middleware: AnyFunction): this;
  unuse(event: Names<ListenedName<Events>>, middleware: AnyFunction): this;

  /** Disconnects the edges of one event, or all edges. The node's middleware stays. */
  removeAllListeners<Name extends ListenedName<Events>>(event?: Name): this;
  removeAllListeners(event?: Names<ListenedName<Events>>): this;
  /** The handlers of an event, in the order that they run. */
  listeners<Name extends ListenedName<Events>>(event: Name): AnyFunction[];
  listeners(event: ListenedName<Events>): AnyFunction[];
  /** As `listeners`, but that of a `once` edge comes in a wrapper that removes it, and has it as `listener`. */
  rawListeners<Name extends ListenedName<Events>>(event: Name): AnyFunction[];
  rawListeners(event: ListenedName<Events>): AnyFunction[];
  /** Has the node warn, once for each event, when that has more edges than this. 0 means no limit. */
  setMaxListeners(most: number): this;
  /** What `setMaxListeners` was given. By default `Infinity`. */
  getMaxListeners(): number;
  /** How many edges an event has, or how many of them lead to `listener`. */
  listenerCount<Name extends ListenedName<Events>>(event: Name, listener?: AnyFunction): number;
  listenerCount(event: ListenedName<Events>, listener?: AnyFunction): number;
  /** The events that have edges. */
  eventNames(): EventName[];
}

/** Emits events. `Events` maps each name to a tuple of its arguments, or to a function type. */
export interface Node<Events = any> extends NodeMethods<Events> {
  /** The same as `on`. */
  addEventListener: this['on'];
  /** The same as `off`. */
  removeEventListener<Name extends ListenedName<Events>>(event: Name, listener: AnyFunction): this;
  removeEventListener(event: Names<ListenedName<Events>>, listener: AnyFunction): this;
}

type NodeConstructor = {
  new (options?: NodeOptions): Node;
  new <Events extends EventMap<Events> = any>(options?: NodeOptions): Node<Events>;
  /** For `Node.call(this)` in a constructor function. */
  (this: object, options?: NodeOptions): void;
  readonly prototype: Node;
};

// A function and not a class, because a class cannot be inherited from with `Node.call(this)`.
function construct(this: unknown, options?: NodeOptions): void {
  if (!isNode(this)) refuse('Node', 'this', 'made with new, or inherit from Node.prototype', this);
  // A constructor may have wired edges already, or call this twice through two parents.
  if (!Object.hasOwn(this, STATE)) attachState(this, options);
  else if (options !== undefined) configure(stateOf(this), options);
}

/** In a function, so that a bundler can leave it all out of a program that makes no node. */
function createClass(): NodeConstructor {
  installMethods(named('Node', construct).prototype);
  return construct as unknown as NodeConstructor;
}

/**
 * Emits events. They are queued, and delivered to its edges later.
 *
 * @example
 * const sensor = new Node<{ reading: [celsius: number] }>();
 * sensor.on('reading', (celsius) => console.log(celsius));
 * sensor.emit('reading', 21);
 */
export const Node: NodeConstructor = /* @__PURE__ */ createClass();
