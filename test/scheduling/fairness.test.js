// Nothing of Tickwire's starves the host. The clock here moves only when a handler says so.

import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  createScheduler,
  delay,
  feed,
  forward,
  idle,
  iterate,
  limit,
  Node,
  retry,
  send,
  timeout,
} from '../../src/index';
import { deferred, manualScheduler, range, recorder, turns } from '../support/helpers.js';

const COUNT = 800;
/** A slice is 5 ms, and the clock is read ever more seldom within it. */
const MOST_IN_A_ROW = 30;

let time;
let inRow;
let mostInRow;

/** Takes one millisecond. */
function work() {
  time++;
  mostInRow = Math.max(mostInRow, ++inRow);
}

beforeEach(async () => {
  await turns(2);
  time = inRow = mostInRow = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
  let turn = setImmediate(function everyTurn() {
    inRow = 0;
    turn = setImmediate(everyTurn);
  });
  onTestFinished(() => {
    clearImmediate(turn);
    clock.mockRestore();
  });
});

function expectSlices() {
  expect(time).toBe(COUNT);
  expect(mostInRow).toBeLessThanOrEqual(MOST_IN_A_ROW);
}

describe.each([
  ['a handler', work],
  ['a handler that awaits first', () => Promise.resolve().then(work)],
])('the host gets a turn after each slice of %s', (_title, handler) => {
  /** Starts an event that keeps the node's place until the function that is returned is called. */
  function occupy(node) {
    const gate = deferred();
    node.on('first', () => gate.promise).emitSync('first');
    return gate.resolve;
  }

  test('behind a limit, with no flush', async () => {
    const gate = deferred();
    const node = new Node({ scheduler: manualScheduler() });
    node.on('a', limit(), (isFirst) => (isFirst ? gate.promise : handler())).emitSync('a', true);
    for (const _ of range(COUNT)) node.emitSync('a');
    gate.resolve();
    await idle(node);
    expectSlices();
  });

  test('behind a delay', async () => {
    const node = new Node().on('a', delay(1), handler);
    for (const _ of range(COUNT)) node.emitSync('a');
    await idle(node);
    expect(time).toBe(COUNT);
    // Events that go on together start their promises together, and a slice cannot see that work coming.
    if (handler === work) expectSlices();
  });

  test('that retry calls again and again', async () => {
    const node = new Node().on('a', retry({ times: COUNT }), async () => {
      await handler();
      if (time < COUNT) throw new Error('again');
    });
    node.emit('a');
    await idle(node);
    expectSlices();
  });

  test.each(['sends', 'forwards'])("that %s wait for on a 'sync' node", async (kind) => {
    const [source, node] = [new Node(), new Node({ scheduler: 'sync', capacity: 1 }).on('a', handler)];
    const open = occupy(node);
    forward(source, 'a', node);
    const sent = range(COUNT).map(() => (kind === 'sends' ? send(node, 'a') : source.emitSync('a')));
    open();
    await Promise.all(sent);
    await idle(source, node);
    expectSlices();
  });
});

describe('the host gets a turn after each slice of a loop', () => {
  test.each(['task', 'microtask', 'sync'])('that awaits send to a %s node', async (scheduler) => {
    const node = new Node({ scheduler });
    while (time < COUNT) await send(node, 'a', work());
    expectSlices();
  });

  test('that awaits one feed after another', async () => {
    const node = new Node();
    while (time < COUNT) await feed(node, 'a', [work()]);
    expectSlices();
  });

  test('that pulls the backlog of an iterator', async () => {
    const node = new Node();
    const items = iterate(node, 'a');
    for (const _ of range(COUNT)) node.emitSync('a');
    for await (const _ of items) if (work() ?? time === COUNT) break;
    expectSlices();
  });
});

test("idle waits for the senders in line at a 'sync' node while the host has its turns", async () => {
  const gate = deferred();
  const node = new Node({ scheduler: 'sync', capacity: 1 }).on('a', work);
  node.on('first', () => gate.promise).emitSync('first');
  for (const _ of range(COUNT)) send(node, 'a');
  const timesAtIdle = Promise.all([idle(node), idle()].map((promise) => promise.then(() => time)));
  gate.resolve();
  expect(await timesAtIdle).toEqual([COUNT, COUNT]);
  expectSlices();
});

test.each([false, true])(
  'the host gets a turn after each slice of timeouts that fire together, with cancel %s',
  async (cancel) => {
    const gate = deferred();
    const node = new Node({ scheduler: 'sync' }).on('a', timeout(1, { cancel }), () => gate.promise);
    node.on('error', () => work() ?? (time === COUNT && gate.resolve()));
    for (const _ of range(COUNT)) node.emit('a');
    await idle(node);
    expectSlices();
  },
);

describe('feed', () => {
  function* slowItems() {
    while (time < COUNT) yield work();
  }

  test.each([
    ['a generator', slowItems],
    [
      'an async generator',
      async function* () {
        yield* slowItems();
      },
    ],
  ])('gives the host a turn after each slice of %s, though there is room', async (_title, items) => {
    await feed(new Node(), 'a', items());
    expectSlices();
  });

  test.each([
    ['an array', () => range(50_000)],
    ['a Set', () => new Set(range(50_000))],
  ])('reads %s without a pause', async (_title, items) => {
    const seen = recorder();
    const node = new Node().on('a', seen);
    feed(node, 'a', items());
    node.emit('a', 'last');
    await idle(node);
    expect(seen.values.indexOf('last')).toBe(50_000);
  });

  test.each([
    ["a 'sync' node", () => 'sync'],
    ['a node with its own scheduler', createScheduler],
  ])('feeds %s without a pause', async (_title, scheduler) => {
    const fed = feed(new Node({ scheduler: scheduler() }), 'a', slowItems());
    expect(time).toBe(COUNT);
    await fed;
  });
});

test('emitSync never yields, even to the events that its handler puts in line', () => {
  const node = new Node().on('a', limit(), () => work() ?? (time < COUNT && node.emitSync('a')));
  node.emitSync('a');
  expect(time).toBe(COUNT);
});

test('under fake timers every delayed event goes on at its own time, with no real task between', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const node = new Node().on('a', delay(10), work);
  for (const count of range(100)) {
    node.emitSync('a');
    vi.advanceTimersByTime(10);
    expect(time).toBe(count + 1);
  }
});
