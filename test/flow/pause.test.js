import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, test, vi } from 'vitest';
import {
  clear,
  delay,
  forward,
  idle,
  invoke,
  limit,
  Node,
  parallel,
  pause,
  pipe,
  rate,
  resume,
  send,
  series,
  stats,
  tap,
} from '../../src/index';
import {
  blocker,
  deferred,
  elapse,
  errorsOf,
  expectCode,
  expectRefusal,
  fakeTimers,
  isPending,
  manualScheduler,
  range,
  recorder,
  thrower,
  timerlessNode,
  turns,
  watch,
} from '../support/helpers.js';
import { HOLDS } from '../support/holds.js';
import { describeVariants, QUEUED } from '../support/variants.js';
import { timedRecorder } from '../support/watching.js';

const failure = new Error('failed');

describeVariants(QUEUED, ({ create, via }) => {
  test('a paused node accepts events up to its capacity, and delivers them in order on resume', async () => {
    const seen = recorder();
    const node = create({ capacity: 3 }).on('x', ...via, seen);
    node.emit('x', 0);
    await pause(node);
    node.emit('x', 1);
    await send(node, 'x', 2);
    expectCode(() => node.emit('x', 'refused'), 'ERR_QUEUE_FULL');
    const sent = send(node, 'x', 3);
    expect([await isPending(sent), await isPending(idle(node)), seen.values]).toEqual([true, true, []]);
    resume(node);
    expect(seen.values).toEqual([]);
    await sent;
    await idle(node);
    expect(seen.values).toEqual(range(4));
  });

  test('a handler that pauses its node stops the next event, and no other node', async () => {
    const [seen, other] = [recorder(), recorder()];
    const node = create().on('x', ...via, (value) => void (seen(value) ?? (value === 1 && pause(node))));
    const neighbour = create().on('x', other);
    for (const value of range(4)) for (const each of [node, neighbour]) each.emit('x', value);
    await idle(neighbour);
    expect([seen.values, other.values]).toEqual([[0, 1], range(4)]);
    resume(node);
    node.emit('x', 4);
    await idle(node);
    expect(seen.values).toEqual(range(5));
  });

  test('pause resolves when no handler is running, whether it succeeds or fails', async () => {
    const slow = blocker();
    const node = create().on('x', ...via, slow);
    errorsOf(node);
    node.emit(['x', 'x']);
    await turns();
    const pauses = [pause(node), pause(node)].map(watch);
    slow.finish();
    await turns();
    expect(pauses.map(({ state }) => state)).toEqual(['pending', 'pending']);
    slow.fail(failure);
    await turns();
    expect(pauses.map(({ state }) => state)).toEqual(['fulfilled', 'fulfilled']);
  });
});

describe.each(HOLDS)('an event held by %s', (_name, wire) => {
  test.each([
    ['waits for resume, and no longer, if its time is up', 500, 500],
    ['keeps its time if the pause is over by then', 50, 100],
  ])('%s', async (_title, pausedFor, due) => {
    fakeTimers();
    const [node, seen] = [timerlessNode(), timedRecorder()];
    wire(node, [], seen);
    node.emit('x', 1);
    await turns();
    await pause(node);
    await elapse(pausedFor);
    expect([seen.calls, await isPending(idle(node))]).toEqual([[], true]);
    resume(node);
    await elapse(1000);
    expect([seen.calls.flat(2), await isPending(idle(node))]).toEqual([[due, 1], false]);
  });

  test('goes on before a queued one', async () => {
    fakeTimers();
    const [node, seen] = [timerlessNode(), recorder()];
    const { target } = wire(node, [], seen);
    if (target === seen) node.on('y', seen);
    else forward(node, 'y', target.on('y', seen));
    node.emit('x', 'held');
    await turns();
    await pause(node);
    node.emit('y', 'queued');
    await elapse(500);
    resume(node);
    await elapse(0);
    expect(seen.values.flat()).toEqual(['held', 'queued']);
  });
});

test('events that wait at a limit keep their order and priority through pauses', async () => {
  const slow = blocker();
  const node = new Node().on('x', limit({ priority: (name) => Number(name[1]) }), slow);
  for (const name of ['a0', 'b1', 'c2', 'd1']) node.emitSync('x', name);
  const paused = pause(node);
  node.emit('x', 'e1');
  slow.finish();
  await paused;
  resume(node);
  await pause(node);
  await turns();
  expect(slow.values).toEqual(['a0']);
  resume(node);
  slow.open();
  await idle(node);
  expect(slow.values).toEqual(['a0', 'c2', 'b1', 'd1', 'e1']);
});

test.each([
  ['limit', () => limit()],
  ['rate', () => rate({ count: 1, ms: 100 })],
])('its events take no place in a shared %s, and block no other node', async (_title, operator) => {
  fakeTimers();
  const [shared, slow] = [operator(), blocker()];
  const [paused, other] = [timerlessNode(), timerlessNode()].map((node) => node.on('x', shared, slow));
  other.emitSync('x', 'first');
  paused.emitSync('x', 'paused');
  other.emitSync('x', 'second');
  await pause(paused);
  slow.open();
  await elapse(100);
  expect(slow.values).toEqual(['first', 'second']);
  resume(paused);
  await elapse(100);
  expect(slow.values).toEqual(['first', 'second', 'paused']);
});

test("its waiting forward does not block another node's sender", async () => {
  const slow = blocker();
  const [source, target] = [new Node(), new Node({ capacity: 1 }).on('x', slow)];
  forward(source, 'x', target);
  for (const value of ['first', 'paused']) source.emitSync('x', value);
  const sent = send(target, 'x', 'sent');
  await pause(source);
  slow.open();
  await sent;
  await idle(target);
  expect(slow.values).toEqual(['first', 'sent']);
  resume(source);
  await idle(source, target);
  expect(slow.values).toEqual(['first', 'sent', 'paused']);
});

test.each([
  ['an async tap', (gate) => tap(() => gate.promise)],
  ['a middleware of your own', (gate) => (_value, next) => gate.promise.then(() => next())],
])('pause waits for %s, and nothing starts once it has resolved', async (_title, slow) => {
  const [gate, seen] = [deferred(), recorder()];
  const node = new Node().on('x', slow(gate), seen);
  node.emitSync('x', 1);
  const paused = pause(node).then(() => seen.calls.length);
  expect(await isPending(paused)).toBe(true);
  gate.resolve();
  const count = await paused;
  await turns();
  expect(seen.calls).toHaveLength(count);
  resume(node);
  await idle(node);
  expect(seen.values).toEqual([1]);
});

test('pause does not wait for a middleware that only awaits a held event', async () => {
  const node = new Node();
  const edge = pipe(node, 'x', async (_value, next) => void (await next()), delay(3_600_000), recorder());
  node.emitSync('x', 1);
  expect(await isPending(pause(node))).toBe(false);
  edge.disconnect();
});

test("emitSync, series and its kin, failure reports and a 'sync' node's events still start", async () => {
  const seen = recorder();
  const node = new Node().on('x', seen).on('bad', async () => thrower(failure)());
  const [errors, sync] = [errorsOf(node), new Node({ scheduler: 'sync' }).on('x', seen)];
  await Promise.all([pause(node), pause(sync)]);
  node.emitSync('x', 'emitSync');
  for (const mode of [series, parallel, invoke]) await mode(node, 'x', mode.name);
  sync.emit('x', 'sync');
  node.emitSync('bad');
  await idle(node);
  expect([seen.values, errors]).toEqual([['emitSync', 'series', 'parallel', 'invoke', 'sync'], [failure]]);
});

test('such an event waits for resume once an operator has held it', async () => {
  fakeTimers();
  const node = timerlessNode().on('x', delay(10), () => 'done');
  await pause(node);
  const result = watch(invoke(node, 'x'));
  await elapse(100);
  expect(result.state).toBe('pending');
  resume(node);
  await turns();
  expect(result.value).toBe('done');
});

test('a disconnect while paused drops the held and the queued, and leaves no timer', async () => {
  fakeTimers();
  const [node, seen] = [timerlessNode(), recorder()];
  const edge = pipe(node, 'x', delay(10), seen);
  node.emitSync('x', 'held');
  await pause(node);
  node.emit('x', 'queued');
  await elapse(10);
  edge.disconnect();
  resume(node);
  await idle(node);
  expect([seen.calls, vi.getTimerCount()]).toEqual([[], 0]);
});

test('one resume undoes any number of pauses, and a further one does nothing', async () => {
  const [scheduler, seen] = [manualScheduler(), recorder()];
  const node = new Node({ scheduler }).on('x', seen);
  resume(node);
  await Promise.all([pause(node), pause(node)]);
  node.emit('x', 1);
  scheduler.flush();
  expect(seen.values).toEqual([]);
  resume(node);
  resume(node);
  scheduler.flush();
  expect(seen.values).toEqual([1]);
});

test("an event keeps its context through a pause, and does not get the resumer's", async () => {
  const [storage, seen] = [new AsyncLocalStorage(), []];
  const nodes = [true, false].map((context) =>
    new Node({ context }).on('x', () => seen.push(storage.getStore())),
  );
  await Promise.all(nodes.map((node) => pause(node)));
  for (const node of nodes) storage.run('emitter', () => node.emit('x'));
  await turns();
  for (const node of nodes) storage.run('resumer', resume, node);
  await idle(...nodes);
  expect(seen).toEqual(['emitter', undefined]);
});

test.each([[undefined], [{}], ['node']])('both refuse %j at the call', (value) => {
  expectRefusal(() => pause(value));
  expectRefusal(() => resume(value));
});

test.each([pause, resume, clear])('%o refuses a second node, and can be given to map', async (act) => {
  const nodes = [new Node(), new Node()];
  expect(() => act(...nodes)).toThrow(/takes one node/);
  expect(nodes.map((node) => stats(node).paused)).toEqual([false, false]);
  await Promise.all(nodes.map(act));
  expect(nodes.map((node) => stats(node).paused)).toEqual([act === pause, act === pause]);
});
