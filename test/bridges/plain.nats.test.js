import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import { feed, idle, invoke, Node } from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { failures, gate, range, record, until, watch } from './helpers.js';
import { connectTo, nextStatus, overhear, ownServer, stopServer } from './nats-helpers.js';

let server;
let connection;
const subject = 'shop';

beforeAll(async () => {
  server = await startNatsServer({ jetStream: false });
});
afterAll(() => server.remove());
beforeEach(async () => {
  connection = await connectTo(server);
});

async function join(options, nodeOptions, through = connection) {
  const node = new Node(nodeOptions);
  const failed = failures(node);
  return { node, failed, link: await bridgeNats(node, through, { subject, ...options }) };
}

describe('delivery', () => {
  it.each(['task', 'sync'])('gives every event, in order, to each %s receiver', async (scheduler) => {
    const { node } = await join({ send: ['order', 'order.paid'] }, { scheduler });
    const seen = [[], []];
    for (const list of seen) {
      const receiver = await join(
        { receive: ['order', 'order.paid'] },
        { scheduler },
        await connectTo(server),
      );
      receiver.node.onAny((_, number) => list.push(number));
    }
    for (const number of range(3000)) node.emit(number % 2 ? 'order' : 'order.paid', number);
    await until(() => seen.every((list) => list.length >= 3000));
    expect(seen).toEqual([range(3000), range(3000)]);
  });

  it('gives each event to one member of a queue group', async () => {
    const { node } = await join({ send: ['order'] });
    const members = [
      await join({ receive: ['order'], queue: 'q' }),
      await join({ receive: ['order'], queue: 'q' }),
    ];
    const seen = members.map((member) => record(member.node, 'order'));
    await feed(node, 'order', range(500));
    await idle();
    expect(seen.flat(2).sort((a, b) => a - b)).toEqual(range(500));
    expect(Math.min(seen[0].length, seen[1].length)).toBeGreaterThan(0);
  });

  it('takes a number in send or receive as its string', async () => {
    const wire = await overhear(connection, '>');
    const { node } = await join({ send: [404] });
    const seen = record((await join({ receive: [404, '404'] })).node, '404');
    await invoke(node, 404, 'gone');
    await connection.flush();
    await idle();
    expect([seen, wire.map(({ subject }) => subject)]).toEqual([[['gone']], ['shop.404']]);
  });

  it('ignores names outside send and outside receive', async () => {
    const wire = await overhear(connection, '>');
    const { node } = await join({ send: ['out'], receive: ['in'] });
    const seen = [];
    node.onAny((event) => seen.push(event));
    for (const name of ['out', 'other', 'in.deeper', 'in']) connection.publish(`shop.${name}`, '[]');
    await until(() => seen.length > 0);
    node.emit('local');
    await idle(node);
    await connection.flush();
    expect(seen).toEqual(['in', 'local']);
    expect(wire.length).toBe(4);
  });

  it('hears its neighbours on one connection, and programs that send no headers, but not itself', async () => {
    const wire = await overhear(connection, '>');
    const both = { send: ['chat'], receive: ['chat'] };
    const nodes = [(await join(both)).node, (await join(both)).node];
    const seen = nodes.map((node) => record(node, 'chat'));
    nodes[0].emit('chat', 'first');
    await idle();
    nodes[1].emit('chat', 'second');
    await idle();
    connection.publish('shop.chat', '["foreign"]');
    await connection.flush();
    await idle();
    expect(seen.map((list) => list.flat())).toEqual(Array(2).fill(['first', 'second', 'foreign']));
    expect(wire.length).toBe(3);
  });

  it('writes the arguments as a JSON array, with no headers', async () => {
    const wire = await overhear(connection, '>');
    const { node } = await join({ send: ['order'] });
    await invoke(node, 'order');
    await invoke(node, 'order', 'é', new Date(0), undefined, { a: undefined, b: NaN }, new Map([[1, 2]]));
    expect(wire.map((message) => [message.subject, message.string(), message.headers])).toEqual([
      ['shop.order', '[]', undefined],
      ['shop.order', '["é","1970-01-01T00:00:00.000Z",null,{"b":null},{}]', undefined],
    ]);
  });
});

describe('what costs one event alone', () => {
  it('reports a message that is not a JSON array', async () => {
    const { node, failed } = await join({ receive: ['order'] }, { capacity: 1 });
    const seen = record(node, 'order');
    const bad = ['', '{"length":1}', 'null', '"text"', '[1,', Uint8Array.of(91, 34, 255, 34, 93)];
    for (const body of [...bad, '[1]']) connection.publish('shop.order', body);
    await until(() => seen.length > 0);
    expect(failed.map(({ code, event, error }) => [code, event, error.cause])).toEqual(
      bad.map((body) => ['ERR_VALIDATION', 'order', body]),
    );
    expect(seen).toEqual([[1]]);
  });

  it('fails a payload that is too large, or that JSON cannot hold', async () => {
    const wire = await overhear(connection, '>');
    const { node, failed } = await join({ send: ['order'] });
    const cycle = {};
    cycle.self = cycle;
    const own = new Error('from toJSON');
    const throws = {
      toJSON() {
        throw own;
      },
    };
    const fits = 'x'.repeat(2 ** 20 - 4);
    const deep = range(100_000).reduce((inner) => ({ inner }), {});
    for (const value of [1, 10n, cycle, throws, deep, 'é'.repeat(2 ** 19), fits, 2])
      node.emit('order', value);
    await idle(node);
    expect(wire.map((message) => message.data.length)).toEqual([3, 2 ** 20, 3]);
    expect(failed.map(({ error }) => `${error.code} ${error.message}`)).toEqual([
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*"order".*BigInt/),
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*circular/),
      expect.stringContaining('from toJSON'),
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*call stack/),
      expect.stringMatching(/^ERR_INVALID_ARGUMENT .*1048576 bytes/),
    ]);
    expect(failed[2].error).toBe(own);
  });

  const BAD_NAMES = ['a b', '*', '>', 'a.*', 'a\r\nb', '', 'a..b', '.a', '\ud800', 'x'.repeat(256)];

  it('fails each event whose name is no subject', async () => {
    const wire = await overhear(connection, '>');
    const { node, failed } = await join({ send: [...BAD_NAMES, 'größe'] });
    node.emit([...BAD_NAMES, 'größe']);
    await idle(node);
    expect(failed).toMatchObject(BAD_NAMES.map((event) => ({ code: 'ERR_INVALID_ARGUMENT', event })));
    expect(wire.map((message) => message.subject)).toEqual(['shop.größe']);
  });

  it('reports such a name in receive, and does not take it for a wildcard', async () => {
    const { node, failed } = await join({ receive: [...BAD_NAMES, 'good'] });
    const seen = [];
    node.onAny((event) => seen.push(event));
    connection.publish('shop.other', '[]');
    connection.publish('shop.good', '[]');
    await until(() => seen.length > 0);
    expect(failed).toMatchObject(BAD_NAMES.map((event) => ({ code: 'ERR_INVALID_ARGUMENT', event })));
    expect(seen).toEqual(['good']);
  });
});

describe('a slow receiver', () => {
  it('has no more unfinished than its window, and the rest wait in order', async () => {
    const { node } = await join({ receive: ['order'] }, { capacity: 3 });
    const { entered, handler, open } = gate();
    node.on('order', handler);
    for (const number of range(50)) connection.publish('shop.order', `[${number}]`);
    await connection.flush();
    await until(() => entered.length >= 3);
    expect(entered).toEqual([0, 1, 2]);
    open();
    await idle(node);
    expect(entered).toEqual(range(50));
  });

  it('drops aloud what does not fit the backlog, and then recovers', async () => {
    const { node, failed } = await join({ receive: ['order'] }, { capacity: 1 });
    const { entered, handler, open } = gate();
    node.on('order', handler);
    const publish = (number) => connection.publish('shop.order', `[${number}]`.padEnd(2 ** 20));
    for (const number of range(67)) {
      publish(number);
      await connection.flush();
    }
    expect(failed).toMatchObject([65, 66].map((number) => ({ code: 'ERR_QUEUE_FULL', args: [number] })));
    open();
    await idle(node);
    publish(67);
    await until(() => entered.length > 65);
    expect(entered).toEqual([...range(65), 67]);
  });
});

describe('closing', () => {
  it('delivers what had arrived, takes no more, and leaves the connection open', async () => {
    const { node, link } = await join({ receive: ['order'] }, { capacity: 1 });
    const { entered, handler, open } = gate();
    node.on('order', handler);
    for (const number of range(3)) connection.publish('shop.order', `[${number}]`);
    const closed = watch(link.close());
    connection.publish('shop.order', '[3]');
    for (const _ of range(3)) await connection.flush();
    expect(closed.isDone).toBe(false);
    open();
    await Promise.all([closed.promise, link.close()]);
    expect(entered).toEqual([0, 1, 2]);
    expect(connection.isClosed()).toBe(false);
  });

  it('fails unsent events, and removes its edges', async () => {
    const { node, link, failed } = await join({ send: ['order'] });
    node.emit('order', 1);
    await link.close();
    expect(failed).toMatchObject([{ code: 'ERR_CLOSED', args: [1] }]);
    expect(node.listenerCount('order')).toBe(0);
  });

  it.each(['close', 'drain'])(
    'fails events, and refuses a new bridge, after the connection’s %s',
    async (how) => {
      const { node, link } = await join({ send: ['order'], receive: ['other'] });
      const ended = connection[how]();
      await expect(join({})).rejects.toMatchObject({ code: 'ERR_CLOSED' });
      await ended;
      await expect(invoke(node, 'order')).rejects.toMatchObject({ code: 'ERR_CLOSED' });
      await expect(join({})).rejects.toMatchObject({ code: 'ERR_CLOSED' });
      await link.close();
    },
  );
});

describe('an outage', () => {
  async function joinOwnServer(nodeOptions) {
    const own = await ownServer({ jetStream: false });
    const through = await connectTo(own);
    return { own, through, ...(await join({ send: ['order'] }, nodeOptions, through)) };
  }

  it('holds the sender back, and then sends all that waited', async () => {
    const { own, through, node, failed } = await joinOwnServer({ capacity: 5 });
    const seen = record((await join({ receive: ['order'] }, {}, through)).node, 'order');
    await stopServer(own, through);
    const fed = watch(feed(node, 'order', range(20)));
    await expect(join({}, {}, through)).rejects.toMatchObject({ code: 'ERR_CLOSED' });
    await nextStatus(through, 'reconnecting');
    expect(fed.isDone).toBe(false);
    await own.start();
    await until(() => seen.length >= 20);
    expect([seen.flat(), failed]).toEqual([range(20), []]);
  });

  it.each([
    ['the server dies', ({ own }) => own.stop('SIGKILL')],
    ['the connection is closed', ({ through }) => through.close()],
  ])('fails an unconfirmed event when %s', async (_, end) => {
    const parts = await joinOwnServer();
    await parts.own.freeze();
    const outcome = invoke(parts.node, 'order', 1).catch((error) => error);
    await null;
    await end(parts);
    expect(await outcome).toMatchObject({
      code: 'ERR_CLOSED',
      message: expect.stringContaining('may be lost'),
    });
  });

  it.each([
    ['bridge', ({ link }) => link.close()],
    ['connection', ({ through }) => through.close()],
  ])('fails waiting events when the %s is closed meanwhile', async (_, close) => {
    const parts = await joinOwnServer();
    await stopServer(parts.own, parts.through);
    const outcome = invoke(parts.node, 'order', 1).catch((error) => error);
    await close(parts);
    expect(await outcome).toMatchObject({ code: 'ERR_CLOSED', message: expect.stringContaining('not sent') });
  });
});

it('passes on what the server refuses for lack of permission', async () => {
  const permissions = '{ publish: { deny: "shop.secret" }, subscribe: { deny: "shop.secret" } }';
  const config = `authorization { users: [{ user: tester, password: tester, permissions: ${permissions} }] }`;
  const through = await connectTo(await ownServer({ jetStream: false, config }), {
    user: 'tester',
    pass: 'tester',
  });
  const refused = new Node();
  await expect(bridgeNats(refused, through, { subject, send: ['a'], receive: ['secret'] })).rejects.toThrow(
    /Permissions Violation/,
  );
  expect(refused.eventNames()).toEqual([]);

  const { node, failed } = await join({ send: ['secret'] }, {}, through);
  node.emit('secret');
  await until(() => failed.length > 0);
  expect(failed).toMatchObject([{ event: 'secret', error: { name: 'PermissionViolationError' } }]);
});

it('says so when durable finds no JetStream', async () => {
  await expect(join({ send: ['order'], durable: 'billing' })).rejects.toMatchObject({
    code: 'ERR_TIMEOUT',
    message: expect.stringContaining('-js'),
  });
});

it.each([
  ['no subject', { subject: undefined }],
  ['a wildcard subject', { subject: 'shop.*' }],
  ["JetStream's own subject", { subject: '$JS', durable: 'd' }],
  ['a subject of the system', { subject: '$SYS.shop' }],
  ['the subject of replies', { subject: '_INBOX', durable: 'd' }],
  ['a queue with a space', { queue: 'a b' }],
  ['durable: true', { durable: true }],
  ['a misspelt option', { queues: 'q' }],
  ['a name for a list', { receive: 'order' }],
  ['a name in both lists with queue', { receive: ['order'], queue: 'q' }],
  ['a name in both lists with durable', { receive: ['order'], durable: 'd' }],
  ['a queue that differs from durable', { queue: 'q', durable: 'd' }],
  ['a name too long for JetStream', { subject: 'X'.repeat(100), durable: 'd' }],
  ['a domain with a dot', { durable: 'd', domain: 'hub.API' }],
  ['a wildcard domain', { durable: 'd', domain: '*' }],
  ['an empty domain', { durable: 'd', domain: '' }],
  ['a domain without durable', { domain: 'hub' }],
  ['replicas without durable', { replicas: 3 }],
  ['no replicas', { durable: 'd', replicas: 0 }],
  ['six replicas', { durable: 'd', replicas: 6 }],
  ['replicas as text', { durable: 'd', replicas: '3' }],
  ['a connection that was not awaited', {}, Promise.resolve()],
])('refuses %s, and changes nothing', async (_, options, through = connection) => {
  const node = new Node();
  await expect(bridgeNats(node, through, { subject, send: ['order'], ...options })).rejects.toMatchObject({
    code: 'ERR_INVALID_ARGUMENT',
  });
  expect(node.eventNames()).toEqual([]);
});
