import { expect, test } from 'vitest';
import { batch, clear, forward, idle, iterate, limit, Node, pause, pipe, send, stats } from '../../src/index';
import { blocker, expectRefusal, range, turns } from '../support/helpers.js';

const edge = (event, running, held, name = null) => ({ event, name, running, held });

test('counts queued, running and held events and waiting sends, and is plain JSON', async () => {
  const slow = blocker();
  const node = new Node({ label: 'jobs', capacity: 5 });
  node.on('job', limit({ concurrency: 2 }), slow, { name: 'work' }).onAny(() => {});
  const sends = range(7).map((job) => send(node, 'job', job));
  const counts = { label: 'jobs', capacity: 5, paused: false };
  expect(stats(node)).toMatchObject({ ...counts, queued: 5, unfinished: 0, waiting: 2 });

  await turns();
  const edges = [edge('job', 2, 3, 'work'), edge(null, 0, 0)];
  expect(stats(node)).toStrictEqual({ ...counts, queued: 0, unfinished: 5, waiting: 2, edges });
  expect(JSON.parse(JSON.stringify(stats(node)))).toStrictEqual(stats(node));

  slow.open();
  await Promise.all(sends);
  await idle(node);
  expect(stats(node)).toMatchObject({
    queued: 0,
    unfinished: 0,
    waiting: 0,
    edges: [edge('job', 0, 0, 'work'), {}],
  });
});

test('a waiting forward is held on its edge, and waits on its target', async () => {
  const slow = blocker();
  const [source, target] = [new Node(), new Node({ capacity: 1 }).on('x', slow)];
  forward(source, 'x', target);
  source.emit(['x', 'x', 'x']);
  await turns();
  expect([stats(source).edges, stats(target).waiting]).toEqual([[edge('x', 0, 2)], 2]);
  slow.open();
  await idle(source, target);
});

test('counts what a batch, an iterate and a pause keep', async () => {
  const node = new Node().on('row', batch({ ms: 60_000 }), () => {});
  iterate(node, Symbol.for('item'));
  node.emit(['row', 'row', Symbol.for('item')]);
  await turns();
  await pause(node);
  node.emit('row');
  await turns();
  const edges = [edge('row', 0, 2), edge('Symbol(item)', 0, 1)];
  expect(stats(node)).toMatchObject({ paused: true, queued: 1, unfinished: 3, edges });
  clear(node);
  await idle(node);
});

test('an event in async middleware that awaits its handler runs once, not twice', async () => {
  const slow = blocker();
  const node = new Node().on('x', async (_value, next) => await next(), slow);
  node.emit('x');
  await turns();
  expect(stats(node).edges).toEqual([edge('x', 1, 0)]);
  slow.open();
});

test.each([
  ['spent', (node, slow) => node.once('x', slow), () => {}],
  ['disconnected', (node, slow) => pipe(node, 'x', slow), (wired) => wired.disconnect()],
])('an edge that is %s is listed for as long as its handler runs', async (_how, wire, end) => {
  const [node, slow] = [new Node(), blocker()];
  const wired = wire(node, slow);
  node.emit('x');
  await turns();
  end(wired);
  expect(stats(node).edges).toEqual([edge('x', 1, 0)]);
  slow.open();
  await idle(node);
  expect(stats(node).edges).toEqual([]);
});

test('an endless capacity is null, and anything but a node is refused', () => {
  expect(stats(new Node({ capacity: Infinity })).capacity).toBeNull();
  expectRefusal(() => stats({}));
});
