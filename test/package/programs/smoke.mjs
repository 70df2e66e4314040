// The main promises, in a form that any host can run on any build. It uses nothing but timers.

function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

const nextTimer = () => new Promise((resolve) => setTimeout(resolve, 0));

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

const loopChecks = ['task', 'microtask'].flatMap((scheduler) =>
  ['sync', 'async'].map((style) => [
    `a timer fires during an endless loop (${scheduler} scheduler, ${style} handler)`,
    async ({ Node, idle }) => {
      const node = new Node({ scheduler, capacity: 2 });
      let turns = 0;
      let isStopped = false;
      const again = () => {
        turns++;
        if (!isStopped) node.emit('turn');
      };
      node.on('turn', style === 'sync' ? again : () => Promise.resolve().then(again));
      node.emit('turn');
      while (turns < 100) await nextTimer();
      const turnsAtTimer = turns;
      isStopped = true;
      await idle(node);
      same(turns > turnsAtTimer, true);
    },
  ]),
);

export const checks = {
  async 'events are queued, and delivered in emit order across nodes'({ Node, pipe, idle }) {
    const [a, b, log] = [new Node(), new Node(), []];
    pipe(a, 'value', log, 'push');
    b.on('value', (value) => log.push(value));
    a.emit('value', 1);
    b.emit('value', 2);
    a.emit('value', 3, 4);
    a.emitSync('value', 0);
    same(log, [0]);
    await idle();
    same(log, [0, 1, 2, 3, 4]);
  },

  async 'a timer of 0 ms set after emit sees the event delivered'({ Node }) {
    for (const scheduler of ['task', 'microtask']) {
      const node = new Node({ scheduler });
      let delivered = 0;
      node.on('event', () => delivered++);
      for (let round = 1; round <= 50; round++) {
        // Hosts order their tasks by where they come from, so start from a delivery as well as a timer.
        if (round % 2 === 0) await new Promise((resolve) => new Node().on('go', resolve).emit('go'));
        node.emit('event');
        same(await new Promise((resolve) => setTimeout(() => resolve(delivered), 0)), round);
      }
    }
  },

  async 'middleware changes, drops and surrounds events'({ Node, idle }) {
    const [node, log] = [new Node(), []];
    node.use(async (value, next) => {
      await next();
      log.push(`after ${value}`);
    });
    const doubleOdd = (value, next) => value % 2 === 1 && next(null, value * 2);
    node.on('value', doubleOdd, async (value) => log.push(await value));
    for (const value of [3, 4]) {
      node.emit('value', value);
      await idle();
    }
    same(log, [6, 'after 3', 'after 4']);
  },

  async "a failure goes to 'error' and stops only its own edge"({ Node, idle }) {
    const [node, log] = [new Node(), []];
    node.on('error', (error, { event }) => log.push(`${event}: ${error.message}`));
    node.on('job', () => {
      throw new Error('thrown');
    });
    node.on('job', () => Promise.reject(new Error('rejected')));
    node.on('job', () => log.push('ran'));
    node.emit('job');
    await idle();
    same(log, ['job: thrown', 'ran', 'job: rejected']);
  },

  async 'a full node refuses emit by name, and keeps what it holds'({ Node, TickwireError, idle }) {
    const [node, log] = [new Node({ capacity: 1, label: 'inbox' }), []];
    node.on('mail', (value) => log.push(value));
    node.emit('mail', 1);
    const error = thrownBy(() => node.emit('mail', 2));
    same([error instanceof TickwireError, error.name, error.code], [true, 'TickwireError', 'ERR_QUEUE_FULL']);
    same(/inbox.*mail/.test(error.message), true);
    await idle();
    same(log, [1]);
  },

  async 'a slow consumer holds back the source'({ Node, feed, forward, idle, limit }) {
    const [source, sink, log] = [new Node({ capacity: 2 }), new Node({ capacity: 2 }), []];
    const items = Array.from({ length: 20 }, (_, index) => index);
    let lead = 0;
    function* read() {
      for (const item of items) {
        lead = Math.max(lead, item - log.length);
        yield item;
      }
    }
    forward(source, 'item', sink);
    sink.on('item', limit(), (item) => nextTimer().then(() => log.push(item)));
    await feed(source, 'item', read());
    await idle();
    same([log, lead <= 4], [items, true]);
  },

  async 'flow control gives results and failures to the caller'(Tickwire) {
    const { Node, bail, invoke, parallel, series, waterfall } = Tickwire;
    const node = new Node();
    node.on('sum', async (value) => value + 1).on('sum', (value) => value * 10);
    same(await series(node, 'sum', 2), [3, 20]);
    same(await parallel(node, 'sum', 2), [3, 20]);
    same(await waterfall(node, 'sum', 2), 30);
    same(await bail(node, 'sum', 2), 3);
    same(await invoke(node, 'sum', 2).catch((error) => error.code), 'ERR_LISTENER_COUNT');
  },

  async 'a graph shows labels and the names of operators'(Tickwire) {
    const anything = { '~standard': { version: 1, vendor: 'smoke', validate: (value) => ({ value }) } };
    const operators = {
      batch: { size: 2, ms: 1 },
      debounce: 1,
      delay: 1,
      distinct: undefined,
      filter: Boolean,
      limit: {},
      map: String,
      match: '*',
      retry: { times: 1 },
      take: 1,
      tap: String,
      throttle: 1,
      timeout: 1,
      validate: anything,
    };
    class Sensor extends Tickwire.Node {}
    const node = new Tickwire.Node();
    node.onAny(
      ...Object.entries(operators).map(([name, setting]) => Tickwire[name](setting)),
      function show() {},
    );
    const { nodes, edges } = Tickwire.graph(node, new Sensor(), new Tickwire.Node({ label: 'named' }));
    same(
      nodes.map(({ label }) => label),
      ['Node', 'Sensor', 'named', 'show'],
    );
    same(edges[0].middleware, Object.keys(operators));
  },

  async 'a graph names the edges of waitFor and iterate'({ Node, graph, iterate, waitFor }) {
    const node = new Node();
    const waiting = waitFor(node, 'a');
    iterate(node, 'b');
    same(
      graph(node).nodes.map(({ label }) => label),
      ['Node', 'waitFor', 'iterate'],
    );
    node.emit('a');
    await waiting;
  },

  ...Object.fromEntries(loopChecks),
};

export const contextChecks = {
  async "a handler sees its own emitter's context or none, never another's"({ Node, idle }, storage) {
    const log = [];
    for (const context of [true, false]) {
      const node = new Node({ context }).on('request', () => log.push(storage.getStore() ?? 'none'));
      for (const user of ['first', 'second']) storage.run(user, () => node.emit('request'));
    }
    await idle();
    same(log, ['first', 'second', 'none', 'none']);
  },
};

/** Runs the checks in turn, and gives a line for each. Pass AsyncLocalStorage where the host has it. */
export async function smoke(Tickwire, AsyncLocalStorage) {
  const lines = [];
  for (const [title, check] of Object.entries({ ...checks, ...(AsyncLocalStorage && contextChecks) })) {
    try {
      await check(Tickwire, AsyncLocalStorage && new AsyncLocalStorage());
      lines.push(`ok: ${title}`);
    } catch (error) {
      lines.push(`failed: ${title}: ${error}`);
    }
  }
  return lines;
}
