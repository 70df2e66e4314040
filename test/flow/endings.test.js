// The events that end a `waitFor` or an `iterate`.

import { EventEmitter } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { clear, from, graph, idle, iterate, Node, pause, resume, waitFor } from '../../src/index';
import {
  countAbortListeners,
  deferred,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  range,
  thrower,
  timerlessNode,
  turns,
  watch,
} from '../support/helpers.js';
import { ALL, describeVariants } from '../support/variants.js';

const failure = new Error('failed');

/** Each item's first argument, and then the failure if there is one. */
async function collect(items) {
  const seen = [];
  try {
    for await (const [value] of items) seen.push(value);
  } catch (error) {
    seen.push({ error });
  }
  return seen;
}

describeVariants(ALL, ({ create }) => {
  test.each([
    ['end', []],
    ['done', []],
    ['failed', [{ error: failure }]],
    ['error', [{ error: failure }]],
  ])("iterate gives the rows before '%s' and none after, and leaves no edge", async (ending, last) => {
    const node = create();
    const rows = iterate(node, 'row', { close: ['end', 'done'], rejectOn: ['failed', 'error'] });
    for (const row of range(3)) node.emit('row', row);
    node.emit(ending, failure);
    node.emit('row', 'late');
    await turns();
    expect(await collect(rows)).toEqual([0, 1, 2, ...last]);
    expect([await rows.next(), node.eventNames()]).toEqual([{ done: true, value: undefined }, []]);
    expect(await isPending(idle(node))).toBe(false);
  });

  test('waitFor is settled by whichever event comes first, and leaves no edge', async () => {
    const [good, bad] = [create(), create()];
    const results = [good, bad].map((node) =>
      watch(waitFor(node, 'ready', { rejectOn: ['closed', 'failed'] })),
    );
    for (const name of ['ready', 'failed']) good.emit(name, name);
    for (const name of ['failed', 'ready']) bad.emit(name, name, 'more');
    await turns();
    expect(results).toEqual([
      { state: 'fulfilled', value: ['ready'] },
      { state: 'rejected', error: 'failed' },
    ]);
    expect([good.eventNames(), bad.eventNames()]).toEqual([[], []]);
  });
});

describe('iterate', () => {
  test('settles all the pulls that wait, and rejects only one', async () => {
    const node = new Node();
    const rows = iterate(node, 'row', { rejectOn: ['failed'] });
    const pulls = Promise.allSettled(range(3).map(() => rows.next()));
    node.emit('row', 1);
    node.emit('failed');
    expect(await pulls).toEqual([
      { status: 'fulfilled', value: { done: false, value: [1] } },
      { status: 'rejected', reason: undefined },
      { status: 'fulfilled', value: { done: true, value: undefined } },
    ]);
  });

  test('gives the queued rows before an ending that emitSync sends ahead of them', async () => {
    const node = new Node();
    const rows = iterate(node, 'row', { close: ['end'] });
    for (const row of range(3)) node.emit('row', row);
    node.emitSync('end');
    node.emit('row', 'late');
    expect(await collect(rows)).toEqual([0, 1, 2]);
  });

  test("gives the rows before a handler's failure, which other listeners hear too", async () => {
    const node = new Node().on('bad', thrower(failure));
    const [errors, rows] = [errorsOf(node), iterate(node, 'row', { rejectOn: ['error'] })];
    node.emit('bad');
    node.emit('row', 1);
    expect([await collect(rows), errors]).toEqual([[1, { error: failure }], [failure]]);
  });

  test("gives a row that the node's middleware holds until after the ending", async () => {
    const gate = deferred();
    const node = new Node().use('row', (_row, next) => gate.promise.then(() => next()));
    const rows = collect(iterate(node, 'row', { close: ['end'] }));
    node.emit('row', 1);
    node.emit('end');
    await turns();
    gate.resolve();
    expect(await rows).toEqual([1]);
  });

  test('gives the rows of a paused node before its ending', async () => {
    const node = new Node();
    const rows = collect(iterate(node, 'row', { close: ['end'] }));
    await pause(node);
    node.emit('row', 1);
    node.emitSync('end');
    expect(await isPending(rows)).toBe(true);
    resume(node);
    expect(await rows).toEqual([1]);
  });

  test('still ends if the rows before its ending are cleared', async () => {
    const node = new Node();
    const rows = collect(iterate(node, 'row', { close: ['end'] }));
    node.emit('row', 1);
    node.emitSync('end');
    expect(clear(node)).toEqual([{ event: 'row', args: [1] }]);
    expect([await isPending(rows), await rows]).toEqual([false, []]);
  });

  test('reads an EventEmitter to its end, and unsubscribes', async () => {
    const source = new EventEmitter();
    const rows = iterate(from(source), 'row', { close: ['end'], rejectOn: ['error'] });
    for (const row of range(3)) source.emit('row', row);
    source.emit('end');
    expect([await collect(rows), source.eventNames()]).toEqual([[0, 1, 2], []]);
  });

  test.each([
    ['return', (rows) => rows.return()],
    ['an abort', (_rows, controller) => controller.abort()],
  ])('%s takes its edges away, and drops the rows that an ending has left', async (_title, stop) => {
    for (const hasEnded of [false, true]) {
      const [node, controller] = [new Node(), new AbortController()];
      const rows = iterate(node, 'row', { close: ['end'], rejectOn: ['failed'], signal: controller.signal });
      node.emitSync('row', 1);
      if (hasEnded) node.emitSync('end');
      await stop(rows, controller);
      expect([node.eventNames(), await isPending(idle(node))]).toEqual([[], false]);
    }
  });
});

describe('waitFor', () => {
  test('rejects when the source fails, and releases its timer and its abort listener', async () => {
    fakeTimers();
    const [node, abortListeners] = [timerlessNode().on('start', thrower(failure)), countAbortListeners()];
    const ready = waitFor(node, 'ready', {
      rejectOn: ['error'],
      timeout: 100,
      signal: new AbortController().signal,
    });
    node.emit('start');
    await expect(ready).rejects.toBe(failure);
    expect([node.eventNames(), vi.getTimerCount(), abortListeners()]).toEqual([['start'], 0, 0]);
  });

  test.each([
    [true, { state: 'fulfilled', value: [1] }],
    [false, { state: 'rejected', error: failure }],
  ])('lets an async filter that says %s finish with an earlier event', async (verdict, expected) => {
    const [node, gate] = [new Node(), deferred()];
    const result = watch(waitFor(node, 'ready', { filter: () => gate.promise, rejectOn: ['failed'] }));
    node.emit('ready', 1);
    node.emit('failed', failure);
    await turns();
    gate.resolve(verdict);
    await turns();
    expect(result).toEqual(expected);
  });

  test('wires nothing under a signal that has aborted', async () => {
    const node = new Node();
    await expect(
      waitFor(node, 'ready', { rejectOn: ['failed'], signal: AbortSignal.abort(failure) }),
    ).rejects.toBe(failure);
    expect(node.eventNames()).toEqual([]);
  });
});

test('graph shows an edge for each name', () => {
  const node = new Node();
  iterate(node, 'row', { close: ['end'] });
  waitFor(node, 'ready', { rejectOn: ['failed'] });
  const { nodes, edges } = graph(node);
  const wires = edges.map(({ event, target }) => `${event} ${nodes.find(({ id }) => id === target).label}`);
  expect(wires).toEqual(['row iterate', 'end iterate', 'ready waitFor', 'failed waitFor']);
});

test.each([
  [iterate, { close: [null] }],
  [iterate, { close: true }],
  [iterate, { close: ['end'], rejectOn: [{}] }],
  [waitFor, { rejectOn: null }],
  [waitFor, { close: ['end'] }],
])('%o refuses %j at the call, and wires nothing', (wait, options) => {
  const node = new Node();
  expectRefusal(() => wait(node, 'x', options));
  expect(node.eventNames()).toEqual([]);
});

test("an ending that waits for a row in the node's middleware lets no later row in", async () => {
  const gate = deferred();
  const node = new Node().use('row', (row, next) => (row === 1 ? gate.promise.then(() => next()) : next()));
  const rows = collect(iterate(node, 'row', { close: ['end'] }));
  for (const [event, row] of [['row', 1], ['end'], ['row', 2]]) node.emit(event, row);
  await turns();
  gate.resolve();
  expect([await rows, await isPending(idle(node))]).toEqual([[1], false]);
});
