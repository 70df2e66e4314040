// What memory.mjs weighs. `fill` makes `count` items, and `finish` checks that they were all there.

import { strictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { batch, delay, forward, idle, latest, limit, Node, rate } from 'tickwire';
import { counting, createTally, sumBelow } from '../tally.mjs';

const HOUR_MS = 3_600_000;
const nextTurn = () => new Promise(setImmediate);

function checkDelivered(tally, count) {
  const { deliveries, sum } = tally.take();
  strictEqual(deliveries, count);
  strictEqual(sum, sumBelow(count));
}

function queued(title, { more = [], isDelivered = false } = {}) {
  return {
    title,
    count: 1_000_000,
    prepare(count, tally = createTally()) {
      // Two names in turn, because a long burst of one name is stored in less.
      const node = new Node().on(['even', 'odd'], counting(tally));
      return {
        fill() {
          for (let value = 0; value < count; value++) node.emit(value % 2 ? 'odd' : 'even', value, ...more);
          return isDelivered ? idle(node) : undefined;
        },
        async finish() {
          await idle(node);
          checkDelivered(tally, count);
        },
      };
    },
  };
}

/** `wire(node, count, tally)` makes an edge that holds `count` events, and returns the `finish` for them. */
function held(title, wire) {
  return {
    title,
    count: 50_000,
    prepare(count, tally = createTally()) {
      const node = new Node();
      const finish = wire(node, count, tally);
      return {
        async fill() {
          for (let value = 0; value < count; value++) node.emit('data', value);
          // Events start in order, so when this one arrives the others have left the queue.
          await new Promise((resolve) => node.once('last', resolve).emit('last'));
          await nextTurn();
          strictEqual(tally.take().deliveries, 0);
        },
        finish,
      };
    },
  };
}

/** A handler that finishes no event until `open` is called. */
function createGate(tally) {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, handler: (value) => opened.then(() => tally.add(value)) };
}

const limited = held('An event held by `limit`', (node, count, tally) => {
  const gate = createGate(tally);
  node.on('data', limit(), gate.handler);
  return async () => {
    gate.open();
    await idle(node);
    checkDelivered(tally, count);
  };
});

const batched = held('An event held by `batch`', (node, count, tally) => {
  node.on('data', batch({ size: count + 1, ms: HOUR_MS }), (values) => values.forEach(counting(tally)));
  return async () => {
    node.emit('data', count);
    await idle(node);
    checkDelivered(tally, count + 1);
  };
});

const delayed = held('An event held by `delay`', (node, _count, tally) => {
  node.on('data', delay(HOUR_MS), counting(tally));
  // Nobody waits the hour: the node must be busy until its edge goes.
  return async () => {
    strictEqual(await Promise.race([idle(node), nextTurn().then(() => 'busy')]), 'busy');
    node.removeAllListeners();
    await idle(node);
  };
});

const forwarded = held('An event waiting in a `forward`', (node, count, tally) => {
  const gate = createGate(tally);
  const full = new Node({ capacity: 1 }).on('data', gate.handler);
  forward(node, 'data', full);
  return async () => {
    gate.open();
    await idle(node, full);
    checkDelivered(tally, count);
  };
});

const RATE_MS = 10;

/** Each event has a key of its own. `finish` uses the node, so its operator is alive when it is weighed. */
function leftByKey(name, createOperator) {
  return {
    title: `Left of each key after a million have passed \`${name}\``,
    count: 1_000_000,
    prepare(count, tally = createTally()) {
      const operator = createOperator((value) => `key ${value}`);
      const node = new Node().on('data', operator, async (value) => tally.add(value));
      return {
        async fill() {
          for (let value = 0; value < count; value++) node.emit('data', value);
          await idle(node);
          // A key of `rate` is idle only when its stretch of time is over.
          await sleep(10 * RATE_MS);
        },
        finish() {
          strictEqual(node.listenerCount('data'), 1);
          checkDelivered(tally, count);
        },
      };
    },
  };
}

const wiredNode = {
  title: 'A node with one edge, to a shared handler',
  count: 50_000,
  prepare(count, tally = createTally()) {
    const handler = counting(tally);
    const nodes = Array.from({ length: count });
    return {
      fill() {
        for (let position = 0; position < count; position++) nodes[position] = new Node().on('data', handler);
      },
      finish() {
        for (const [position, node] of nodes.entries()) node.emitSync('data', position);
        checkDelivered(tally, count);
      },
    };
  },
};

export const cases = {
  queued: queued('A queued event with one argument'),
  pair: queued('A queued event with two arguments', { more: ['second'] }),
  left: queued('Left of each event after a burst', { isDelivered: true }),
  limit: limited,
  batch: batched,
  delay: delayed,
  forward: forwarded,
  'limit-keys': leftByKey('limit', (key) => limit({ key })),
  'rate-keys': leftByKey('rate', (key) => rate({ count: 1, ms: RATE_MS, key })),
  'latest-keys': leftByKey('latest', (key) => latest({ key })),
  node: wiredNode,
};
