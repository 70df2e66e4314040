// The smallest form of each fault that the random programs have found.

import { expect, onTestFinished, test } from 'vitest';
import {
  batch,
  clear,
  combine,
  delay,
  drain,
  forward,
  idle,
  latest,
  limit,
  Node,
  parallel,
  pause,
  resume,
  retain,
  retry,
  trace,
} from '../../src/index';
import { blocker, errorsOf, recorder, thrower, turns } from '../support/helpers.js';

const firstArguments = (cleared) => cleared.map(({ args }) => args[0]);

test.each(['task', 'microtask'])(
  'the %s scheduler goes on after clear has emptied its queue',
  async (scheduler) => {
    const record = recorder();
    const node = new Node({ scheduler }).on('job', record);
    node.emit('job', 1);
    expect(firstArguments(clear(node))).toEqual([1]);
    await turns();
    node.emit('job', 2);
    await turns();
    expect(record.values).toEqual([2]);
    await idle(node);
  },
);

test('an event that starts during a pause is newer than one that was queued before it', async () => {
  const node = new Node().on('job', delay(1000), () => {});
  await pause(node);
  node.emit('job', 1);
  await turns();
  node.emitSync('job', 2);
  expect(firstArguments(clear(node))).toEqual([1, 2]);
});

test('clear straight after resume returns each queued event once, and nothing else', async () => {
  const node = new Node().on('job', () => {});
  await pause(node);
  node.emit('job', 1);
  await turns();
  resume(node);
  expect(clear(node)).toEqual([{ event: 'job', args: [1] }]);
  await idle(node);
});

test('clear makes room at once while a trace is on', async () => {
  const types = [];
  onTestFinished(trace(({ type, reason }) => void types.push(reason ?? type)));
  const node = new Node({ capacity: 1 }).on('job', () => {});
  node.emit('job', 1);
  clear(node);
  node.emit('job', 2);
  await idle(node);
  expect(types).toEqual(['emit', 'cleared', 'emit', 'deliver']);
});

test('an event that starts straight after resume joins a line behind those that were in it', async () => {
  const block = blocker();
  const node = new Node().on('job', limit(), block);
  node.emitSync('job', 1);
  node.emitSync('job', 2);
  block.open();
  await pause(node);
  resume(node);
  node.emitSync('job', 3);
  await idle(node);
  expect(block.values).toEqual([1, 2, 3]);
});

test('a batch that latest has superseded does not go again when one of its members is abandoned', async () => {
  const block = blocker();
  const byLetter = latest({ key: ([letter]) => letter });
  const node = new Node().on('job', byLetter, batch({ size: 2, ms: 0 }), latest(), block);
  for (const name of ['a1', 'b1', 'b2', 'c1']) node.emitSync('job', name);
  block.open();
  await idle(node);
  expect(block.values).toEqual([
    ['a1', 'b1'],
    ['b2', 'c1'],
  ]);
});

test.each([
  ['a limit', (source, names, block) => source.on(names, limit(), block)],
  [
    'a full node',
    (source, names, block) => {
      const target = new Node({ capacity: 1 }).on('job', block);
      for (const name of names) forward(source, name, target, 'job');
    },
  ],
])('a pause keeps the order of events that wait at %s by different edges', async (_where, wire) => {
  const [node, block] = [new Node(), blocker()];
  wire(node, ['odd', 'even'], block);
  for (const value of [1, 2, 3, 4, 5]) node.emit(value % 2 ? 'odd' : 'even', value);
  await turns();
  pause(node);
  resume(node);
  block.open();
  await drain(node);
  expect(block.values).toEqual([1, 2, 3, 4, 5]);
});

test('an event that is cleared on one edge of parallel is not tried again for the failure of another', async () => {
  const [node, record, failure] = [new Node(), recorder(), new Error('failed')];
  const errors = errorsOf(node);
  node.use(retry({ times: 1 }));
  node.on('job', thrower(failure)).on('job', delay(5), record);
  const outcome = parallel(node, 'job', 1);
  expect(firstArguments(clear(node))).toEqual([1]);
  await expect(outcome).rejects.toMatchObject({ code: 'ERR_CLOSED' });
  await idle(node);
  expect(record.values).toEqual([]);
  expect(errors).toEqual([failure]);
});

test('combine does not go back to old values when an input that waited is resumed', async () => {
  const [left, right, block] = [new Node(), new Node(), blocker()];
  const both = combine({ left: [left, 'value'], right: [right, 'value'] }, { capacity: 1 }).on(
    'value',
    block,
  );
  right.emit('value', 1);
  left.emit('value', 1);
  left.emit('value', 2);
  await turns();
  await pause(left);
  right.emit('value', 2);
  block.open();
  await drain(right);
  resume(left);
  await idle(left, both);
  expect(block.values).toEqual([
    { left: 1, right: 1 },
    { left: 1, right: 2 },
    { left: 2, right: 2 },
  ]);
});

test("a retained event comes first on a paused 'sync' node too", async () => {
  const [node, record] = [new Node({ scheduler: 'sync' }), recorder()];
  retain(node, 'value');
  node.emit('value', 1);
  await pause(node);
  node.on('value', limit(), record);
  node.emit('value', 2);
  resume(node);
  await idle(node);
  expect(record.values).toEqual([1, 2]);
});
