import assert from 'node:assert/strict';
import { test } from 'node:test';
import pino from 'pino';
import { idle, Node, pipe } from 'tickwire';

function createLogger() {
  const lines = [];
  const logger = pino({ base: null, timestamp: false }, { write: (line) => lines.push(JSON.parse(line)) });
  return { lines, logger };
}

test("a failure's info is a few fields, and holds nothing of other events", async () => {
  const { lines, logger } = createLogger();
  const orders = new Node({ label: 'orders' });
  orders.on('error', (err, info) => logger.error({ err, info }));
  orders.on('order', function charge() {
    throw new Error('declined');
  });
  orders.emit('order', { id: 7 });
  new Node().on('login', () => {}).emit('login', 'a password');
  await idle();
  const edge = { source: 'orders', event: 'order', listener: 'charge', connected: true };
  assert.deepEqual(
    lines.map(({ err, info }) => [err.message, info]),
    [['declined', { event: 'order', args: [{ id: 7 }], edge }]],
  );
});

test("a node shows its own fields alone, an edge its ends, and Tickwire's error its code", async () => {
  const { lines, logger } = createLogger();
  const node = Object.assign(new Node({ capacity: 1 }), { id: 7 });
  const edge = pipe(node, 'a', { secret: 'a password', save() {} }, 'save');
  node.emit('a', 'a payload');
  logger.info({ node, edge });
  assert.throws(
    () => node.emit('a'),
    (error) => logger.error(error) ?? true,
  );
  await idle();
  const shown = { source: 'Node', event: 'a', method: 'save', connected: true };
  assert.deepEqual(lines[0], { level: 30, node: { id: 7 }, edge: shown });
  assert.equal(lines[1].err.code, 'ERR_QUEUE_FULL');
});
