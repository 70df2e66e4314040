import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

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
    { input: fileURLToPath(new URL('../../dist/tickwire.cjs', import.meta.url)) },
  );
  const shared = [[0, 2, 4, 6], 1, 1, true];
  expect(logged).toEqual([false, shared, shared]);
});
