import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import {
  batch,
  delay,
  feed,
  filter,
  idle,
  invoke,
  iterate,
  Node,
  pipe,
  retry,
  timeout,
} from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { failures, gate, range, record, until, watch } from './helpers.js';
import { CONSUMER, connectTo, MS, overhear, STREAM } from './nats-helpers.js';

let server;
let connection;
let manager;

beforeAll(async () => {
  server = await startNatsServer();
});
afterAll(() => server.remove());
beforeEach(async () => {
  connection = await connectTo(server);
  manager = await jetstreamManager(connection);
  for (const name of await manager.streams.names().next()) await manager.streams.delete(name);
});

async function join(options, node = new Node(), through = connection) {
  const failed = failures(node);
  const link = await bridgeNats(node, through, { subject: 'shop', durable: 'billing', ...options });
  return { node, failed, link };
}

const receive = (node, through) => join({ receive: ['order'] }, node, through);

async function store(...numbers) {
  const { node, link } = await join({ send: ['order'] });
  await feed(node, 'order', numbers);
  await idle(node);
  await link.close();
}

/** Makes the consumer beforehand, as an operator might. */
async function configure(config) {
  await store();
  await manager.consumers.add(STREAM, {
    durable_name: CONSUMER,
    filter_subject: 'shop.order',
    ack_policy: 'explicit',
    ...config,
  });
}

/** Waits until the server has a final answer for each message, and returns how many deliveries that took. */
async function deliveries() {
  const { delivered } = await until(async () => {
    const info = await manager.consumers.info(STREAM, CONSUMER);
    return info.num_pending + info.num_ack_pending === 0 && info;
  });
  return delivered.consumer_seq;
}

const fail = () => {
  throw new Error('declined');
};

describe('storing', () => {
  it('finishes a send when it is stored, and keeps it for a receiver that comes later', async () => {
    await store(...range(1500));
    expect((await manager.streams.info(STREAM)).state).toMatchObject({ messages: 1500, consumer_count: 0 });
    const node = new Node();
    const seen = record(node, 'order');
    await receive(node);
    expect(await deliveries()).toBe(1500);
    expect(seen.flat()).toEqual(range(1500));
  });

  it('shares events under one durable name, and gives each other name its own copy', async () => {
    const nodes = range(3).map(() => new Node({ capacity: 5 }));
    const seen = nodes.map((node) => record(node, 'order'));
    await Promise.all(
      ['billing', 'billing', 'audit'].map((durable, n) => join({ receive: ['order'], durable }, nodes[n])),
    );
    await store(...range(200));
    await until(() => seen.flat().length >= 400);
    expect([...seen[0], ...seen[1]].flat().sort((a, b) => a - b)).toEqual(range(200));
    expect(Math.min(seen[0].length, seen[1].length)).toBeGreaterThan(0);
    expect(seen[2].flat()).toEqual(range(200));
  });

  it('never gives two subjects, or two groups, one name', async () => {
    const subjects = ['a.b', 'a-b', 'a_b', 'A.b', 'a_2db', 'a/b', 'ä.b', 'a\\b'];
    for (const subject of subjects) await join({ subject, send: ['x'] });
    const names = await manager.streams.names().next();
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(subjects.length);

    await join({ subject: 's', durable: 'g', receive: ['s.x', 's-x'] });
    await join({ subject: 's', durable: 'g.s', receive: ['x'] });
    expect((await manager.streams.info('tickwire--s')).state.consumer_count).toBe(3);
  });

  it('uses a stream that exists as it is, and fails alone an event that it has no room for', async () => {
    const config = {
      name: 'ORDERS',
      subjects: ['shop.order'],
      max_msgs: 2,
      discard: 'new',
      max_msg_size: 200,
    };
    const before = (await manager.streams.add(config)).config;
    const { node, failed } = await join({ send: ['order'] });
    for (const value of [1, 'x'.repeat(300), 'x'.repeat(2 ** 20), 2, 3])
      await invoke(node, 'order', value).catch((error) => failed.push(error));
    expect(failed.map(({ code, message }) => `${code} ${message}`)).toEqual([
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*size/),
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*1048576 bytes/),
      expect.stringMatching(/^ERR_QUEUE_FULL .*maximum messages/),
    ]);
    const seen = record((await receive()).node, 'order');
    await until(() => seen.length >= 2);
    expect(seen.flat()).toEqual([1, 2]);
    expect((await manager.streams.list().next()).map((info) => info.config)).toEqual([before]);
  });

  it.each([
    [
      'a stream that overlaps',
      () => manager.streams.add({ name: 'OTHER', subjects: ['shop.other'] }),
      /overlap/,
    ],
    ['a consumer that takes no acknowledgements', () => configure({ ack_policy: 'none' }), /explicit/],
  ])('refuses %s, and changes nothing', async (_, prepare, message) => {
    await prepare();
    const node = new Node();
    const options = { subject: 'shop', durable: 'billing', send: ['paid'], receive: ['order'] };
    await expect(bridgeNats(node, connection, options)).rejects.toThrow(message);
    expect(node.eventNames()).toEqual([]);
  });

  it('takes no answer from a mere subscriber for a receipt', async () => {
    const { node } = await join({ send: ['order'] });
    await manager.streams.delete(STREAM);
    connection.subscribe('shop.order', { max: 1, callback: (_, message) => message.respond('{"ok":true}') });
    await invoke(node, 'order', 1);
    expect((await manager.streams.info(STREAM)).state.messages).toBe(1);
  });
});

// Servers hold data in this form. Add cases for a new form, and never change these.
describe('the stored format of version 1', () => {
  const stream = 'tickwire--_53hop-eu_2d1';
  const consumer = 'bill_5fing--_53hop-eu_2d1-order-gr_c3_bcn';
  const subject = 'Shop.eu-1.order.grün';
  const options = { subject: 'Shop.eu-1', durable: 'bill_ing' };
  const hex = '5b372c7b226e616d65223a225a6fc3ab227d2c6e756c6c5d';
  const args = [7, { name: 'Zoë' }, null];

  it('is read, from where its consumer had stopped', async () => {
    await manager.streams.add({ name: stream, subjects: ['Shop.eu-1.>'] });
    const id = headers();
    id.set('Nats-Msg-Id', '0k3j2h10a9s8d71q2w3e4-2');
    await connection.request(subject, '["handled before"]');
    await connection.request(subject, Buffer.from(hex, 'hex'), { headers: id, timeout: 5000 });
    await manager.consumers.add(stream, {
      durable_name: consumer,
      filter_subject: subject,
      ack_policy: 'explicit',
    });
    await (await (await manager.jetstream().consumers.get(stream, consumer)).next()).ackAck();

    const node = new Node();
    const seen = record(node, 'order.grün');
    await join({ ...options, receive: ['order.grün'] }, node);
    await until(() => seen.length > 0);
    expect(seen).toEqual([args]);
  });

  it('is written', async () => {
    await join({ ...options, receive: ['order.grün'] });
    await invoke((await join({ ...options, send: ['order.grün'] })).node, 'order.grün', ...args);
    const message = await manager.streams.getMessage(stream, { seq: 1 });
    expect([message.subject, Buffer.from(message.data).toString('hex')]).toEqual([subject, hex]);
    expect(message.header.keys()).toEqual(['Nats-Msg-Id']);
    expect((await manager.streams.info(stream)).config).toMatchObject({
      subjects: ['Shop.eu-1.>'],
      retention: 'limits',
      storage: 'file',
      max_age: 0,
      duplicate_window: 120_000 * MS,
    });
    expect((await manager.consumers.info(stream, consumer)).config).toMatchObject({
      filter_subject: subject,
      ack_wait: 10_000 * MS,
      max_deliver: -1,
    });
  });
});

describe('acknowledging', () => {
  it.each([
    ['delivered', (node) => node.on('order', () => {})],
    ['delivered to onAny', (node) => node.onAny(() => {})],
    [
      'dropped by edge middleware',
      (node) =>
        node.on(
          'order',
          filter(() => false),
          fail,
        ),
    ],
    [
      'dropped by node middleware',
      (node) =>
        node.use(
          'order',
          filter(() => false),
        ),
    ],
    ['failed, but caught', (node) => node.on('order', (_, next) => next().catch(() => {}), fail)],
  ])('acknowledges a message that was %s', async (_, wire) => {
    const answers = await overhear(connection, '$JS.ACK.>');
    const node = new Node();
    wire(node);
    const { failed } = await receive(node);
    await store(1);
    expect(await deliveries()).toBe(1);
    expect([answers.map((answer) => answer.string()), failed]).toEqual([['+ACK'], []]);
  });

  const declined = { error: { message: 'declined' } };
  it.each([
    ['threw', (node) => node.on('order', fail), declined],
    ['rejected', (node) => node.on('order', async () => fail()), declined],
    ['failed in node middleware', (node) => node.use(fail), declined],
    ['failed on one edge of two', (node) => node.on('order', () => {}).on('order', fail), declined],
    ['failed in a batch', (node) => node.on('order', batch({ ms: 1 }), fail), declined],
    ['timed out, and hangs', (node) => node.on('order', timeout(1), gate().handler), { code: 'ERR_TIMEOUT' }],
    ['found no edge', () => {}, { code: 'ERR_LISTENER_COUNT' }],
    ['found only node middleware', (node) => node.use((_, next) => next()), { code: 'ERR_LISTENER_COUNT' }],
  ])('tries again a message that %s, and reports it once its tries are spent', async (_, wire, report) => {
    await configure({ max_deliver: 3 });
    const node = new Node();
    wire(node);
    const { failed } = await receive(node);
    await store(1);
    expect(await deliveries()).toBe(3);
    expect(failed).toMatchObject([{ ...report, event: 'order', args: [1] }]);
  });

  it('tries ten times by default, waiting longer each time, while other messages go on', async () => {
    const answers = await overhear(connection, '$JS.ACK.>');
    const node = new Node({ capacity: 1 });
    const seen = record(node, 'order');
    node.on('order', (number) => number === 1 && fail());
    const { failed } = await receive(node);
    await store(1, 2);
    expect(await deliveries()).toBe(11);
    const delays = answers.flatMap((answer) => /"delay":(\d+)/.exec(answer.string())?.[1] ?? []);
    expect(delays.map((delay) => delay / MS)).toEqual([100, 200, 400, 800, 1600, 3200, 5000, 5000, 5000]);
    expect(seen.flat().indexOf(2)).toBeLessThan(10);
    expect(failed).toMatchObject([{ ...declined, args: [1] }]);
  });

  const holding = (middleware, handler) => (node) => {
    const edge = pipe(node, 'order', middleware, handler);
    return () => edge.disconnect();
  };
  it.each([
    ['in an operator', holding(delay(60_000), () => {})],
    ['between retries', holding(retry({ times: 1, delay: 60_000 }), fail)],
    [
      'in an iterator',
      (node) => {
        const items = iterate(node, 'order');
        return () => items.return();
      },
    ],
  ])('brings again, with no report, a message that lost its edge %s', async (_, hold) => {
    const node = new Node();
    const arrivals = [];
    node.use((number, next) => {
      arrivals.push(number);
      return next();
    });
    const letGo = hold(node);
    const { failed } = await receive(node);
    await store(1);
    await until(() => arrivals.length > 0);
    letGo();
    const seen = record(node, 'order');
    expect(await deliveries()).toBe(2);
    expect([seen, failed]).toEqual([[[1]], []]);
  });

  it('does not deliver on a late next, and says so', async () => {
    const node = new Node();
    const seen = [];
    node.on(
      'order',
      (_, next) => void setTimeout(next, 0),
      (number) => seen.push(number),
    );
    const { failed } = await receive(node);
    await store(1);
    await until(() => failed.length > 0);
    expect([await deliveries(), seen, failed]).toMatchObject([1, [], [{ code: 'ERR_NEXT_LATE' }]]);
  });

  it('reports at once, and only once, a message that is not a JSON array', async () => {
    const { node, failed } = await receive(new Node({ capacity: 1 }));
    const seen = record(node, 'order');
    for (const body of ['{}', '', '[1]']) await connection.request('shop.order', body, { timeout: 5000 });
    expect(await deliveries()).toBe(3);
    expect([seen, failed]).toMatchObject([[[1]], [{ code: 'ERR_VALIDATION' }, { code: 'ERR_VALIDATION' }]]);
  });

  it('lets a handler run for longer than the server would wait', async () => {
    await configure({ ack_wait: 3000 * MS });
    const node = new Node();
    node.on('order', () => sleep(4500));
    await receive(node);
    await store(1);
    expect(await deliveries()).toBe(1);
  });
});

describe('the window', () => {
  it('leaves on the server what the node has no room for', async () => {
    await store(...range(20));
    const node = new Node({ capacity: 3 });
    const { entered, handler, open } = gate();
    node.on('order', handler);
    await receive(node);
    await until(() => entered.length >= 3);
    expect(await manager.consumers.info(STREAM, CONSUMER)).toMatchObject({
      num_pending: 17,
      num_ack_pending: 3,
    });
    open();
    expect(await deliveries()).toBe(20);
    expect(entered).toEqual(range(20));
  });

  it.each(['task', 'sync'])(
    'serves a busy event beside quiet ones on a %s node of capacity 1',
    async (scheduler) => {
      await store(...range(20));
      const node = new Node({ capacity: 1, scheduler });
      const seen = record(node, 'order');
      await join({ receive: ['quiet', 'order', 'silent'] }, node);
      expect(await deliveries()).toBe(20);
      expect(seen.flat()).toEqual(range(20));
    },
  );

  // A server drops a connection for which over 64 MiB wait to be written.
  it('asks for large messages a few at a time, and for small ones a window at a time', async () => {
    const size = 2 ** 19;
    await store(...range(40).map(() => 'x'.repeat(size)));
    const pulls = await overhear(connection, '$JS.API.CONSUMER.MSG.NEXT.>');
    const largestPull = () => Math.max(...pulls.map((pull) => pull.json().batch));
    const node = new Node();
    node.on('order', () => {});
    await join({ receive: ['order', 'quiet'] }, node);
    expect(await deliveries()).toBe(40);
    expect(largestPull() * size).toBeLessThanOrEqual(8 * 2 ** 20);

    await store(...range(2000));
    expect(await deliveries()).toBe(2040);
    await until(() => largestPull() === 512);
  });

  it('keeps to the limits that an operator has set on pulls', async () => {
    await configure({ max_batch: 2, max_expires: 100 * MS });
    const { node } = await receive();
    node.on('order', () => {});
    await store(...range(9));
    expect(await deliveries()).toBe(9);
  });
});

describe('closing', () => {
  it('waits for admitted messages, and acknowledges them before the connection may close', async () => {
    await store(...range(5));
    const own = await connectTo(server);
    const node = new Node({ capacity: 2 });
    const { entered, handler, open } = gate();
    node.on('order', handler);
    const { link } = await receive(node, own);
    await until(() => entered.length >= 2);
    const closed = watch(link.close());
    for (const _ of range(3)) await own.flush();
    expect(closed.isDone).toBe(false);
    open();
    await closed.promise;
    await own.close();

    const successor = new Node();
    const seen = record(successor, 'order');
    await receive(successor);
    expect(await deliveries()).toBe(5);
    expect([entered, seen.flat()]).toEqual([
      [0, 1],
      [2, 3, 4],
    ]);
  });

  it('hands back at once what was on its way', async () => {
    await configure({ ack_wait: 3_600_000 * MS });
    const node = new Node({ scheduler: 'sync' });
    const first = record(node, 'order');
    const { link } = await receive(node);
    const closed = new Promise((resolve) => node.once('order', () => resolve(link.close())));
    for (const number of range(50)) connection.publish('shop.order', `[${number}]`);
    await closed;

    const successor = new Node();
    const rest = record(successor, 'order');
    await receive(successor);
    await until(() => rest.length >= 49);
    expect([first.flat(), rest.flat().sort((a, b) => a - b)]).toEqual([[0], range(50).slice(1)]);
  });

  it('handles what was on its way if the server would not deliver it again', async () => {
    await configure({ max_deliver: 1 });
    const node = new Node({ capacity: 5, scheduler: 'sync' });
    const seen = record(node, 'order');
    const { link } = await receive(node);
    const closed = new Promise((resolve) => node.once('order', () => resolve(link.close())));
    for (const number of range(5)) connection.publish('shop.order', `[${number}]`);
    await closed;

    const successor = new Node();
    const rest = record(successor, 'order');
    const next = await receive(successor);
    await until(async () => (await manager.consumers.info(STREAM, CONSUMER)).num_pending === 0);
    await next.link.close();
    expect([...seen, ...rest].flat()).toEqual(range(5));
  });

  it('leaves a message that is between tries for the next bridge', async () => {
    await store(1);
    const node = new Node();
    const tries = record(node, 'order');
    node.on('order', fail);
    const { link, failed } = await receive(node);
    await until(() => tries.length >= 2);
    await link.close();

    const successor = new Node();
    const seen = record(successor, 'order');
    await receive(successor);
    await deliveries();
    expect([seen, failed]).toEqual([[[1]], []]);
  });

  it('stores or fails each event, and never both', async () => {
    const { node, link, failed } = await join({ send: ['order'] });
    for (const number of range(300)) node.emitSync('order', number);
    await link.close();
    await idle(node);
    expect((await manager.streams.info(STREAM)).state.messages).toBe(256);
    expect(failed).toMatchObject(
      range(300)
        .slice(256)
        .map((number) => ({ code: 'ERR_CLOSED', args: [number] })),
    );
  });

  it('fails sends, and raises nothing else, when the connection is drained under it', async () => {
    const own = await connectTo(server);
    const node = new Node();
    const { entered, handler, open } = gate();
    node.on('order', handler);
    const { link, failed } = await join({ send: ['paid'], receive: ['order'] }, node, own);
    await store(1);
    await until(() => entered.length > 0);
    const drained = own.drain();
    await expect(invoke(node, 'paid')).rejects.toMatchObject({ code: 'ERR_CLOSED' });
    await drained;
    open();
    await link.close();
    expect(failed).toEqual([]);
    expect((await manager.consumers.info(STREAM, CONSUMER)).num_ack_pending).toBe(1);
  });
});
