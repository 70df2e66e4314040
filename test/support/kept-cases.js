// What must hold of Tickwire's objects when a store has wrapped, copied or frozen them. Each case gets the
// library and `keep`, which puts a value in a store and returns what is then read from there.

import assert from 'node:assert/strict';

/** The ways to come by a node. */
export const KINDS = {
  'a node': ({ Node }) => new Node(),
  'an instance of a subclass': ({ Node }) => {
    class Cart extends Node {
      items = [];
    }
    return new Cart();
  },
  'a mixin object': ({ mixin }) => mixin({ items: [] }),
  'an instance of a mixin class': ({ mixin }) => new (mixin(class Cart {}))().on('first use', () => {}),
  'a node made by from': ({ from }) => from(new EventTarget()),
};

const nodeCases = Object.entries(KINDS).flatMap(([kind, create]) => [
  [
    `${kind} has one set of edges and one queue, bare or kept`,
    async (tickwire, keep) => {
      const bare = create(tickwire);
      const kept = keep(bare);
      const seen = [];
      const [early, late] = ['early', 'late'].map((name) => (value) => void seen.push(`${name} ${value}`));
      bare.on('a', early);
      kept.once('a', late);
      kept.emit('a', 1);
      bare.emit('a', 2);
      await tickwire.idle(kept);
      kept.emitSync('a', 3);
      kept.off('a', early);
      assert.deepEqual(seen, ['early 1', 'late 1', 'early 2', 'early 3']);
      assert.equal(bare.listenerCount('a'), 0);
    },
  ],
  [
    `${kind} is the same source and target to the functions, bare or kept`,
    async (tickwire, keep) => {
      const { Node, clear, forward, graph, invoke, pause, resume, send, stats, unpipe, waitFor } = tickwire;
      const [source, bare] = [new Node(), create(tickwire)];
      const kept = keep(bare);
      forward(source, 'a', kept);
      const arrival = waitFor(kept, 'a');
      await send(source, 'a', 1);
      assert.deepEqual(await arrival, [1]);
      assert.equal(graph(source, bare, kept).nodes.length, graph(source).nodes.length);
      assert.equal(unpipe(source, 'a', bare), 1);
      forward(source, 'a', bare);
      assert.equal(unpipe(source, 'a', kept), 1);

      kept.on('double', (value) => value * 2);
      assert.equal(await invoke(kept, 'double', 2), 4);
      await pause(kept);
      bare.emit('double', 3);
      assert.equal(stats(kept).queued, 1);
      assert.deepEqual(clear(kept)[0].args, [3]);
      resume(kept);
    },
  ],
]);

export const keptCases = [
  ...nodeCases,
  [
    'a kept edge tells its ends, takes middleware and disconnects',
    async ({ Node, idle, map, pipe }, keep) => {
      const node = new Node();
      const seen = [];
      const edge = keep(pipe(node, 'a', (value) => void seen.push(value), { name: 'note' }));
      edge.use(map((value) => value * 2));
      node.emit('a', 1);
      await idle(node);
      assert.deepEqual([edge.event, edge.name, edge.connected], ['a', 'note', true]);
      assert.equal(edge.source.listenerCount('a'), 1);
      edge.disconnect();
      assert.deepEqual([seen, edge.connected, node.listenerCount('a')], [[2], false, 0]);
    },
  ],
  [
    'a kept scheduler takes nodes, counts and flushes',
    ({ Node, createScheduler }, keep) => {
      const scheduler = keep(createScheduler({ schedule: () => {} }));
      const seen = [];
      const node = new Node({ scheduler }).on('a', (value) => void seen.push(value));
      assert.equal(scheduler.size, 0);
      node.emit('a', 1);
      assert.deepEqual([scheduler.size, scheduler.flush(), scheduler.size, seen], [1, 1, 0, [1]]);
    },
  ],
  [
    'kept operators work, and keep their state',
    async ({ Node, batch, compose, distinct, idle, limit, retry }, keep) => {
      const node = new Node();
      const seen = [];
      const operators = [distinct(), compose(limit(), retry()), batch({ ms: 1 })].map(keep);
      node.on('a', ...operators, (values) => void seen.push(...values));
      for (const value of [1, 1, 2]) node.emit('a', value);
      await idle(node);
      assert.deepEqual(seen, [1, 2]);
    },
  ],
  [
    'keeping a busy node, its edge and the info of its failure harms no other node',
    async ({ Node, delay, idle, pipe }, keep) => {
      const [busy, other] = [new Node(), new Node()];
      const seen = [];
      const payload = { count: 0 };
      other.on('a', (value) => void seen.push(++value.count)).emit('a', payload);
      busy.on('error', (error, info) => void seen.push(keep(info).event, error));
      const edge = pipe(busy, 'b', delay(1), () => Promise.reject('failed'));
      busy.emit('b');
      for (const value of [busy, edge]) keep(value);
      await idle();
      new Node().on('c', () => void seen.push('new')).emit('c');
      await idle();
      assert.deepEqual(seen, [1, 'b', 'failed', 'new']);
    },
  ],
];
