// What each operator must do. Each takes the options of the real one and returns a function of a `Call`, which
// passes the event on with `call.next`, drops it by returning, fails it by throwing, or returns `STAY` and does
// one of those later in `call.resume`.
//
// To add an operator, state it here, and say in chain-programs.js how to choose its options.

import { Failure, STAY } from './chain-call.js';
import { Later } from './chain-time.js';
import { raise, refusal } from './errors.js';

/** Goes on with a value at once, or with a promise's value later. */
function after(call, value, proceed, onError = raise) {
  if (!(value instanceof Later)) return proceed(value);
  value.subscribe(
    (result) => call.resume(() => proceed(result)),
    (error) => call.resume(() => onError(error)),
  );
  return STAY;
}

/**
 * Keeps an event until `call.release(proceed)`, or drops it if its place goes or it is abandoned. Either way
 * `undo` runs.
 */
function hold(call, undo, onDrop) {
  const drop = () => call.release(onDrop);
  call.place.onRemove.add(drop);
  call.onAbandon = drop;
  call.release = (proceed) => {
    call.onAbandon = undefined;
    call.place.onRemove.delete(drop);
    undo();
    call.resume(proceed);
  };
  return STAY;
}

/** The timers of one place keep their order. */
function holdFor(call, ms, proceed, undo, onDrop) {
  const cancel = call.agenda.after(ms, () => call.release(proceed), call.place);
  return hold(
    call,
    () => {
      cancel();
      undo?.();
    },
    onDrop,
  );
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

/** Returns a function that gives the state for a call's key. */
function byKey(key, create) {
  const states = new Map();
  return (call) => {
    const own = key?.(...call.args);
    if (!states.has(own)) states.set(own, create());
    return states.get(own);
  };
}

/** `debounce` with options and a trailing `throttle`, by the rules of lodash: one timer, which looks at the clock. */
function burst({ ms, maxWait = Infinity, leading, dropsRepeats }) {
  const longest = Math.max(ms, maxWait);
  const isStale = watchForStale();
  let [cameAt, passedAt] = [-Infinity, 0];
  let held;
  let cancel;

  const timeLeft = ({ now }) => Math.min(cameAt + ms, passedAt + longest) - now;
  const drop = (call) => (dropsRepeats ? call.noteDrop(true) : undefined);

  function setTimer(agenda, length) {
    cancel?.();
    cancel = agenda.after(length, () => {
      if (timeLeft(agenda) > 0) return setTimer(agenda, timeLeft(agenda));
      cancel = undefined;
      const call = held;
      if (call) passedAt = agenda.now;
      call?.release(() => call.next());
    });
  }

  return (call) => {
    if (isStale(call)) return drop(call);
    const { agenda } = call;
    const restarts = timeLeft(agenda) <= 0 && (!cancel || longest < Infinity);
    const passes = restarts && (leading || cancel !== undefined);
    const previous = held;
    cameAt = agenda.now;
    if (restarts) passedAt = agenda.now;
    if (restarts || !cancel) setTimer(agenda, ms);
    if (!passes) {
      held = call;
      hold(call, () => {
        if (held === call) held = undefined;
      });
    }
    previous?.release(() => drop(previous));
    return passes ? call.next() : STAY;
  };
}

function plainThrottle(ms) {
  let opensAt = 0;
  return (call) => {
    if (call.agenda.now < opensAt) return call.noteDrop(true);
    opensAt = call.agenda.now + ms;
    return call.next();
  };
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
      if (current === previous) return call.noteDrop(true);
      previous = current;
      return call.next();
    };
  },

  take(count) {
    let taken = 0;
    return (call) => (taken++ < count ? call.next() : call.noteDrop(true));
  },

  throttle: (ms, { trailing }) =>
    trailing ? burst({ ms, maxWait: ms, leading: true, dropsRepeats: true }) : plainThrottle(ms),

  delay: (ms) => (call) => holdFor(call, ms, () => call.next()),

  debounce(ms, { leading, maxWait }) {
    if (leading || maxWait) return burst({ ms, leading, maxWait });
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
      for (const member of others) {
        member.isPassenger = true;
        member.release(() => STAY);
      }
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

  limit({ concurrency = 1, capacity = Infinity, overflow = 'error', onDrop, key, priority }) {
    const keepsOnlyNewest = concurrency === 1 && capacity === 1 && overflow === 'drop-oldest';
    const laneOf = byKey(key, () => ({ waiting: [], running: 0, isStale: watchForStale() }));
    const drop = (call) => onDrop?.(...call.args);

    function run(lane, call) {
      lane.running++;
      const rest = call.next();
      if (rest.isOver) lane.running--;
      else rest.whenOver(() => call.agenda.nowOrSoon(() => leave(lane)));
      return rest;
    }

    function leave(lane) {
      lane.running--;
      admit(lane);
    }

    function admit(lane) {
      while (lane.running < concurrency && lane.waiting.length > 0) {
        const best = lane.waiting.reduce((one, other) => (other.rank > one.rank ? other : one));
        best.release(() => run(lane, best));
      }
    }

    return (call) => {
      call.rank = priority?.(...call.args) ?? 0;
      const lane = laneOf(call);
      const { waiting } = lane;
      if (lane.isStale(call) && keepsOnlyNewest) return drop(call);
      if (lane.running < concurrency && waiting.length === 0) {
        const rest = run(lane, call);
        admit(lane);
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

  rate({ count, ms, key }) {
    const laneOf = byKey(key, () => ({ waiting: [], times: [] }));
    const hasRoom = ({ times }, { now }) => times.filter((time) => time > now - ms).length < count;

    function pass(lane, call) {
      const { agenda } = call;
      lane.times.push(agenda.now);
      agenda.after(ms, () => {
        while (lane.waiting.length > 0 && hasRoom(lane, agenda)) {
          const [oldest] = lane.waiting;
          oldest.release(() => pass(lane, oldest));
        }
      });
      return call.next();
    }

    return (call) => {
      const lane = laneOf(call);
      if (lane.waiting.length === 0 && hasRoom(lane, call.agenda)) return pass(lane, call);
      lane.waiting.push(call);
      return hold(call, () => remove(lane.waiting, call));
    };
  },

  retry:
    ({ times = 3, delay = 0, when = () => true, reportDropped = false }) =>
    (call) => {
      const isOver = () => isGone(call) || call.isAbandoned;

      function tryOnce(attempt, lastFailure) {
        const furtherTry = lastFailure && { lastFailure, reportsDrop: reportDropped, isRefused: false };
        const rest = call.next(call.args, { furtherTry });
        const proceed = () => call.resume(() => afterTry(rest, attempt, furtherTry));
        rest.whenOver(() => {
          // No try runs on the stack of the one before, and `emitSync` never throws the failure.
          const mayTryAgain = attempt <= times && !isOver();
          if (rest.failure && (mayTryAgain || call.event.isOnStack)) call.agenda.soon(proceed);
          else call.agenda.nowOrSoon(proceed);
        });
        return STAY;
      }

      function afterTry(rest, attempt, furtherTry) {
        const { failure } = rest;
        call.catch(rest);
        if (furtherTry?.isRefused && !failure) throw furtherTry.lastFailure;
        if (!failure) return undefined;
        if (attempt > times || isOver()) throw failure;
        const verdict = ask(failure, () => when(failure.error, attempt));
        const proceed = (isWanted) => (isWanted && !isOver() ? tryAgain(attempt, failure) : raise(failure));
        return after(call, verdict, proceed, (error) => ask(failure, () => raise(error)));
      }

      /** If `when` or `delay` fails, so does the event, with the failure that it was asked about. */
      function ask(failure, question) {
        try {
          return question();
        } catch (error) {
          call.fail(failure);
          throw error;
        }
      }

      function tryAgain(attempt, failure) {
        const ms = typeof delay === 'function' ? ask(failure, () => delay(attempt, failure.error)) : delay;
        const again = () => tryOnce(attempt + 1, failure);
        const onDrop = () => (reportDropped ? raise(failure) : call.noteDrop());
        return ms > 0 ? holdFor(call, ms, again, undefined, onDrop) : again();
      }

      return tryOnce(1, undefined);
    },

  /** An alarm, which stops nothing unless it cancels or a handler beneath it has a signal. */
  timeout:
    (ms, { cancel: cancels }) =>
    (call) => {
      const edges = call.chain.edge ? [call.chain.edge] : call.event.edges;
      const abandons = cancels || edges.some(({ places }) => places.at(-1)?.middleware.operator?.isLast);
      const rest = call.next();
      if (rest.isOver || call.place.isRemoved) return rest;
      let hasRung = false;
      const ring = () => {
        const error = refusal('ERR_TIMEOUT');
        const failure = new Failure(error, call);
        hasRung = true;
        if (abandons) call.abandon(error);
        call.resume(() => raise(failure));
      };
      const cancel = call.agenda.after(ms, ring, call.place);
      call.place.onRemove.add(cancel);
      rest.whenOver(() => {
        cancel();
        if (!hasRung) call.resume();
      });
      return STAY;
    },

  latest({ key }) {
    const trackOf = byKey(key, () => ({ current: undefined, isStale: watchForStale() }));
    return (call) => {
      const track = trackOf(call);
      if (track.isStale(call)) return undefined;
      const previous = track.current;
      track.current = call;
      if (previous && !previous.children[0]?.isOver) {
        previous.noteDrop();
        previous.abandon(undefined);
      }
      return call.next();
    };
  },

  withSignal() {
    function giveSignal(call) {
      const { aborts } = call.chain.edge;
      const controller = new AbortController();
      const abort = (reason) => controller.abort(reason);
      call.onAbandon = abort;
      aborts.add(abort);
      const rest = call.next([...call.args, controller.signal]);
      rest.whenOver(() => {
        call.onAbandon = undefined;
        aborts.delete(abort);
      });
      return rest;
    }
    return Object.assign(giveSignal, { isLast: true });
  },
};
