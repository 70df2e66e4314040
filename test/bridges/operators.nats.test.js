// Streams, consumers, accounts and servers that somebody else has set up.

import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { feed, idle, invoke, Node } from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { gate, range, record, until, watch } from './helpers.js';
import { CONSUMER, errorNaming, isAtLeast, MS, overhear, STREAM, setUpOn } from './nats-helpers.js';

vi.setConfig({ testTimeout: 120_000 });

const SHOP = { name: 'SHOP', subjects: ['shop.>'] };
const PULLING = { durable_name: CONSUMER, filter_subject: 'shop.order', ack_policy: 'explicit' };
const [SEND, RECEIVE] = [{ send: ['order'] }, { receive: ['order'] }];

const setUp = (test, config) => setUpOn(startNatsServer({ config }), test);
const account = (limits) =>
  `accounts { A { jetstream: ${limits}, users: [{ user: a, password: a }] } }\nno_auth_user: a`;
const needs210 = (test, connection) => test.skip(!isAtLeast(connection, 10), 'needs nats-server 2.10');

/** Sends three events, and expects a receiver to get them. */
async function expectTraffic(join, through) {
  const receiver = new Node();
  const seen = record(receiver, 'order');
  const { failed } = await join(RECEIVE, receiver, through);
  const { node } = await join(SEND, new Node(), through);
  for (const number of range(3)) await invoke(node, 'order', number);
  await until(() => seen.length >= 3);
  expect([seen.flat(), failed]).toEqual([range(3), []]);
}

describe.concurrent('a stream that the bridge did not make', () => {
  it('is waited for 30 s when it is gone, and then named on both sides', async (test) => {
    const { join, operator } = await setUp(test);
    await operator.streams.add(SHOP);
    const [{ node }, { failed }] = [await join(SEND), await join(RECEIVE)];
    await operator.streams.delete('SHOP');
    const gone = errorNaming('ERR_TIMEOUT', '"SHOP" is gone');
    // More than are in flight at once: those behind have waited just as long.
    const outcomes = await Promise.all(
      range(600).map((n) => invoke(node, 'order', n).catch((error) => error)),
    );
    expect(outcomes).toMatchObject(range(600).map(() => gone));
    await until(() => failed.length > 0);
    expect(failed).toMatchObject([{ event: 'order', error: gone }]);
    expect(await operator.streams.names().next()).toEqual([]);
  });

  it('is named when it has taken the name of the bridge’s own', async (test) => {
    const { join, operator } = await setUp(test);
    const [{ node }, { failed }] = [await join(SEND), await join(RECEIVE)];
    await operator.streams.update(STREAM, { subjects: ['elsewhere'] });
    await operator.consumers.delete(STREAM, CONSUMER);
    await expect(invoke(node, 'order', 1)).rejects.toMatchObject(errorNaming('ERR_TIMEOUT', STREAM));
    expect(failed).toMatchObject([{ error: errorNaming('ERR_INVALID_ARGUMENT', STREAM) }]);
  });

  it.for([
    ['a name of its own', SHOP],
    ['the bridge’s name, and limits', { ...SHOP, name: STREAM, max_age: 3_600_000 * MS }],
  ])('is not replaced while it is made anew, if it has %s', async ([, config], test) => {
    const { connection, join, operator } = await setUp(test);
    await operator.streams.add(config);
    const [sender, receiver] = [await join(SEND), await join(RECEIVE)];
    const seen = record(receiver.node, 'order');
    const searches = await overhear(connection, '$JS.API.STREAM.NAMES');
    await operator.streams.delete(config.name);
    await feed(sender.node, 'order', range(300));
    await until(() => searches.length >= 8);
    await operator.streams.add({ ...config, max_msgs: 1000 });
    await until(() => seen.length >= 300);
    expect([seen.flat(), sender.failed, receiver.failed]).toEqual([range(300), [], []]);
  });

  it('holds up only its own events while it is gone', async (test) => {
    const { connection, join, operator } = await setUp(test);
    for (const name of ['order', 'paid']) await operator.streams.add({ name, subjects: [`shop.${name}`] });
    const { node, link, failed } = await join({ send: ['order', 'paid'] });
    const probes = await overhear(connection, '$JS.API.STREAM.NAMES');
    await operator.streams.delete('order');
    node.emit('order', 1);
    await until(() => probes.length > 0);
    await invoke(node, 'paid', 1);
    const finished = watch(idle(node));
    await link.close();
    await finished.promise;
    expect(failed).toMatchObject([{ code: 'ERR_CLOSED', event: 'order' }]);
  });
});

describe.concurrent('a setting that the bridge cannot work with', () => {
  it.for([
    ['no_ack', { no_ack: true }, SEND],
    ['sealed', { sealed: true }, SEND],
    ['interest', { retention: 'interest' }, SEND],
    ['subject_transform', { subject_transform: { src: 'shop.>', dest: 'old.>' } }, RECEIVE],
  ])('is refused on a stream: %s', async ([name, { sealed, ...config }, lists], test) => {
    const { connection, join, operator } = await setUp(test);
    if (config.subject_transform) needs210(test, connection);
    await operator.streams.add({ ...SHOP, ...config });
    if (sealed) await operator.streams.update('SHOP', { sealed });
    await expect(join(lists)).rejects.toMatchObject(errorNaming('ERR_INVALID_ARGUMENT', '"SHOP"', name));
    expect((await operator.streams.info('SHOP')).state).toMatchObject({ messages: 0, consumer_count: 0 });
  });

  it.for([
    ['headers_only', { headers_only: true }],
    ['deliver_subject', { deliver_subject: 'pushed' }],
    ['ack_policy', { ack_policy: 'all' }],
    ['filter_subject', { filter_subject: 'shop.*' }],
  ])('is refused on a consumer: %s', async ([name, config], test) => {
    const { join, operator } = await setUp(test);
    await operator.streams.add(SHOP);
    await operator.consumers.add('SHOP', { ...PULLING, ...config });
    await expect(join(RECEIVE)).rejects.toMatchObject(errorNaming('ERR_INVALID_ARGUMENT', CONSUMER, name));
  });

  it.for([
    ['max_bytes_required', account('{ max_bytes_required: true }'), 'ERR_INVALID_ARGUMENT'],
    ['not enabled for account', account('disabled'), 'ERR_INVALID_ARGUMENT'],
    ['no_header_support', 'no_header_support: true', 'ERR_INVALID_ARGUMENT'],
    ['max_subscriptions', 'max_subscriptions: 2', 'ERR_QUEUE_FULL'],
    ['max_consumers', account('{ max_consumers: 1 }'), 'ERR_QUEUE_FULL'],
  ])('is refused on an account or a server: %s', async ([name, config, code], test) => {
    const { join } = await setUp(test, config);
    const node = new Node();
    const joining = join({ receive: ['order', 'paid'], send: ['sent'] }, node);
    await expect(joining).rejects.toMatchObject(errorNaming(code, name));
    expect(node.eventNames()).toEqual(['error']);
  });

  it('is refused for a plain bridge too', async (test) => {
    const { join } = await setUp(test, 'no_header_support: true\nmax_subscriptions: 1');
    await expect(join({ durable: undefined, ...SEND, ...RECEIVE })).rejects.toThrow(/no_header_support/);
    await expect(join({ durable: undefined, receive: ['a', 'b'] })).rejects.toThrow(/max_subscriptions/);
  });

  it.for(['shop', 'shop.replies'])(
    'is refused on a connection: the inboxPrefix %s',
    async (inboxPrefix, test) => {
      const { open, join, operator } = await setUp(test);
      const joining = join(SEND, new Node(), await open({ inboxPrefix }));
      await expect(joining).rejects.toMatchObject(errorNaming('ERR_INVALID_ARGUMENT', 'inboxPrefix'));
      expect(await operator.streams.names().next()).toEqual([]);
    },
  );

  it.for([{ subjects: ['shop.>', '_INBOX.>'] }, { subjects: ['>'], no_ack: true }, { subjects: ['>'] }])(
    'is refused on a stream that takes in too much: %j',
    async (config, test) => {
      const { connection, join, operator } = await setUp(test);
      const isRefusedByServer = isAtLeast(connection, 10) && config.subjects[0] === '>' && !config.no_ack;
      test.skip(isRefusedByServer, 'nats-server 2.10 makes no such stream');
      await operator.streams.add({ ...SHOP, ...config });
      await expect(join(RECEIVE)).rejects.toMatchObject(
        errorNaming('ERR_INVALID_ARGUMENT', '"SHOP"', 'subjects'),
      );
    },
  );

  it('is refused for a second durable name on a work queue', async (test) => {
    const { join, operator } = await setUp(test);
    await operator.streams.add({ ...SHOP, retention: 'workqueue' });
    await expectTraffic(join);
    await expect(join({ ...RECEIVE, durable: 'audit' })).rejects.toMatchObject(
      errorNaming('ERR_INVALID_ARGUMENT', 'retention'),
    );
  });

  it('is reported when it is a permission', async (test) => {
    const deny = '["shop.order", "$JS.API.CONSUMER.MSG.NEXT.>"]';
    const user = `{ user: a, password: a, permissions: { publish: { deny: ${deny} } } }`;
    const { connection, join } = await setUp(test, `authorization { users: [${user}] }\nno_auth_user: a`);
    const { node } = await join({ send: ['order', 'paid'] });
    const outcomes = await Promise.allSettled([invoke(node, 'order'), invoke(node, 'paid')]);
    expect(outcomes).toMatchObject([
      { reason: { name: 'RequestError', cause: { name: 'PermissionViolationError' } } },
      { status: 'fulfilled' },
    ]);
    const repairs = await overhear(connection, '$JS.API.CONSUMER.INFO.>');
    const { failed } = await join(RECEIVE);
    await until(() => repairs.length >= 4);
    expect(failed).toMatchObject([{ event: 'order', error: { name: 'PermissionViolationError' } }]);
  });
});

describe.concurrent('a setting that the bridge fits itself to', () => {
  it.for([
    ['the server', 'jetstream { limits { max_ack_pending: 500 } }', 500],
    [
      'the server and the account',
      `jetstream { limits { max_ack_pending: 500 } }\n${account('{ max_ack_pending: 20 }')}`,
      20,
    ],
    ['the stream', '', 7, { consumer_limits: { max_ack_pending: 7 } }],
  ])('is the max_ack_pending of %s', async ([, config, limit, stream], test) => {
    const { connection, join, operator } = await setUp(test, config);
    if (stream) needs210(test, connection);
    await operator.streams.add({ ...SHOP, ...stream });
    await expectTraffic(join);
    expect((await operator.consumers.info('SHOP', CONSUMER)).config.max_ack_pending).toBe(limit);
  });

  it.for([
    [
      'max_request_batch',
      { server: 'jetstream { limits { max_request_batch: 2, duplicate_window: "5s" } }' },
    ],
    ['noEcho', { client: { noEcho: true } }],
    ['an inboxPrefix beside the subject', { client: { inboxPrefix: 'shopping' } }],
    ['interest, once there is a consumer', { stream: { retention: 'interest' } }],
    ['memory storage', { stream: { storage: 'memory' } }],
    ['republish', { stream: { republish: { src: 'shop.>', dest: 'copy.>' } } }],
    ['backoff', { consumer: { backoff: [5000 * MS, 9000 * MS], max_deliver: 5 } }],
    ['max_bytes on pulls', { consumer: { max_bytes: 10 } }],
    ['replay_policy', { consumer: { replay_policy: 'original' } }],
    ['filter_subjects', { consumer: { filter_subject: undefined, filter_subjects: ['shop.order'] } }],
  ])('is %s', async ([name, { server, client, stream, consumer }], test) => {
    const { connection, open, join, operator } = await setUp(test, server);
    if (name === 'filter_subjects') needs210(test, connection);
    if (stream || consumer) await operator.streams.add({ ...SHOP, ...stream });
    if (consumer) await operator.consumers.add('SHOP', { ...PULLING, ...consumer });
    await expectTraffic(join, await open(client));
  });

  it('is a max_deliver that a crash uses up, which one bridge reports', async (test) => {
    const { open, join, operator } = await setUp(test);
    await operator.streams.add(SHOP);
    await operator.consumers.add('SHOP', { ...PULLING, max_deliver: 1, ack_wait: 3000 * MS });
    const [doomed, { entered, handler }] = [await open(), gate()];
    await join(RECEIVE, new Node({ capacity: 1 }).on('order', handler), doomed);
    await invoke((await join(SEND)).node, 'order', 'Zoë');
    await until(() => entered.length > 0);
    const others = [await join(RECEIVE), await join(RECEIVE)];
    await doomed.close();
    await until(() => others.some(({ failed }) => failed.length > 0));
    await Promise.all(others.map(({ link }) => link.close()));
    expect(others.flatMap(({ failed }) => failed)).toMatchObject([
      { error: errorNaming('ERR_CLOSED', 'max_deliver'), event: 'order', args: ['Zoë'] },
    ]);
  });

  it('is no_ack, for a bridge that only receives', async (test) => {
    const { connection, join, operator } = await setUp(test);
    await operator.streams.add({ ...SHOP, no_ack: true });
    const seen = record((await join(RECEIVE)).node, 'order');
    connection.publish('shop.order', '[1]');
    await until(() => seen.length > 0);
    expect(seen).toEqual([[1]]);
  });

  it('is a max_waiting that leaves it to take turns', async (test) => {
    const { join, operator } = await setUp(test);
    await operator.streams.add(SHOP);
    await operator.consumers.add('SHOP', { ...PULLING, max_waiting: 1 });
    const [first, second] = [await join(RECEIVE), await join(RECEIVE)];
    const seen = record(second.node, 'order');
    await sleep(1500);
    await first.link.close();
    await invoke((await join(SEND)).node, 'order', 1);
    await until(() => seen.length > 0);
    expect([seen, first.failed, second.failed]).toEqual([[[1]], [], []]);
  });
});

describe.concurrent('a lack of room', () => {
  it.for([
    ['the account', account('{ max_file: 4096 }'), {}],
    ['the server', 'jetstream { max_file_store: 4096 }', {}],
    ['the stream', '', { max_bytes: 4096, discard: 'new' }],
  ])('in %s fails the send with ERR_QUEUE_FULL', async ([, config, stream], test) => {
    const { join, operator } = await setUp(test, config);
    await operator.streams.add({ ...SHOP, ...stream });
    const { node, failed } = await join(SEND);
    for (const _ of range(10))
      await invoke(node, 'order', 'x'.repeat(1000)).catch((error) => failed.push(error));
    expect(new Set(failed.map(({ code }) => code))).toEqual(new Set(['ERR_QUEUE_FULL']));
    expect((await operator.streams.info('SHOP')).state.messages).toBe(10 - failed.length);
  });

  it('for another stream refuses the bridge with ERR_QUEUE_FULL', async (test) => {
    const { join } = await setUp(test, account('{ max_streams: 1 }'));
    await join({ ...SEND, subject: 'other' });
    await expect(join(SEND)).rejects.toMatchObject(errorNaming('ERR_QUEUE_FULL', 'max_streams'));
  });
});

describe.concurrent('answers that a leader gives in passing', () => {
  // No server gives these on demand, so a subscriber does, while the stream is away.
  it.for([
    ['it is stepping down', { error: { code: 503, description: 'raft: not leader' } }, 1],
    ['its store is closed', { error: { code: 503, err_code: 10077, description: 'store is closed' } }, 1],
    ['it knows the id, but has not stored it', { seq: 0, duplicate: true }, 2],
  ])('fail no send: %s', async ([, answer, idCount], test) => {
    const { connection, join, operator } = await setUp(test);
    await operator.streams.add(SHOP);
    const { node } = await join(SEND);
    await operator.streams.delete('SHOP');
    const ids = [];
    const callback = (_, message) => {
      ids.push(message.headers.get('Nats-Msg-Id'));
      message.respond(JSON.stringify({ stream: 'SHOP', ...answer }));
    };
    const standIn = connection.subscribe('shop.order', { callback });
    const stored = watch(invoke(node, 'order', 1));
    await until(() => ids.length > 5 && new Set(ids).size === idCount);
    expect(stored.isDone).toBe(false);
    standIn.unsubscribe();
    await operator.streams.add(SHOP);
    await stored.promise;
    expect((await operator.streams.info('SHOP')).state.messages).toBe(1);
  });
});
