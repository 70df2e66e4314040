import { describe, expect, test } from 'vitest';
import { delay, idle, invoke, limit, Node, pipe, send } from '../../src/index';
import {
  blocker,
  countAbortListeners,
  errorsOf,
  expectRefusal,
  range,
  recorder,
  thrower,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

const failure = new Error('failed');

function emitNow(node, values) {
  for (const value of values) node.emitSync('x', value, 'rest');
}

test.each([
  [undefined, 1],
  [{ concurrency: 3 }, 3],
])('with %j it lets %i through at once, and the others in order', async (options, most) => {
  const slow = blocker();
  const node = new Node().on('x', limit(options), slow);
  emitNow(node, range(6));
  expect(slow.values).toEqual(range(most));
  slow.finish();
  await turns();
  expect(slow.values).toEqual(range(most + 1));
  slow.open();
  await idle(node);
  expect(slow.values).toEqual(range(6));
});

test('a waiting event is unfinished, so it holds back a sender', async () => {
  const slow = blocker();
  const node = new Node({ capacity: 2 }).on('x', limit(), slow);
  const sends = range(3).map((value) => watch(send(node, 'x', value)));
  await turns();
  expect(sends[2].state).toBe('pending');
  slow.open();
  await idle(node);
  expect(slow.values).toEqual(range(3));
});

test('a failure frees its place', async () => {
  const node = new Node().on('x', limit(), (value) => Promise.reject(value));
  const errors = errorsOf(node);
  emitNow(node, range(3));
  await idle(node);
  expect(errors.toSorted()).toEqual(range(3));
});

test('a synchronous handler has freed its place when it returns or throws', async () => {
  const seen = recorder();
  const node = timerlessNode().on('x', limit({ capacity: 0 }), (value) => {
    if (value === 1) throw failure;
    seen(value);
  });
  const errors = errorsOf(node);
  for (const value of range(3)) node.emit('x', value);
  await idle(node);
  expect([seen.values, errors]).toEqual([[0, 2], [failure]]);
});

test('an event that a handler emits synchronously runs after that handler', () => {
  const log = [];
  const node = new Node().on('x', limit(), (value) => {
    if (value < 2) node.emitSync('x', value + 1);
    log.push(value);
  });
  node.emitSync('x', 0);
  expect(log).toEqual([0, 1, 2]);
});

test('50,000 waiting events go in order, on a flat stack', async () => {
  const slow = blocker();
  const node = new Node().on('x', limit(), slow);
  emitNow(node, range(50_000));
  slow.open();
  await idle(node);
  expect(slow.values).toEqual(range(50_000));
});

test('two edges that share one share its places, across nodes', async () => {
  const [shared, slow] = [limit({ concurrency: 2 }), blocker()];
  const nodes = range(3).map(() => new Node().on('x', shared, slow));
  for (const [position, node] of nodes.entries()) node.emitSync('x', position);
  expect(slow.values).toEqual([0, 1]);
  slow.open();
  await idle(...nodes);
  expect(slow.values).toEqual([0, 1, 2]);
});

test('on a node it lets one event at a time through all the edges', async () => {
  const [slow, fast] = [blocker(), recorder()];
  const node = new Node().use(limit()).on('x', slow).on('x', fast);
  emitNow(node, range(2));
  await turns();
  expect(fast.values).toEqual([0]);
  slow.open();
  await idle(node);
  expect(fast.values).toEqual([0, 1]);
});

test.each([
  ['a disconnect', (edge) => edge.disconnect()],
  ['unuse', (edge, shared) => edge.unuse(shared)],
])(
  "%s drops that edge's waiting events, without onDrop, and keeps the running one's place",
  async (_title, end) => {
    const abortListeners = countAbortListeners();
    const [slow, dropped] = [blocker(), recorder()];
    const shared = limit({ onDrop: dropped });
    const [node, other] = [new Node(), new Node().on('x', shared, slow)];
    const edge = pipe(node, 'x', shared, slow);
    emitNow(node, ['running']);
    const waiting = invoke(node, 'x', 'waiting');
    emitNow(other, ['other']);
    end(edge, shared);
    expect([await waiting, slow.values]).toEqual([undefined, ['running']]);
    slow.open();
    await idle(node, other);
    expect([slow.values, dropped.values, abortListeners()]).toEqual([['running', 'other'], [], 0]);
  },
);

test('a disconnect frees a place that was held further down the chain', async () => {
  const [shared, seen] = [limit(), recorder()];
  const node = new Node().on('x', shared, seen);
  const edge = pipe(node, 'held', shared, delay(1e9), seen);
  node.emitSync('held', 'held');
  emitNow(node, ['behind']);
  edge.disconnect();
  await idle(node);
  expect(seen.values).toEqual(['behind']);
});

describe('with too many waiting', () => {
  test.each([
    [{ capacity: 2 }, [0, 1, 2], [], 2],
    [{ capacity: 2, overflow: 'error' }, [0, 1, 2], [], 2],
    [{ capacity: 2, overflow: 'drop-newest' }, [0, 1, 2], [3, 4], 0],
    [{ capacity: 2, overflow: 'drop-oldest' }, [0, 3, 4], [1, 2], 0],
    [{ capacity: 0, overflow: 'drop-oldest' }, [0], [1, 2, 3, 4], 0],
  ])('%j delivers %j, drops %j and fails %i', async (options, delivered, dropped, failed) => {
    const [slow, onDrop] = [blocker(), recorder()];
    const node = timerlessNode().on('x', limit({ ...options, onDrop }), slow);
    const errors = errorsOf(node);
    for (const value of range(5)) node.emit('x', value, 'rest');
    await turns();
    slow.open();
    await idle(node);
    expect(slow.values).toEqual(delivered);
    expect(onDrop.calls).toEqual(dropped.map((value) => [value, 'rest']));
    expect(errors).toEqual(Array(failed).fill(withCode('ERR_QUEUE_FULL')));
  });

  test('the error names the node and the event', () => {
    const slow = blocker();
    const node = new Node({ label: 'jobs' }).on('x', limit({ capacity: 0 }), slow);
    expect(() => emitNow(node, range(2))).toThrow(/"jobs".*"x".*capacity/);
    slow.open();
  });

  test.each([
    ['drop-newest', thrower(failure), 2],
    ['drop-newest', () => Promise.reject(failure), 2],
    ['drop-oldest', thrower(failure), 1],
    ['drop-oldest', () => Promise.reject(failure), 1],
  ])("under %s, a failure of onDrop is the dropped event's (%#)", async (overflow, onDrop, dropped) => {
    const slow = blocker();
    const node = new Node().on('x', limit({ capacity: 1, overflow, onDrop }), slow);
    const results = Promise.allSettled(range(3).map((value) => invoke(node, 'x', value)));
    slow.open();
    expect((await results).map(({ reason }) => reason)).toEqual(
      range(3).map((value) => (value === dropped ? failure : undefined)),
    );
  });
});

test.each([
  4,
  null,
  { concurrency: 0 },
  { concurrency: 1.5 },
  { capacity: -1 },
  { overflow: 'drop' },
  { onDrop: true },
  { max: 2 },
])('refuses the options %j', (options) => {
  expectRefusal(() => limit(options));
});

test.each([
  [1, '1 event waits'],
  [2, '2 events wait'],
])('a full limit with capacity %i says that %s', async (capacity, words) => {
  const messages = [];
  const node = new Node().on('error', (error) => messages.push(error.message));
  node.on('job', limit({ capacity }), async () => {});
  for (let id = 0; id < capacity + 2; id++) node.emit('job', id);
  await idle(node);
  expect(messages).toEqual([expect.stringContaining(`: ${words} at this limit already.`)]);
});
