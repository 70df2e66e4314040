import { expect, it, onTestFinished } from 'vitest';
import * as current from '../../src/index';
import { failures, range, record, until } from './helpers.js';
import { loadRelease } from './release-1.0.js';

const old = loadRelease();

function pair(from, to) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const [sender, receiver] = [new from.Node(), new to.Node({ capacity: 300 })];
  from.bridge(sender, port1, { send: ['job'] });
  return { sender, receiver, link: to.bridge(receiver, port2, { receive: ['job'] }) };
}

it.each([
  ['to', current, old],
  ['from', old, current],
])('carries events over a port %s 1.0, and tells of its closing', async (_, from, to) => {
  const { sender, receiver, link } = pair(from, to);
  const [seen, failed] = [record(receiver, 'job'), failures(sender)];
  const events = range(2000).map((id) => [{ id }, new Date(id), 'text'].slice(0, id % 4));
  for (const args of events) sender.emit('job', ...args);
  await until(() => seen.length >= events.length);
  await link.close();
  sender.emit('job', 'late');
  await from.idle(sender);
  expect(seen).toEqual(events);
  expect(failed).toMatchObject([{ code: 'ERR_CLOSED', args: ['late'] }]);
});

it('gives each event from 1.0 its own copy of an object', async () => {
  const { sender, receiver } = pair(old, current);
  const tries = [];
  receiver.on('job', (job) => void tries.push(++job.tries));
  const job = { tries: 0 };
  for (const _ of range(3)) sender.emit('job', job);
  await until(() => tries.length >= 3);
  expect(tries).toEqual([1, 1, 1]);
});
