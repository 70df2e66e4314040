// The heart of the chain model: one call of a middleware or a handler, and what becomes of its failures.
//
//     node's chain                      an edge's chain
//     call ─ call ─ call (the edges) ┄┄ call ─ call ─ call (the handler)
//                                    ┄┄ call ┬ call     each `next` makes a child
//                                            └ call

import { Later } from './chain-time.js';
import { refusal } from './errors.js';

/** An operator returns this to stay running until it calls `resume`. */
export const STAY = Symbol('stay');

/** An error, and what is known of it from the call in which it arose. */
export class Failure {
  constructor(error, call) {
    this.error = error;
    this.serial = call.node.nextSerial();
    this.edge = call.chain.edge;
    this.members = call.members;
  }

  /** The same failure, as that of another edge. */
  on(edge) {
    return Object.assign(Object.create(Failure.prototype), this, { edge });
  }
}

/** One middleware in one place: on an edge or on the node. */
export class Place {
  isRemoved = false;
  /** What to do when it is taken off, or its edge goes. */
  onRemove = new Set();

  constructor(middleware) {
    this.middleware = middleware;
  }
}

/** All are gone before any lets go, so that nothing slips into a place that is about to go. */
export function removePlaces(places) {
  for (const place of places) place.isRemoved = true;
  for (const place of places) for (const letGo of place.onRemove) letGo();
}

/**
 * A call has one outcome: its first failure, or else success once it has returned and its children are over.
 *
 * A `chain` is one event's run through `places` into `handler`, for an `edge` or without one for the node.
 */
export class Call {
  /** Its function has not returned, or the promise from that has not settled. */
  isRunning = true;
  hasThrown = false;
  isOver = false;
  /** It has given up all that is beneath it. */
  hasAbandoned = false;
  /** What to do when a call above it gives it up. */
  onAbandon = undefined;
  failure = undefined;
  children = [];
  /** The children that failed while it was running, which it may yet catch. */
  failedChildren = [];
  watchers = [];

  /** `marks` is what an operator says of the call that it starts: `members` of a batch, or a `furtherTry`. */
  constructor(chain, parent, args, marks = {}) {
    Object.assign(this, { chain, parent, args, marks, event: chain.event, node: chain.event.node });
    this.agenda = this.node.agenda;
  }

  /** This call and those above it, nearest first, through the node's middleware too. */
  get path() {
    return [this, ...((this.parent ?? this.chain.above)?.path ?? [])];
  }

  /** Beneath a batch: the call of each member, through any batches above that. */
  get members() {
    const members = this.path.find(({ marks }) => marks.members)?.marks.members;
    return members?.flatMap((member) => member.members ?? [member]);
  }

  /** Something above it in its chain has failed or abandoned, so that its result is of no use. */
  get isGivenUp() {
    const { parent } = this;
    return parent !== undefined && (parent.failure !== undefined || parent.hasAbandoned || parent.isGivenUp);
  }

  get isAbandoned() {
    return this.path.slice(1).some(({ hasAbandoned }) => hasAbandoned);
  }

  /** Beneath it holds let go, signals abort, and nothing more starts. */
  abandon(reason) {
    this.hasAbandoned = true;
    for (const call of [...this.node.calls]) {
      if (call.path.includes(this, 1)) call.onAbandon?.(reason);
    }
  }

  /**
   * Tells the nearest further try above that minds this drop, for each member of a batch, so that its last failure
   * is not erased. All mind the drop of a repeat.
   */
  noteDrop(isRepeat = false, edge = this.chain.edge) {
    for (const { marks, chain } of this.path) {
      if (marks.members) {
        for (const member of marks.members) member.noteDrop(isRepeat, edge);
        return;
      }
      if (marks.furtherTry && (isRepeat || marks.furtherTry.reportsDrop)) {
        // A retry on the node repeats every edge, and those that had not failed may well drop the repeat.
        const failedEdge = marks.furtherTry.lastFailure.edge;
        if (chain.edge || !edge || !failedEdge || edge === failedEdge) marks.furtherTry.isRefused = true;
        return;
      }
    }
  }

  /** Runs the first of `places` that is still there, or else the handler. */
  start(places) {
    const { edge, handler } = this.chain;
    [this.place, ...this.placesBeneath] = places.filter((place) => !place.isRemoved);
    this.node.running.add(this);
    this.node.calls.push(this);
    if ((edge && !edge.connected) || this.isAbandoned) this.end({});
    else if (this.place) this.perform(() => this.callMiddleware(this.place.middleware));
    else {
      this.isHandler = true;
      if (edge?.once) edge.connected = false;
      this.perform(() => handler(this));
    }
    return this;
  }

  callMiddleware(middleware) {
    if (middleware.operator) return middleware.operator(this);

    const next = (...given) => {
      this.latestPromise = this.nextFromUser(...given);
      return this.latestPromise;
    };
    if (middleware.interceptor)
      return middleware.interceptor({ name: this.event.name, args: this.args }, next);
    return middleware(this.args[0], next);
  }

  /** Runs the rest of the chain, and returns its first call. */
  next(args = this.args, marks = {}) {
    const child = new Call(this.chain, this, args, marks);
    this.children.push(child);
    return child.start(this.placesBeneath);
  }

  nextFromUser(error, ...args) {
    const promise = new Later(this.agenda);
    const isRepeat = this.hasCalledNext && !this.place.middleware.interceptor;
    this.hasCalledNext = true;
    if (isRepeat) {
      this.fail(new Failure(refusal('ERR_NEXT_TWICE'), this));
    } else if (this.event.isAwaited && !this.isRunning) {
      this.node.giveUp(this.chain, new Failure(refusal('ERR_NEXT_LATE'), this));
    } else if (error !== undefined && error !== null) {
      this.fail(new Failure(error instanceof Error ? error : refusal('ERR_NEXT_VALUE'), this));
    } else if (!this.hasThrown) {
      const child = this.next(args.length > 0 ? args : this.args);
      child.promise = promise;
      child.whenOver(() => (child.failure ? promise.reject(child.failure.error) : promise.resolve()));
      return promise;
    }
    promise.resolve();
    return promise;
  }

  /** Runs the call's function, and ends the call as that does. */
  perform(run) {
    const outcome = attempt(run);
    const { value } = outcome;
    if (value === STAY) return;
    // To return the promise from `next` is not to wait for it, and catches nothing.
    if (!(value instanceof Later) || value === this.latestPromise) this.end(outcome);
    else {
      value.subscribe(
        (result) => this.end({ value: result, wasAsync: true }),
        (error) => this.end({ error, wasAsync: true }),
      );
    }
  }

  /** Goes on with an operator that has stayed. `proceed` returns, or throws, what the operator would. */
  resume(proceed = () => {}) {
    const outcome = attempt(proceed);
    const { value } = outcome;
    const end = () => this.agenda.nowOrSoon(() => this.end(outcome));
    if (value === STAY || value instanceof Later) this.perform(() => value);
    else if (value instanceof Call) value.whenOver(end);
    else end();
  }

  /** Its function is done, with a `value` or an `error`. */
  end(outcome) {
    const { chain, failedChildren } = this;
    this.isRunning = false;
    this.hasThrown = 'error' in outcome;
    if (this.isHandler && chain.edge?.once) chain.edge.retire();
    if (this.isHandler && !this.hasThrown && !this.isGivenUp) chain.result = outcome.value;

    // Of the failures that it awaited, to fulfil catches all, and a new error replaces all. To throw one of
    // them on stands for those before it.
    const rethrown = failedChildren.findLastIndex(({ failure }) => failure.error === outcome.error);
    for (const [position, child] of failedChildren.entries()) {
      const wasAwaited = outcome.wasAsync && child.promise?.isSubscribed;
      if (!wasAwaited || (rethrown >= 0 && position >= rethrown)) this.fail(child.failure);
    }
    if (this.hasThrown && rethrown < 0) {
      this.fail(outcome.error instanceof Failure ? outcome.error : new Failure(outcome.error, this));
    }
    this.closeIfDone();
    this.node.stopRunning(this);
  }

  /** For an operator that deals with a child's failure itself. */
  catch(child) {
    this.failedChildren = this.failedChildren.filter((each) => each !== child);
  }

  /** A failure that comes to a call that is over has nowhere to go, and is reported by itself. */
  fail(failure) {
    if (this.isOver) this.node.giveUp(this.chain, failure);
    else this.close(failure);
  }

  closeIfDone() {
    if (this.isOver || this.isRunning || !this.children.every((child) => child.isOver)) return;
    if (this.children.length === 0 && !this.isHandler && !this.isPassenger) this.noteDrop();
    this.close(undefined);
  }

  close(failure) {
    const { chain, parent } = this;
    this.isOver = true;
    this.failure = failure;
    if (failure === undefined) parent?.closeIfDone();
    else if (parent?.isRunning) parent.failedChildren.push(this);
    else if (parent) parent.fail(failure);
    else if (!this.event.isAwaited) this.node.giveUp(chain, failure);
    for (const watcher of this.watchers) watcher();
  }

  whenOver(watcher) {
    if (this.isOver) watcher();
    else this.watchers.push(watcher);
  }
}

function attempt(run) {
  try {
    return { value: run() };
  } catch (error) {
    return { error };
  }
}
