import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

const CJS_BUNDLE = fileURLToPath(new URL('../../dist/tickwire.cjs', import.meta.url));

test("the ESM and CJS builds wire each other's nodes, and share order, idle and TickwireError", () => {
  const logged = runProgram(
    async (esm, log, path) => {
      const cjs = process.getBuiltinModule('module').createRequire(path)(path);
      log(esm.Node === cjs.Node);
      for (const [maker, wirer] of [
        [esm, cjs],
        [cjs, esm],
      ]) {
        const seen = [];
        const nodes = [new maker.Node(), new wirer.Node()];
        const double = maker.intercept((event, next) => next(null, event.args[0] * 2));
        for (const node of nodes) wirer.pipe(node, 'a', seen, 'push', double);
        for (const value of [0, 1, 2, 3]) nodes[value % 2].emit('a', value);
        await wirer.idle();
        const scheduler = maker.createScheduler({ schedule: () => {} });
        new wirer.Node({ scheduler }).emit('a');
        const error = new maker.TickwireError('ERR_CLOSED', 'closed');
        log([seen, wirer.unpipe(nodes[0]), scheduler.flush(), error instanceof wirer.TickwireError]);
      }
    },
    { input: CJS_BUNDLE },
  );
  const shared = [[0, 2, 4, 6], 1, 1, true];
  expect(logged).toEqual([false, shared, shared]);
});

test("each build cancels, pauses, clears, drains and retains on the other's nodes and operators", () => {
  const logged = runProgram(
    async (esm, log, path) => {
      const cjs = process.getBuiltinModule('module').createRequire(path)(path);
      const HOUR = 3_600_000;
      const cases = {
        async cancelling(one, other) {
          const seen = [];
          const wait = (_value, signal) =>
            new Promise((resolve) => signal.addEventListener('abort', resolve)).then(() =>
              seen.push(signal.reason.code),
            );
          const node = new one.Node().on('error', () => {});
          node.on('a', one.timeout(1), other.withSignal(), wait).emit('a');
          node.on('b', one.timeout(1, { cancel: true }), other.delay(HOUR), wait).emit('b');
          await other.idle(node);
          node.on('c', one.latest(), other.debounce(1), (value) => seen.push(value));
          for (const value of [1, 2]) node.emitSync('c', value);
          await other.idle(node);
          return seen;
        },
        async composing(one, other) {
          const whole = one.compose(other.compose(one.map((value) => value * 2)), other.limit());
          const node = new other.Node();
          const edge = other.pipe(node, 'a', whole, (value) => value);
          const before = [one.graph(node).edges[0].middleware, await one.invoke(node, 'a', 1)];
          edge.unuse(whole);
          return [...before, await one.invoke(node, 'a', 1)];
        },
        async pausing(one, other) {
          const seen = [];
          const node = new one.Node().on('a', one.limit(), async (value) => seen.push(value));
          for (const value of [1, 2]) node.emitSync('a', value);
          await other.pause(node);
          const cleared = one.clear(node).map(({ args }) => args[0]);
          node.emit('a', 3);
          one.resume(node);
          await other.idle(node);
          return [cleared, seen];
        },
        async draining(one, other) {
          const [source, seen] = [new one.Node(), []];
          one.combine({ a: [source, 'a'] }).on('value', one.batch({ ms: HOUR }), (items) => seen.push(items));
          source.emitSync('a', 1);
          await other.drain(source);
          return seen;
        },
        async retaining(one, other) {
          const [node, seen] = [new one.Node(), []];
          other.retain(node, 'a');
          node.emit('a', 1);
          await one.idle(node.on('a', (value) => seen.push(value)));
          return seen;
        },
      };
      for (const [name, play] of Object.entries(cases))
        log([name, await play(esm, cjs), await play(cjs, esm)]);
    },
    { input: CJS_BUNDLE },
  );
  const expected = {
    cancelling: ['ERR_TIMEOUT', 2],
    composing: [['map', 'limit'], 2, 1],
    pausing: [[2], [1, 3]],
    draining: [[{ a: 1 }]],
    retaining: [1],
  };
  expect(logged).toEqual(Object.entries(expected).map(([name, value]) => [name, value, value]));
});

test('an event that both builds retain is given to a later edge once', () => {
  const logged = runProgram(
    async (esm, log, path) => {
      const cjs = process.getBuiltinModule('module').createRequire(path)(path);
      const node = new esm.Node();
      for (const { retain } of [esm, cjs]) retain(node, 'a');
      node.emit('a', 1);
      await esm.idle(node.on('a', log));
    },
    { input: CJS_BUNDLE },
  );
  expect(logged).toEqual([1]);
});
