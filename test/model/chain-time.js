// Time for the chain test: a fake host for Tickwire, and an agenda for the model.
//
// Tickwire promises in which millisecond a thing happens, but not after how many microtasks. So the model
// says only that a task comes "soon", meaning later in this instant, and an `order` decides which is next.

/** As in Node, a timer takes at least a millisecond. */
const lengthOf = (ms) => Math.max(1, ms);

const realSetImmediate = setImmediate;

export const afterMicrotasks = () => new Promise((resolve) => realSetImmediate(resolve));

/** Timers, tasks and a clock that stand in for the host's. Unlike Vitest's, a task takes no time. */
export class FakeHost {
  now = 0;
  entries = new Map();
  lastId = 0;

  globals = {
    setTimeout: (run, ms = 0) => this.timerFor(this.add(lengthOf(ms), run, false)),
    clearTimeout: (timer) => void this.entries.delete(timer?.id),
    setImmediate: (run) => this.add(0, run, false),
    clearImmediate: (id) => void this.entries.delete(id),
    performance: { now: () => this.now },
  };

  /** A timer of the test's own. */
  after(ms, run) {
    this.add(lengthOf(ms), run, true);
  }

  add(ms, run, isOwn) {
    this.entries.set(++this.lastId, { at: this.now + ms, run, isOwn });
    return this.lastId;
  }

  timerFor(id) {
    const entry = this.entries.get(id);
    const setLoose = (isLoose) => () => void Object.assign(entry, { isLoose });
    return { id, ref: setLoose(false), unref: setLoose(true) };
  }

  /** How many timers the code under test has set that would keep a process alive. */
  get timerCount() {
    return [...this.entries.values()].filter(({ isOwn, isLoose }) => !isOwn && !isLoose).length;
  }

  /** Runs until nothing is left, and calls `afterInstant` each time before the clock moves on. */
  async run(afterInstant) {
    for (let count = 0; count < 100_000; count++) {
      await afterMicrotasks();
      const [id, entry] = [...this.entries].sort(([, one], [, other]) => one.at - other.at)[0] ?? [];
      if (entry?.at !== this.now) await afterInstant?.();
      if (entry === undefined) return;
      this.entries.delete(id);
      this.now = entry.at;
      entry.run();
    }
    throw new Error('The timers never ran out.');
  }
}

/** The model's tasks. Those of one instant may run in any order, but for those that share a `lane`. */
export class Agenda {
  now = 0;
  ready = [];
  timers = [];

  /** `orders` is a list of `[time, number]`: from that time on, the order of that number decides ties. */
  constructor(orders) {
    this.orders = orders;
  }

  takeOrder() {
    const [, number] = this.orders.findLast(([time]) => time <= this.now);
    this.order = orderNumber(number, this.now);
  }

  soon(run, lane) {
    this.ready.push({ run, lane });
  }

  /** For what an engine may do on the spot or from a promise callback, as it likes. */
  nowOrSoon(run) {
    if (this.either()) run();
    else this.soon(run);
  }

  /** Where two results are both right. */
  either() {
    return this.order.either();
  }

  /** Returns the function that cancels the timer. */
  after(ms, run, lane) {
    const timer = { at: this.now + lengthOf(ms), run, lane };
    this.timers.push(timer);
    return () => {
      this.timers = this.timers.filter((each) => each !== timer);
    };
  }

  run(afterTask) {
    for (;;) {
      const due = [...this.ready, ...this.timers.filter(({ at }) => at === this.now)];
      const isFirstInLane = (task) => !task.lane || due.find(({ lane }) => lane === task.lane) === task;
      if (due.length > 0) {
        const task = this.order.pick(due.filter(isFirstInLane));
        this.ready = this.ready.filter((each) => each !== task);
        this.timers = this.timers.filter((each) => each !== task);
        task.run();
        afterTask();
      } else {
        if (this.timers.length === 0) return;
        this.now = Math.min(...this.timers.map(({ at }) => at));
        this.takeOrder();
      }
    }
  }
}

/** The nth of endlessly many ways to decide ties. The first few are the likeliest; the rest are random. */
function orderNumber(n, time) {
  let state = Math.imul(n + 1, 0x9e3779b1) ^ Math.imul(time, 0x85ebca6b);
  function random() {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  }
  const first = (tasks) => tasks[0];
  const any = (tasks) => tasks[Math.floor(random() * tasks.length)];
  const mostlyFirst = (tasks) => (random() < 0.8 ? tasks[0] : any(tasks));
  // A task that draws a bad rank waits for long rows of others, which `any` would seldom allow.
  const byRank = (tasks) => {
    for (const task of tasks) task.rank ??= random();
    return tasks.reduce((best, task) => (task.rank < best.rank ? task : best));
  };
  const picks = [first, (tasks) => tasks.at(-1), any, mostlyFirst, byRank];
  const chance = [1, 0, 0.5][n % 3];
  return { either: () => random() < chance, pick: picks[Math.floor(n / 3) % picks.length] };
}

/** The model's promise. Its callbacks are tasks on the agenda, and it knows if it has a subscriber. */
export class Later {
  outcome = undefined;
  isSubscribed = false;
  callbacks = [];

  constructor(agenda) {
    this.agenda = agenda;
  }

  resolve = (value) => this.settle({ value });
  reject = (error) => this.settle({ error });

  settle(outcome) {
    if (this.outcome) return;
    this.outcome = outcome;
    for (const callback of this.callbacks) this.agenda.soon(callback);
  }

  subscribe(onValue, onError) {
    const callback = () =>
      'error' in this.outcome ? onError(this.outcome.error) : onValue(this.outcome.value);
    this.isSubscribed = true;
    if (this.outcome) this.agenda.soon(callback);
    else this.callbacks.push(callback);
  }
}

// Users' code is written once, with `yield` for `await`, and runs on either of these two kinds of promise.

export function realPromises(host) {
  return {
    now: () => host.now,
    after: (ms, run) => host.after(ms, run),
    sleep: (ms) => new Promise((resolve) => host.after(ms, resolve)),
    subscribe: (promise, onValue, onError) => void promise.then(onValue, onError),
    race: (promises) => Promise.race(promises),
    all: (promises) => Promise.all(promises),
    async spawn(body) {
      const steps = body();
      let step = steps.next();
      while (!step.done) {
        let resume;
        try {
          const value = await step.value;
          resume = () => steps.next(value);
        } catch (error) {
          resume = () => steps.throw(error);
        }
        step = resume();
      }
      return step.value;
    },
  };
}

export function modelPromises(agenda) {
  function create(start) {
    const later = new Later(agenda);
    start(later);
    return later;
  }
  return {
    now: () => agenda.now,
    after: (ms, run) => void agenda.after(ms, run, 'users'),
    sleep: (ms) => create(({ resolve }) => agenda.after(ms, resolve, 'users')),
    subscribe: (later, onValue, onError) => later.subscribe(onValue, onError),
    race: (laters) =>
      create(({ resolve, reject }) => {
        for (const later of laters) later.subscribe(resolve, reject);
      }),
    all: (laters) =>
      create(({ resolve, reject }) => {
        let left = laters.length;
        for (const later of laters) later.subscribe(() => --left === 0 && resolve(), reject);
      }),
    spawn: (body) =>
      create(({ resolve, reject }) => {
        const steps = body();
        const advance = (method) => (given) => {
          let step;
          try {
            step = steps[method](given);
          } catch (error) {
            reject(error);
            return;
          }
          if (step.done) resolve(step.value);
          else step.value.subscribe(advance('next'), advance('throw'));
        };
        advance('next')();
      }),
  };
}
