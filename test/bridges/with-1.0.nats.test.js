import { describe, expect, it } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import * as main from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { range, record, until } from './helpers.js';
import { setUpOn } from './nats-helpers.js';
import { loadRelease } from './release-1.0.js';

const old = loadRelease();
const current = { ...main, bridgeNats };
const EVENT = 'order.grün';
const events = range(600).map((id) => [id, { name: 'Zoë' }, null].slice(0, 1 + (id % 3)));

async function setUp(test, mode) {
  const { connection, operator } = await setUpOn(startNatsServer(), test);
  const options = { subject: 'Shop.eu-1', ...mode };
  async function receive(release) {
    const node = new release.Node({ capacity: 20 });
    const seen = record(node, EVENT);
    return { seen, link: await release.bridgeNats(node, connection, { ...options, receive: [EVENT] }) };
  }
  async function send(release, list) {
    const node = new release.Node();
    await release.bridgeNats(node, connection, { ...options, send: [EVENT] });
    await Promise.all(list.map((args) => release.invoke(node, EVENT, ...args)));
  }
  return { operator, receive, send };
}

describe.concurrent.for([
  ['1.0, and then this release', old, current],
  ['this release, and then 1.0', current, old],
])('%s', ([, first, second]) => {
  it.for([{}, { queue: 'billing' }, { durable: 'billing' }])(
    'send and receive with %o',
    async (mode, test) => {
      const { receive, send } = await setUp(test, mode);
      const { seen } = await receive(second);
      await send(first, events);
      await until(() => seen.length >= events.length);
      expect(seen).toEqual(events);
    },
  );

  it('read one stream whole, through one consumer', async (test) => {
    const { operator, receive, send } = await setUp(test, { durable: 'bill_ing' });
    await send(first, events.slice(0, 200));
    const earlier = await receive(first);
    await until(() => earlier.seen.length >= 200);
    await earlier.link.close();
    await send(first, events.slice(200));
    const later = await receive(second);
    await until(() => later.seen.length >= 400);
    expect([...earlier.seen, ...later.seen]).toEqual(events);
    expect(await operator.streams.list().next()).toMatchObject([{ state: { consumer_count: 1 } }]);
  });

  it('share the work under one durable name', async (test) => {
    const { receive, send } = await setUp(test, { durable: 'billing' });
    const receivers = [await receive(first), await receive(second)];
    await send(first, events);
    const all = () => receivers.flatMap(({ seen }) => seen);
    await until(() => all().length >= events.length);
    expect(all().sort(([a], [b]) => a - b)).toEqual(events);
    for (const { seen } of receivers) expect(seen).not.toEqual([]);
  });
});
