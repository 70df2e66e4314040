// What each operator must do. Each takes the options of the real one and returns a function of a `Call`, which
// passes the event on with `call.next`, drops it by returning, fails it by throwing, or returns `STAY` and does
// one of those later in `call.resume`.
//
// To add an operator, state it here, and say in chain-programs.js how to choose its options.

import { refusal, STAY } from './chain-call.js';
import { Later } from './chain-time.js';

/** Goes on with a value at once, or with a promise's value later. */
function after(call, value, proceed) {
  if (!(value instanceof Later)) return proceed(value);
  value.subscribe(
    (result) => call.resume(() => proceed(result)),
    (error) => call.resume(() => raise(error)),
  );
  return STAY;
}

function raise(error) {
  throw error;
}

/** Keeps an event until `call.release(proceed)`, or drops it if its place goes. Either way `undo` runs. */
function hold(call, undo) {
  const drop = () => call.release();
  call.place.onRemove.add(drop);
  call.release = (proceed) => {
    call.place.onRemove.delete(drop);
    undo();
    call.resume(proceed);
  };
  return STAY;
}

/** The timers of one place keep their order. */
function holdFor(call, ms, proceed, undo) {
  const cancel = call.agenda.after(ms, () => call.release(proceed), call.place);
  return hold(call, () => {
    cancel();
    undo?.();
  });
}

function remove(list, item) {
  list.splice(list.indexOf(item), 1);
}

/** A spent `once` edge keeps its places until its handler is done. */
function isGone({ place, chain }) {
  return place.isRemoved || chain.edge?.connected === false;
}

function isFurtherTry(call) {
  return call.path.some(({ marks }) => marks.furtherTry);
}

/** Returns a test of whether a call is a further try that comes after an event that was emitted later. */
function watchForStale() {
  let newest = 0;
  return (call) => {
    newest = Math.max(newest, call.event.serial);
    return isFurtherTry(call) && call.event.serial < newest;
  };
}

/** A drop that must not erase a failure: it tells the nearest further try above, for each member of a batch. */
function refuseTry(call, edge = call.chain.edge) {
  for (const { marks, chain } of call.path) {
    if (marks.members) {
      for (const member of marks.members) refuseTry(member, edge);
      return;
    }
    if (marks.furtherTry) {
      // A retry on the node repeats every edge, and those that had not failed may well drop the repeat.
      const failedEdge = marks.furtherTry.lastFailure.edge;
      if (chain.edge || !edge || !failedEdge || edge === failedEdge) marks.furtherTry.isRefused = true;
      return;
    }
  }
}

export const operators = {
  filter: (test) => (call) => after(call, test(...call.args), (isKept) => isKept && call.next()),

  map: (change) => (call) =>
    after(call, change(...call.args), (value) => call.next(call.args.with(0, value))),

  tap: (look) => (call) => after(call, look(...call.args), () => call.next()),

  validate: (schema) => (call) =>
    after(call, schema['~standard'].validate(call.args[0]), ({ value, issues }) =>
      issues ? raise(refusal('ERR_VALIDATION')) : call.next(call.args.with(0, value)),
    ),

  /** For names and globs of two parts, or `**`. */
  match: (glob) => (call) => {
    const parts = call.event.name.split('.');
    return glob.split('.').every((part, at) => part.startsWith('*') || part === parts[at]) && call.next();
  },

  distinct(key = (first) => first) {
    let previous = Symbol('none');
    return (call) => {
      const current = key(...call.args);
      if (current === previous) return refuseTry(call);
      previous = current;
      return call.next();
    };
  },

  take(count) {
    let taken = 0;
    return (call) => (taken++ < count ? call.next() : refuseTry(call));
  },

  throttle(ms) {
    let opensAt = 0;
    return (call) => {
      if (call.agenda.now < opensAt) return refuseTry(call);
      opensAt = call.agenda.now + ms;
      return call.next();
    };
  },

  delay: (ms) => (call) => holdFor(call, ms, () => call.next()),

  debounce(ms) {
    const isStale = watchForStale();
    const held = [];
    return (call) => {
      if (isStale(call)) return undefined;
      const [previous] = held;
      held.push(call);
      holdFor(
        call,
        ms,
        () => call.next(),
        () => remove(held, call),
      );
      previous?.release();
      return STAY;
    };
  },

  batch({ size = Infinity, ms }) {
    const waiting = [];
    let cancel;

    /** The last member carries the batch down its own chain, and the others end as that does. */
    function deliver(carrier) {
      const others = [...waiting];
      for (const member of others) member.release(() => STAY);
      const members = [...others, carrier];
      const rest = carrier.next([members.map(({ args }) => args[0])], { members });
      rest.whenOver(() => {
        for (const member of others)
          member.resume(() => rest.failure && raise(rest.failure.on(member.chain.edge)));
      });
      return rest;
    }

    function deliverPartial() {
      const carrier = waiting.at(-1);
      carrier.release(() => deliver(carrier));
    }

    return (call) => {
      if (waiting.length + 1 >= size) return deliver(call);
      if (waiting.length === 0) cancel = call.agenda.after(ms, deliverPartial);
      waiting.push(call);
      return hold(call, () => {
        remove(waiting, call);
        if (waiting.length === 0) cancel();
      });
    };
  },

  limit({ concurrency = 1, capacity = Infinity, overflow = 'error', onDrop }) {
    const keepsOnlyNewest = concurrency === 1 && capacity === 1 && overflow === 'drop-oldest';
    const isStale = watchForStale();
    const drop = (call) => onDrop?.(...call.args);
    const waiting = [];
    let running = 0;

    function run(call) {
      running++;
      const rest = call.next();
      if (rest.isOver) running--;
      else rest.whenOver(() => call.agenda.nowOrSoon(leave));
      return rest;
    }

    function leave() {
      running--;
      admit();
    }

    function admit() {
      while (running < concurrency && waiting.length > 0) {
        const [oldest] = waiting;
        oldest.release(() => run(oldest));
      }
    }

    return (call) => {
      if (isStale(call) && keepsOnlyNewest) return drop(call);
      if (running < concurrency && waiting.length === 0) {
        const rest = run(call);
        admit();
        return rest;
      }
      const [oldest] = waiting;
      const isFull = waiting.length >= capacity;
      if (isFull && overflow === 'error') throw refusal('ERR_QUEUE_FULL');
      if (isFull && (overflow === 'drop-newest' || !oldest)) return drop(call);
      if (isFull && isFurtherTry(call) && oldest.event.serial > call.event.serial) return drop(call);
      waiting.push(call);
      hold(call, () => remove(waiting, call));
      if (isFull) oldest.release(() => drop(oldest));
      return STAY;
    };
  },

  retry:
    ({ times = 3, delay = 0 }) =>
    (call) => {
      function tryOnce(triesLeft, lastFailure) {
        const furtherTry = lastFailure && { lastFailure, isRefused: false };
        const rest = call.next(call.args, { furtherTry });
        const proceed = () => call.resume(() => afterTry(rest, triesLeft, furtherTry));
        rest.whenOver(() => {
          // No try runs on the stack of the one before, and `emitSync` never throws the failure.
          const mayTryAgain = triesLeft > 0 && !isGone(call);
          if (rest.failure && (mayTryAgain || call.event.isOnStack)) call.agenda.soon(proceed);
          else call.agenda.nowOrSoon(proceed);
        });
        return STAY;
      }

      function afterTry(rest, triesLeft, furtherTry) {
        const { failure } = rest;
        call.catch(rest);
        if (furtherTry?.isRefused && !failure) throw furtherTry.lastFailure;
        if (!failure) return undefined;
        if (triesLeft === 0 || isGone(call)) throw failure;
        const again = () => tryOnce(triesLeft - 1, failure);
        return delay > 0 ? holdFor(call, delay, again) : again();
      }

      return tryOnce(times, undefined);
    },

  /** An alarm, which stops nothing. */
  timeout: (ms) => (call) => {
    const rest = call.next();
    if (rest.isOver || call.place.isRemoved) return rest;
    let hasRung = false;
    const ring = () => {
      hasRung = true;
      call.resume(() => raise(refusal('ERR_TIMEOUT')));
    };
    const cancel = call.agenda.after(ms, ring, call.place);
    call.place.onRemove.add(cancel);
    rest.whenOver(() => {
      cancel();
      if (!hasRung) call.resume();
    });
    return STAY;
  },
};
