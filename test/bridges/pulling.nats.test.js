import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { feed, idle, invoke, Node } from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { gate, range, record, until } from './helpers.js';
import { CONSUMER, MS, nextStatus, overhear, STREAM, setUpOn } from './nats-helpers.js';

const [SEND, RECEIVE] = [{ send: ['order'] }, { receive: ['order'] }];
const PULLS = '$JS.API.CONSUMER.MSG.NEXT.>';

/** With the stream `SHOP` and its consumer made as given, or else as a bridge makes them. */
async function setUp(test, { server, stream, consumer } = {}) {
  const parts = await setUpOn(startNatsServer({ config: server }), test);
  if (stream || consumer) await parts.operator.streams.add({ name: 'SHOP', subjects: ['shop.>'], ...stream });
  if (consumer) {
    const config = { durable_name: CONSUMER, filter_subject: 'shop.order', ack_policy: 'explicit' };
    await parts.operator.consumers.add('SHOP', { ...config, ...consumer });
  }
  return parts;
}

describe.concurrent('a steady flow', () => {
  // Sender and receiver share a thread, so a slow machine slows both, and the lag is counted in events.
  it.for([
    ['once a second', undefined],
    ['twenty times a second', { max_expires: 50 * MS }],
  ])('does not stop when a request expires, %s', async ([, consumer], test) => {
    const { join } = await setUp(test, { consumer });
    const seen = new Set();
    await join(
      RECEIVE,
      new Node().on('order', (number) => void seen.add(number)),
    );
    const { node } = await join(SEND);
    let [sent, largestLag] = [0, 0];
    for (const end = performance.now() + 12_000; performance.now() < end; await sleep(1)) {
      await invoke(node, 'order', sent++);
      largestLag = Math.max(largestLag, sent - seen.size);
    }
    await until(() => seen.size === sent);
    expect(largestLag).toBeLessThan(sent / 4);
  });
});

describe.concurrent('the window', () => {
  it('does not grow with reconnects', async (test) => {
    const { open, join, operator } = await setUp(test);
    const own = await open();
    const { entered, handler } = gate();
    await join(RECEIVE, new Node({ capacity: 4 }).on('order', handler), own);
    const { node } = await join(SEND);
    for (const _ of range(3)) {
      await own.flush();
      await Promise.all([nextStatus(own, 'reconnect'), own.reconnect()]);
    }
    await feed(node, 'order', range(20));
    await until(() => entered.length >= 4);
    await idle(node);
    expect(await operator.consumers.info(STREAM, CONSUMER)).toMatchObject({
      num_ack_pending: 4,
      num_redelivered: 0,
      num_pending: 16,
    });
  });

  it('hands back what a request brings long after its time', async (test) => {
    const { connection, join } = await setUp(test, { consumer: { ack_wait: 3_600_000 * MS } });
    const pulls = await overhear(connection, PULLS);
    const { entered, handler } = gate();
    await join(RECEIVE, new Node({ capacity: 4 }).on('order', handler));
    await feed((await join(SEND)).node, 'order', range(8));
    await until(() => entered.length >= 4);
    const answers = await overhear(connection, '$JS.ACK.>');
    connection.publish(pulls[0].subject, '{"batch":4}', { reply: pulls[0].reply });
    await until(() => answers.length >= 4);

    const other = new Node();
    const rest = record(other, 'order');
    await join(RECEIVE, other);
    await until(() => rest.length >= 4);
    expect([...entered, ...rest.flat()].sort()).toEqual(range(8));
  });
});

describe('bridges on one connection', () => {
  const big = 'x'.repeat(1_000_000);

  it('together ask for less than its max_pending', async (test) => {
    const { open, join } = await setUp(test);
    const { node } = await join(SEND);
    await feed(
      node,
      'order',
      range(4).map(() => big),
    );
    await idle(node);
    const shared = await open();
    let [asked, handled, mostOwed] = [0, 0, 0];
    const publish = shared.publish.bind(shared);
    shared.publish = (subject, body, options) => {
      // No request brings more than the four that there are.
      if (subject.includes('.MSG.NEXT.')) asked += Math.min(JSON.parse(body).batch, 4);
      if (handled === 0) mostOwed = asked;
      publish(subject, body, options);
    };
    const count = () => void handled++;
    const receivers = await Promise.all(
      range(80).map((n) =>
        join({ ...RECEIVE, durable: `d${n}` }, new Node({ scheduler: 'sync' }).on('order', count), shared),
      ),
    );
    await until(() => handled >= 320);
    expect(mostOwed * big.length).toBeLessThanOrEqual(32 * 2 ** 20);
    expect([handled, receivers.flatMap(({ failed }) => failed)]).toEqual([320, []]);
  });

  it('all listen at once while they are quiet', async (test) => {
    const { connection, join } = await setUp(test);
    const names = range(80).map((number) => `event${number}`);
    const pulls = await overhear(connection, PULLS);
    await join({ receive: names });
    await connection.flush();
    expect(new Set(pulls.map(({ subject }) => subject)).size).toBe(80);
  });

  it('ask for less after the connection has broken', async (test) => {
    const { connection, open, join } = await setUp(test);
    const pulls = await overhear(connection, PULLS);
    const own = await open();
    await join(RECEIVE, new Node(), own);
    await until(() => pulls.length > 0);
    await Promise.all([nextStatus(own, 'reconnect'), own.reconnect()]);
    await until(() => pulls.at(-1).json().batch < 16);
    expect([pulls[0], pulls.at(-1)].map((pull) => pull.json().batch)).toEqual([16, 8]);
  });
});

describe.concurrent('a message that is removed between two tries', () => {
  const declined = { error: { message: 'declined' }, event: 'order', args: [1] };

  /** A node that fails the event 1, and notes each try. */
  function failing(tries) {
    return new Node().on('order', (number) => {
      if (number !== 1) return;
      tries.push(number);
      throw new Error('declined');
    });
  }

  /** Lets three more sweeps pass, and closes the bridges, so that a report too many would have been made. */
  async function reportsOf(...receivers) {
    await sleep(3000);
    await Promise.all(receivers.map(({ link }) => link.close()));
    return receivers.flatMap(({ failed }) => failed);
  }

  it.for([
    ['max_age', { max_age: 2500 * MS }, () => {}],
    ['max_msgs', { max_msgs: 3 }, ({ node }) => feed(node, 'order', [3, 4, 5])],
    ['a purge', {}, ({ operator }) => operator.streams.purge('SHOP')],
    ['a deletion among others', {}, ({ operator }) => operator.streams.deleteMessage('SHOP', 2, false)],
    ['the deletion of its stream', {}, ({ operator }) => operator.streams.delete('SHOP')],
    [
      'a stream made anew, with as many messages',
      {},
      async ({ operator, node }) => {
        await operator.streams.delete('SHOP');
        await operator.streams.add({ name: 'SHOP', subjects: ['shop.>'] });
        await feed(node, 'order', [3, 4, 5]);
      },
    ],
  ])('by %s has its failure reported once', async ([, stream, remove], test) => {
    const { join, operator } = await setUp(test, { stream });
    const tries = [];
    const receiver = await join(RECEIVE, failing(tries));
    const { node } = await join(SEND);
    await feed(node, 'order', [0, 1, 2]);
    await until(() => tries.length >= 2);
    await remove({ node, operator });
    await until(() => receiver.failed.length > 0);
    expect(await reportsOf(receiver)).toMatchObject([declined]);
    expect(tries.length).toBeLessThan(10);
  });

  /** A receiver that has failed the event 1, and until `finish` has no room for its next try. */
  async function failAndStayBusy(join) {
    const { entered, handler, open: finish } = gate();
    const node = new Node({ capacity: 1 }).on('order', (number) => {
      if (number === 1) throw new Error('declined');
      return handler(number);
    });
    const sender = await join(SEND);
    for (const number of [1, 2]) await invoke(sender.node, 'order', number);
    const receiver = await join(RECEIVE, node);
    await until(() => entered.length > 0);
    return { ...receiver, finish };
  }

  it('is reported only by the last process that tried it', async (test) => {
    const { open, join, operator } = await setUp(test, { stream: {} });
    const first = await failAndStayBusy(join);
    const tries = [];
    const second = await join(RECEIVE, failing(tries), await open());
    await until(() => tries.length > 0);
    await operator.streams.purge('SHOP');
    await until(() => second.failed.length > 0);
    first.finish();
    expect(await reportsOf(first, second)).toMatchObject([declined]);
  });

  it('is not reported if another process has handled it, though a work queue then removes it', async (test) => {
    const { open, join } = await setUp(test, { stream: { retention: 'workqueue' } });
    const first = await failAndStayBusy(join);
    const other = new Node();
    const seen = record(other, 'order');
    const second = await join(RECEIVE, other, await open());
    await until(() => seen.length > 0);
    first.finish();
    expect([seen, await reportsOf(first, second)]).toEqual([[[1]], []]);
  });

  it('is reported when the bridge closes', async (test) => {
    const { join, operator } = await setUp(test, { stream: {} });
    const node = new Node().on('order', async () => {
      await operator.streams.purge('SHOP');
      closing ??= receiver.link.close();
      throw new Error('declined');
    });
    let closing;
    const receiver = await join(RECEIVE, node);
    await invoke((await join(SEND)).node, 'order', 1);
    await until(() => closing !== undefined);
    await closing;
    expect(receiver.failed).toMatchObject([declined]);
  });

  it('is reported where the account may not overhear answers', async (test) => {
    const user = '{ user: a, password: a, permissions: { subscribe: { allow: "_INBOX.>" } } }';
    const server = `authorization { users: [${user}] }\nno_auth_user: a`;
    const { join } = await setUp(test, { server, stream: { max_age: 2500 * MS } });
    const receiver = await join(RECEIVE, failing([]));
    await invoke((await join(SEND)).node, 'order', 1);
    await until(() => receiver.failed.length > 0);
    expect(await reportsOf(receiver)).toMatchObject([declined]);
  });
});

it('keeps the arguments of only so many failed messages, and still reports each', async (test) => {
  const { join, operator } = await setUp(test, { stream: {} });
  const tried = new Set();
  const receiver = new Node().on('order', (number) => {
    tried.add(number);
    throw new Error('declined');
  });
  const { node } = await join(SEND);
  for (const number of range(75)) await invoke(node, 'order', number, 'x'.repeat(1_000_000));
  const { failed } = await join(RECEIVE, receiver);
  await until(() => tried.size === 75);
  await operator.streams.purge('SHOP');
  await until(() => failed.length >= 75);
  expect(failed.map(({ error }) => error.message)).toEqual(range(75).map(() => 'declined'));
  expect(failed.filter(({ args }) => args.length > 0).length).toBeLessThan(70);
});
