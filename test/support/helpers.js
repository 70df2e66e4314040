import { getEventListeners } from 'node:events';
import { expect, onTestFinished, vi } from 'vitest';
import { createScheduler, Node, TickwireError } from '../../src/index';

const realSetImmediate = setImmediate;

/** Lets queued events and promise callbacks run, for a test in which `idle()` must not resolve yet. */
export async function turns(count = 10) {
  for (let turn = 0; turn < count; turn++) {
    if (vi.isFakeTimers()) await vi.advanceTimersByTimeAsync(0);
    await new Promise(realSetImmediate);
  }
}

/** Whether `promise` is still unsettled after a few turns. */
export async function isPending(promise) {
  const pending = Symbol('pending');
  return (await Promise.race([promise, turns().then(() => pending)])) === pending;
}

/** A promise that the test settles. */
export function deferred() {
  const gate = {};
  gate.promise = new Promise((resolve, reject) => Object.assign(gate, { resolve, reject }));
  return gate;
}

/** Shows a promise's state as it changes. */
export function watch(promise) {
  const watched = { state: 'pending' };
  promise.then(
    (value) => Object.assign(watched, { state: 'fulfilled', value }),
    (error) => Object.assign(watched, { state: 'rejected', error }),
  );
  return watched;
}

/** A listener that keeps each first argument in its `values`, and each whole call in its `calls`. */
export function recorder() {
  const record = (...args) => {
    record.values.push(args[0]);
    record.calls.push(args);
  };
  return Object.assign(record, { values: [], calls: [] });
}

/** A listener that keeps each event unfinished until `finish` ends the oldest, or `open` ends all for good. */
export function blocker() {
  const gates = [];
  let isOpen = false;
  const block = (value) => {
    block.values.push(value);
    if (isOpen) return undefined;
    gates.push(deferred());
    return gates.at(-1).promise;
  };
  return Object.assign(block, {
    values: [],
    finish: (result) => gates.shift().resolve(result),
    fail: (error) => gates.shift().reject(error),
    open() {
      isOpen = true;
      for (const gate of gates.splice(0)) gate.resolve();
    },
  });
}

/** The list that a node's failures go into. */
export function errorsOf(node) {
  const errors = [];
  node.on('error', (error) => void errors.push(error));
  return errors;
}

/** A function that throws `error`. */
export function thrower(error) {
  return () => {
    throw error;
  };
}

export function range(length) {
  return Array.from({ length }, (_, position) => position);
}

export function withCode(code) {
  return expect.objectContaining({ name: 'TickwireError', code });
}

/** Expects `call` to throw a TickwireError with this code, and returns it. */
export function expectCode(call, code) {
  let thrown;
  try {
    call();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(TickwireError);
  expect(thrown.code).toBe(code);
  return thrown;
}

export function expectRefusal(call) {
  expectCode(call, 'ERR_INVALID_ARGUMENT');
}

/** A scheduler that delivers only on `flush`. */
export function manualScheduler() {
  return createScheduler({ schedule: () => {} });
}

/** A node whose queue sets no timer, so that a test can count those of the code under test. */
export function timerlessNode(options) {
  return new Node({ scheduler: createScheduler({ schedule: queueMicrotask }), ...options });
}

/** Fakes the timers and the clock for this test. */
export function fakeTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
}

/** Delivers what is queued, moves the fake clock on, and lets the consequences run. */
export async function elapse(ms) {
  await turns(3);
  await vi.advanceTimersByTimeAsync(ms);
  await turns(3);
}

/** Returns a function that counts the abort listeners left on every signal listened to in this test. */
export function countAbortListeners() {
  const spy = vi.spyOn(EventTarget.prototype, 'addEventListener');
  onTestFinished(() => spy.mockRestore());
  return () => [...new Set(spy.mock.contexts)].flatMap((signal) => getEventListeners(signal, 'abort')).length;
}
