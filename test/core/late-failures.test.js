import { describe, expect, test, vi } from 'vitest';
import { idle, intercept, Node, pipe } from '../../src/index';
import { errorsOf, thrower, turns, withCode } from '../support/helpers.js';
import { runProgram } from '../support/own-process.js';
import { describeVariants, QUEUED } from '../support/variants.js';

const [first, second] = [new Error('first'), new Error('second')];

describeVariants(QUEUED, ({ create, via }) => {
  test.each([
    ['throws', (keep) => (_value, next) => keep(next) && thrower(first)()],
    ['rejects', (keep) => async (_value, next) => keep(next) && thrower(first)()],
    ['is made by intercept', (keep) => intercept(async (_event, next) => keep(next) && thrower(first)())],
  ])('a middleware that %s and calls next later lets nothing by', async (_title, make) => {
    const [kept, listener] = [[], vi.fn()];
    const middleware = make((next) => kept.push(next));
    const node = create()
      .on('a', ...via, middleware, listener)
      .use('b', middleware)
      .on('b', listener);
    const errors = errorsOf(node);
    node.emit(['a', 'b']);
    await idle();
    await Promise.all(kept.map((next) => next()));
    expect([kept.length, listener.mock.calls, errors]).toEqual([2, [], [first, first]]);
  });

  test('what a middleware passed on before it failed goes on', async () => {
    const listener = vi.fn();
    const slow = (_value, next) => turns(2).then(() => next());
    const node = create().on('a', (_value, next) => next() && thrower(first)(), ...via, slow, listener);
    const errors = errorsOf(node);
    node.emit('a');
    await idle();
    expect([listener.mock.calls.length, errors]).toEqual([1, [first]]);
  });

  test.each([
    ['a throw after next', (_value, next) => next() && thrower(second)(), second],
    ['a second next', (_value, next) => next() && next(), withCode('ERR_NEXT_TWICE')],
  ])("the handler's failure comes before %s", async (_title, middleware, later) => {
    const node = create().on('a', (_value, next) => next(), ...via, middleware, thrower(first));
    const errors = errorsOf(node);
    node.emit('a');
    await idle();
    expect(errors.splice(0)).toEqual([first, later]);
    expect(() => node.emitSync('a')).toThrow(first);
    expect(errors).toEqual([later]);
  });

  describe("an emitted 'error'", () => {
    test('goes to the listeners that it had, through their middleware, if all have been removed', async () => {
      const listener = vi.fn();
      const node = create().on('error', ...via, (_error, next) => next(null, 'guarded'), listener);
      node.once('error', listener).emit('error', first);
      node.removeAllListeners();
      await idle();
      expect(listener.mock.calls).toEqual([['guarded'], [first]]);
    });

    test('leaves out a removed listener while another is there', async () => {
      const [gone, kept] = [vi.fn(), vi.fn()];
      const node = create()
        .on('error', gone)
        .on('error', ...via, kept);
      node.emit('error', first);
      node.off('error', gone);
      await idle();
      expect([gone.mock.calls, kept.mock.calls]).toEqual([[], [[first]]]);
    });

    test('comes with an info for those who declare one, and with no more for the others', async () => {
      const seen = [];
      const node = create();
      node.on('error', ...via, (_error, info) => seen.push(info));
      pipe(node, 'error', { take: (_error, info) => seen.push(info) }, 'take');
      node.on(
        'error',
        (_error, info, next) => seen.push(info) && next(),
        () => {},
      );
      node.on('error', (...args) => seen.push(args));
      node.emit('error', first);
      await idle();
      const info = { event: 'error', args: [first], edge: undefined };
      expect(seen).toStrictEqual([info, info, info, [first]]);
    });
  });
});

test("an emitted 'error' keeps a second argument of its own", () => {
  const listener = vi.fn((_error, _info) => {});
  new Node().on('error', listener).emitSync('error', first, 'own');
  expect(listener.mock.calls).toEqual([[first, 'own']]);
});

test("an emitted 'error' is uncaught if all that it had was a waitFor or an iterator that has ended", () => {
  const logged = runProgram(({ Node, iterate, waitFor }, log) => {
    process.on('uncaughtException', (error) => log(error));
    const [waited, iterated] = [new Node(), new Node()];
    waitFor(waited, 'error');
    waited.emit('error', 'heard');
    waited.emit('error', 'after waitFor');
    const errors = iterate(iterated, 'error');
    iterated.emit('error', 'after iterate');
    errors.return();
  });
  expect(logged).toEqual(['after waitFor', 'after iterate']);
});
