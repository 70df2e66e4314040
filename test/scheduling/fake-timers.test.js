import { afterEach, describe, expect, test, vi } from 'vitest';
import { createScheduler, idle, Node } from '../../src/index';
import { turns } from '../support/helpers.js';
import { runProgram } from '../support/own-process.js';

afterEach(() => vi.useRealTimers());

describe.each([
  ["'task'", () => 'task'],
  ["'microtask'", () => 'microtask'],
  ['createScheduler()', () => createScheduler()],
])('%s', (_name, choose) => {
  function create() {
    const seen = [];
    return { seen, node: new Node({ scheduler: choose() }).on('a', (value) => void seen.push(value)) };
  }

  test('running the timers delivers, over many slices, and leaves no timer', async () => {
    const { node, seen } = create();
    vi.useFakeTimers();
    for (let value = 0; value < 50_000; value++) node.emit('a', value);
    await vi.runAllTimersAsync();
    expect([seen.length, vi.getTimerCount()]).toEqual([50_000, 0]);
  });

  test.each([
    ['nothing more', () => vi.waitFor],
    ['idle', () => (check) => idle().then(check)],
  ])('after real timers are restored with events queued, %s delivers them', async (_what, waiter) => {
    const { node, seen } = create();
    vi.useFakeTimers();
    for (let value = 0; value < 50_000; value++) node.emit('a', value);
    await null;
    vi.useRealTimers();
    await waiter()(() => expect(seen.length).toBe(50_000), { timeout: 30_000 });
  });

  test('an event queued under one set of timers is delivered in order under the next', async () => {
    const { node, seen } = create();
    node.emit('a', 'real');
    for (const value of ['fake', 'other fake']) {
      vi.useRealTimers();
      vi.useFakeTimers();
      node.emit('a', value);
    }
    await vi.runAllTimersAsync();
    expect(seen).toEqual(['real', 'fake', 'other fake']);
    node.emit('a', 'left behind');
    vi.useRealTimers();
    node.emit('a', 'real again');
    await turns();
    expect(seen.slice(3)).toEqual(['left behind', 'real again']);
  });

  test.each(['setImmediate', 'setTimeout'])('faking only %s wedges nothing', async (name) => {
    const { node, seen } = create();
    vi.useFakeTimers({ toFake: [name] });
    node.emit('a', 1);
    vi.useRealTimers();
    await idle();
    expect(seen).toEqual([1]);
  });
});

test("a synchronous run of the timers delivers on 'task'", () => {
  const listener = vi.fn();
  vi.useFakeTimers();
  for (const run of [
    () => vi.runAllTimers(),
    () => vi.advanceTimersByTime(0),
    () => vi.runOnlyPendingTimers(),
  ]) {
    new Node().on('a', listener).emit('a');
    run();
    expect(listener).toHaveBeenCalledOnce();
    listener.mockClear();
  }
});

test('a custom schedule whose callback went with the fake timers is asked again', async () => {
  const scheduler = createScheduler({ schedule: (run) => setImmediate(run) });
  const listener = vi.fn();
  const node = new Node({ scheduler }).on('a', listener);
  vi.useFakeTimers();
  node.emit('a', 1);
  vi.useRealTimers();
  node.emit('a', 2);
  await turns();
  expect([scheduler.flush(), listener.mock.calls]).toEqual([0, [[1], [2]]]);
});

test('fake timers that were installed before the import, and never run, do not hang a hold', () => {
  const logged = runProgram(
    async ({ Node, idle, limit }, log) => {
      let count = 0;
      const node = new Node({ scheduler: 'sync' }).on('a', limit(), async () => void count++);
      for (let value = 0; value < 50_000; value++) node.emit('a');
      await idle(node);
      log(count);
    },
    {
      before: () => {
        for (const name of ['setTimeout', 'setImmediate', 'clearTimeout']) globalThis[name] = () => 0;
      },
    },
  );
  expect(logged).toEqual([50_000]);
});
