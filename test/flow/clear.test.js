import { describe, expect, test, vi } from 'vitest';
import {
  batch,
  clear,
  delay,
  drain,
  forward,
  idle,
  invoke,
  iterate,
  limit,
  map,
  Node,
  pause,
  pipe,
  resume,
  retry,
  send,
  series,
  tap,
} from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  range,
  recorder,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';
import { HOLDS } from '../support/holds.js';
import { runProgram } from '../support/own-process.js';
import { describeVariants, QUEUED } from '../support/variants.js';
import { outcomesOf } from '../support/watching.js';

const HOUR = 3_600_000;
const closed = withCode('ERR_CLOSED');
const firstArguments = (entries) => entries.map(({ args }) => args[0]);

describeVariants(QUEUED, ({ create, via }) => {
  test('gives each queued event as one entry with no edge, and leaves other nodes their order', async () => {
    const [seen, other, symbol] = [recorder(), recorder(), Symbol()];
    const node = create()
      .on(['x', symbol], ...via, seen)
      .on('x', seen);
    const neighbour = create().on('x', other);
    const emitted = [['x'], [symbol, [1, 2]], ['x', 1, undefined]];
    for (const [position, each] of emitted.entries()) node.emit(...each) && neighbour.emit('x', position);
    const idleness = idle(node);
    expect(clear(node)).toStrictEqual(emitted.map(([event, ...args]) => ({ event, args })));
    await idleness;
    expect(clear(node)).toEqual([]);
    node.emit('x', 'later');
    await idle(node, neighbour);
    expect([seen.values, other.values]).toEqual([
      ['later', 'later'],
      [0, 1, 2],
    ]);
  });

  test('called by a handler, takes the events behind its own', async () => {
    const left = [];
    const node = create().on('x', ...via, () => void left.push(firstArguments(clear(node))));
    for (const value of range(3)) node.emit('x', value);
    await idle(node);
    expect(left).toEqual([[1, 2]]);
  });

  test('gives the held and the queued oldest first, and leaves the running untouched', async () => {
    const slow = blocker();
    const node = create()
      .on('x', ...via, limit({ priority: (value) => value }), slow)
      .on('y', delay(HOUR), slow);
    for (const value of range(5)) node.emit(value === 2 ? 'y' : 'x', value);
    await turns();
    const paused = pause(node);
    node.emit('x', 5);
    await turns();
    node.emit('y', 6);
    expect(firstArguments(clear(node))).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await isPending(idle(node))).toBe(true);
    slow.open();
    await paused;
    resume(node);
    await idle(node);
    expect(slow.values).toEqual([0]);
  });
});

describe.each(HOLDS)('an event held by %s', (_name, wire) => {
  test.each([
    ['while it waits', 10, () => {}],
    ['while paused', 10, pause],
    ['while paused, after its time', 500, pause],
  ])('is taken out %s, as emitted and with no report', async (_title, ms, stop) => {
    fakeTimers();
    const [node, seen] = [timerlessNode(), recorder()];
    const [errors, edge] = [errorsOf(node), wire(node, [map((value) => -value)], seen)];
    node.emit('x', 1, 'more');
    await turns();
    await stop(node);
    await elapse(ms);
    const entries = clear(node);
    expect(entries).toEqual([{ event: 'x', args: [1, 'more'], edge: expect.anything() }]);
    expect(entries[0].edge).toBe(edge);
    expect(await isPending(idle(node))).toBe(false);
    resume(node);
    await elapse(1000);
    expect([seen.calls, errors, vi.getTimerCount()]).toEqual([[], [], 0]);
  });

  test('rejects its caller with ERR_CLOSED, and is not tried again', async () => {
    fakeTimers();
    const [node, seen] = [timerlessNode(), recorder()];
    wire(node, [retry()], seen);
    const result = watch(series(node, 'x', 1));
    await elapse(10);
    clear(node);
    await elapse(1000);
    expect([result.error, seen.calls]).toEqual([closed, []]);
  });
});

test('an event gives an entry for each edge that holds it, and none for the others', () => {
  const node = new Node().on('x', recorder());
  const edges = range(2).map(() => pipe(node, 'x', delay(HOUR), recorder()));
  for (const value of [1, 2]) node.emitSync('x', value);
  const entries = clear(node).map(({ args, edge }) => [args[0], edges.indexOf(edge)]);
  expect(entries).toEqual([
    [1, 0],
    [1, 1],
    [2, 0],
    [2, 1],
  ]);
});

test("an event held by the node's own middleware gives one entry with no edge", () => {
  const node = new Node().use(delay(HOUR)).on('x', recorder()).on('x', recorder());
  node.emitSync('x', 1);
  expect(clear(node)).toStrictEqual([{ event: 'x', args: [1] }]);
});

test('an event that waits in an iterator is taken out, and the iterator goes on', async () => {
  const node = new Node();
  const items = iterate(node, 'x');
  node.emitSync('x', 'cleared');
  expect(clear(node)).toMatchObject([{ args: ['cleared'], edge: { connected: true } }]);
  node.emit('x', 'later');
  expect((await items.next()).value).toEqual(['later']);
});

test('takes the members of batches that wait or gather, and leaves those of one that runs', async () => {
  const slow = blocker();
  const node = new Node().on('x', batch({ size: 2, ms: HOUR }), limit(), slow);
  for (const value of range(5)) node.emit('x', value);
  await turns();
  expect(firstArguments(clear(node))).toEqual([2, 3, 4]);
  slow.open();
  await idle(node);
  expect(slow.values).toEqual([[0, 1]]);
});

test.each([
  ['still gathers', () => [batch({ size: 3, ms: 100 })]],
  ['waits further on', () => [batch({ size: 2, ms: 100 }), delay(100)]],
])("leaves another node's events in a shared batch that %s", async (_title, middleware) => {
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    fakeTimers();
    const [shared, seen] = [middleware(), recorder()];
    const nodes = range(2).map(() => timerlessNode().on('x', ...shared, seen));
    for (const position of order) nodes[position].emitSync('x', position);
    await turns();
    expect(firstArguments(clear(nodes[0]))).toEqual([0]);
    await elapse(1000);
    expect([seen.values, await isPending(idle(...nodes))]).toEqual([[[1]], false]);
  }
});

test('a middleware that awaits next gets ERR_CLOSED, and passing that on makes no report', async () => {
  const caught = [];
  const noting = (_value, next) => next().catch((error) => caught.push(error) && Promise.reject(error));
  const node = new Node().on('x', noting, delay(HOUR), recorder());
  const errors = errorsOf(node);
  node.emitSync('x', 1);
  clear(node);
  await idle(node);
  expect([caught, errors]).toEqual([[closed], []]);
});

test("a caller's error names the node and the event", async () => {
  const node = new Node({ label: 'jobs' }).on('x', delay(HOUR), recorder());
  const result = invoke(node, 'x');
  await turns();
  clear(node);
  await expect(result).rejects.toThrow(/"jobs".*"x".*clear/);
});

describe('a waiting sender', () => {
  function fullNode() {
    const seen = recorder();
    const node = new Node({ capacity: 1 }).on('x', seen);
    node.emit('x', 'queued');
    return { node, seen, sent: send(node, 'x', 'waiting') };
  }

  test('takes the room that clear has made', async () => {
    const { node, seen, sent } = fullNode();
    expect(firstArguments(clear(node))).toEqual(['queued']);
    await sent;
    await idle(node);
    expect(seen.values).toEqual(['waiting']);
  });

  test('is not admitted to a paused node until resume', async () => {
    const { node, seen, sent } = fullNode();
    await pause(node);
    expect(firstArguments(clear(node))).toEqual(['queued']);
    expect([await isPending(sent), clear(node)]).toEqual([true, []]);
    resume(node);
    await sent;
    await idle(node);
    expect(seen.values).toEqual(['waiting']);
  });
});

test('a trace shows each cleared event as dropped, and what held it', async () => {
  const node = new Node().on('x', delay(HOUR), recorder());
  const outcomes = outcomesOf(node);
  node.emitSync('x', 'held');
  node.emit('x', 'queued');
  clear(node);
  await idle(node);
  expect(outcomes.sort()).toEqual(['drop held cleared delay', 'drop queued cleared']);
});

test.each(range(8))(
  'pause, clear and drain lose and repeat nothing when they come after %i turns',
  async (count) => {
    const [jobs, results, stored, tried] = [new Node(), new Node({ capacity: 4 }), [], new Set()];
    const work = tap(async (id) => {
      await turns(1);
      if (id % 3 === 0 && !tried.has(id) && tried.add(id)) throw new Error('first try');
    });
    forward(jobs, 'job', results, 'done', retry(), limit({ concurrency: 3 }), work);
    results.on('done', batch({ size: 3, ms: HOUR }), (ids) => turns(1).then(() => stored.push(...ids)));
    for (const id of range(40)) jobs.emit('job', id);
    await turns(count);
    await pause(jobs);
    const left = firstArguments(clear(jobs));
    await drain(results);
    expect([...stored, ...left].sort((a, b) => a - b)).toEqual(range(40));
    expect(await isPending(idle(jobs))).toBe(false);
  },
);

test.each(['task', 'microtask', 'custom'])(
  'a %s scheduler whose queue it has emptied delivers later events',
  (kind) => {
    const logged = runProgram(
      async ({ Node, clear, createScheduler }, log, kind) => {
        const scheduler = kind === 'custom' ? createScheduler() : kind;
        const [node, other] = [0, 1].map(() => new Node({ scheduler }).on('x', log));
        node.emit('x', 'cleared');
        clear(node);
        await new Promise((resolve) => setTimeout(resolve, 0));
        await new Promise(setImmediate);
        other.emit('x', 'later');
      },
      { input: kind },
    );
    expect(logged).toEqual(['later']);
  },
);

test.each([[undefined], [{}], ['node']])('refuses %j', (value) => {
  expectRefusal(() => clear(value));
});

test.each([0, 1])(
  'takes its own event out of a shared batch that waits further on, as member %i',
  async (own) => {
    fakeTimers();
    const [shared, seen] = [batch({ size: 2, ms: 100 }), recorder()];
    const nodes = range(2).map(() => new Node().on('x', shared, delay(100), seen));
    for (const [value, node] of nodes.entries()) node.emit('x', value);
    await turns();
    expect(clear(nodes[own]).map(({ args }) => args)).toEqual([[own]]);
    await elapse(300);
    expect([seen.values, await isPending(idle(...nodes))]).toEqual([[[1 - own]], false]);
  },
);
