import { describe, expect, it, onTestFinished } from 'vitest';
import {
  batch,
  bridge,
  clear,
  createScheduler,
  drain,
  feed,
  idle,
  limit,
  Node,
  pause,
  resume,
} from '../../src/index';
import { isPending, turns } from '../support/helpers.js';
import { failures, gate, range, record, until } from './helpers.js';

const firstArguments = (entries) => entries.map(({ args }) => args[0]);

//   left ── 'job' ──▶ right
function pair(capacity) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const left = new Node({ scheduler: createScheduler() });
  const right = new Node({ scheduler: createScheduler(), capacity });
  const failed = [failures(left), failures(right)];
  bridge(left, port1, { send: ['job'] });
  const link = bridge(right, port2, { receive: ['job'] });
  return { left, right, link, failed };
}

describe('a paused receiver', () => {
  it('takes one window, holds the sender back, and delivers all in order on resume', async () => {
    const { left, right } = pair(4);
    const seen = record(right, 'job');
    await pause(right);
    await feed(left, 'job', range(20));
    await turns(50);
    expect([await isPending(idle(left)), seen]).toEqual([true, []]);
    resume(right);
    await idle(left, right);
    expect(seen.flat()).toEqual(range(20));
  });

  it('gives its arrived events to clear, and the rest come after resume', async () => {
    const { left, right, failed } = pair(4);
    const seen = record(right, 'job');
    await pause(right);
    await feed(left, 'job', range(4));
    await idle(left);
    await feed(left, 'job', [4, 5]);
    expect(clear(right)).toEqual(range(4).map((number) => ({ event: 'job', args: [number] })));
    resume(right);
    await idle(left, right);
    expect([seen.flat(), failed.flat()]).toEqual([[4, 5], []]);
  });

  it('can be cleared of held events and closed', async () => {
    const { left, right, link, failed } = pair(4);
    const { entered, handler, open } = gate();
    right.on('job', limit(), handler);
    await feed(left, 'job', range(3));
    await idle(left);
    await until(() => entered.length > 0);
    const paused = pause(right);
    open();
    await paused;
    const closed = link.close();
    expect(firstArguments(clear(right))).toEqual([1, 2]);
    await closed;
    expect([entered, failed.flat(), await isPending(idle(right))]).toEqual([[0], [], false]);
  });
});

describe('a paused sender', () => {
  it('sends nothing until resume, and nothing that was cleared', async () => {
    const { left, right } = pair();
    const seen = record(right, 'job');
    await pause(left);
    await feed(left, 'job', [1, 2]);
    await turns();
    expect(firstArguments(clear(left))).toEqual([1, 2]);
    left.emit('job', 3);
    await turns();
    expect(seen).toEqual([]);
    resume(left);
    await idle(left, right);
    expect(seen.flat()).toEqual([3]);
  });

  it('counts what the bridge has taken as running, so pause waits for the peer and clear leaves it', async () => {
    const { left, right } = pair(2);
    const { entered, handler, open } = gate();
    right.on('job', handler);
    await feed(left, 'job', range(10));
    await until(() => entered.length === 2);
    const paused = pause(left);
    expect([await isPending(paused), clear(left)]).toEqual([true, []]);
    open();
    await paused;
    await idle(left, right);
    expect(entered).toEqual(range(10));
  });
});

it('drain sends a partial batch of arrived events', async () => {
  const { left, right } = pair();
  const batches = [];
  right.on('job', batch({ ms: 3_600_000 }), (numbers) => void batches.push(numbers));
  await feed(left, 'job', range(3));
  await drain(left);
  await drain(right);
  expect(batches).toEqual([range(3)]);
});
