import { expect, test } from 'vitest';
import { batch, feed, idle, limit, Node, send, stats } from '../../src/index';
import { blocker, isPending, range, recorder, turns } from '../support/helpers.js';
import { describeVariants, QUEUED } from '../support/variants.js';

describeVariants(QUEUED, ({ create, via }) => {
  test.each([1, 3])(
    'a node of capacity %i whose handlers send to it passes everything on',
    async (capacity) => {
      const seen = recorder();
      const node = create({ capacity });
      node.on('a', ...via, (value) => send(node, 'b', value));
      node.on('b', ...via, async (value) => void (await send(node, 'c', value)));
      await feed(node.on('c', seen), 'a', range(100));
      await idle(node);
      expect(seen.values).toEqual(range(100));
    },
  );

  test('a handler may wait for several sends of its own, which go over the capacity one at a time', async () => {
    const slow = blocker();
    const node = create({ capacity: 2 }).on('b', slow);
    node.on('a', ...via, (value) => Promise.all(range(3).map((part) => send(node, 'b', `${value}.${part}`))));
    const fed = feed(node, 'a', range(4));
    await turns();
    expect(slow.values).toEqual(['0.0']);
    slow.open();
    await fed;
    await idle(node);
    expect(slow.values).toHaveLength(12);
  });

  test('such a send waits while any place is taken by other work', async () => {
    const [slow, seen] = [blocker(), recorder()];
    const node = create({ capacity: 2 }).on('slow', slow).on(['b', 'outside'], seen);
    node.on('a', ...via, () => send(node, 'b', 'own'));
    node.emit(['slow', 'a']);
    send(node, 'outside', 'outside');
    expect(await isPending(idle(node))).toBe(true);
    expect(seen.values).toEqual([]);
    slow.open();
    await idle(node);
    expect(seen.values).toEqual(['outside', 'own']);
  });

  test.each([
    ['one place', () => [limit()]],
    ['two places', () => [limit({ concurrency: 2 })]],
    ['keys', () => [limit({ key: (value) => value % 2 })]],
    ['a batch before it', () => [batch({ size: 2, ms: 60_000 }), limit()]],
  ])('so may a handler behind a limit with %s, one event over the capacity', async (_, chain) => {
    const seen = recorder();
    const node = create({ capacity: 4 });
    let most = 0;
    node.on('a', ...via, ...chain(), (value) => send(node, 'b', value));
    node.on('b', (value) => {
      const { queued, unfinished } = stats(node);
      most = Math.max(most, 1 + queued + unfinished);
      seen(value);
    });
    await feed(node, 'a', range(100));
    await idle(node);
    expect(seen.values.flat().sort((a, b) => a - b)).toEqual(range(100));
    expect(most).toBeLessThanOrEqual(5);
  });

  test('behind a limit too, it waits while other work runs', async () => {
    const [slow, seen] = [blocker(), recorder()];
    const node = create({ capacity: 3 }).on('slow', slow).on('b', seen);
    node.on('a', ...via, limit(), () => send(node, 'b', 'own'));
    node.emit(['slow', 'a', 'a']);
    send(node, 'a');
    expect(await isPending(idle(node))).toBe(true);
    expect(seen.values).toEqual([]);
    slow.open();
    await idle(node);
    expect(seen.values).toEqual(['own', 'own', 'own']);
  });
});

test("a send from outside is not taken for an event's own", async () => {
  const [slow, seen] = [blocker(), recorder()];
  const node = new Node({ capacity: 1 }).on('slow', slow).on('b', seen);
  node.emit('slow');
  send(node, 'b');
  await turns();
  expect(seen.calls).toEqual([]);
  slow.open();
  await idle(node);
});

test("a batch's send is that of all its events", async () => {
  const seen = recorder();
  const node = new Node({ capacity: 3 }).on('rows', seen);
  node.on('row', batch({ size: 3, ms: 60_000 }), (rows) => send(node, 'rows', rows));
  await feed(node, 'row', range(3));
  send(node, 'rows', 'outside');
  await idle(node);
  expect(seen.values).toContainEqual([0, 1, 2]);
});

test.each([2, 3])(
  'the send of a handler behind %i nested batches is that of all their events',
  async (depth) => {
    const [seen, capacity] = [recorder(), 2 ** depth];
    const node = new Node({ capacity }).on('rows', seen);
    const batches = range(depth).map(() => batch({ size: 2, ms: 60_000 }));
    node.on('row', ...batches, (rows) => send(node, 'rows', rows.flat(depth)));
    const done = feed(node, 'row', range(2 * capacity)).then(() => idle(node));
    await turns(30);
    expect([await isPending(done), seen.values.flat()]).toEqual([false, range(2 * capacity)]);
  },
);
