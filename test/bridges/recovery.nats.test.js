import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { expect, it, onTestFinished, vi } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import { feed, idle, invoke, Node } from '../../src/index';
import { failures, gate, range, record, until, watch } from './helpers.js';
import { connectTo, nextStatus, overhear, ownServer, STREAM, stopServer } from './nats-helpers.js';

async function setUp(options, nodeOptions) {
  const server = await ownServer();
  const connection = await connectTo(server);
  const add = async (lists) => {
    const node = new Node(nodeOptions);
    const failed = failures(node);
    const link = await bridgeNats(node, connection, { subject: 'shop', durable: 'billing', ...lists });
    return { node, failed, link };
  };
  return { server, connection, add, manager: await jetstreamManager(connection), ...(await add(options)) };
}

async function startConsumer(server) {
  const folder = mkdtempSync(join(tmpdir(), 'tickwire-consumer-'));
  const file = join(folder, 'handled');
  writeFileSync(file, '');
  const child = fork(new URL('./fixtures/consumer.mjs', import.meta.url), [server.address, file], {
    execArgv: [],
  });
  onTestFinished(() => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  });
  await Promise.race([once(child, 'message'), once(child, 'exit')]);
  expect(child.exitCode).toBe(null);
  return { child, handled: () => readFileSync(file, 'utf8').split('\n').slice(0, -1).map(Number) };
}

it('handles each of 10,000 events, though one of two consumers is killed and the server restarts', async () => {
  const { server, connection, manager, node, failed } = await setUp({ send: ['order'] }, { capacity: 500 });
  const [survivor, victim] = await Promise.all([startConsumer(server), startConsumer(server)]);
  const handled = () => new Set([...survivor.handled(), ...victim.handled()]);

  await feed(node, 'order', range(5000));
  await until(() => victim.handled().length > 0);
  victim.child.send('stall');
  const stalled = once(victim.child, 'message');
  await feed(node, 'order', range(7000).slice(5000));
  const [inHand] = await stalled;
  victim.child.kill('SIGKILL');

  const fed = feed(node, 'order', range(10_000).slice(7000));
  await stopServer(server, connection);
  expect(handled().size).toBeLessThan(10_000);
  await server.start();
  await fed;
  await idle(node);

  await vi.waitUntil(() => handled().size >= 10_000, { timeout: 90_000, interval: 100 });
  expect([...handled()].sort((a, b) => a - b)).toEqual(range(10_000));
  expect(survivor.handled()).toContain(inHand);
  expect((await manager.streams.info(STREAM)).state.messages).toBe(10_000);
  expect(failed).toEqual([]);
}, 150_000);

it('stores an event once when it is published again for want of a receipt', async () => {
  const { server, connection, manager, node } = await setUp({ send: ['order'] });
  const wire = await overhear(await connectTo(server), 'shop.order');
  const stored = watch(invoke(node, 'order', 1));
  // The message leaves in a microtask, and the socket is dropped before any answer can be read.
  await null;
  await connection.reconnect();
  await stored.promise;
  await until(() => wire.length >= 2);
  expect(new Set(wire.map(({ headers }) => headers.get('Nats-Msg-Id'))).size).toBe(1);
  expect((await manager.streams.info(STREAM)).state.messages).toBe(1);
});

it('keeps a send unfinished through an outage, and keeps the order', async () => {
  const { server, connection, add, node, failed } = await setUp({ send: ['order'] });
  const seen = record((await add({ receive: ['order'] })).node, 'order');
  await server.freeze();
  for (const number of range(600)) node.emit('order', number);
  const stored = watch(idle(node));
  await new Promise(setImmediate);
  await stopServer(server, connection, 'SIGKILL');
  expect(stored.isDone).toBe(false);
  await server.start();
  await until(() => seen.length >= 600);
  expect([seen.flat(), failed]).toEqual([range(600), []]);
});

it('acknowledges, once the server is back, what finished while it was away', async () => {
  const { server, connection, manager, node } = await setUp({ receive: ['order'] });
  const { entered, handler, open } = gate();
  node.on('order', handler);
  await connection.request('shop.order', '[1]');
  await until(() => entered.length > 0);
  await stopServer(server, connection);
  open();
  await idle(node);
  await Promise.all([nextStatus(connection, 'reconnect'), server.start()]);
  await until(
    async () => (await manager.consumers.info(STREAM, 'billing--shop-order')).ack_floor.stream_seq === 1,
  );
  expect(entered).toEqual([1]);
});

it('makes the stream and the consumer again when the server comes back without them', async () => {
  const { server, connection, add, node } = await setUp({ send: ['order'] });
  const seen = record((await add({ receive: ['order'] })).node, 'order');
  await stopServer(server, connection);
  server.wipe();
  await server.start();
  await invoke(node, 'order', 1);
  await until(() => seen.length > 0);
  expect(seen).toEqual([[1]]);
});

it('makes a consumer again that is deleted under it, and starts from the first message', async () => {
  const { connection, manager, node } = await setUp({ receive: ['order'] });
  const seen = record(node, 'order');
  await connection.request('shop.order', '[1]', { timeout: 5000 });
  await until(() => seen.length > 0);
  await manager.consumers.delete(STREAM, 'billing--shop-order');
  await until(() => seen.length > 1);
  expect(seen).toEqual([[1], [1]]);
});

it.each([
  ['bridge', ({ link }) => link.close()],
  ['connection', ({ connection }) => connection.close()],
])('fails what is not stored when the %s is closed in an outage', async (_, close) => {
  const parts = await setUp({ send: ['order'], receive: ['other'] });
  const { server, connection, node, failed, link } = parts;
  await server.freeze();
  node.emitSync('order', 'in flight');
  await stopServer(server, connection, 'SIGKILL');
  node.emitSync('order', 'waiting');
  await close(parts);
  await idle(node);
  await link.close();
  expect(failed.map(({ code, args }) => `${code} ${args}`).sort()).toEqual([
    'ERR_CLOSED in flight',
    'ERR_CLOSED waiting',
  ]);
});

it('reports an acknowledgement that the server refuses, on the bridge that gave it', async () => {
  const permissions = `{ publish: { deny: '$JS.ACK.${STREAM}.billing--shop-order.>' } }`;
  const config = `authorization { users: [{ user: tester, password: tester, permissions: ${permissions} }] }`;
  const connection = await connectTo(await ownServer({ config }), { user: 'tester', pass: 'tester' });
  const [billing, audit] = await Promise.all(
    ['billing', 'audit'].map(async (durable) => {
      const node = new Node();
      const parts = { seen: record(node, 'order'), failed: failures(node) };
      await bridgeNats(node, connection, { subject: 'shop', durable, receive: ['order'] });
      return parts;
    }),
  );
  await Promise.all([nextStatus(connection, 'error'), connection.request('shop.order', '[1]')]);
  await until(() => audit.seen.length > 0);
  expect(billing.failed).toMatchObject([{ event: 'order', error: { name: 'PermissionViolationError' } }]);
  expect(audit.failed).toEqual([]);
});

it.each([
  ['closes', (_, connection) => connection.close()],
  ['breaks', (server, connection) => stopServer(server, connection, 'SIGKILL')],
])('blames the connection, not JetStream, if it %s while a bridge is being made', async (_, end) => {
  const server = await ownServer({ jetStream: false });
  const connection = await connectTo(server);
  // This subscriber keeps the bridge's first request waiting.
  const requests = await overhear(connection, '$JS.API.>');
  const options = { subject: 'shop', durable: 'billing', send: ['order'] };
  const outcome = bridgeNats(new Node(), connection, options).catch((error) => error);
  await until(() => requests.length > 0);
  await end(server, connection);
  expect(await outcome).toMatchObject({ code: 'ERR_CLOSED' });
});
