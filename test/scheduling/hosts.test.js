import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

function limitHost(_log, { missing = [], isClockFrozen }) {
  globalThis.files = process.getBuiltinModule('fs/promises');
  for (const name of missing) delete globalThis[name];
  if (isClockFrozen) performance.now = Date.now = () => 0;
  if (missing.includes('getBuiltinModule')) delete process.getBuiltinModule;
}

describe.each([
  ['Node as it is', {}],
  ['a host without setImmediate', { missing: ['setImmediate'] }],
  ['a host with neither setImmediate nor MessageChannel', { missing: ['setImmediate', 'MessageChannel'] }],
  [
    'a host without queueMicrotask, performance or contexts',
    { missing: ['queueMicrotask', 'performance', 'getBuiltinModule'] },
  ],
  ['a host with a frozen clock', { isClockFrozen: true }],
])('%s', (_name, input) => {
  test('delivers ahead of timers, starves nothing, and exits by itself once the queue is empty', () => {
    const logged = runProgram(
      async ({ Node, idle }, log) => {
        const timer = () => new Promise((resolve) => setTimeout(resolve, 0));
        for (const scheduler of ['task', 'microtask']) {
          let count = 0;
          let lateCount = 0;
          const node = new Node({ scheduler, context: true }).on('count', () => count++);
          for (let round = 1; round <= 30; round++) {
            node.emit('count');
            await timer();
            if (count !== round) lateCount++;
          }
          log(`${scheduler}: ${lateCount} late`);

          const again = () => void node.emit('loop');
          for (const handler of [again, async () => again(), () => Promise.resolve().then(again)]) {
            node.on('loop', handler).emit('loop');
            await timer();
            await globalThis.files.stat('.');
            await timer();
            node.off('loop', handler);
            await idle();
          }

          // Nothing but the queue holds the process open from here.
          await new Promise((resolve) => {
            node.on('down', (left) => (left > 0 ? node.emit('down', left - 1) : resolve()));
            node.emit('down', 40_000);
          });
          log(`${scheduler}: done`);
        }
      },
      { before: limitHost, input },
    );
    expect(logged).toEqual(['task: 0 late', 'task: done', 'microtask: 0 late', 'microtask: done']);
  });
});

test("importing and wiring start nothing, and 'task' asks the best that the host has", () => {
  const logged = runProgram(
    async ({ Node, createScheduler, idle }, log) => {
      for (const scheduler of ['task', 'microtask', createScheduler()])
        new Node({ scheduler }).on('a', () => {});
      log(globalThis.asked.splice(0));
      for (const name of ['setImmediate', 'MessageChannel', 'setTimeout']) {
        new Node({ scheduler: createScheduler() }).emit('a');
        log(globalThis.asked[0]);
        await idle();
        globalThis.asked.length = 0;
        delete globalThis[name];
      }
    },
    {
      before: () => {
        globalThis.asked = [];
        for (const name of [
          'setImmediate',
          'MessageChannel',
          'setTimeout',
          'setInterval',
          'queueMicrotask',
        ]) {
          const note =
            (trap) =>
            (...args) =>
              globalThis.asked.push(name) && Reflect[trap](...args);
          globalThis[name] = new Proxy(globalThis[name], {
            apply: note('apply'),
            construct: note('construct'),
          });
        }
      },
    },
  );
  expect(logged).toEqual([[], 'setImmediate', 'MessageChannel', 'setTimeout']);
});

test('a schedule that throws loses no event, and is asked again', () => {
  const logged = runProgram(({ Node, createScheduler }, log) => {
    process.on('uncaughtException', (error) => log(error.message));
    let calls = 0;
    const schedule = (run) => {
      if (++calls === 1) throw new Error('no frame');
      setImmediate(run);
    };
    const node = new Node({ scheduler: createScheduler({ schedule }) }).on('a', log);
    node.emit('a', 1);
    node.emit('a', 2);
  });
  expect(logged).toEqual(['no frame', 1, 2]);
});

test('a queued handler sees no store, whichever Tickwire was loaded under', () => {
  const logged = runProgram(
    ({ Node }, log) => {
      const node = new Node().on('a', () => log(globalThis.storage.getStore()));
      globalThis.storage.run('request', () => node.emit('a'));
    },
    {
      before: () => {
        globalThis.storage = new (process.getBuiltinModule('async_hooks').AsyncLocalStorage)();
        globalThis.storage.enterWith('loading');
      },
    },
  );
  expect(logged).toEqual([null]);
});
