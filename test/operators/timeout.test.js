import { beforeEach, expect, test, vi } from 'vitest';
import { delay, feed, idle, invoke, limit, parallel, retry, series, timeout } from '../../src/index';
import {
  blocker,
  countAbortListeners,
  elapse,
  errorsOf,
  fakeTimers,
  range,
  recorder,
  timerlessNode,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

const failure = new Error('failed');

beforeEach(fakeTimers);

test('fails when the time is up, and names the node and the event', async () => {
  const slow = blocker();
  const result = watch(invoke(timerlessNode({ label: 'api' }).on('x', timeout(100), slow), 'x'));
  await elapse(99);
  expect(result.state).toBe('pending');
  await elapse(1);
  expect(result.error).toEqual(withCode('ERR_TIMEOUT'));
  expect(result.error.message).toMatch(/"api".*"x".*100 ms/);
  slow.open();
});

test('sets no timer for a synchronous handler', () => {
  const seen = recorder();
  timerlessNode().on('x', timeout(0), seen).emitSync('x', 1, 2);
  expect([seen.calls, vi.getTimerCount()]).toEqual([[[1, 2]], 0]);
});

test('cannot stop the handler, so the event stays unfinished until that returns', async () => {
  const slow = blocker();
  const node = timerlessNode().on('x', timeout(100), slow);
  const errors = errorsOf(node);
  node.emit('x');
  const idleness = watch(idle(node));
  await elapse(100);
  expect([errors, idleness.state]).toEqual([[withCode('ERR_TIMEOUT')], 'pending']);
  slow.finish();
  await turns();
  expect([errors.length, idleness.state]).toEqual([1, 'fulfilled']);
});

test.each(['emit', 'series'])("under %s, a failure after the timeout goes to 'error', once", async (mode) => {
  const slow = blocker();
  const node = timerlessNode().on('x', timeout(100), slow);
  const errors = errorsOf(node);
  if (mode === 'emit') node.emit('x');
  else series(node, 'x').catch((error) => errors.push(error));
  await elapse(100);
  slow.fail(failure);
  await idle(node);
  expect(errors).toEqual([withCode('ERR_TIMEOUT'), failure]);
});

test('still applies to the handler that spends a once edge', async () => {
  const slow = blocker();
  const result = watch(invoke(timerlessNode().once('x', timeout(100), slow), 'x'));
  await elapse(100);
  expect(result.error).toEqual(withCode('ERR_TIMEOUT'));
  slow.open();
});

test('lets go of its timer on a disconnect, and the handler ends as it will', async () => {
  const abortListeners = countAbortListeners();
  const slow = blocker();
  const node = timerlessNode().on('x', timeout(100), slow);
  const result = invoke(node, 'x');
  node.off('x', slow);
  expect([vi.getTimerCount(), abortListeners()]).toEqual([0, 0]);
  slow.finish('late');
  expect(await result).toBe('late');
});

test('on a node it times all the edges together', async () => {
  const node = timerlessNode()
    .use(timeout(100))
    .on('x', delay(60), recorder())
    .on('x', delay(60), recorder());
  const [inTurn, together] = [watch(series(node, 'x')), watch(parallel(node, 'x'))];
  await elapse(120);
  expect([inTurn.error, together.state]).toEqual([withCode('ERR_TIMEOUT'), 'fulfilled']);
});

test('behind a limit it frees the place, and in front of one it does not', async () => {
  const [behind, inFront] = [blocker(), blocker()];
  const node = timerlessNode().on('x', limit(), timeout(10), behind).on('x', timeout(10), limit(), inFront);
  errorsOf(node);
  await feed(node, 'x', range(2));
  await elapse(10);
  expect([behind.values, inFront.values]).toEqual([[0, 1], [0]]);
  behind.open();
  inFront.open();
  await idle(node);
  expect(inFront.values).toEqual([0, 1]);
});

test('the result of a try that timed out does not replace that of the try after it', async () => {
  const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
  const lingering = async (_value, next) => {
    await next();
    await after(50);
  };
  const results = [after(30, 'stale'), 'fresh'];
  const node = timerlessNode().on('x', lingering, retry({ times: 1 }), timeout(10), () => results.shift());
  const result = invoke(node, 'x', 1);
  await elapse(100);
  expect(await result).toBe('fresh');
});
