import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createScheduler,
  feed,
  filter,
  forward,
  idle,
  invoke,
  map,
  Node,
  send,
  series,
  take,
  tap,
  unpipe,
} from '../../src/index';
import {
  blocker,
  deferred,
  errorsOf,
  expectRefusal,
  isPending,
  range,
  recorder,
  thrower,
  turns,
  watch,
  withCode,
} from '../support/helpers.js';

/** A node with its one place taken until `slow` lets go. */
function fullNode() {
  const slow = blocker();
  const target = new Node({ capacity: 1 }).on('x', slow);
  target.emitSync('x', 'filler');
  return { target, slow };
}

test('emits on the target with all the arguments, under the same name or a new one', async () => {
  const [source, seen, renamed] = [new Node(), recorder(), Symbol('renamed')];
  const target = new Node().onAny(seen);
  forward(source, 'x', target);
  forward(source, 'x', target, renamed);
  forward(source, 'x', target, '');
  source.emit('x', 0, null);
  await idle(source, target);
  expect(seen.calls).toEqual([
    ['x', 0, null],
    [renamed, 0, null],
    ['', 0, null],
  ]);
});

test('returns an edge, which unpipe finds', () => {
  const [source, target] = [new Node(), new Node()];
  const edge = forward(source, 'x', target, 'y', { name: 'relay' });
  expect(edge).toMatchObject({ event: 'x', method: 'y', name: 'relay', connected: true });
  expect(edge.source).toBe(source);
  expect(edge.target).toBe(target);
  expect([unpipe(source, 'x', target, 'y'), edge.connected]).toEqual([1, false]);
});

test.each([[[]], [[undefined]], [['x']]])(
  'takes middleware and options after the target event %j',
  async (name) => {
    const [source, seen] = [new Node(), recorder()];
    const target = new Node().on('x', seen);
    forward(
      source,
      'x',
      target,
      ...name,
      filter((value) => value > 0),
      map(String),
      { once: true },
    );
    await feed(source, 'x', range(3));
    await idle(source, target);
    expect(seen.values).toEqual(['1']);
  },
);

test("leaves the failures of the target's handlers to the target", async () => {
  const [source, target] = [new Node(), new Node().on('x', thrower(new Error('failed')))];
  const errors = [errorsOf(source), errorsOf(target)];
  forward(source, 'x', target);
  source.emit('x');
  await idle(source, target);
  expect(errors.map(({ length }) => length)).toEqual([0, 1]);
});

test("can carry failures to another node's 'error' listeners", async () => {
  const failure = new Error('failed');
  const [source, supervisor] = [new Node().on('x', thrower(failure)), new Node()];
  const errors = errorsOf(supervisor);
  forward(source, 'error', supervisor);
  source.emit('x');
  await idle(source, supervisor);
  expect(errors).toEqual([failure]);
});

test('throws at the call for bad arguments, and wires nothing', () => {
  const [source, target] = [new Node(), new Node()];
  expectRefusal(() => forward({}, 'x', target));
  expectRefusal(() => forward(source, true, target));
  expectRefusal(() => forward(source, 'x', { emit() {} }));
  expectRefusal(() => forward(source, 'x', target, true));
  expectRefusal(() => forward(source, 'x', target, 'y', 'z'));
  expectRefusal(() => forward(source, 'x', target, { onec: true }));
  expect(source.eventNames()).toEqual([]);
});

describe('to a full node', () => {
  test('waits, and holds back the source', async () => {
    const { target, slow } = fullNode();
    const source = new Node({ capacity: 2 });
    forward(source, 'x', target);
    const fed = feed(source, 'x', range(10));
    await turns();
    expect(() => source.emit('x')).toThrow(withCode('ERR_QUEUE_FULL'));
    slow.open();
    await fed;
    await idle(source, target);
    expect(slow.values).toEqual(['filler', ...range(10)]);
  });

  test('stands in one line with send', async () => {
    const { target, slow } = fullNode();
    const source = new Node();
    forward(source, 'x', target);
    send(target, 'x', 1);
    source.emitSync('x', 2);
    send(target, 'x', 3);
    slow.open();
    await idle(source, target);
    expect(slow.values).toEqual(['filler', 1, 2, 3]);
  });

  test.each([
    ['a disconnect', (edge) => edge.disconnect()],
    ['an abort', (_edge, controller) => controller.abort()],
  ])('%s drops what waits, and the producer resumes', async (_title, end) => {
    const { target, slow } = fullNode();
    const controller = new AbortController();
    const source = new Node({ capacity: 2 });
    const edge = forward(source, 'x', target, { signal: controller.signal });
    const fed = feed(source, 'x', range(10));
    await turns();
    send(target, 'x', 'behind');
    end(edge, controller);
    await fed;
    await idle(source);
    slow.open();
    await idle(target);
    expect(slow.values).toEqual(['filler', 'behind']);
  });

  test('a once forward still delivers the event that spent it', async () => {
    const { target, slow } = fullNode();
    const source = new Node();
    forward(source, 'x', target, { once: true });
    await feed(source, 'x', range(3));
    await turns();
    slow.open();
    await idle(source, target);
    expect(slow.values).toEqual(['filler', 0]);
  });

  test('series waits for it, and gets undefined if it is dropped', async () => {
    const { target, slow } = fullNode();
    const source = new Node();
    const edge = forward(source, 'x', target);
    const result = watch(series(source, 'x'));
    await turns();
    expect(result.state).toBe('pending');
    edge.disconnect();
    await turns();
    expect(result.value).toEqual([undefined]);
    slow.open();
  });

  test('a chain of 50,000 full nodes drains in order, on a flat stack', async () => {
    const scheduler = createScheduler({ schedule: queueMicrotask });
    const nodes = range(50_000).map(() => new Node({ capacity: 1, scheduler }));
    const slow = blocker();
    const last = nodes.at(-1).on('x', slow);
    const edges = nodes.slice(1).map((target, position) => forward(nodes[position], 'x', target));
    for (let position = nodes.length - 1; position >= 0; position--) nodes[position].emitSync('x', position);
    expect(() => nodes[0].emit('x')).toThrow(withCode('ERR_QUEUE_FULL'));

    // One place freed at the end moves every event along by one, back to the first node.
    const sent = send(nodes[0], 'x', -1);
    slow.finish();
    await sent;
    expect(slow.values).toEqual([49_999, 49_998]);

    // All 50,000 to the end would be over a billion hops, so only the last 100 go on.
    for (const edge of edges.slice(0, -99)) edge.disconnect();
    slow.open();
    await idle(last, ...nodes.slice(-100));
    expect(slow.values).toEqual(range(101).map((step) => 49_999 - step));
  });
});

describe('on a cycle', () => {
  /**
   * Wires `links` among nodes that are all full, and starts one event down each link. Returns, for each,
   * whether it failed at once.
   */
  async function failingLinks(links) {
    const slow = blocker();
    const nodes = range(Math.max(...links.flat()) + 1).map(() =>
      new Node({ capacity: 1 }).on('filler', slow),
    );
    for (const node of nodes) node.emitSync('filler');
    for (const [id, [source, target]] of links.entries())
      forward(nodes[source], `out ${id}`, nodes[target], 'in');
    const results = links.map(([source], id) => watch(invoke(nodes[source], `out ${id}`)));
    await turns(1);
    const failing = results.map(({ error }) => error?.code === 'ERR_QUEUE_FULL');
    slow.open();
    await idle(...nodes);
    return failing;
  }

  // Each digit pair is a forward from one node to another; a ! marks those on a cycle.
  test.each([
    ['a node and itself', '00!'],
    ['two nodes', '01! 10!'],
    ['a ring', '01! 12! 23! 30!'],
    ['a figure of eight', '01! 10! 12! 21!'],
    ['a ring with a way in and a way out', '01 12! 21! 23'],
    ['two rings with a link between', '01! 10! 12 23! 32!'],
    ['a ring with a short cut', '01! 12! 20! 02!'],
    ['a diamond, which is no cycle', '01 02 13 23'],
  ])('only the forwards on it fail, whatever their event names: %s', async (_title, picture) => {
    const links = picture.split(' ');
    expect(await failingLinks(links.map((link) => [Number(link[0]), Number(link[1])]))).toEqual(
      links.map((link) => link.endsWith('!')),
    );
  });

  test('in any graph, a forward fails just when its target leads back to its source', async () => {
    const anyLinks = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { minLength: 1, maxLength: 12 });
    const property = fc.asyncProperty(anyLinks, async (links) => {
      const leadsBack = ([source, target]) => {
        const reached = new Set([target]);
        for (const at of reached) for (const [start, end] of links) if (start === at) reached.add(end);
        return reached.has(source);
      };
      expect(await failingLinks(links)).toEqual(links.map(leadsBack));
    });
    await fc.assert(property, { seed: 4, numRuns: 200 });
  });

  test.each([1, 2, 5])('one event goes round a ring of %i at capacity 1', async (length) => {
    const nodes = range(length).map(() => new Node({ capacity: 1 }));
    const errors = nodes.map(errorsOf);
    const seen = recorder();
    for (const [position, node] of nodes.entries()) {
      forward(
        node.on('x', seen),
        'x',
        nodes[(position + 1) % length],
        map((hops) => hops + 1),
        filter((hops) => hops < 100),
      );
    }
    nodes[0].emit('x', 0);
    await idle(...nodes);
    expect([seen.values, errors.flat()]).toEqual([range(100), []]);
  });

  test('a cycle that multiplies events fails loudly and never hangs', async () => {
    const [a, b] = [new Node({ capacity: 8, label: 'a' }), new Node({ capacity: 8, label: 'b' })];
    const errors = errorsOf(a);
    errorsOf(b);
    forward(a, 'x', b, take(100));
    forward(a, 'x', b, take(100));
    forward(b, 'x', a);
    a.emit('x');
    await idle(a, b);
    expect(errors[0]).toEqual(withCode('ERR_QUEUE_FULL'));
    expect(errors[0].message).toMatch(/"b".*"x".*cycle/);
  });

  test('closing a cycle while a forward waits does not deadlock', async () => {
    const gate = deferred();
    const [a, b] = [new Node({ capacity: 1 }), new Node({ capacity: 1 })];
    const [errors, seen] = [errorsOf(b), recorder()];
    b.on('filler', () => gate.promise)
      .on('x', seen)
      .emit('filler');
    forward(a, 'x', b);
    a.emit('x', 'waited');
    await turns();
    forward(
      b,
      'again',
      a,
      tap(() => gate.promise),
    );
    b.emitSync('again');
    gate.resolve();
    await idle(a, b);
    expect([errors, seen.values]).toEqual([[withCode('ERR_QUEUE_FULL')], ['waited']]);
  });

  test('a forward waits again once the cycle is broken', async () => {
    const { target, slow } = fullNode();
    const source = new Node();
    forward(source, 'x', target);
    forward(target, 'back', source, { signal: AbortSignal.abort() });
    const back = forward(target, 'back', source);
    await expect(invoke(source, 'x', 'refused')).rejects.toEqual(withCode('ERR_QUEUE_FULL'));
    back.disconnect();
    const waited = invoke(source, 'x', 'waited');
    slow.open();
    await waited;
    await idle(target);
    expect(slow.values).toEqual(['filler', 'waited']);
  });

  test('a ring of 50,000 is found on a flat stack', async () => {
    const { target, slow } = fullNode();
    const nodes = [target, ...range(49_999).map(() => new Node())];
    for (const [position, node] of nodes.entries()) forward(node, 'y', nodes[(position + 1) % nodes.length]);
    await expect(invoke(nodes.at(-1), 'y')).rejects.toEqual(withCode('ERR_QUEUE_FULL'));
    slow.open();
  });
});

describe('a once forward whose event waits', () => {
  test.each([
    ['unpipe by event', (source) => expect(unpipe(source, 'x')).toBe(1)],
    ['unpipe by target', (source, target) => expect(unpipe(source, undefined, target)).toBe(1)],
    ['removeAllListeners', (source) => source.removeAllListeners()],
  ])('is reached by %s', async (_title, remove) => {
    const slow = blocker();
    const [source, target] = [new Node(), new Node({ capacity: 1 }).on('x', slow)];
    target.emitSync('x', 'filler');
    forward(source, 'x', target, map(String), { once: true });
    source.emitSync('x', 1);
    remove(source, target);
    await idle(source);
    slow.open();
    await idle(target);
    expect([slow.values, unpipe(source)]).toEqual([['filler'], 0]);
  });
});

test("a forward's handler, called as a function, waits for room too", async () => {
  const slow = blocker();
  const [source, target] = [new Node(), new Node({ capacity: 1 }).on('x', slow)];
  target.emitSync('x', 'filler');
  forward(source, 'x', target);
  const called = source.listeners('x')[0]('direct');
  expect(await isPending(called)).toBe(true);
  slow.open();
  await called;
  await idle(target);
  expect(slow.values).toEqual(['filler', 'direct']);
});
