import { afterEach, describe, expect, test, vi } from 'vitest';
import { createScheduler, idle, Node } from '../../src/index';
import { manualScheduler, turns } from '../support/helpers.js';
import { describeVariants, QUEUED } from '../support/variants.js';

afterEach(() => vi.restoreAllMocks());

/** A node on a scheduler whose host callbacks the test makes, on a clock that only handlers move. */
function stepped(options, msPerEvent = () => 0) {
  const callbacks = [];
  const scheduler = createScheduler({ schedule: (run) => callbacks.push(run), ...options });
  const clock = { time: 0, count: 0, readings: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => {
    clock.readings++;
    return clock.time;
  });
  const node = new Node({ scheduler }).on('a', () => {
    clock.time += msPerEvent(clock.count++);
  });

  /** Emits `count` events, and returns how many each host callback delivered. */
  function slicesOf(count) {
    const sizes = [];
    for (let each = 0; each < count; each++) node.emit('a');
    while (callbacks.length > 0) {
      expect(callbacks).toHaveLength(1);
      const before = clock.count;
      callbacks.pop()();
      sizes.push(clock.count - before);
    }
    expect(scheduler.size).toBe(0);
    return sizes;
  }
  return { clock, slicesOf };
}

describe('a slice', () => {
  test('delivers many events on one callback, and seldom reads the clock', () => {
    const { clock, slicesOf } = stepped();
    expect(slicesOf(6400)).toEqual([6400]);
    expect(clock.readings).toBeLessThan(640);
  });

  test('ends at 5 ms, and notices a slow first handler at once', () => {
    expect(stepped({}, () => 5).slicesOf(3)).toEqual([1, 1, 1]);
    expect(stepped({}, () => 2.5).slicesOf(5)).toEqual([2, 2, 1]);
  });

  test.each([10, 129, 1025, 5000])('ends within 64 events of a slow one at position %i', (slow) => {
    const [first] = stepped({}, (position) => (position === slow ? 6 : 0)).slicesOf(slow + 200);
    expect(first).toBeGreaterThan(slow);
    expect(first).toBeLessThanOrEqual(slow + 64);
  });

  test('ends by a count when the clock stands still', () => {
    expect(stepped().slicesOf(100_000).length).toBeGreaterThan(1);
  });

  test('follows sliceMs and sliceEvents', () => {
    expect(stepped({ sliceMs: 20 }, () => 5).slicesOf(9)).toEqual([4, 4, 1]);
    expect(stepped({ sliceMs: 0 }).slicesOf(2)).toEqual([1, 1]);
    expect(stepped({ sliceEvents: 3 }).slicesOf(7)).toEqual([3, 3, 1]);
    expect(stepped({ sliceEvents: 100 }).slicesOf(250)).toEqual([100, 100, 50]);
  });

  test.each([
    [
      'lets no promise callback run between its events',
      { sliceMs: Infinity },
      ['1', '2', 'then 1', 'then 2'],
    ],
    ['of one event lets promise callbacks run', { sliceEvents: 1 }, ['1', 'then 1', '2', 'then 2']],
  ])('%s', async (_name, options, expected) => {
    const seen = [];
    const node = new Node({ scheduler: createScheduler(options) }).on('a', (value) => {
      seen.push(value);
      Promise.resolve().then(() => seen.push(`then ${value}`));
    });
    node.emit('a', '1');
    node.emit('a', '2');
    await idle();
    expect(seen).toEqual(expected);
  });
});

describe('createScheduler', () => {
  test('makes a queue of its own, which flush delivers now, in whole or in part', async () => {
    const scheduler = manualScheduler();
    const seen = [];
    const note = (value) => seen.push(value);
    const [own, shared] = [new Node({ scheduler }).on('a', note).on('a', note), new Node().on('a', note)];
    for (const value of [1, 2, 3]) own.emit('a', value);
    shared.emit('a', 'shared');
    await idle(shared);
    expect([scheduler.size, scheduler.flush(0), scheduler.flush(1), scheduler.size]).toEqual([3, 0, 1, 2]);
    expect([scheduler.flush(10), scheduler.flush(), scheduler.size]).toEqual([2, 0, 0]);
    expect(seen).toEqual(['shared', 1, 1, 2, 2, 3, 3]);
  });

  test('flush also delivers what the handlers emit, up to its maximum', () => {
    const scheduler = manualScheduler();
    const node = new Node({ scheduler }).on('a', (left) => left > 0 && node.emit('a', left - 1));
    node.emit('a', 9);
    expect([scheduler.flush(4), scheduler.size, scheduler.flush()]).toEqual([4, 1, 6]);
  });

  test('flush from inside a handler delivers nothing', () => {
    const scheduler = manualScheduler();
    const seen = [];
    const node = new Node({ scheduler }).on('a', () => seen.push(scheduler.flush()));
    node.emit(['a', 'a']);
    expect([scheduler.flush(), seen]).toEqual([2, [0, 0]]);
  });

  test('a callback that comes after a flush, or twice, delivers nothing again', () => {
    const schedule = vi.fn();
    const scheduler = createScheduler({ schedule });
    const listener = vi.fn();
    const node = new Node({ scheduler }).on('a', listener);
    expect(schedule).not.toHaveBeenCalled();
    node.emit('a', 1);
    scheduler.flush();
    const [[run]] = schedule.mock.calls;
    run(16.7);
    run(33.3);
    node.emit('a', 2);
    schedule.mock.calls[1][0]();
    expect(listener.mock.calls).toEqual([[1], [2]]);
  });

  test('schedule is called with no this, as requestAnimationFrame needs', () => {
    const schedule = vi.fn();
    const scheduler = createScheduler({ schedule });
    new Node({ scheduler }).emit('a');
    scheduler.flush();
    expect(schedule.mock.contexts).toEqual([undefined]);
  });

  test('a schedule that calls back at once keeps the stack flat', () => {
    let count = 0;
    const node = new Node({ scheduler: createScheduler({ schedule: (run) => run(), sliceEvents: 1 }) });
    node.on('a', () => ++count < 50_000 && node.emit('a')).emit('a');
    expect(count).toBe(50_000);
  });

  test('the queue keeps its order as it grows, shrinks and empties, at any length', () => {
    const scheduler = manualScheduler();
    let emitted = 0;
    let due = 0;
    const node = new Node({ scheduler }).on('a', (value) => void (value === due && due++));
    const lengths = [1, 255, 256, 257, 1023, 1024, 1025, 2048, 4096, 5000];
    for (const added of lengths) {
      for (const taken of [...lengths, Infinity]) {
        for (let count = 0; count < added; count++) node.emit('a', emitted++);
        scheduler.flush(taken);
        expect(due + scheduler.size).toBe(emitted);
      }
    }
    expect(due).toBe(emitted);
  });
});

test("'microtask' delivers before any task, and 'task', the default, after the microtasks", async () => {
  await turns();
  const seen = [];
  setImmediate(() => seen.push('earlier task'));
  for (const scheduler of [undefined, 'microtask']) {
    new Node({ scheduler }).on('a', () => seen.push(scheduler ?? 'default')).emit('a');
  }
  queueMicrotask(() => seen.push('later microtask'));
  await turns();
  expect(seen.slice(0, 2)).toEqual(['microtask', 'later microtask']);
  expect(seen.slice(2).sort()).toEqual(['default', 'earlier task']);
});

describe('on a quiet scheduler', () => {
  describeVariants(['task', 'microtask'], ({ create, via }) => {
    test('a timer or an immediate set after emit sees the event delivered, from any phase', async () => {
      const waits = [(resolve) => setTimeout(resolve, 0), (resolve) => setImmediate(resolve)];
      let delivered = 0;
      const node = create().on('a', ...via, () => delivered++);
      for (let round = 1; round <= 40; round++) {
        node.emit('a');
        const seen = new Promise((resolve) => waits[(round >> 1) % 2](() => resolve(delivered)));
        // Once the timer is due, it runs ahead of any immediate.
        if (round % 3 === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
        expect(await seen).toBe(round);
      }
    });
  });
});

describeVariants(QUEUED, ({ create, via }) => {
  test.each([
    ['a handler', (step) => step],
    ['an async handler', (step) => async () => step()],
    ['a handler that awaits first', (step) => () => Promise.resolve().then(step)],
  ])('an endless loop through %s lets timers and immediates run', async (_name, handler) => {
    // The limit only turns a starved host into a failure instead of a hang.
    const limit = 1_000_000;
    let count = 0;
    let isStopped = false;
    const node = create();
    node
      .on(
        'a',
        ...via,
        handler(() => void (!isStopped && ++count < limit && node.emit('a'))),
      )
      .emit('a');
    for (const wait of [setImmediate, setTimeout, setImmediate])
      await new Promise((resolve) => wait(resolve));
    isStopped = true;
    await idle();
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThan(limit);
  });
});

describe('a slice of async handlers', () => {
  /** How many handlers have started when the first promise callback runs, with a clock that stands still. */
  async function firstSlice(scheduler, edges) {
    vi.spyOn(performance, 'now').mockReturnValue(0);
    await turns();
    const node = new Node({ scheduler });
    let started = 0;
    let length;
    async function handler() {
      started++;
      await null;
      length ??= started;
    }
    for (let count = 0; count < edges; count++) node.on('a', handler);
    for (let count = 0; count < 3000; count++) node.emit('a');
    await idle(node);
    expect(started).toBe(3000 * edges);
    return length;
  }

  test.each([
    ['task', 1, 1024],
    ['microtask', 1, 1024],
    ['task', 10, 1030],
  ])(
    'on %s, with %i edges, ends with the event that opens the 1,024th promise',
    async (scheduler, edges, length) => {
      expect(await firstSlice(scheduler, edges)).toBe(length);
    },
  );

  test('has no such bound on a scheduler from createScheduler', async () => {
    expect(await firstSlice(createScheduler(), 1)).toBe(3000);
  });
});
