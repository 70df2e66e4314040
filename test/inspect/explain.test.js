// Each stuck program is left stuck, so every test names its own nodes.

import { Writable } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  batch,
  bridge,
  clear,
  delay,
  explain,
  feed,
  forward,
  idle,
  invoke,
  iterate,
  limit,
  Node,
  pause,
  recordOrigins,
  retry,
  send,
  timeout,
  writeTo,
} from '../../src/index';
import { blocker, expectRefusal, manualScheduler, range, turns } from '../support/helpers.js';
import { runProgram } from '../support/own-process.js';

const never = () => new Promise(() => {});
const named = (label, capacity = 2, options = {}) => new Node({ label, capacity, ...options });

/** The paragraphs of the text, once the nodes have come to rest. */
async function causes(...nodes) {
  await turns(40);
  return explain(...nodes).split('\n\n');
}

const JOINS = {
  forward: (source, target) => forward(source, 'row', target),
  send: (source, target) => source.on('row', (row) => send(target, 'row', row)),
  'send after an await': (source, target) =>
    source.on('row', async (row) => {
      await null;
      await send(target, 'row', row);
    }),
};

describe.each(Object.entries(JOINS))('nodes joined by %s', (how, join) => {
  test.each([
    ['feed', (node) => feed(node, 'row', range(50))],
    [
      'a loop of sends',
      async (node) => {
        for (const row of range(50)) await send(node, 'row', row);
      },
    ],
  ])('lead with a handler that never settles, three nodes downstream of %s', async (_what, produce) => {
    const nodes = ['reader', 'parser', 'checker', 'store'].map((label) => named(label));
    for (const position of range(3)) join(nodes[position], nodes[position + 1]);
    nodes[3].on('row', function save() {
      return never();
    });
    produce(nodes[0]);
    const [text, ...others] = await causes(...(how === 'send after an await' ? nodes : [nodes[0]]));
    expect(text).toMatch(
      /^Node "store" \(full, capacity 2\): the handler "save" of "row" has not finished 2 events/,
    );
    expect(text).toMatch(/Held up behind it: "checker".*"parser".*"reader"/);
    expect(text).toContain('timeout(ms), withSignal()');
    expect([others, text.includes('deadlock')]).toEqual([[], false]);
  });

  test('lead with a paused node', async () => {
    const [source, target] = [named('source'), named('target').on('row', () => {})];
    join(source, target);
    pause(target);
    feed(source, 'row', range(50));
    const [text, ...others] = await causes(source, target);
    expect(text).toMatch(/^Node "target".*it is paused.*Held up behind it: "source".*resume\(node\)/s);
    expect(others).toEqual([]);
  });
});

function crawlForEver() {
  const frontier = named('frontier', 3);
  frontier.on('page', async (depth) => {
    await null;
    if (depth < 5) for (const _link of [1, 2]) await send(frontier, 'page', depth + 1);
  });
  frontier.emit('page', 0);
  return frontier;
}

test('names the deadlock of a node whose handlers send to it', async () => {
  const [text, ...others] = await causes(crawlForEver());
  expect(text).toMatch(
    /^Node "frontier" \(full, capacity 3\).*3 sends in this node's own line.*deadlock.*use emit/s,
  );
  expect(others).toEqual([]);
});

test('under recordOrigins, says where a waiting send was made', async () => {
  onTestFinished(recordOrigins());
  expect((await causes(crawlForEver()))[0]).toMatch(/the oldest was made at .*explain\.test\.js:\d+/);
});

test.each([false, true])('names two nodes that send to each other (after an await: %s)', async (isLate) => {
  const [ping, pong] = [named('ping'), named('pong')];
  for (const [source, target] of [
    [ping, pong],
    [pong, ping],
  ]) {
    source.on('ball', async () => {
      if (isLate) await null;
      for (const _twice of [1, 2]) await send(target, 'ball');
    });
    source.emit(['ball', 'ball']);
  }
  const [text, ...others] = await causes(ping, pong);
  expect(text).toMatch(/^Nodes "ping" \(full, capacity 2\), "pong".*deadlock.*use emit/s);
  expect(others).toEqual([]);
});

test('names a circle of a forward and a send that follows an await', async () => {
  const [fetcher, parser] = [named('fetcher'), named('parser')];
  forward(fetcher, 'page', parser);
  parser.on('page', async () => {
    await null;
    for (const _link of [1, 2]) await send(fetcher, 'page');
  });
  fetcher.emit('page');
  expect(await causes(fetcher)).toEqual([
    expect.stringMatching(/^Node "parser".*awaits a send to "fetcher".*deadlock.*use emit/s),
  ]);
});

test('sees no deadlock in sends that were made before the handlers started', async () => {
  const store = named('store').on('row', never);
  for (const row of range(9)) send(store, 'row', row);
  const [text] = await causes(store);
  expect(text).toMatch(/has not finished 2 events.*7 sends in "store"/s);
  expect(text).not.toContain('deadlock');
});

test.each([
  ['idle', idle, /awaits idle or drain: if that is the handler, it waits for itself/],
  ['pause', pause, /awaits pause of its own node, it waits for itself/],
])('names a handler that awaits %s of its own node', async (_name, wait, expected) => {
  const node = named('jobs').on('job', async () => {
    await null;
    await wait(node);
  });
  node.emit('job');
  expect((await causes(node)).join()).toMatch(expected);
});

test('names a loop that sends to the node that it iterates', async () => {
  const node = named('pages');
  (async () => {
    for await (const _page of iterate(node, 'page')) for (const _link of range(3)) await send(node, 'page');
  })();
  node.emit('page');
  expect(await causes(node)).toEqual([expect.stringMatching(/room that only it can make.*use emit/s)]);
});

test('names a handler that awaits an event of another node through a limit that they share', async () => {
  const shared = limit();
  const images = named('images').on('get', shared, () => {});
  const pages = named('pages').on('get', shared, () => invoke(images, 'get'));
  pages.emit('get');
  expect(await causes(pages, images)).toEqual([
    expect.stringMatching(/^Node "pages".*its own place: a deadlock.*"images".*Do not await an event/s),
  ]);
});

test('asks for labels when it names several nodes that have none', async () => {
  const [source, target] = [new Node(), new Node({ capacity: 1 }).on('row', never)];
  forward(source, 'row', target);
  source.emit(['row', 'row']);
  expect((await causes(source)).at(-1)).toContain('give each a label');
});

test('tells two troubles apart, the deadlock first', async () => {
  const hung = named('hung').on('row', never);
  feed(hung, 'row', range(9));
  await turns();
  const texts = await causes(hung, crawlForEver());
  expect(texts.map((text) => text.split(' ')[1])).toEqual(['"frontier"', '"hung"']);
});

test('names a handler that awaits an event through its own limit', async () => {
  const jobs = named('jobs', 100).on('job', limit(), async function step(left) {
    await null;
    if (left > 0) await invoke(jobs, 'job', left - 1);
  });
  jobs.emit('job', 3);
  const [text, ...others] = await causes(jobs);
  expect(text).toMatch(
    /"step".*limit on "job" holds 1 event.*its own place.*Do not await an event through the same limit/s,
  );
  expect(others).toEqual([]);
});

test('follows a shared limit to the node that has its places', async () => {
  const shared = limit();
  const [taker, waiter] = ['taker', 'waiter'].map((label) => named(label).on('job', shared, never));
  for (const node of [taker, waiter]) node.emit('job');
  expect(await causes(waiter)).toEqual([expect.stringMatching(/^Node "taker".*"waiter".*shares a limit/s)]);
});

test.each([
  [
    'a batch larger than the capacity',
    (node) => node.on('row', batch({ size: 100, ms: 60_000 }), () => {}),
    /can never fill, because its size of 100 is over the node's capacity of 2.*size of 2 or less/s,
  ],
  [
    'an iterate that nobody reads',
    (node) => iterate(node, 'row'),
    /iterate on "row" holds 2 events that nobody has read.*for await/s,
  ],
  [
    'a delay',
    (node) => node.on('row', delay(60_000), () => {}),
    /delay on "row" holds 2 events until a timer/,
  ],
  [
    'a retry whose handler fails',
    (node) => node.on('row', retry({ delay: 60_000 }), () => Promise.reject(new Error('no'))),
    /retry on "row" holds 2 events between tries, because what follows it has failed.*when option/s,
  ],
  [
    'a batch that a limit starves',
    (node) => node.on('row', limit(), batch({ size: 2, ms: 60_000 }), () => {}),
    /holds 1 more.*can never fill, because the limit before it lets only 1 by.*limit after the batch/s,
  ],
  [
    'a timeout that cannot stop its handler',
    (node) => node.on('error', () => {}).on('row', timeout(60_000), never),
    /Its timeout cannot stop a handler.*withSignal/s,
  ],
  [
    'a stream that takes nothing',
    (node) => node.on('row', writeTo(new Writable({ objectMode: true, highWaterMark: 1, write() {} }))),
    /writeTo has 2 events.*over its mark/,
  ],
  ["the node's own middleware", (node) => node.use(never), /its own middleware has not finished 2 events/],
  [
    "an edge's middleware",
    (node) =>
      node.on(
        'row',
        function authorise() {
          return never();
        },
        () => {},
      ),
    /or its middleware "authorise"/,
  ],
])('names %s', async (_what, wire, expected) => {
  const node = named('rows');
  wire(node);
  feed(node, 'row', range(5));
  expect(await causes(node)).toEqual([expect.stringMatching(expected)]);
  await Promise.race([pause(node), turns()]);
  clear(node);
});

test('names a scheduler that nobody flushes, and says nothing once it is', async () => {
  const scheduler = manualScheduler();
  const node = named('manual', 2, { scheduler });
  node.emit('step');
  expect(await causes(node)).toEqual([
    expect.stringMatching(/1 queued event on a scheduler from createScheduler.*flush\(\)/s),
  ]);
  scheduler.flush();
  expect(explain(node)).toBe('');
});

test('names a bridge with no peer, and then one whose peer is full', async () => {
  const { port1, port2 } = new MessageChannel();
  const slow = blocker();
  const [near, far] = [named('near', 10), named('far', 1).on('job', slow)];
  const bridges = [bridge(near, port1, { send: ['job'] })];
  near.emit(['job', 'job', 'job']);
  expect(await causes(near)).toEqual([
    expect.stringMatching(/3 events of "job" to send, and no peer.*other end/s),
  ]);
  bridges.push(bridge(far, port2, { receive: ['job'] }));
  await expect.poll(() => explain(near)).toMatch(/2 events of "job" that the other side has not taken/);
  slow.open();
  await idle(near, far);
  await Promise.all(bridges.map((each) => each.close()));
  port1.close();
});

test('shows no payload, and keeps a label short and on one line', async () => {
  const node = named(`a\nb${'c'.repeat(10_000)}`).on('x', never);
  node.emit('x', 'a secret');
  const [text] = await causes(node);
  expect(text).toMatch(/^Node "a\\nbc+…"/);
  expect([text.includes('secret'), text.length < 600]).toEqual([false, true]);
});

test('refuses anything but nodes', () => {
  expectRefusal(() => explain({}));
});

describe('with no argument', () => {
  test('finds queued, running and paused nodes, leaves the order of events alone, and is empty when all is idle', () => {
    const logged = runProgram(async ({ Node, explain, idle, pause, resume }, log) => {
      const labels = () => [...explain().matchAll(/^Node "(\w+)"/gm)].map(([, label]) => label);
      log(explain());
      const [queued, running, paused] = ['queued', 'running', 'paused'].map((label) => new Node({ label }));
      running.on('x', () => idle(queued)).emitSync('x');
      pause(paused);
      paused.emit('x');
      queued.on('x', log);
      for (const value of [1, 2, 3]) queued.emit('x', value);
      log(labels());
      resume(paused);
      await idle();
      log(explain());
    });
    expect(logged).toEqual(['', ['paused', 'running', 'queued'], 1, 2, 3, '']);
  });

  test('fits a screen or two for 20,000 nodes, and lets them be collected', () => {
    const [lines, isCollected, after] = runProgram(
      async ({ Node, explain }, log) => {
        const pauseFor = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
        const nodes = Array.from({ length: 20_000 }, (_, id) => new Node({ label: `node ${id}` }));
        nodes.forEach(
          (node, id) =>
            void node.on(`event ${id % 50}`, () => new Promise(() => {})).emitSync(`event ${id % 50}`),
        );
        log(explain().split('\n').length);
        const ref = new WeakRef(nodes[0]);
        nodes.length = 0;
        await pauseFor(0);
        globalThis.gc();
        log(ref.deref() === undefined);
        log(explain());
      },
      { flags: ['--expose-gc'] },
    );
    expect(lines).toBeGreaterThan(5);
    expect(lines).toBeLessThan(60);
    expect(isCollected).toBe(true);
    expect(after).toMatch(/have been collected, with \d+ events that can never finish/);
  });
});
