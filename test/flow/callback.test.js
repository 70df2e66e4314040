import { expect, test } from 'vitest';
import { callback, idle, invoke, Node } from '../../src/index';
import { errorsOf, expectRefusal, thrower, turns, watch } from '../support/helpers.js';

const failure = new Error('failed');
const run = (handler, ...args) => invoke(new Node().on('x', callback(handler)), 'x', ...args);

test('gives the result that done is called with, now or later', async () => {
  expect(await run((value, done) => done(null, value + 1), 1)).toBe(2);
  expect(await run((value, done) => setImmediate(done, undefined, value + 2), 1)).toBe(3);
});

test.each([failure, 'text', 0, false])('fails when done is given %s', async (error) => {
  await expect(run((_value, done) => done(error))).rejects.toBe(error);
  await expect(run((_value, done) => setImmediate(done, error))).rejects.toBe(error);
});

test('fails when the function throws or rejects without calling done', async () => {
  await expect(run(thrower(failure))).rejects.toBe(failure);
  await expect(run(() => Promise.reject(failure))).rejects.toBe(failure);
});

test('puts done in the last declared parameter, whatever was emitted', async () => {
  const handler = (a, b, done) => done(null, [a, b]);
  expect(await run(handler, 1)).toEqual([1, undefined]);
  expect(await run(handler, 1, 2, 3, 4)).toEqual([1, 2]);
});

test('puts done after the arguments when fewer than two parameters are declared', async () => {
  expect(await run((done) => done(null, 'alone'))).toBe('alone');
  expect(await run((...args) => args.pop()(null, args), 1, 2)).toEqual([1, 2]);
});

test('counts only the first call of done', async () => {
  const twice = (done) => {
    done(null, 'first');
    done(failure);
  };
  expect(await run(twice)).toBe('first');
  expect(await run((done) => setImmediate(twice, done))).toBe('first');
});

test('keeps the event unfinished until done, even after an async function returns', async () => {
  let finish;
  const node = new Node().on(
    'x',
    callback(async (done) => {
      finish = done;
    }),
  );
  node.emit('x');
  const idleness = watch(idle(node));
  await turns();
  expect(idleness.state).toBe('pending');
  finish();
  await turns();
  expect(idleness.state).toBe('fulfilled');
});

test("sends a failure under emit to 'error'", async () => {
  const node = new Node().on(
    'x',
    callback((done) => setImmediate(done, failure)),
  );
  const errors = errorsOf(node);
  node.emit('x');
  await idle(node);
  expect(errors).toEqual([failure]);
});

test('stays synchronous when done is called at once', () => {
  const node = new Node().on(
    'x',
    callback((done) => done(failure)),
  );
  expect(() => node.emitSync('x')).toThrow(failure);
});

test("keeps the function's name, and calls it with the node as this", async () => {
  const handler = callback(function load(done) {
    done(null, [this]);
  });
  const node = new Node().on('x', handler);
  expect(handler.name).toBe('load');
  expect((await invoke(node, 'x'))[0]).toBe(node);
});

test('refuses anything but a function', () => {
  expectRefusal(() => callback('load'));
});
