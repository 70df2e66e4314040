import { getEventListeners } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { expect, onTestFinished, test } from 'vitest';
import { feed, idle, iterate, Node, send, trace, unpipe } from '../../src/index';
import { blocker, expectRefusal, range, turns, watch } from '../support/helpers.js';

const reason = new Error('stop');
const DONE = { done: true, value: undefined };

test('subscribes at the call, and yields arguments arrays in order', async () => {
  const node = new Node();
  const events = iterate(node, 'x');
  node.emit('x', 0, undefined);
  node.emit('x');
  await turns();
  expect([await events.next(), await events.next()]).toEqual([
    { done: false, value: [0, undefined] },
    { done: false, value: [] },
  ]);
});

test('serves early pulls in order', async () => {
  const node = new Node();
  const events = iterate(node, 'x');
  const pulls = range(3).map(() => events.next());
  for (const value of range(3)) node.emit('x', value);
  expect((await Promise.all(pulls)).map(({ value }) => value)).toEqual([[0], [1], [2]]);
});

test('keeps an item unfinished until it is pulled', async () => {
  const node = new Node({ capacity: 1 });
  const events = iterate(node, 'x');
  send(node, 'x', 1);
  const [second, idleness] = [watch(send(node, 'x', 2)), watch(idle(node))];
  await turns();
  expect(second.state).toBe('pending');
  await events.next();
  await turns();
  expect([second.state, idleness.state]).toEqual(['fulfilled', 'pending']);
  await events.next();
  await turns();
  expect(idleness.state).toBe('fulfilled');
});

test('break with items waiting finishes them, and the producer resumes', async () => {
  const { signal } = new AbortController();
  const node = new Node({ capacity: 3 });
  const events = iterate(node, 'x', { signal });
  const fed = feed(node, 'x', range(20));
  await turns();
  for await (const [value] of events) if (value === 1) break;
  await fed;
  await idle(node);
  expect([node.listenerCount('x'), getEventListeners(signal, 'abort')]).toEqual([0, []]);
  expect(await events.next()).toEqual(DONE);
});

test('a disconnect ends every waiting pull', async () => {
  const node = new Node();
  const events = iterate(node, 'x');
  const pulls = [events.next(), events.next()];
  node.removeAllListeners();
  expect(await Promise.all([...pulls, events.next()])).toEqual([DONE, DONE, DONE]);
});

test('a disconnect drops the items that wait', async () => {
  const records = [];
  onTestFinished(trace((record) => records.push(record)));
  const node = new Node();
  const events = iterate(node, 'x');
  node.emitSync('x', 1);
  unpipe(node);
  await idle(node);
  expect(await events.next()).toEqual(DONE);
  expect(records).toMatchObject([{ type: 'emit' }, { type: 'drop', reason: 'disconnected' }]);
});

test('idle and then a disconnect loses nothing', async () => {
  const node = new Node({ capacity: 4 });
  const all = Readable.from(iterate(node, 'x')).toArray();
  await feed(node, 'x', range(100));
  await idle(node);
  unpipe(node);
  expect((await all).flat()).toEqual(range(100));
});

test('an abort rejects the waiting pull with its reason, and then it is done', async () => {
  const controller = new AbortController();
  const node = new Node();
  const events = iterate(node, 'x', { signal: controller.signal });
  const [first, second] = [events.next(), events.next()];
  controller.abort(reason);
  await expect(first).rejects.toBe(reason);
  expect([await second, node.listenerCount('x')]).toEqual([DONE, 0]);
});

test('an abort between pulls drops the waiting items and rejects the next pull', async () => {
  const controller = new AbortController();
  const node = new Node();
  const events = iterate(node, 'x', { signal: controller.signal });
  node.emitSync('x', 1);
  controller.abort(reason);
  await idle(node);
  await expect(events.next()).rejects.toBe(reason);
  expect(await events.next()).toEqual(DONE);
});

test('a signal that has aborted already wires nothing and rejects the first pull', async () => {
  const node = new Node();
  const events = iterate(node, 'x', { signal: AbortSignal.abort(reason) });
  expect(node.listenerCount('x')).toBe(0);
  await expect(events.next()).rejects.toBe(reason);
});

test('return after an abort ends it quietly', async () => {
  const controller = new AbortController();
  const events = iterate(new Node(), 'x', { signal: controller.signal });
  controller.abort(reason);
  expect([await events.return(), await events.next()]).toEqual([DONE, DONE]);
});

test('each of two iterators gets every event, and the slower sets the pace', async () => {
  const node = new Node({ capacity: 1 });
  const [fast, slow] = [iterate(node, 'x'), iterate(node, 'x')];
  feed(node, 'x', range(2));
  await fast.next();
  const ahead = watch(fast.next());
  await turns();
  expect(ahead.state).toBe('pending');
  expect([(await slow.next()).value, (await slow.next()).value]).toEqual([[0], [1]]);
  expect(ahead.value.value).toEqual([1]);
});

test.each([undefined, reason])('destroying its Node stream with %s disconnects it', async (error) => {
  const node = new Node();
  const stream = Readable.from(iterate(node, 'x'))
    .on('error', () => {})
    .resume();
  await turns();
  await new Promise((resolve) => stream.destroy(error).on('close', resolve));
  expect([node.listenerCount('x'), stream.errored]).toEqual([0, error ?? null]);
});

test("a Node stream's backpressure reaches the producer", async () => {
  const node = new Node({ capacity: 2 });
  const slow = blocker();
  const write = ([value], _encoding, done) => Promise.resolve(slow(value)).then(done);
  const piped = pipeline(Readable.from(iterate(node, 'x')), new Writable({ objectMode: true, write }));
  const fed = feed(node, 'x', range(200));
  const feeding = watch(fed);
  await turns(150);
  expect(feeding.state).toBe('pending');
  slow.open();
  await fed;
  await idle(node);
  unpipe(node);
  await piped;
  expect(slow.values).toEqual(range(200));
});

test('makes a web stream, and cancelling that disconnects it', async () => {
  const node = new Node();
  const reader = ReadableStream.from(iterate(node, 'x')).getReader();
  node.emit('x', 1);
  expect((await reader.read()).value).toEqual([1]);
  await reader.cancel();
  expect(node.listenerCount('x')).toBe(0);
});

test('throws at the call for bad arguments', () => {
  const node = new Node();
  expectRefusal(() => iterate({}, 'x'));
  expectRefusal(() => iterate(node, null));
  expectRefusal(() => iterate(node, 'x', { signal: true }));
  expectRefusal(() => iterate(node, 'x', { highWaterMark: 1 }));
  expect(node.eventNames()).toEqual([]);
});
