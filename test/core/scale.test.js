// Work that grew faster than the size would take billions of steps here, and the test would time out.

import { describe, expect, test } from 'vitest';
import { forward, idle, limit, match, Node, pipe, trace, unpipe } from '../../src/index';
import { blocker, range, recorder } from '../support/helpers.js';
import { runProgram } from '../support/own-process.js';

const COUNT = 50_000;
const pass = (_value, next) => next();

describe.each([
  ['untraced', () => undefined],
  ['traced', () => trace(() => {})],
])('%s', (_title, start) => {
  const check = (title, run) =>
    test(title, async () => {
      const stop = start();
      try {
        await run();
      } finally {
        stop?.();
      }
    });

  check('targets that each have an event of their own are unpiped one by one', () => {
    const node = new Node();
    const targets = range(COUNT).map((position) => pipe(node, `name ${position}`, {}, 'take').target);
    expect(targets.filter((target) => unpipe(node, undefined, target) === 1)).toHaveLength(COUNT);
  });

  check('one target is unpiped method by method, and event by event', () => {
    const [node, target] = [new Node(), {}];
    for (const position of range(COUNT)) {
      pipe(node, 'a', target, `method ${position}`);
      pipe(node, `name ${position}`, target, 'take');
    }
    expect(range(COUNT).filter((position) => unpipe(node, 'a', target, `method ${position}`))).toHaveLength(
      COUNT,
    );
    expect(range(COUNT).filter((position) => unpipe(node, `name ${position}`, target))).toHaveLength(COUNT);
  });

  check('each of many listeners is counted', () => {
    const node = new Node();
    const listeners = range(2 * COUNT).map(() => pipe(node, 'a', () => {}).target);
    expect(listeners.every((listener) => node.listenerCount('a', listener) === 1)).toBe(true);
  });

  check('guarded onAny edges come and go beside many events with middleware', () => {
    const [node, listener] = [new Node(), () => {}];
    for (const position of range(COUNT)) node.use(`name ${position}`, pass);
    for (const _ of range(COUNT)) node.onAny(pass, listener).offAny(listener);
    expect(node.emitSync('name 0', 0)).toBe(false);
  });

  check('edges that wait at one limit are disconnected one by one', async () => {
    const [shared, slow, node] = [limit(), blocker(), new Node()];
    const edges = range(COUNT / 2).map((position) => pipe(node, `name ${position}`, shared, slow));
    for (const { event } of edges) node.emitSync(event, event);
    for (const edge of edges.slice(0, -1)) edge.disconnect();
    slow.open();
    await idle(node);
    expect(slow.values).toEqual([edges[0].event, edges.at(-1).event]);
  });

  check('forwards to a full node are wired and used in turn', async () => {
    const slow = blocker();
    const [hub, full] = [new Node(), new Node({ capacity: 1 }).on('a', slow)];
    full.emitSync('a');
    for (const position of range(COUNT / 2)) hub.emitSync(forward(hub, `name ${position}`, full, 'a').event);
    expect(unpipe(hub)).toBe(COUNT / 2);
    slow.open();
    await idle(hub, full);
  });
});

test.each(['**.*x*x*y', '*x*x*x*x*x*y', '**x**x**x**y', '**.x.**.x.**.x.**.y'])(
  'match(%j) reads a long name once',
  (glob) => {
    const seen = recorder();
    const node = new Node().onAny(match(glob), seen);
    const name = (glob.includes('.x.') ? 'x.' : 'x').repeat(COUNT);
    node.emitSync([name, `${name}y`]);
    expect(seen.values.map(({ length }) => length)).toEqual([name.length + 1]);
  },
);

test('a handler behind a limit that emits two events for each is refused before a heap of its share is full', () => {
  const logged = runProgram(
    ({ Node, limit }, log) => {
      // A tenth of the default capacity, in a tenth of 2 GB.
      const node = new Node({ capacity: 500_000 });
      node.on('error', (error) => {
        log(error.code);
        node.removeAllListeners('a');
      });
      node.on('a', limit({ concurrency: 1000 }), async () => {
        node.emit(['a', 'a'], 1);
        await new Promise(setImmediate);
      });
      node.emit('a', 1);
    },
    { flags: ['--max-old-space-size=200'] },
  );
  expect(new Set(logged)).toEqual(new Set(['ERR_QUEUE_FULL']));
});

test('the tries of one event keep neither their failures nor their stack', () => {
  const logged = runProgram(
    async ({ Node, invoke, retry }, log) => {
      Error.stackTraceLimit = Infinity;
      let tries = 0;
      const depths = new Set();
      const node = new Node().on('a', retry({ times: Infinity }), () => {
        if (++tries > 10_000) return tries;
        const error = Object.assign(new Error('again'), { ballast: Array(10_000).fill(tries) });
        depths.add(error.stack.split('\n').length);
        throw error;
      });
      log([await invoke(node, 'a'), Math.max(...depths) < 50]);
    },
    { flags: ['--max-old-space-size=48'] },
  );
  expect(logged).toEqual([[10_001, true]]);
});
