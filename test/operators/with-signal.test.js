import { beforeEach, describe, expect, test } from 'vitest';
import {
  batch,
  compose,
  forward,
  idle,
  invoke,
  latest,
  limit,
  map,
  pipe,
  retry,
  timeout,
  withSignal,
} from '../../src/index';
import {
  blocker,
  elapse,
  errorsOf,
  expectRefusal,
  fakeTimers,
  recorder,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';
import { pass } from '../support/variants.js';
import { middlewareOf, outcomesOf } from '../support/watching.js';

const failure = new Error('failed');
const timedOut = withCode('ERR_TIMEOUT');
const aSignal = expect.any(AbortSignal);

/** A handler that runs until its signal aborts, and then fails with `answer(reason)`. */
function abortable(answer = (reason) => reason) {
  const handler = (_value, signal) => {
    handler.signals.push(signal);
    return new Promise((_resolve, reject) =>
      signal.addEventListener('abort', () => reject(answer(signal.reason))),
    );
  };
  return Object.assign(handler, { signals: [] });
}

beforeEach(fakeTimers);

describe('the signal', () => {
  test.each([
    [0, [1, 2], [1, 2, aSignal]],
    [1, [], [aSignal]],
    [1, [1], [1, aSignal]],
    [2, [1, 2, 3], [1, aSignal]],
    [3, [1], [1, undefined, aSignal]],
  ])('is placed for a handler of %i parameters that is given %j', (length, args, expected) => {
    const seen = Object.defineProperty(recorder(), 'length', { value: length });
    timerlessNode()
      .on('x', withSignal(), seen)
      .emitSync('x', ...args);
    expect(seen.calls).toEqual([expected]);
  });

  test("is placed by the parameters of a pipe's method", async () => {
    const node = timerlessNode();
    pipe(node, 'x', { run: (first, _second, signal) => [first, signal] }, 'run', withSignal());
    expect(await invoke(node, 'x', 1)).toEqual([1, aSignal]);
  });

  test('does not abort once its run has ended', async () => {
    const node = timerlessNode();
    const edge = pipe(node, 'x', latest(), timeout(20), withSignal(), async (_value, signal) => signal);
    const signals = [await invoke(node, 'x'), await invoke(node, 'x')];
    await elapse(100);
    edge.disconnect();
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, false]);
  });

  test.each([
    ['on the edge', (node, handler) => node.on('x', timeout(20), withSignal(), handler)],
    ['on the node', (node, handler) => node.use('x', timeout(20)).on('x', withSignal(), handler)],
    ['in a compose', (node, handler) => node.on('x', compose(timeout(20), withSignal()), handler)],
  ])('aborts with the error of a plain timeout %s', async (_title, wire) => {
    const [node, handler] = [timerlessNode(), abortable()];
    const errors = errorsOf(node);
    wire(node, handler).emit('x');
    await elapse(19);
    expect(handler.signals[0].aborted).toBe(false);
    await elapse(1);
    await idle(node);
    expect(errors).toEqual([timedOut]);
    expect(handler.signals[0].reason).toBe(errors[0]);
  });

  test('aborts for every run when the edge is disconnected, and not on another edge', async () => {
    const [node, gone, kept, shared] = [timerlessNode(), abortable(), abortable(), withSignal()];
    const errors = errorsOf(node);
    node.on('x', shared, gone).on('x', shared, kept).emit(['x', 'x']);
    await turns();
    node.off('x', gone);
    expect([...gone.signals, ...kept.signals].map(({ aborted }) => aborted)).toEqual([
      true,
      true,
      false,
      false,
    ]);
    node.off('x', kept);
    await idle(node);
    expect(errors).toEqual([]);
  });

  test('does not abort when a once edge is spent, but does at its timeout', async () => {
    const [node, handler] = [timerlessNode(), abortable()];
    const errors = errorsOf(node);
    node.once('x', timeout(20), withSignal(), handler).emit('x');
    await elapse(19);
    expect([node.listenerCount('x'), handler.signals[0].aborted]).toEqual([0, false]);
    await elapse(1);
    expect([handler.signals[0].reason, errors]).toEqual([timedOut, [timedOut]]);
  });

  test('is a new one for each try', async () => {
    const handler = abortable();
    const node = timerlessNode().on('x', retry({ times: 2 }), timeout(20), withSignal(), handler);
    const errors = errorsOf(node);
    node.emit('x');
    await elapse(20);
    expect(handler.signals.map(({ aborted }) => aborted)).toEqual([true, false]);
    await elapse(20);
    await elapse(20);
    expect([new Set(handler.signals).size, errors]).toEqual([3, [timedOut]]);
  });

  test('of a batch aborts only when all its events are abandoned', async () => {
    const handler = abortable();
    const node = timerlessNode().on('x', timeout(50), batch({ size: 2, ms: 1000 }), withSignal(), handler);
    const errors = errorsOf(node);
    node.emit('x', 1);
    await elapse(30);
    node.emit('x', 2);
    await elapse(20);
    expect(handler.signals[0].aborted).toBe(false);
    await elapse(30);
    expect([handler.signals[0].aborted, errors]).toEqual([true, [timedOut, timedOut]]);
  });
});

test('makes a plain timeout abandon an event that waits', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', timeout(20), limit(), withSignal(), slow);
  errorsOf(node);
  for (const value of [1, 2]) node.emit('x', value);
  await elapse(20);
  slow.open();
  await idle(node);
  expect(slow.values).toEqual([1]);
});

describe.each([
  ['the reason', (reason) => reason],
  ['an error caused by it', (cause) => new Error('outer', { cause: new Error('inner', { cause }) })],
  ['an AbortError', () => new DOMException('aborted', 'AbortError')],
])('a handler that fails with %s', (_title, answer) => {
  test("adds nothing to the timeout's report", async () => {
    const node = timerlessNode().on('x', timeout(20), withSignal(), abortable(answer));
    const errors = errorsOf(node);
    node.emit('x');
    await elapse(20);
    await idle(node);
    expect(errors).toEqual([timedOut]);
  });

  test('after a disconnect rejects a caller who awaits it', async () => {
    const [node, handler] = [timerlessNode(), abortable(answer)];
    const errors = errorsOf(node);
    const result = watch(invoke(node.on('x', withSignal(), handler), 'x'));
    await turns();
    node.off('x', handler);
    await turns();
    expect([result.error, errors]).toEqual([answer(handler.signals[0].reason), []]);
  });
});

test('a failure of its own after the abort is reported, even one that is its own cause', async () => {
  const circular = new Error('circular');
  circular.cause = circular;
  const node = timerlessNode().on(
    'x',
    timeout(20),
    withSignal(),
    abortable(() => circular),
  );
  const errors = errorsOf(node);
  node.emit('x');
  await elapse(20);
  expect(errors).toEqual([timedOut, circular]);
});

test('an AbortError is reported if the signal has not aborted', async () => {
  const error = new DOMException('from elsewhere', 'AbortError');
  const node = timerlessNode().on('x', withSignal(), () => Promise.reject(error));
  const errors = errorsOf(node);
  node.emit('x');
  await idle(node);
  expect(errors).toEqual([error]);
});

test('edge.use adds before it', () => {
  const [node, seen] = [timerlessNode(), recorder()];
  pipe(node, 'x', withSignal(), seen).use(map((value) => value * 2));
  node.emitSync('x', 1);
  expect([seen.calls, middlewareOf(node)]).toEqual([[[2, aSignal]], [['map', 'withSignal']]]);
});

test('a trace shows a failure with the arguments as emitted', async () => {
  const node = timerlessNode().on('x', withSignal(), () => Promise.reject(failure));
  const [outcomes, reports] = [outcomesOf(node), []];
  node.on('error', (_error, { args }) => void reports.push(args)).emit('x', 1);
  await idle(node);
  expect([outcomes, reports]).toEqual([['error 1 failed'], [[1]]]);
});

test.each([
  ['before other middleware', (node) => node.on('x', withSignal(), pass, recorder())],
  ['twice', (node) => node.on('x', withSignal(), withSignal(), recorder())],
  ['in a compose that is not last', (node) => node.on('x', compose(withSignal()), pass, recorder())],
  ['on a forward', (node) => forward(node, 'x', timerlessNode(), withSignal())],
  ['on a node', (node) => node.use(withSignal())],
  ["on a node's event", (node) => node.use('x', withSignal())],
])('is refused %s, and nothing is wired', (_title, wire) => {
  const node = timerlessNode();
  expectRefusal(() => wire(node));
  expect(middlewareOf(node)).toEqual([]);
});

test('edge.use refuses a second one, and one on a forward', () => {
  const node = timerlessNode();
  expectRefusal(() => pipe(node, 'x', withSignal(), recorder()).use(withSignal()));
  expectRefusal(() => forward(node, 'x', timerlessNode()).use(withSignal()));
  expect(middlewareOf(node)).toEqual([['withSignal'], []]);
});
