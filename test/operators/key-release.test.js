import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

describe.each(['limit', 'rate', 'latest'])('%s', (name) => {
  // A symbol is kept as any other primitive is, and yet can be held weakly.
  test.each(['symbol', 'object'])(
    'lets go of each %s key once it is idle, however its events ended',
    (kind) => {
      const logged = runProgram(
        async (tickwire, log, [name, kind]) => {
          const { Node, clear, delay, idle, pause, pipe, resume, retry, timeout } = tickwire;
          const key = (value) => value;
          const options = {
            limit: { key, priority: () => 1 },
            rate: { key, count: 1, ms: 1 },
            latest: { key },
          };
          const handle = async () => {};
          const fail = () => Promise.reject(new Error('failed'));
          const ways = {
            'a control that is kept': (node, keyed) => node.on('a', keyed, (value) => void kept.push(value)),
            delivered: (node, keyed) => node.on('a', keyed, handle),
            failed: (node, keyed) => node.on('a', keyed, fail),
            'tried again': (node, keyed) => node.on('a', retry({ times: 1 }), keyed, fail),
            'timed out': (node, keyed) =>
              node.on('a', timeout(1, { cancel: true }), keyed, delay(1e6), handle),
            disconnected(node, keyed) {
              const edge = pipe(node, 'a', keyed, delay(1e6), handle);
              return () => edge.disconnect();
            },
            cleared: (node, keyed) => node.on('a', keyed, delay(1e6), handle) && (() => clear(node)),
            paused: (node, keyed) =>
              node.on('a', keyed, handle) && (() => pause(node).then(() => resume(node))),
          };
          const kept = [];
          async function play(wire) {
            const [node, keyed] = [new Node().on('error', () => {}), tickwire[name](options[name])];
            const end = wire(node, keyed);
            kept.push(node, keyed);
            const keys = Array.from({ length: 50 }, () => (kind === 'symbol' ? Symbol() : {}));
            for (const each of [...keys, ...keys]) node.emitSync('a', each);
            if (typeof end === 'function') await end();
            await idle(node);
            return keys.splice(0).map((each) => new WeakRef(each));
          }
          const references = [];
          for (const [way, wire] of Object.entries(ways)) references.push([way, await play(wire)]);
          const leaks = () => references.filter(([, each]) => each.some((reference) => reference.deref()));
          // The keys of a rate are idle only when its own timer has fired.
          for (let round = 0; round < 50 && leaks().length > 1; round++) {
            await new Promise((resolve) => setTimeout(resolve, 1));
            globalThis.gc();
          }
          for (const [way] of leaks()) log(way);
          globalThis.kept = kept;
        },
        { input: [name, kind], flags: ['--expose-gc'] },
      );
      expect(logged).toEqual(['a control that is kept']);
    },
  );

  test('passes a million keys, each used once, in a heap too small to keep them', () => {
    const logged = runProgram(
      async (tickwire, log, name) => {
        const { Node, feed, idle } = tickwire;
        const key = (value) => `key ${value}`;
        const keyed = tickwire[name](name === 'rate' ? { key, count: 1, ms: 1 } : { key });
        let count = 0;
        const node = new Node({ capacity: 1000 }).on('a', keyed, async () => void count++);
        await feed(node, 'a', new Array(1_000_000).keys());
        await idle(node);
        log(count);
      },
      { input: name, flags: ['--max-old-space-size=48'] },
    );
    expect(logged).toEqual([1_000_000]);
  });
});
