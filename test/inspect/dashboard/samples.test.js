// Rates, and what counts as stuck. The sampler is given the time, so no test waits for it.

import { expect, test } from 'vitest';
import { batch, clear, explain, filter, forward, idle, limit, Node, pause, resume } from '../../../src/index';
import { Model } from '../../../src/inspect/dashboard/page/model';
import { Sampler } from '../../../src/inspect/dashboard/sampler';
import { blocker, errorsOf, manualScheduler, range, thrower, turns } from '../../support/helpers.js';

/** Returns a function that takes a sample at a time in seconds, and gives it as the page has it. */
function sampling(...nodes) {
  const sampler = new Sampler(nodes);
  return async (seconds) => {
    await turns();
    const { graph, sample } = sampler.take(seconds * 1000);
    const model = new Model(graph);
    model.read(sample);
    return { ...model, explanation: sample.explanation };
  };
}

test('counts go back to before the first sample, and a node sums its own and those of its edges', async () => {
  const node = new Node();
  errorsOf(node);
  node.use(
    'n',
    filter((n) => n > 0),
  );
  node.on(
    'n',
    filter((n) => n > 1),
    () => {},
  );
  node.on('n', thrower(new Error('no')));
  for (const n of range(5)) node.emit('n', n);
  const { nodes, edges } = await sampling(node)(0);
  expect(nodes).toMatchObject([{ delivered: 3, dropped: 2, failed: 4, own: { dropped: 1 }, rate: 0 }]);
  expect(edges.slice(1)).toMatchObject([{ delivered: 3, dropped: 1 }, { failed: 4 }]);
});

test("an event counts once in its node's rate, however many edges it passes, and a rate falls back to 0", async () => {
  const node = new Node();
  for (const event of ['a', 'a', 'b']) node.on(event, () => {});
  node.onAny(() => {});
  const sampleAt = sampling(node);
  await sampleAt(0);
  for (const event of 'aaaaaabb') node.emit(event);
  const { nodes, edges } = await sampleAt(2);
  expect(nodes[0].rate).toBe(4);
  expect(edges.map(({ rate }) => rate).sort()).toEqual([1, 3, 3, 4]);
  expect((await sampleAt(4)).nodes[0].rate).toBe(0);
});

test('work that has not moved for two seconds is stuck, until it moves', async () => {
  const [first, second] = [new Node({ label: 'first' }), new Node({ label: 'second', capacity: 1 })];
  const block = blocker();
  forward(first, 'job', second);
  second.on('job', block);
  const sampleAt = sampling(first);
  await sampleAt(0);
  for (const n of range(3)) first.emit('job', n);
  expect((await sampleAt(60)).explanation).toBe('');
  expect((await sampleAt(61.9)).explanation).toBe('');
  const { explanation, nodes } = await sampleAt(62);
  expect(explanation).toMatch(/^Node "second"/);
  expect(explanation).toBe(explain(first));
  expect(nodes.map(({ state }) => state)).toEqual(['stuck', 'stuck']);
  block.finish();
  expect((await sampleAt(63)).explanation).toBe('');
  block.open();
  await idle(first, second);
});

test.each(['on', 'once'])(
  'a node that always has work, and gets through it by %s, is not stuck',
  async (wire) => {
    const node = new Node();
    const block = blocker();
    if (wire === 'on') node.on('job', limit({ concurrency: 1 }), block);
    const start = () => {
      if (wire === 'once') node.once('job', block);
      node.emit('job');
    };
    const sampleAt = sampling(node);
    start();
    for (const second of range(6)) {
      expect(await sampleAt(second)).toMatchObject({
        explanation: '',
        nodes: [{ state: 'busy', running: 1 }],
      });
      start();
      block.finish();
    }
    block.open();
  },
);

test('a batch that waits out its time is stuck only once it fills the node', async () => {
  const node = new Node({ capacity: 2 }).on('row', batch({ size: 9, ms: 60_000 }), () => {});
  const sampleAt = sampling(node);
  node.emit('row');
  await sampleAt(0);
  expect(await sampleAt(5)).toMatchObject({ explanation: '', nodes: [{ state: 'busy', held: 1 }] });
  node.emit('row');
  await sampleAt(6);
  expect((await sampleAt(8)).explanation).toContain('can never fill');
  clear(node);
});

test('new events and an edge that works do not hide an edge that is stuck', async () => {
  const node = new Node();
  const block = blocker();
  node.on('job', () => {});
  node.on('job', block);
  const sampleAt = sampling(node);
  for (const second of range(2)) {
    node.emit('job');
    await sampleAt(second);
  }
  node.emit('job');
  const { explanation, edges } = await sampleAt(2);
  expect(explanation).toContain('"block"');
  expect(edges.map(({ state }) => state)).toEqual(['', 'stuck']);
  block.open();
});

test('a paused node and a queue that nobody runs are explained, and nodes outside the graph are not', async () => {
  const scheduler = manualScheduler();
  const nodes = [{ label: 'resting' }, { label: 'manual', scheduler }, { label: 'other', scheduler }].map(
    (options) => new Node(options),
  );
  await pause(nodes[0]);
  for (const node of nodes) {
    node.on('job', () => {});
    node.emit('job');
  }
  const sampleAt = sampling(nodes[0], nodes[1]);
  await sampleAt(0);
  const sample = await sampleAt(2);
  expect(sample.nodes).toMatchObject([
    { state: 'paused', queued: 1 },
    { state: 'stuck', queued: 1 },
  ]);
  expect(sample.explanation).toMatch(/"resting".*"manual"/s);
  expect(sample.explanation).not.toContain('"other"');
  resume(nodes[0]);
  scheduler.flush();
});
