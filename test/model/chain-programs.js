// Random programs for the chain test. A program is plain JSON: the middleware of one node and of its edges, and
// what is done to them when. Each kind of middleware has `options` to choose from, and a function to `create` it.

import fc from 'fast-check';
import { raise } from './errors.js';
import { maybe, oneOf, record, weighted } from './random.js';

/** Times are spread widely, so that two things seldom fall in one millisecond by chance. */
const ms = fc.noBias(fc.integer({ min: 20, max: 400 }));
const msOrNone = weighted([1, fc.constant(0)], [9, ms]);
/** `'once'` and `'twice'` are flaky: they count the calls with the same arguments. */
const when = oneOf('never', 'some', 'once', 'twice', 'always');
const seldom = weighted([3, fc.constant('never')], [1, when]);
const wait = weighted([3, fc.constant('sync')], [1, fc.constant('async')], [3, ms]);
const callback = { wait, fails: seldom };
/** A callback that must answer at once, if it is given. */
const question = maybe(record({ fails: weighted([4, fc.constant('never')], [1, seldom]) }));

/** Users' code in one part of a program. What it does depends on its arguments, and not on other events. */
export class Actor {
  counts = new Map();

  constructor(name, stage) {
    Object.assign(this, stage, { name, stage });
  }

  /** Logs a call, and returns what the code needs to know to act on it. */
  enter(args) {
    const key = JSON.stringify(args);
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    this.log(this.name, `called with ${key}`);
    const hash = [...(key + this.name)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);
    return {
      hash,
      is: (rule) => ({ some: hash % 3 === 0, once: count <= 1, twice: count <= 2, always: true })[rule],
      error: (word = 'failed') => new Error(`${this.name} ${word} on ${key} #${count}`),
    };
  }

  /** A handler, or a callback for an operator. Some events take longer than others, and so are overtaken. */
  work({ wait = 'sync', fails = 'never' }, answer = () => {}) {
    const { spawn, sleep } = this;
    return (...args) => {
      const turn = this.enter(args);
      const finish = () => (turn.is(fails) ? raise(turn.error()) : answer(turn, ...args));
      if (wait === 'sync') return finish();
      return spawn(function* () {
        if (wait !== 'async') yield sleep(wait + (turn.hash % 4) * 53);
        return finish();
      });
    };
  }

  /** A callback that gives one of `count` numbers, if there is a plan for it. */
  chooser(plan, name, count) {
    return plan && this.part(name).work(plan, ({ hash }) => hash % count);
  }

  part(name) {
    return new Actor(`${this.name} ${name}`, this.stage);
  }

  /** A middleware of the usual shape. */
  middleware(body) {
    return (value, next) => this.begin(body, next, this.enter([value]), value);
  }

  /** A middleware that may call `next` again. */
  interceptor(body) {
    return this.api.intercept(({ args }, next) => this.begin(body, next, this.enter(args), args[0]));
  }

  /** A generator stands for an async function. */
  begin(body, ...given) {
    return body.constructor.name === 'GeneratorFunction' ? this.spawn(() => body(...given)) : body(...given);
  }
}

export const OPERATORS = {
  filter: {
    options: callback,
    create: (plan, user) => user.api.filter(user.work(plan, ({ hash }) => hash % 4 > 0)),
  },
  map: {
    options: { ...callback, merges: fc.boolean() },
    create: (plan, user) =>
      user.api.map(user.work(plan, ({ hash }, value) => (plan.merges ? `m${hash % 2}` : `m(${value})`))),
  },
  tap: { options: callback, create: (plan, user) => user.api.tap(user.work(plan, () => 'ignored')) },
  validate: {
    options: { ...callback, refuses: when },
    create(plan, user) {
      const verdict = (turn, value) =>
        turn.is(plan.refuses) ? { issues: [{ message: 'unfit' }] } : { value: `v(${value})` };
      return user.api.validate({ '~standard': { validate: user.work(plan, verdict) } });
    },
  },
  match: {
    options: { glob: oneOf('job.*', '**', '*.a', 'job.b') },
    create: ({ glob }, { api }) => api.match(glob),
  },
  distinct: {
    options: { key: maybe(record({ fails: seldom })) },
    create: ({ key }, user) => user.api.distinct(key && user.work(key, ({ hash }) => hash % 3)),
  },
  take: { options: { count: oneOf(1, 2, 3, 5, 0) }, create: ({ count }, { api }) => api.take(count) },
  throttle: {
    options: { ms: msOrNone, trailing: fc.boolean() },
    create: ({ ms, trailing }, { api }) => api.throttle(ms, { trailing: trailing && ms > 0 }),
  },
  delay: { options: { ms: msOrNone }, create: (plan, { api }) => api.delay(plan.ms) },
  debounce: {
    options: { ms: msOrNone, leading: oneOf(false, false, true), maxWait: maybe(ms) },
    create: ({ ms, leading, maxWait }, { api }) => api.debounce(ms, ms > 0 ? { leading, maxWait } : {}),
  },
  batch: {
    weight: 2,
    options: { size: oneOf(2, 3, 1, undefined), ms: msOrNone },
    create: (plan, { api }) => api.batch({ size: plan.size, ms: plan.ms }),
  },
  limit: {
    weight: 3,
    options: {
      concurrency: oneOf(undefined, 1, 2),
      capacity: oneOf(undefined, 1, 1, 2, 0),
      overflow: oneOf(undefined, 'drop-oldest', 'drop-oldest', 'drop-newest'),
      onDrop: maybe(record(callback)),
      key: question,
      priority: question,
    },
    create: ({ concurrency, capacity, overflow, onDrop, key, priority }, user) =>
      user.api.limit({
        concurrency,
        capacity,
        overflow,
        onDrop: onDrop && user.work(onDrop),
        key: user.chooser(key, 'key', 2),
        priority: user.chooser(priority, 'priority', 3),
      }),
  },
  rate: {
    options: { count: oneOf(1, 2), ms, key: question },
    create: ({ count, ms, key }, user) => user.api.rate({ count, ms, key: user.chooser(key, 'key', 2) }),
  },
  retry: {
    weight: 3,
    repeats: true,
    options: {
      times: oneOf(1, 2, 0, undefined),
      delay: maybe(fc.oneof(ms, record({ base: ms, max: ms }), record({ each: ms, fails: seldom }))),
      when: weighted([2, fc.constant(undefined)], [1, record(callback)]),
      reportDropped: fc.boolean(),
    },
    create({ times, delay, when, reportDropped }, user) {
      const asks = when && user.part('when').work(when, ({ hash }) => hash % 4 > 0);
      return user.api.retry({
        times,
        delay: typeof delay === 'object' ? delayFunction(delay, user.part('delay')) : delay,
        when: asks && ((error, attempt) => asks(describeError(error), attempt)),
        reportDropped,
      });
    },
  },
  timeout: {
    weight: 3,
    repeats: true,
    options: { ms, cancel: fc.boolean() },
    create: ({ ms, cancel }, { api }) => api.timeout(ms, { cancel }),
  },
  latest: {
    weight: 2,
    options: { key: question },
    create: ({ key }, user) => user.api.latest({ key: user.chooser(key, 'key', 2) }),
  },
};

function delayFunction(plan, user) {
  if ('base' in plan) return user.api.backoff({ ...plan, jitter: false });
  const answer = user.work(plan, (_turn, attempt) => plan.each * attempt);
  return (attempt, error) => answer(attempt, describeError(error));
}

const anyRewiring = record({
  type: oneOf('disconnect', 'unuse', 'unuse', 'use'),
  target: oneOf(0, 0, 1, 2, 'node'),
  position: fc.nat(3),
});

/** A kind that `repeats` can give an edge a second outcome: a further run, or a failure after the first. */
export const MIDDLEWARE = {
  returns: { create: (_plan, user) => user.middleware((next) => next()) },
  ignores: { create: (_plan, user) => user.middleware((next) => void next()) },
  replaces: {
    create: (_plan, user) => user.middleware((next, _turn, value) => next(null, `r(${value})`, 'more')),
  },
  guards: {
    options: { when, by: oneOf('dropping', 'throwing', 'next(error)', 'next(value)') },
    create: (plan, user) =>
      user.middleware((next, turn) => {
        if (!turn.is(plan.when)) return next();
        if (plan.by === 'throwing') throw turn.error();
        return plan.by === 'dropping'
          ? undefined
          : next(plan.by === 'next(error)' ? turn.error() : 'no error');
      }),
  },
  stumbles: {
    repeats: true,
    options: { when, by: oneOf('next, throw', 'next, next', 'next(error), next', 'next(error), throw') },
    create: (plan, user) =>
      user.middleware((next, turn) => {
        if (!turn.is(plan.when)) return next();
        next(plan.by.startsWith('next(error)') ? turn.error('refused') : null);
        return plan.by.endsWith('throw') ? raise(turn.error()) : next();
      }),
  },
  awaits: {
    options: { before: maybe(ms), after: maybe(ms), fails: seldom },
    create: (plan, user) =>
      user.middleware(function* (next, turn) {
        if (plan.before) yield user.sleep(plan.before);
        if (turn.is(plan.fails)) throw turn.error();
        try {
          yield next();
        } finally {
          if (plan.after) yield user.sleep(plan.after);
        }
      }),
  },
  catches: {
    options: { after: maybe(ms), replaces: seldom },
    create: (plan, user) =>
      user.middleware(function* (next, turn) {
        try {
          yield next();
        } catch (error) {
          user.log(user.name, `caught ${describeError(error)}`);
          if (plan.after) yield user.sleep(plan.after);
          if (turn.is(plan.replaces)) throw turn.error();
        }
      }),
  },
  lingers: {
    repeats: true,
    options: { ms, fails: seldom },
    create: (plan, user) =>
      user.middleware(function* (next, turn) {
        next();
        yield user.sleep(plan.ms);
        if (turn.is(plan.fails)) throw turn.error();
      }),
  },
  races: {
    options: { ms },
    repeats: true,
    create: (plan, user) => user.middleware((next) => user.race([next(), user.sleep(plan.ms)])),
  },
  callsLate: {
    weight: 2,
    repeats: true,
    options: { ms, refuses: seldom, wait, fails: oneOf('never', 'some', 'once', 'always') },
    create: (plan, user) =>
      user.middleware((next, turn) => {
        user.after(plan.ms, () => next(turn.is(plan.refuses) ? turn.error('refused') : null));
        const finish = () => void (turn.is(plan.fails) && raise(turn.error()));
        if (plan.wait === 'sync') return finish();
        return user.spawn(function* () {
          if (plan.wait !== 'async') yield user.sleep(plan.wait);
          finish();
        });
      }),
  },
  splits: {
    weight: 2,
    repeats: true,
    options: { waits: oneOf('not at all', 'in turn', 'for all') },
    create(plan, user) {
      const both = (next, value) => [next(null, `${value}<`), next(null, `${value}>`)];
      const bodies = {
        'not at all': (next, _turn, value) => void both(next, value),
        'for all': (next, _turn, value) => user.all(both(next, value)),
        *'in turn'(next, _turn, value) {
          yield next(null, `${value}<`);
          yield next(null, `${value}>`);
        },
      };
      return user.interceptor(bodies[plan.waits]);
    },
  },
  triesAgain: {
    repeats: true,
    options: { after: maybe(ms) },
    create: (plan, user) =>
      user.interceptor(function* (next) {
        try {
          yield next();
        } catch {
          if (plan.after) yield user.sleep(plan.after);
          yield next();
        }
      }),
  },
  rewires: {
    options: { when, rewiring: anyRewiring, isFirst: fc.boolean() },
    create: (plan, user) =>
      user.middleware((next, turn) => {
        if (!plan.isFirst) next();
        if (turn.is(plan.when)) user.rewire(plan.rewiring);
        if (plan.isFirst) next();
      }),
  },
};

export const KINDS = { ...OPERATORS, ...MIDDLEWARE };

export function describeError(error) {
  if (error instanceof AggregateError) return `all of (${error.errors.map(describeError).join(', ')})`;
  return error.code ?? error.message;
}

export const stepOf = (kind) => record({ kind: fc.constant(kind), ...KINDS[kind].options });
const stepFrom = (kinds) =>
  weighted(...Object.keys(kinds).map((kind) => [kinds[kind].weight ?? 1, stepOf(kind)]));
const singleStep = weighted([3, stepFrom(OPERATORS)], [2, stepFrom(MIDDLEWARE)]);
const composed = record({ kind: fc.constant('compose'), parts: fc.array(singleStep, { maxLength: 2 }) });
export const anyStep = weighted([12, singleStep], [1, composed]);

/** The steps that this one stands for. */
export const partsOf = (plan) => plan?.parts ?? [plan];

/** `'shared'` stands for one middleware, the program's `shared`, wherever it appears. */
const chainOf = (maxLength) => fc.array(weighted([6, anyStep], [1, fc.constant('shared')]), { maxLength });

const anyHandler = record({
  wait,
  fails: when,
  answers: oneOf('always', 'some', 'never'),
  hasSignal: oneOf(false, false, false, true),
});

export const SCHEDULERS = ['task', 'microtask', 'custom', 'sync'];
export const MODES = ['emit', 'emitSync', 'series', 'parallel', 'waterfall', 'bail', 'invoke'];

/** Each action comes `after` so many milliseconds. With none, it is in the same stretch as the one before. */
function actionsIn(modes, rewirings) {
  const after = weighted([1, fc.constant(0)], [4, fc.noBias(fc.integer({ min: 1, max: 250 }))]);
  const start = record({
    after,
    mode: oneOf(...modes),
    event: weighted([7, fc.constant('job.a')], [1, fc.constant('job.b')]),
    extra: oneOf([], [], [7]),
  });
  const rewire = record({ after, rewiring: anyRewiring });
  return fc.array(weighted([12, start], [rewirings, rewire]), { minLength: 1, maxLength: 8, size: 'max' });
}

/** Any wiring at all. `spare` is the middleware that a `use` adds. */
export function anyProgram({ modes = MODES, schedulers = SCHEDULERS }) {
  const edge = record({
    event: weighted([8, fc.constant('job.a')], [1, fc.constant('job.b')], [1, fc.constant('any')]),
    chain: chainOf(4),
    handler: anyHandler,
    once: weighted([9, fc.constant(false)], [1, fc.constant(true)]),
  });
  const edges = (maxLength) => fc.array(edge, { minLength: 1, maxLength });
  return record({
    scheduler: oneOf(...schedulers),
    shared: anyStep,
    spare: anyStep,
    use: weighted([1, fc.constant([])], [1, chainOf(3)]),
    // `invoke` refuses most programs with several edges.
    edges: modes.join() === 'invoke' ? weighted([4, edges(1)], [1, edges(3)]) : edges(3),
    actions: actionsIn(modes, 2),
  }).filter((program) => !canWaitForItself(program) && !canAbandonInBatch(program));
}

/** An event that meets one `limit` twice may wait for its own place, for ever. */
function canWaitForItself({ shared, use, edges }) {
  const meetsTwice = ({ chain }) => [...use, ...chain].filter((step) => step === 'shared').length > 1;
  return partsOf(shared).some(({ kind }) => kind === 'limit') && edges.some(meetsTwice);
}

/** The model does not say what becomes of a batch when a member is abandoned. The stopping test has rules for that. */
function canAbandonInBatch({ shared, spare, use, edges }) {
  const hasSignal = edges.some(({ handler }) => handler.hasSignal);
  const abandons = ({ kind, cancel }) => kind === 'latest' || (kind === 'timeout' && (cancel || hasSignal));
  return edges.some(({ chain }) => {
    const steps = [...use, spare, ...chain, spare]
      .flatMap((step) => partsOf(step === 'shared' ? shared : step))
      .filter(Boolean);
    const first = steps.findIndex(abandons);
    return first >= 0 && steps.slice(first).some(({ kind }) => kind === 'batch');
  });
}

/** Programs in which these steps follow each other: all on an edge, or the first few on the node. */
export function programAround(...steps) {
  return record({
    scheduler: oneOf(...SCHEDULERS),
    chain: fc.tuple(...steps),
    onNode: weighted([2, fc.constant(0)], [1, fc.nat(steps.length)]),
    handlers: fc.array(anyHandler, { minLength: 1, maxLength: 2 }),
    actions: fc.oneof(actionsIn(['emit'], 1), actionsIn(MODES, 1)),
  })
    .map(({ scheduler, chain, onNode, handlers, actions }) => ({
      scheduler,
      use: chain.slice(0, onNode),
      edges: handlers.map((handler) => ({
        event: 'job.a',
        chain: chain.slice(onNode),
        handler,
        once: false,
      })),
      actions,
    }))
    .filter((program) => !canAbandonInBatch(program));
}
