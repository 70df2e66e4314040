import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  batch,
  debounce,
  delay,
  drain,
  filter,
  forward,
  limit,
  map,
  Node,
  pause,
  pipe,
  rate,
  resume,
  retry,
  throttle,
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
} from '../support/helpers.js';

const MINUTE = 60_000;

beforeEach(fakeTimers);

describe.each([
  ['batch', () => batch({ size: 100, ms: MINUTE }), [[0, 1, 2]]],
  ['debounce', () => debounce(MINUTE), [2]],
  ['a trailing throttle', () => throttle(MINUTE, { trailing: true }), [0, 2]],
])('%s', (_name, operator, expected) => {
  function start() {
    const seen = recorder();
    const node = timerlessNode().on('x', operator(), seen);
    for (const value of range(3)) node.emit('x', value);
    return { node, seen };
  }

  test.each([
    ['that it holds', true],
    ['that is still queued, once the queue is empty', false],
  ])('lets go of all %s', async (_title, isHeld) => {
    const { node, seen } = start();
    if (isHeld) await turns();
    expect(await isPending(drain(node))).toBe(false);
    expect([seen.values, vi.getTimerCount()]).toEqual([expected, 0]);
  });

  test('lets go as middleware of a node downstream, and under a drain of all nodes', async () => {
    const [source, seen] = [timerlessNode(), recorder()];
    forward(source, 'x', timerlessNode().use('x', operator()).on('x', seen));
    for (const value of range(3)) source.emit('x', value);
    await turns();
    await drain(source);
    const other = start();
    await drain();
    expect([seen.values, other.seen.values]).toEqual([expected, expected]);
  });

  test('waits out its time on a node that is not drained, and after the drain', async () => {
    const [drained, other] = [start(), start()];
    await drain(drained.node);
    drained.node.emit('x', 'later');
    await elapse(MINUTE - 1);
    expect([drained.seen.values, other.seen.values]).toEqual([expected, expected.slice(0, -1)]);
    await elapse(1);
    expect([drained.seen.values.flat().at(-1), other.seen.values]).toEqual(['later', expected]);
  });

  test('on a paused node lets go at resume', async () => {
    const { node, seen } = start();
    await turns();
    await pause(node);
    const drained = drain(node);
    expect([await isPending(drained), seen.values]).toEqual([true, expected.slice(0, -1)]);
    resume(node);
    expect([await isPending(drained), seen.values]).toEqual([false, expected]);
  });
});

test('waits for every node downstream, and for none upstream', async () => {
  const [slow, upstream] = [blocker(), blocker()];
  const [before, a, b, c] = range(4).map(() => timerlessNode());
  forward(before.on('busy', upstream), 'x', a);
  forward(a, 'x', b);
  pipe(
    b,
    'x',
    c.on('y', slow),
    'emit',
    map(() => 'y'),
  );
  before.emit('busy');
  a.emit('x');
  const drained = drain(a);
  expect([await isPending(drained), slow.values.length]).toEqual([true, 1]);
  slow.open();
  expect(await isPending(drained)).toBe(false);
  upstream.open();
});

test('follows a cycle to its end, through a batch on each round', async () => {
  const [a, b, seen] = [timerlessNode(), timerlessNode(), recorder()];
  forward(
    a.on('x', seen),
    'x',
    b,
    batch({ ms: MINUTE }),
    map(([value]) => value + 1),
  );
  forward(
    b,
    'x',
    a,
    filter((value) => value < 5),
  );
  a.emit('x', 0);
  await drain(a);
  expect(seen.values).toEqual(range(5));
});

test('covers a node that is wired meanwhile', async () => {
  const [source, seen] = [timerlessNode(), recorder()];
  const late = timerlessNode().on('x', batch({ ms: MINUTE }), seen);
  source.on('wire', () => forward(source, 'x', late) && source.emit('x', 1)).emit('wire');
  await drain(source);
  expect(seen.values).toEqual([[1]]);
});

test('sends a batch that fills its node, though the node before waits for that room', async () => {
  const [source, seen] = [timerlessNode(), recorder()];
  const small = timerlessNode({ capacity: 2 }).on('x', batch({ size: 100, ms: MINUTE }), seen);
  forward(source, 'x', small);
  for (const value of range(5)) source.emit('x', value);
  expect([await isPending(drain(source)), seen.values.flat()]).toEqual([false, range(5)]);
});

test('sends the batch of a node that is wired meanwhile, though a forward waits for its room', async () => {
  const [source, seen] = [timerlessNode(), recorder()];
  const small = timerlessNode({ capacity: 1 }).on('x', batch({ size: 100, ms: MINUTE }), seen);
  source.on('wire', () => {
    forward(source, 'x', small);
    for (const value of range(3)) source.emit('x', value);
  });
  source.emit('wire');
  // No drain may outlast this test.
  onTestFinished(() => elapse(10 * MINUTE));
  expect([await isPending(drain(source)), seen.values.flat()]).toEqual([false, range(3)]);
});

test('keeps batches whole while a long queue empties', async () => {
  const seen = recorder();
  const node = new Node().on('x', batch({ size: 30_000, ms: MINUTE }), seen);
  for (const value of range(50_000)) node.emit('x', value);
  await drain(node);
  expect(seen.values.map(({ length }) => length)).toEqual([30_000, 20_000]);
});

test('sends nested batches, a batch behind a limit, and the further tries of a failed one', async () => {
  const handler = vi.fn().mockRejectedValueOnce(new Error('first try'));
  const node = timerlessNode().on(
    'x',
    limit(),
    retry(),
    batch({ ms: MINUTE }),
    batch({ ms: MINUTE }),
    handler,
  );
  for (const value of [1, 2]) node.emit('x', value);
  await drain(node);
  expect(handler.mock.calls.flat(3)).toEqual([1, 1, 2]);
});

test.each([
  ['delay', () => delay(100)],
  ['rate', () => rate({ count: 1, ms: 100 })],
])('does not hurry %s', async (_title, operator) => {
  const node = timerlessNode().on('x', operator(), recorder());
  node.emit(['x', 'x']);
  const drained = watch(drain(node));
  await elapse(99);
  expect(drained.state).toBe('pending');
  await elapse(1);
  expect(drained.state).toBe('fulfilled');
});

test('resolves though the last batch fails, which is reported', async () => {
  const failure = new Error('failed');
  const node = timerlessNode().on('x', batch({ ms: MINUTE }), () => Promise.reject(failure));
  const errors = errorsOf(node);
  node.emit(['x', 'x']);
  await drain(node);
  expect(errors).toEqual([failure]);
});

test.each([[undefined], [{}], [[]]])('refuses %j at the call', (value) => {
  expectRefusal(() => drain(new Node(), value));
});
