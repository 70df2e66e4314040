import { expect, test } from 'vitest';
import { runProgram, spawnProgram } from '../support/own-process.js';

test('a failure with no error listener ends the process', () => {
  const { status, stderr } = spawnProgram(({ Node }) => {
    new Node().on('a', () => Promise.reject(new Error(['nobody', 'listens'].join(' ')))).emit('a');
  });
  expect(status).toBe(1);
  expect(stderr).toContain('nobody listens');
});

test.each(['task', 'microtask'])(
  'on %s, what no error listener takes is uncaught once, and the queue goes on',
  (input) => {
    const logged = runProgram(
      async ({ Node, idle, trace }, log, scheduler) => {
        const error = new Error('broken');
        const fail = () => {
          throw error;
        };
        const reject = async () => fail();
        const ignore = (_value, next) => void next();
        const wait = async (_value, next) => void (await next());
        const cases = {
          throw: (node) => node.on('a', fail).emit('a'),
          rejection: (node) => node.on('a', reject).emit('a'),
          'rejection under emitSync': (node) => node.on('a', reject).emitSync('a'),
          'ignored next': (node) => node.on('a', ignore, ignore, reject).emit('a'),
          'awaited next': (node) => node.on('a', wait, wait, fail).emit('a'),
          'error listener throws': (node) =>
            node
              .on('error', fail)
              .on('a', () => Promise.reject(1))
              .emit('a'),
          'error listener rejects': (node) =>
            node
              .on('error', reject)
              .on('a', () => Promise.reject(1))
              .emit('a'),
          'once error listener throws': (node) =>
            node
              .once('error', fail)
              .on('error', () => {})
              .emit('error', 1),
          'emitted error': (node) => node.emit('error', error),
          'error listener came too late': (node) => [node.emit('error', error), node.on('error', () => {})],
          'once error listener spent': (node) => node.once('error', () => {}).emit(['error', 'error'], error),
        };
        const paths = {
          plain: () => {},
          onAny: (node) => void node.onAny(() => {}),
          use: (node) => void node.use(wait),
          trace: () => trace(() => {}),
        };

        const seen = [];
        process.on('uncaughtException', (caught, origin) =>
          seen.push(caught === error ? origin : 'wrong error'),
        );
        for (const [path, prepare] of Object.entries(paths)) {
          for (const [name, start] of Object.entries(cases)) {
            const node = new Node({ scheduler }).on('after', () => seen.push('delivered'));
            const stop = prepare(node);
            start(node);
            node.emit('after');
            await idle();
            await new Promise(setImmediate);
            stop?.();
            log([`${path}, ${name}`, seen.splice(0).sort()]);
          }
        }
      },
      { input },
    );
    expect(logged).toHaveLength(44);
    for (const [name, seen] of logged) expect(seen, name).toEqual(['delivered', 'uncaughtException']);
  },
);

test('a full node made by from, with no error listener, throws nothing into its source', () => {
  const logged = runProgram(({ from }, log) => {
    process.on('uncaughtException', (error) => log(error.code));
    const source = new (process.getBuiltinModule('events'))();
    from(source, { capacity: 1 }).on('a', log);
    log([source.emit('a', 1), source.emit('a', 2)]);
  });
  expect(logged).toEqual([[true, true], 'ERR_QUEUE_FULL', 1]);
});
