// The differences that docs/migration.md lists for RxJS and p-queue, each tried on both libraries.

import PQueue from 'p-queue';
import * as rx from 'rxjs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import * as tw from '../../src/index';

const { Node } = tw;
const wait = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const fail = () => {
  throw new Error('down');
};

/** A subject and a node with the same input, and what comes out of each. */
function sideBySide(theirOperators, ourOperators) {
  const seen = { theirs: [], ours: [] };
  const subject = new rx.Subject();
  const subscription = subject.pipe(...theirOperators).subscribe({
    next: (value) => seen.theirs.push(value),
    error: () => seen.theirs.push('error'),
  });
  const node = new Node().on('error', () => seen.ours.push('error'));
  node.on('a', ...ourOperators, (value) => void seen.ours.push(value));
  function emit(...values) {
    for (const value of values) {
      subject.next(value);
      node.emitSync('a', value);
    }
  }
  return { seen, emit, subject, subscription, node };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('RxJS', () => {
  test('next delivers at once, and emit queues', async () => {
    const { seen, subject, node } = sideBySide([], []);
    subject.next(1);
    node.emit('a', 1);
    expect(seen).toEqual({ theirs: [1], ours: [] });
    await pass(1);
    expect(seen.ours).toEqual([1]);
  });

  test('a failure ends a subscription, but only one event of an edge', async () => {
    const check = (value) => (value === 2 ? fail() : value);
    const { seen, emit } = sideBySide([rx.map(check)], [tw.map(async (value) => check(value))]);
    emit(1, 2, 3);
    await pass(1);
    expect(seen.theirs).toEqual([1, 'error']);
    expect(seen.ours.toSorted()).toEqual([1, 3, 'error']);
  });

  test('only our filter awaits its callback, and only theirs gives an index', async () => {
    const [theirs, ours] = [vi.fn(async () => false), vi.fn(async () => false)];
    const { seen, emit } = sideBySide([rx.filter(theirs)], [tw.filter(ours)]);
    emit('x');
    await pass(1);
    expect(seen).toEqual({ theirs: ['x'], ours: [] });
    expect([theirs.mock.calls, ours.mock.calls]).toEqual([[['x', 0]], [['x']]]);
  });

  test('the state of an operator is for each subscription there, and shared here', () => {
    const [theirs, ours] = [rx.take(1), tw.take(1)];
    const [first, second] = [sideBySide([theirs], [ours]), sideBySide([theirs], [ours])];
    first.emit(1);
    second.emit(2);
    expect(second.seen).toEqual({ theirs: [2], ours: [] });
    expect([first.subscription.closed, first.node.listenerCount('a')]).toEqual([true, 1]);
  });

  test('our distinct is their distinctUntilChanged', () => {
    const [near, all] = [rx.distinctUntilChanged(), rx.distinct()].map((theirs) =>
      sideBySide([theirs], [tw.distinct()]),
    );
    for (const { emit } of [near, all]) emit(1, 1, 2, 1);
    expect(near.seen).toEqual({ theirs: [1, 2, 1], ours: [1, 2, 1] });
    expect(all.seen.theirs).toEqual([1, 2]);
  });

  test.each([
    ['debounce', rx.debounceTime(10), tw.debounce(10), [3]],
    ['throttle', rx.throttleTime(10), tw.throttle(10), [1]],
    ['delay', rx.delay(10), tw.delay(10), [1, 2, 3]],
  ])('%s agrees', async (_, theirs, ours, values) => {
    const { seen, emit } = sideBySide([theirs], [ours]);
    emit(1, 2, 3);
    await pass(50);
    expect(seen).toEqual({ theirs: values, ours: values });
  });

  test('bufferTime gives empty arrays on its own clock, and batch counts from its first item', async () => {
    const { seen, emit } = sideBySide([rx.bufferTime(10, null, 5)], [tw.batch({ size: 5, ms: 10 })]);
    await pass(15);
    emit(1);
    await pass(6);
    expect(seen).toEqual({ theirs: [[], [1]], ours: [] });
    await pass(5);
    expect(seen.ours).toEqual([[1]]);
  });

  test.each([
    ['mergeMap', rx.mergeMap, () => [], [10, 30]],
    ['concatMap', rx.concatMap, () => [tw.limit()], [30, 10]],
    ['switchMap', rx.switchMap, () => [tw.latest()], [10]],
    ['exhaustMap', rx.exhaustMap, () => [tw.limit({ capacity: 0, overflow: 'drop-newest' })], [30]],
  ])('%s has a chain that agrees', async (_, flatten, operators, values) => {
    const work = (ms) => wait(ms, ms);
    const { seen, emit } = sideBySide([flatten(work)], [...operators(), tw.map(work)]);
    emit(30, 10);
    await pass(50);
    expect(seen).toEqual({ theirs: values, ours: values });
  });

  test('their retry subscribes again to what is before it, and ours repeats what is after it', async () => {
    const [theirs, ours] = [vi.fn(fail), vi.fn(fail)];
    const { seen, emit } = sideBySide([rx.tap(theirs), rx.retry()], [tw.retry(), tw.tap(ours)]);
    emit(1);
    await pass(10);
    expect([theirs.mock.calls.length, ours.mock.calls.length]).toEqual([1, 4]);
    emit(...Array(20).keys());
    expect(seen.theirs).toEqual([]);
  });

  test('their timeout is for a silent source, and ours for a slow handler', async () => {
    const { seen, emit } = sideBySide([rx.timeout(10)], [tw.timeout(10), tw.map((ms) => wait(ms, ms))]);
    await pass(50);
    expect(seen).toEqual({ theirs: ['error'], ours: [] });
    emit(100);
    await pass(50);
    expect(seen.ours).toEqual(['error']);
  });

  test('a BehaviorSubject gives its value at once, and retain queues it', async () => {
    const [theirs, ours, node] = [vi.fn(), vi.fn(), new Node()];
    tw.retain(node, 'a');
    node.emitSync('a', 1);
    new rx.BehaviorSubject(1).subscribe(theirs);
    node.on('a', ours);
    expect([theirs.mock.calls, ours.mock.calls]).toEqual([[[1]], []]);
    await pass(1);
    expect(ours.mock.calls).toEqual([[1]]);
  });

  test('fromEvent reads a node, and combine and waitFor stand for their counterparts', async () => {
    const [node, theirs, ours] = [new Node(), vi.fn(), vi.fn()];
    rx.combineLatest({ a: rx.fromEvent(node, 'a'), b: rx.fromEvent(node, 'b') }).subscribe(theirs);
    tw.combine({ a: [node, 'a'], b: [node, 'b'] }).on('value', ours);
    const firsts = Promise.all([rx.firstValueFrom(rx.fromEvent(node, 'a')), tw.waitFor(node, 'a')]);
    node.emit('a', 1);
    node.emit('b', 2);
    await pass(5);
    expect([theirs.mock.calls, ours.mock.calls]).toEqual([[[{ a: 1, b: 2 }]], [[{ a: 1, b: 2 }]]]);
    expect(await firsts).toEqual([1, [1]]);
  });

  test('their from reads all of a source, and feed reads at the pace of the node', async () => {
    const read = { theirs: 0, ours: 0 };
    function* source(side) {
      while (read[side] < 100) yield ++read[side];
    }
    const work = () => new Promise(() => {});
    rx.from(source('theirs')).pipe(rx.concatMap(work)).subscribe();
    const node = tw.pipe(new Node({ capacity: 2 }), 'a', work).source;
    const stop = new AbortController();
    const fed = tw.feed(node, 'a', source('ours'), { signal: stop.signal });
    await pass(10);
    expect(read).toEqual({ theirs: 100, ours: 3 });
    stop.abort();
    await expect(fed).rejects.toThrow();
  });
});

describe('p-queue', () => {
  const nodeOf = (...operators) => new Node().on('job', ...operators, (job) => job());

  /** Adds the same jobs to a queue and to a node, and gives each one's name and starting time. */
  async function startsOf(queue, node, script) {
    const starts = { theirs: [], ours: [] };
    const began = Date.now();
    await script((name, ms, priority = 0) => {
      const job = (side) => () => wait(ms, starts[side].push(`${name}@${Date.now() - began}`));
      queue.add(job('theirs'), { priority }).catch(() => {});
      tw.invoke(node, 'job', job('ours'), priority).catch(() => {});
    });
    await pass(1000);
    return starts;
  }

  test('by default a queue has no bound, and a limit has one place', async () => {
    const starts = await startsOf(new PQueue(), nodeOf(tw.limit()), (add) => [add('a', 10), add('b', 10)]);
    expect(starts).toEqual({ theirs: ['a@0', 'b@0'], ours: ['a@0', 'b@10'] });
  });

  test('a higher priority goes first in both', async () => {
    const node = nodeOf(tw.limit({ priority: (_, priority) => priority }));
    const { theirs, ours } = await startsOf(new PQueue({ concurrency: 1 }), node, (add) => {
      for (const [name, priority] of Object.entries({ a: 0, b: 0, c: 5 })) add(name, 10, priority);
    });
    expect([theirs, ours]).toEqual(Array(2).fill(['a@0', 'c@10', 'b@20']));
  });

  test.each([
    [false, ['a@0', 'b@90', 'c@100', 'd@100']],
    [true, ['a@0', 'b@90', 'c@100', 'd@190']],
  ])('rate slides, as a queue does only if strict (%s)', async (strict, theirs) => {
    const queue = new PQueue({ intervalCap: 2, interval: 100, strict });
    const starts = await startsOf(queue, nodeOf(tw.rate({ count: 2, ms: 100 })), async (add) => {
      add('a', 1);
      await pass(90);
      for (const name of 'bcd') add(name, 1);
    });
    expect(starts).toEqual({ theirs, ours: ['a@0', 'b@90', 'c@100', 'd@190'] });
  });

  test('in both, a timeout counts from the start and frees the place', async () => {
    const [queue, node] = [new PQueue({ concurrency: 1, timeout: 20 }), nodeOf(tw.limit(), tw.timeout(20))];
    const { theirs, ours } = await startsOf(queue, node, (add) => {
      for (const name of 'abc') add(name, 100);
    });
    expect([theirs, ours]).toEqual(Array(2).fill(['a@0', 'b@20', 'c@40']));
  });

  test('a failure there both rejects and is emitted, and here goes to one place', async () => {
    const [theirs, ours] = [vi.fn(), vi.fn()];
    const [queue, node] = [new PQueue().on('error', theirs), nodeOf().on('error', ours)];
    await expect(queue.add(fail)).rejects.toThrow('down');
    await expect(tw.invoke(node, 'job', fail)).rejects.toThrow('down');
    expect([theirs.mock.calls.length, ours.mock.calls.length]).toEqual([1, 0]);
  });

  test('their clear leaves callers waiting, and ours rejects them and returns the events', async () => {
    const [queue, node, settled] = [new PQueue({ concurrency: 1 }), nodeOf(tw.limit()), vi.fn()];
    const job = () => wait(10);
    queue.add(job);
    tw.invoke(node, 'job', job);
    queue.add(job).then(settled, settled);
    const ours = tw.invoke(node, 'job', job).catch((error) => error.code);
    queue.clear();
    expect(tw.clear(node)).toMatchObject([{ event: 'job', args: [job] }]);
    await pass(100);
    expect([settled.mock.calls, await ours]).toEqual([[], 'ERR_CLOSED']);
  });

  test('a pause stops add and emit, but not an invoke that finds a free place', async () => {
    const [queue, node, started] = [new PQueue(), nodeOf(tw.limit()), []];
    queue.pause();
    await tw.pause(node);
    queue.add(() => started.push('add'));
    node.emit('job', () => started.push('emit'));
    tw.invoke(node, 'job', () => started.push('invoke'));
    await pass(10);
    expect(started).toEqual(['invoke']);
    tw.clear(node);
  });

  test('onSizeLessThan counts the jobs that wait, and capacity the running ones too', async () => {
    const [queue, accepted] = [new PQueue({ concurrency: 1 }), vi.fn()];
    const node = new Node({ capacity: 1 }).on('job', tw.limit(), wait);
    queue.add(() => wait(10));
    node.emit('job', 10);
    await pass(1);
    await queue.onSizeLessThan(1);
    tw.send(node, 'job', 10).then(accepted);
    await pass(1);
    expect(accepted).not.toHaveBeenCalled();
    await pass(50);
    expect(accepted).toHaveBeenCalled();
  });
});
