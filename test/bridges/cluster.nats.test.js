// Each test has servers of its own and mostly waits for an election, so they run side by side.

import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { feed, idle, invoke, Node } from '../../src/index';
import { startHubAndLeaf, startNatsCluster, startNatsServer } from '../support/nats-server.js';
import { range, record, until, watch } from './helpers.js';
import { CONSUMER, errorNaming, nextStatus, STREAM, setUpOn } from './nats-helpers.js';

vi.setConfig({ testTimeout: 240_000 });

const LAME_DUCK = 'lame_duck_grace_period: "36s"\nlame_duck_duration: "37s"';

/** Asks until JetStream answers. */
const eventually = (ask) => vi.waitUntil(() => ask().catch(() => false), { timeout: 90_000, interval: 200 });

async function splitAtLeader({ servers }, describe) {
  const name = await eventually(async () => (await describe()).cluster.leader);
  const leader = servers.find((server) => server.name === name);
  return [leader, ...servers.filter((server) => server !== leader)];
}

/** The numbers that have arrived, in order and without repeats. */
const distinct = (seen) => [...new Set(seen.flat())].sort((a, b) => a - b);

describe.concurrent('a cluster of three', () => {
  it.for([
    ['is killed', 'SIGKILL', 0],
    ['is killed under the connection', 'SIGKILL', 1],
    ['leaves in lame-duck mode', 'SIGUSR2', 1],
  ])(
    'fails no send and loses no event when the leader of the stream %s',
    async ([, signal, isEntry], test) => {
      const { place, open, join, operator } = await setUpOn(startNatsCluster(), test);
      await join({ send: ['order'] });
      const [leader, other] = await splitAtLeader(place, () => operator.streams.info(STREAM));
      const connection = await open({}, isEntry ? leader : other);
      const receiver = new Node();
      const seen = record(receiver, 'order');
      const { failed: unhandled } = await join({ receive: ['order'] }, receiver, connection);
      const { node, failed } = await join({ send: ['order'] }, new Node({ capacity: 50 }), connection);

      await feed(node, 'order', range(400));
      leader.signal(signal);
      await feed(node, 'order', range(1000).slice(400));
      await idle(node);
      expect(failed).toEqual([]);
      await until(() => distinct(seen).length >= 1000);
      expect([distinct(seen), unhandled]).toEqual([range(1000), []]);
      const { config, state } = await eventually(() => operator.streams.info(STREAM));
      expect([config.num_replicas, state.messages]).toEqual([3, 1000]);
    },
  );

  it('goes on delivering, to processes that started together, when the leader of the consumer is killed', async (test) => {
    const { place, open, join, operator } = await setUpOn(startNatsCluster(), test);
    const seen = [];
    const receivers = await Promise.all(
      place.servers.map(async (server) => {
        const node = new Node({ capacity: 5 }).on('order', (number) => void seen.push(number));
        return join({ receive: ['order'] }, node, await open({}, server));
      }),
    );
    const { node, failed } = await join({ send: ['order'] });
    const [leader] = await splitAtLeader(place, () => operator.consumers.info(STREAM, CONSUMER));
    await feed(node, 'order', range(100));
    await until(() => seen.length >= 50);
    await leader.stop('SIGKILL');
    await feed(node, 'order', range(200).slice(100));
    await until(() => distinct(seen).length >= 200);
    expect([distinct(seen), failed, receivers.flatMap(({ failed }) => failed)]).toEqual([range(200), [], []]);
  });

  it('makes a bridge that was asked for while there was no leader', async (test) => {
    const { place, open, join } = await setUpOn(startNatsCluster(), test);
    const [survivor, ...others] = place.servers;
    const connection = await open({}, survivor);
    await Promise.all(others.map((server) => server.stop('SIGKILL')));
    const receiver = new Node();
    const seen = record(receiver, 'order');
    const joining = join({ receive: ['order'] }, receiver, connection);
    const joined = watch(joining);
    // Longer than any one request waits.
    await sleep(6000);
    expect(joined.isDone).toBe(false);
    await Promise.all(others.map((server) => server.start()));
    await joining;
    await invoke((await join({ send: ['order'] }, new Node(), connection)).node, 'order', 1);
    await until(() => seen.length > 0);
    expect(distinct(seen)).toEqual([1]);
  });

  it('waits 30 s for a quorum, then names its lack, and goes on when it is back', async (test) => {
    const { place, open, join, manage, operator } = await setUpOn(startNatsCluster(), test);
    await join({ send: ['order'] });
    // A leader of nats-server 2.9.10 that is left alone can keep a message where the others later put another.
    const [leader, survivor, follower] = await splitAtLeader(place, () => operator.streams.info(STREAM));
    const others = [leader, follower];
    const [connection, witness] = [await open({}, survivor), await manage(survivor)];
    const { node } = await join({ send: ['order'] }, new Node(), connection);
    const receiver = await join({ receive: ['order'] }, new Node(), connection);
    const seen = record(receiver.node, 'order');
    await Promise.all(others.map((server) => server.stop('SIGKILL')));

    const start = performance.now();
    const outcomes = await Promise.all(
      [invoke(node, 'order', 1), join({ subject: 'more', send: ['order'] }, new Node(), connection)].map(
        (promise) => promise.catch((error) => ({ error, ms: performance.now() - start })),
      ),
    );
    await until(() => receiver.failed.length > 0);
    const lack = { error: errorNaming('ERR_TIMEOUT', 'no leader', 'quorum') };
    expect([...outcomes, ...receiver.failed]).toMatchObject([lack, lack, lack]);
    for (const { ms } of outcomes) expect(ms).toBeGreaterThanOrEqual(30_000);

    await Promise.all(others.map((server) => server.start()));
    await eventually(async () => (await witness.streams.info(STREAM)).cluster.leader);
    await invoke(node, 'order', 2);
    await until(() => seen.flat().includes(2));
    expect(receiver.failed).toHaveLength(1);
  });

  it('with a server down makes one copy, or waits for the server if three are asked for', async (test) => {
    const { place, open, join, manage } = await setUpOn(startNatsCluster(), test);
    const [absent, present] = place.servers;
    const [connection, operator] = [await open({}, present), await manage(present)];
    await absent.stop();
    // The others take a moment to count it as gone.
    const isRefused = (error) => error.message.includes('offline');
    await eventually(() =>
      operator.streams
        .add({ name: 'probe', num_replicas: 3 })
        .then(() => operator.streams.delete('probe').then(() => false), isRefused),
    );
    const insisting = join({ subject: 'more', send: ['order'], replicas: 3 }, new Node(), connection);
    await join({ send: ['order'] }, new Node(), connection);
    await absent.start();
    await insisting;
    const copies = async (name) => (await eventually(() => operator.streams.info(name))).config.num_replicas;
    expect([await copies(STREAM), await copies('tickwire--more')]).toEqual([1, 3]);
  });

  it('makes as many copies as are asked for, and refuses more than there are servers', async (test) => {
    const { join, operator } = await setUpOn(startNatsCluster(), test);
    // They race with different settings, and all take the stream of the winner.
    await Promise.all([1, 2, 3].map((replicas) => join({ subject: 'race', send: ['order'], replicas })));
    await join({ send: ['order'], replicas: 2 });
    await join({ send: ['order'], replicas: 3 });
    expect((await operator.streams.info(STREAM)).config.num_replicas).toBe(2);
    await expect(join({ subject: 'more', send: ['order'], replicas: 5 })).rejects.toMatchObject({
      message: expect.stringContaining('replicas: 5'),
    });
  });
});

describe.concurrent('fewer servers', () => {
  it.for([
    ['one server', () => startNatsServer()],
    ['a cluster of two', () => startNatsCluster({ size: 2 })],
  ])('makes one copy on %s, unless more are asked for', async ([, start], test) => {
    const { join, operator } = await setUpOn(start(), test);
    await expect(join({ send: ['order'], replicas: 3 })).rejects.toThrow(/replicas: 3/);
    await join({ send: ['order'] });
    expect((await operator.streams.info(STREAM)).config.num_replicas).toBe(1);
  });

  it('keeps a send waiting for as long as a lone server is in lame-duck mode', async (test) => {
    const { place, connection, join } = await setUpOn(startNatsServer({ config: LAME_DUCK }), test);
    const { node } = await join({ send: ['order'] });
    const receiver = await join({ receive: ['order'] });
    const seen = record(receiver.node, 'order');
    const stopped = place.stop('SIGUSR2');
    await nextStatus(connection, 'ldm');
    const stored = invoke(node, 'order', 1);
    await Promise.race([stopped, stored.then(() => stopped)]);
    await place.start();
    await stored;
    await until(() => seen.length > 0);
    expect([distinct(seen), receiver.failed]).toEqual([[1], []]);
  });
});

describe.concurrent('a leaf node and its hub', () => {
  it('uses the JetStream of the domain that is named, through a restart of the hub', async (test) => {
    const { place, join, manage } = await setUpOn(startHubAndLeaf({ leafHasJetStream: false }), test);
    const { node, failed } = await join({ send: ['order'], domain: 'hub' });
    const seen = record((await join({ receive: ['order'], domain: 'hub' })).node, 'order');
    await invoke(node, 'order', 0);
    await place.hub.stop('SIGKILL');
    await feed(node, 'order', range(300).slice(1));
    await place.hub.start();
    await idle(node);
    await until(() => distinct(seen).length >= 300);
    expect([distinct(seen), failed]).toEqual([range(300), []]);
    expect((await (await manage(place.hub)).streams.info(STREAM)).state.messages).toBe(300);
  });

  it('takes no receipt from a stream of the other domain', async (test) => {
    const { place, join, manage, operator } = await setUpOn(startHubAndLeaf(), test);
    await join({ send: ['order'] });
    const { node } = await join({ send: ['order'], domain: 'hub' });
    await place.hub.stop('SIGKILL');
    const stored = watch(invoke(node, 'order', 1));
    await until(async () => (await operator.streams.info(STREAM)).state.messages === 1);
    expect(stored.isDone).toBe(false);
    await place.hub.start();
    await stored.promise;
    expect((await (await manage(place.hub)).streams.info(STREAM)).state.messages).toBe(1);
  });

  it.for([
    ['a domain that does not exist', 'hob', 'domain "hob"'],
    ['the lack of a domain', undefined, 'give a domain'],
  ])('names %s', async ([, domain, words], test) => {
    const { join } = await setUpOn(startHubAndLeaf({ leafHasJetStream: false }), test);
    await expect(join({ send: ['order'], domain })).rejects.toMatchObject(errorNaming('ERR_TIMEOUT', words));
  });
});
