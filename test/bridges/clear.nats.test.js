import { jetstreamManager } from '@nats-io/jetstream';
import { expect, it } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import { clear, idle, limit, Node, pause, resume } from '../../src/index';
import { failures, gate, until } from './helpers.js';
import { connectTo, ownServer } from './nats-helpers.js';

it('a durable message that was cleared comes again, whether it was held or queued', async () => {
  const connection = await connectTo(await ownServer());
  const manager = await jetstreamManager(connection);
  const [sender, receiver] = [new Node(), new Node()];
  const { entered, handler, open } = gate();
  const failed = failures(receiver);
  const arrived = [];
  receiver.on('order', limit(), handler).on('order', (number) => void arrived.push(number));
  const options = { subject: 'shop', durable: 'billing' };
  const links = [
    await bridgeNats(sender, connection, { ...options, send: ['order'] }),
    await bridgeNats(receiver, connection, { ...options, receive: ['order'] }),
  ];
  const untilConsumer = (condition) =>
    until(async () => condition(await manager.consumers.info('tickwire--shop', 'billing--shop-order')));

  for (const state of ['running', 'held']) sender.emit('order', state);
  await until(() => arrived.length === 2);
  const paused = pause(receiver);
  sender.emit('order', 'queued');
  await untilConsumer(({ delivered }) => delivered.stream_seq === 3);
  await connection.flush();
  open();
  await paused;
  expect(clear(receiver).map(({ args }) => args[0])).toEqual(['held', 'queued']);
  expect(entered).toEqual(['running']);

  resume(receiver);
  await untilConsumer((info) => info.num_pending + info.num_ack_pending === 0);
  await idle(receiver);
  expect([entered.sort(), failed]).toEqual([['held', 'queued', 'running'], []]);
  await Promise.all(links.map((link) => link.close()));
});
