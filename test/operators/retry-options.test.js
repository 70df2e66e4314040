import { beforeEach, describe, expect, test, vi } from 'vitest';
import { backoff, clear, debounce, filter, idle, invoke, latest, pipe, retry, series } from '../../src/index';
import {
  deferred,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  isPending,
  thrower,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';
import { outcomesOf } from '../support/watching.js';

const mistake = new Error('mistake');
const failureOf = (count) => new Error(`try ${count}`);

/** A handler that always fails, and keeps the time of each try. */
function failing() {
  const start = performance.now();
  const handler = () => {
    throw failureOf(handler.times.push(performance.now() - start));
  };
  return Object.assign(handler, { times: [] });
}

beforeEach(fakeTimers);

describe('a delay that is a function', () => {
  test('gets the attempt and its failure before each further try, and sets the wait', async () => {
    const [handler, delay] = [failing(), vi.fn((attempt) => attempt * 100)];
    const result = watch(invoke(timerlessNode().on('x', retry({ times: 2, delay }), handler), 'x'));
    await elapse(1000);
    expect(delay.mock.calls).toEqual([
      [1, failureOf(1)],
      [2, failureOf(2)],
    ]);
    expect([handler.times, result.error]).toEqual([[0, 100, 300], failureOf(3)]);
  });

  test('counts the attempts of each event apart', async () => {
    const delay = vi.fn(() => 10);
    const node = timerlessNode().on('x', retry({ times: 2, delay }), failing());
    errorsOf(node);
    node.emit(['x', 'x']);
    await elapse(100);
    expect(delay.mock.calls.map(([attempt]) => attempt)).toEqual([1, 1, 2, 2]);
  });

  test('may be a backoff', async () => {
    const handler = failing();
    const delay = backoff({ base: 10, max: 30, jitter: false });
    watch(invoke(timerlessNode().on('x', retry({ times: 4, delay }), handler), 'x'));
    await elapse(1000);
    expect(handler.times).toEqual([0, 10, 30, 60, 90]);
  });

  test.each([-1, Number.NaN, Infinity, '5', undefined])('ends the tries if it gives %s', async (ms) => {
    const node = timerlessNode().on('x', retry({ delay: () => ms }), failing());
    const errors = errorsOf(node);
    node.emit('x');
    await idle(node);
    expect(errors).toEqual([failureOf(1), withCode('ERR_INVALID_ARGUMENT')]);
  });
});

describe('when', () => {
  test.each([
    ['returns', (verdict) => verdict],
    ['resolves with', async (verdict) => verdict],
  ])('ends the tries once it %s false', async (_title, give) => {
    const when = vi.fn((_error, attempt) => give(attempt < 2));
    const node = timerlessNode().on('x', retry({ times: 9, when }), failing());
    await expect(invoke(node, 'x')).rejects.toEqual(failureOf(2));
    expect(when.mock.calls).toEqual([
      [failureOf(1), 1],
      [failureOf(2), 2],
    ]);
  });

  test('gives no more tries than times', async () => {
    const node = timerlessNode().on('x', retry({ times: 1, when: () => true }), failing());
    await expect(invoke(node, 'x')).rejects.toEqual(failureOf(2));
  });

  test('keeps the event unfinished while it decides, and a disconnect meanwhile loses no failure', async () => {
    const [node, verdict, handler] = [timerlessNode(), deferred(), failing()];
    const errors = errorsOf(node);
    node.on('x', retry({ when: () => verdict.promise }), handler).emit('x');
    expect(await isPending(idle(node))).toBe(true);
    node.off('x', handler);
    verdict.resolve(true);
    await idle(node);
    expect(errors).toEqual([failureOf(1)]);
  });
});

test.each([
  ['when throws', { when: thrower(mistake) }],
  ['when rejects', { when: () => Promise.reject(mistake) }],
  ['delay throws', { delay: thrower(mistake) }],
])('both failures are reported if %s', async (_title, options) => {
  const node = timerlessNode().on('x', retry(options), failing());
  const errors = errorsOf(node);
  node.emit('x');
  await idle(node);
  expect(errors).toEqual([failureOf(1), mistake]);
});

describe('reportDropped', () => {
  test.each([
    [true, { state: 'rejected', error: failureOf(2) }],
    [false, { state: 'fulfilled' }],
  ])(
    'set to %s decides what series does on a disconnect during the delay',
    async (reportDropped, expected) => {
      const node = timerlessNode();
      const edge = pipe(node, 'x', retry({ delay: 1000, reportDropped }), failing());
      const result = watch(series(node, 'x'));
      await elapse(1500);
      edge.disconnect();
      await turns();
      expect(result).toMatchObject(expected);
      expect(vi.getTimerCount()).toBe(0);
    },
  );

  const passesOnce =
    (answers = [true]) =>
    () =>
      answers.shift();
  const newer = (node) => node.emit('x', 'newer');

  describe.each([
    ['a disconnect', () => [], (_node, edge) => edge.disconnect()],
    ['unuse', () => [], (_node, edge, operator) => edge.unuse(operator)],
    ['a filter', () => [filter(passesOnce())], () => {}],
    [
      'a middleware',
      (passes = passesOnce()) => [(_value, next) => (passes() ? next() : undefined)],
      () => {},
    ],
    ['debounce', () => [debounce(10)], newer],
    ['latest', () => [latest()], newer],
  ])('of a further try that is dropped by %s', (_title, behind, interfere) => {
    test.each([
      ['reports the last failure', true, [mistake]],
      ['is needed for a report', false, []],
    ])('%s', async (_name, reportDropped, expected) => {
      const [node, operator] = [timerlessNode(), retry({ delay: 100, reportDropped })];
      const errors = errorsOf(node);
      const edge = pipe(
        node,
        'x',
        operator,
        ...behind(),
        (value) => value === 'old' && Promise.reject(mistake),
      );
      node.emit('x', 'old');
      await elapse(50);
      interfere(node, edge, operator);
      await elapse(1000);
      expect([errors, await isPending(idle(node))]).toEqual([expected, false]);
    });
  });

  test('reports the last failure when a latest before it abandons the tries', async () => {
    const again = retry({ delay: 100, reportDropped: true });
    const node = timerlessNode().on(
      'x',
      latest(),
      again,
      (value) => value === 'old' && Promise.reject(mistake),
    );
    const errors = errorsOf(node);
    node.emit('x', 'old');
    await elapse(50);
    newer(node);
    await idle(node);
    expect(errors).toEqual([mistake]);
  });

  test('reports nothing for a first try that is dropped, a further try that succeeds, or a clear', async () => {
    const handler = vi.fn().mockRejectedValueOnce(mistake).mockResolvedValueOnce().mockRejectedValue(mistake);
    const node = timerlessNode().on(
      'x',
      retry({ delay: 100, reportDropped: true }),
      filter(Boolean),
      handler,
    );
    const errors = errorsOf(node);
    for (const value of [0, 1]) node.emit('x', value);
    await elapse(100);
    node.emit('x', 2);
    await elapse(50);
    expect(clear(node)).toMatchObject([{ args: [2] }]);
    await idle(node);
    expect(errors).toEqual([]);
  });

  test('shows in a trace as one error', async () => {
    const node = timerlessNode();
    const edge = pipe(node, 'x', retry({ delay: 100, reportDropped: true }), failing());
    const outcomes = outcomesOf(node);
    errorsOf(node);
    node.emit('x', 'job');
    await elapse(50);
    edge.disconnect();
    await idle(node);
    expect(outcomes).toEqual(['error job try 1']);
  });
});

test.each([{ when: true }, { when: null }, { delay: '1' }, { reportDropped: 1 }, { if: 1 }])(
  'refuses %j',
  (options) => {
    expectRefusal(() => retry(options));
  },
);
