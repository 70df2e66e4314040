import { beforeEach, expect, test, vi } from 'vitest';
import { batch, delay, idle, invoke, latest, limit, retry, withSignal } from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  recorder,
  thrower,
  timerlessNode,
  turns,
} from '../support/helpers.js';
import { HOLDS } from '../support/holds.js';
import { middlewareOf, outcomesOf } from '../support/watching.js';

const failure = new Error('failed');

beforeEach(fakeTimers);

test('passes each event on at once, and a superseded handler keeps its event unfinished', async () => {
  const [slow, shared] = [blocker(), latest()];
  const node = timerlessNode().on('x', shared, slow);
  for (const value of [1, 2, 3]) node.emitSync('x', value);
  expect(slow.values).toEqual([1, 2, 3]);
  node.on('quick', shared, recorder()).emitSync('quick');
  expect(await isPending(idle(node))).toBe(true);
  slow.open();
});

test.each(HOLDS)('abandons the event before, which is held by %s', async (_name, wire) => {
  const [node, seen] = [timerlessNode(), recorder()];
  const errors = errorsOf(node);
  wire(node, [latest()], seen);
  node.emit('x', 'old');
  await elapse(10);
  node.emit('x', 'new');
  await elapse(1000);
  expect([seen.values.flat(), errors, await isPending(idle(node))]).toEqual([['new'], [], false]);
});

test('does not use the result of a superseded handler', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', latest(), slow);
  const results = Promise.all([invoke(node, 'x', 1), invoke(node, 'x', 2)]);
  await turns();
  slow.finish('old');
  slow.finish('new');
  expect(await results).toEqual([undefined, 'new']);
});

test("reports a superseded handler's own failure", async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', latest(), slow);
  const errors = errorsOf(node);
  for (const value of [1, 2]) node.emitSync('x', value);
  slow.fail(failure);
  slow.finish();
  await idle(node);
  expect(errors).toEqual([failure]);
});

test('aborts the old signal before the new handler starts, and its echo is neither reported nor tried again', async () => {
  const story = [];
  const node = timerlessNode().on('x', latest(), retry(), withSignal(), (value, signal) => {
    story.push(`start ${value}`);
    if (value === 2) return undefined;
    return new Promise((_resolve, reject) => {
      signal.addEventListener('abort', () => story.push(`abort ${value}`) && reject(signal.reason));
    });
  });
  const [errors, outcomes] = [errorsOf(node), outcomesOf(node)];
  for (const value of [1, 2]) node.emit('x', value);
  await idle(node);
  expect([story, errors]).toEqual([['start 1', 'abort 1', 'start 2'], []]);
  expect(outcomes.sort()).toEqual(['deliver 2', 'drop 1 middleware latest']);
});

test('a superseded handler keeps its place in a limit until it settles', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', latest(), limit(), slow);
  for (const value of [1, 2, 3]) node.emit('x', value);
  await turns();
  expect(slow.values).toEqual([1]);
  slow.open();
  await idle(node);
  expect(slow.values).toEqual([1, 3]);
});

test('with a key abandons only the event before that has the same key', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', latest({ key: (_value, key) => key }), delay(10), seen);
  for (const [value, key] of [
    [1, 'a'],
    [2, 'b'],
    [3, 'a'],
    [4, 'c'],
  ])
    node.emit('x', value, key);
  await elapse(10);
  expect(seen.values).toEqual([2, 3, 4]);
});

test.each([
  ['without a key', {}],
  ['with a key', { key: () => 'key' }],
])('%s drops a further try of an older event, though the newer has finished', async (_title, options) => {
  const handler = vi.fn().mockRejectedValueOnce(failure);
  const node = timerlessNode().on('x', retry({ delay: 100 }), latest(options), handler);
  node.emit('x', 'old');
  await elapse(50);
  node.emit('x', 'new');
  await elapse(1000);
  expect(handler.mock.calls).toEqual([['old'], ['new']]);
});

test('lets a further try of the newest event through', async () => {
  const handler = vi.fn(() => 'done').mockRejectedValueOnce(failure);
  expect(await invoke(timerlessNode().on('x', retry(), latest(), handler), 'x')).toBe('done');
});

test('a key that throws fails its event, and abandons nothing', async () => {
  const [seen, key] = [recorder(), vi.fn(thrower(failure)).mockReturnValueOnce(undefined)];
  const node = timerlessNode().on('x', latest({ key }), delay(10), seen);
  const errors = errorsOf(node);
  for (const value of [1, 2]) node.emit('x', value);
  await elapse(10);
  expect([seen.values, errors]).toEqual([[1], [failure]]);
});

test.each([
  ['held', () => [delay(10)]],
  ['running', () => []],
])('a trace shows a %s event that is superseded as dropped by latest', async (_title, behind) => {
  const node = timerlessNode().on('x', latest(), ...behind(), async () => {});
  const outcomes = outcomesOf(node);
  for (const value of [1, 2]) node.emitSync('x', value);
  await elapse(10);
  expect([outcomes, middlewareOf(node)[0][0]]).toEqual([['drop 1 middleware latest', 'deliver 2'], 'latest']);
});

test.each([[null], [() => {}], [{ key: 'id' }], [{ keys: 1 }]])('refuses %o', (options) => {
  expectRefusal(() => latest(options));
});

test("a node's batch that one edge has had does not go again when a member is superseded", async () => {
  const [bare, delayed] = [recorder(), recorder()];
  const node = timerlessNode().use(latest({ key: (name) => name[0] }), batch({ size: 2, ms: 0 }));
  node.on('x', bare).on('x', delay(5), delayed);
  for (const name of ['a1', 'b1', 'b2']) node.emit('x', name);
  await elapse(50);
  expect(await isPending(idle(node))).toBe(false);
  for (const { values } of [bare, delayed])
    expect(values.flat().filter((name) => name === 'a1')).toEqual(['a1']);
});
