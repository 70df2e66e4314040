import { expect, test, vi } from 'vitest';
import {
  compose,
  delay,
  filter,
  forward,
  graph,
  idle,
  invoke,
  map,
  Node,
  pipe,
  retry,
  take,
} from '../../src/index';
import { expectCode, expectRefusal, range, recorder } from '../support/helpers.js';
import { pass } from '../support/variants.js';
import { middlewareOf, outcomesOf } from '../support/watching.js';

const append = (suffix) => map((text) => text + suffix);
const same = (value) => value;

test('runs its parts in order, nested or not, among other middleware', async () => {
  const own = (text, next) => next(null, `${text}d`);
  const node = new Node().on(
    'x',
    append('a'),
    compose(append('b'), compose(append('c'), own), compose()),
    append('e'),
    same,
  );
  expect(await invoke(node, 'x', '')).toBe('abcde');
});

test('goes on a node, a forward and an edge that exists', async () => {
  const [source, target, seen] = [new Node(), new Node(), recorder()];
  const twice = (suffix) => compose(append(suffix), append(suffix));
  forward(source.use(twice('a')).use('x', twice('b')), 'x', target, twice('c'));
  pipe(target, 'x', seen).use(twice('d'));
  source.emit('x', '');
  await idle(source, target);
  expect(seen.values).toEqual(['aabbccdd']);
});

test('a part acts on all that follows the whole', async () => {
  const handler = vi.fn(same).mockRejectedValueOnce(new Error('failed'));
  const node = new Node().on('x', compose(retry(), append('a')), append('b'), handler);
  expect([await invoke(node, 'x', ''), handler.mock.calls]).toEqual(['ab', [['ab'], ['ab']]]);
});

test('edges that are given one share the state of its parts', () => {
  const [seen, shared] = [recorder(), compose(take(1))];
  const node = new Node().on('x', shared, seen).on('y', shared, seen);
  for (const name of ['x', 'y']) node.emitSync(name, name);
  expect(seen.values).toEqual(['x']);
});

test('graph and trace name its parts', () => {
  const whole = compose(map(same), compose(filter(Boolean)));
  const node = new Node().on('x', whole, same);
  const outcomes = outcomesOf(node);
  node.emitSync('x', 0);
  expect([middlewareOf(node), outcomes]).toEqual([[['map', 'filter']], ['drop 0 middleware filter']]);
  expect(graph(new Node().use(whole)).nodes[0].middleware.map(({ name }) => name)).toEqual(['map', 'filter']);
});

test.each([
  ['an edge', (_node, edge) => edge],
  ['a node', (node) => node],
])('unuse takes it off %s whole, and leaves a part that was also used alone', async (_title, choose) => {
  const [node, part] = [new Node(), append('a')];
  const whole = compose(part, compose(append('b')));
  const owner = choose(node, pipe(node, 'x', same)).use(part, whole, part);
  expect(await invoke(node, 'x', '')).toBe('aaba');
  owner.unuse(whole);
  expect(await invoke(node, 'x', '')).toBe('aa');
});

test('unuse drops what its parts hold', async () => {
  const [node, seen, whole] = [new Node(), recorder(), compose(pass, delay(3_600_000))];
  const edge = pipe(node, 'x', whole, seen);
  node.emitSync('x', 'held');
  edge.unuse(whole);
  node.emit('x', 'later');
  await idle(node);
  expect(seen.values).toEqual(['later']);
});

test("each part counts towards the chain's limit", () => {
  const wire = (count) => new Node().on('x', compose(...range(count).map(() => pass)), same);
  expect(middlewareOf(wire(1000))[0]).toHaveLength(1000);
  expectCode(() => wire(1001), 'ERR_CHAIN_TOO_LONG');
});

test.each([[undefined], [null], ['map'], [[pass]], [{}]])('refuses the part %j', (part) => {
  expectRefusal(() => compose(pass, part));
});

test('refuses to be called as a function', () => {
  expectRefusal(() => compose(pass)(1, () => {}));
});
