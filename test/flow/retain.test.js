import { expect, test } from 'vitest';
import {
  clear,
  filter,
  forward,
  graph,
  idle,
  invoke,
  iterate,
  map,
  Node,
  pause,
  pipe,
  resume,
  retain,
  series,
  waitFor,
} from '../../src/index';
import {
  deferred,
  errorsOf,
  expectRefusal,
  isPending,
  recorder,
  thrower,
  turns,
} from '../support/helpers.js';
import { ALL, describeVariants } from '../support/variants.js';
import { outcomesOf } from '../support/watching.js';

async function retaining(node = new Node()) {
  const edge = retain(node, 'x');
  node.emit('x', 'kept');
  await idle(node);
  return { node, edge, seen: recorder() };
}

describeVariants(ALL, ({ create, via }) => {
  test.each([
    ['delivered', true],
    ['not yet delivered', false],
  ])(
    'a later edge first gets the last event, which is %s, and an earlier edge gets no repeat',
    async (_title, waits) => {
      const [early, late, node] = [recorder(), recorder(), create()];
      retain(node, 'x');
      node.on('x', ...via, early);
      for (const value of [1, 2]) node.emit('x', value, 'more');
      if (waits) await idle(node);
      node.on('x', ...via, late);
      expect(late.calls).toEqual([]);
      node.emit('x', 3);
      await idle(node);
      expect([early.values, late.calls]).toEqual([
        [1, 2, 3],
        [[2, 'more'], [3]],
      ]);
    },
  );

  test('each edge gets the event that was last at its own wiring', async () => {
    const [node, seen] = [create(), [recorder(), recorder()]];
    retain(node, 'x');
    for (const [value, listener] of seen.entries()) node.emit('x', value) && node.on('x', ...via, listener);
    await idle(node);
    expect(seen.map(({ values }) => values)).toEqual([[0, 1], [1]]);
  });

  test('an edge that a handler wires gets the event in hand, once', async () => {
    const [node, seen] = [create(), recorder()];
    node.once('x', () => void node.on('x', ...via, seen));
    retain(node, 'x');
    node.emit('x', 1);
    await idle(node);
    expect(seen.values).toEqual([1]);
  });
});

test("the event goes through the edge's own middleware, and the node's only once", async () => {
  const { node, seen } = await retaining(
    new Node().use(
      'x',
      map((text) => `${text} node`),
    ),
  );
  node
    .on(
      'x',
      map((text) => `${text} edge`),
      seen,
    )
    .on(
      'x',
      filter(() => false),
      seen,
    );
  await idle(node);
  expect(seen.values).toEqual(['kept node edge']);
});

test('once, pipe, forward, waitFor and iterate all get it, and other names do not', async () => {
  const { node, seen } = await retaining();
  const target = new Node().on('x', seen);
  node.once('x', seen).on('y', seen);
  pipe(node, 'x', { seen }, 'seen');
  forward(node, 'x', target);
  expect(await waitFor(node, 'x')).toEqual(['kept']);
  expect((await iterate(node, 'x').next()).value).toEqual(['kept']);
  await idle(node, target);
  expect(seen.values).toEqual(['kept', 'kept', 'kept']);
});

test.each(['on', 'prependListener'])(
  'an edge wired by %s gets it before an emitSync that follows at once',
  async (method) => {
    const { node, seen } = await retaining();
    node[method]('x', seen).emitSync('x', 'newer');
    await idle(node);
    expect(seen.values).toEqual(['kept', 'newer']);
  },
);

test("an event that the node's middleware still holds is the one that a later edge ends on", async () => {
  const [gate, { node, seen }] = [deferred(), await retaining()];
  node.use('x', (_value, next) => gate.promise.then(() => next())).emit('x', 'held');
  node.on('x', seen);
  await turns();
  gate.resolve();
  await idle(node);
  expect(seen.values.at(-1)).toBe('held');
});

test('an event with no arguments is kept, and nothing is given before the first', async () => {
  const [node, early, late] = [new Node(), recorder(), recorder()];
  retain(node, 'x');
  await idle(node.on('x', early));
  expect(early.calls).toEqual([]);
  node.emit('x');
  await idle(node.on('x', late));
  expect(late.calls).toEqual([[]]);
});

test('disconnecting its edge forgets the event, and a new retain starts empty', async () => {
  const { node, edge, seen } = await retaining();
  edge.disconnect();
  expect([edge.connected, node.eventNames()]).toEqual([false, []]);
  await idle(node.on('x', seen));
  retain(node, 'x');
  await idle(node.on('x', seen));
  expect(seen.calls).toEqual([]);
});

test('a second retain repeats nothing, and an edge that goes at once gets nothing', async () => {
  const { node, seen } = await retaining();
  retain(node, 'x');
  pipe(node, 'x', seen).disconnect();
  await idle(node.on('x', seen));
  expect(seen.values).toEqual(['kept']);
});

test("a handler's failure on it is reported, and shows in a trace", async () => {
  const { node } = await retaining();
  const [errors, outcomes, failure] = [errorsOf(node), outcomesOf(node), new Error('failed')];
  await idle(node.on('x', thrower(failure)));
  expect([errors, outcomes]).toEqual([[failure], ['error kept failed']]);
});

test('it waits for resume, and outlasts a clear', async () => {
  const { node, seen } = await retaining();
  await pause(node);
  expect([await isPending(idle(node.on('x', seen))), seen.calls]).toEqual([true, []]);
  resume(node);
  await idle(node);
  clear(node);
  await idle(node.on('x', seen));
  expect(seen.values).toEqual(['kept', 'kept']);
});

test('graph shows its edge', async () => {
  const { node } = await retaining();
  expect(graph(node)).toMatchObject({ nodes: [{}, { label: 'retain' }], edges: [{ event: 'x' }] });
});

test("refuses what is no node or no name, and 'error'", () => {
  expectRefusal(() => retain({}, 'x'));
  for (const name of [undefined, ['x'], 'error']) expectRefusal(() => retain(new Node(), name));
});

test('its edge is no listener to invoke, and gives series no result', async () => {
  const node = new Node().on('x', (value) => value + 1);
  retain(node, 'x');
  expect([await invoke(node, 'x', 1), await series(node, 'x', 2)]).toEqual([2, [3]]);
});
