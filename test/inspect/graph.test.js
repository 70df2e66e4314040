import { describe, expect, test, vi } from 'vitest';
import { forward, graph, intercept, mixin, Node, pipe, toDot, toMermaid } from '../../src/index';
import { chain, sample } from './graphs.js';
import { storedGraph } from './stored.js';

const labels = ({ nodes }) => nodes.map(({ label }) => label);
const ends = ({ edges }) => edges.map(({ source, target }) => `${source}>${target}`);

describe('graph', () => {
  test('writes every field that release 1.0 wrote', () => {
    expect(graph(sample())).toMatchObject(storedGraph());
  });

  test('is plain JSON', () => {
    const described = graph(sample());
    expect(JSON.parse(JSON.stringify(described))).toStrictEqual(described);
  });

  test('of no nodes is empty', () => {
    expect(graph()).toEqual({ nodes: [], edges: [] });
  });

  test('lists each node of a cycle once, however often it is given', () => {
    const [a, b] = [new Node(), new Node()];
    forward(a, 'ping', b);
    forward(b, 'pong', a);
    forward(b, 'again', b);
    expect(ends(graph(a, b, a))).toEqual(['n0>n1', 'n1>n0', 'n1>n1']);
    expect(graph(a, b, a).nodes).toHaveLength(2);
  });

  test('follows edges downstream only, and through a method of a node', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((label) => new Node({ label }));
    forward(a, 'x', b);
    pipe(b, 'x', c, 'emit');
    c.on('y', function last() {});
    expect(labels(graph(b))).toEqual(['b', 'c', 'last']);
  });

  test('tells targets apart by identity, not by name', () => {
    const node = new Node();
    const shared = () => {};
    node.on(['a', 'b'], shared);
    pipe(node, 'c', {}, 'run');
    pipe(node, 'd', {}, 'run');
    expect(ends(graph(node))).toEqual(['n0>n1', 'n0>n1', 'n0>n2', 'n0>n3']);
  });

  test('takes a proxy of a node for that node', () => {
    const node = new Node();
    forward(node, 'x', new Proxy(node, {}));
    expect(ends(graph(node))).toEqual(['n0>n0']);
  });

  test('names what has no name of its own', () => {
    class Sensor extends Node {}
    const node = new Sensor();
    node.on('a', () => {});
    pipe(node, 'b', Object.create(null), 'run');
    pipe(node, 'c', new (class {})(), 'run');
    forward(node, 'd', mixin({}));
    expect(labels(graph(node))).toEqual(['Sensor', 'anonymous', 'Object', 'Object', 'Object']);
  });

  test('calls nothing on a target, even a remote proxy that has every method', () => {
    const call = vi.fn();
    const remote = () => new Proxy(() => {}, { get: remote, apply: call });
    const node = new Node();
    pipe(node, 'a', remote(), 'run');
    pipe(node, 'b', Object.defineProperties({}, { constructor: { get: call }, run: { get: call } }), 'run');
    expect(graph(node).nodes.map(({ kind }) => kind)).toEqual(['node', 'function', 'object']);
    expect(call).not.toHaveBeenCalled();
  });

  test.each([
    ['throws for a key that it lacks', (target, key) => target[key] ?? target.missing()],
    ['has null under every other key', (target, key) => target[key] ?? null],
    ['has an object under every other key', (target, key) => target[key] ?? {}],
  ])('describes a target that %s', (_, get) => {
    class Store {
      run() {}
    }
    const node = new Node();
    pipe(node, 'x', new Proxy(new Store(), { get }), 'run');
    expect(graph(node).nodes[1]).toMatchObject({ kind: 'object', label: 'Store' });
  });

  test('describes targets and middleware that are revoked proxies', () => {
    const revocables = [{}, function step() {}, function listener() {}].map((each) =>
      Proxy.revocable(each, {}),
    );
    const [object, step, listener] = revocables.map(({ proxy }) => proxy);
    const node = new Node().on('a', step, listener);
    pipe(node, 'b', object, 'run');
    for (const { revoke } of revocables) revoke();
    expect(labels(graph(node))).toEqual(['Node', 'anonymous', 'Object']);
    expect(graph(node).edges[0].middleware).toEqual(['anonymous']);
  });

  test('writes symbols and the names of Object.prototype as text', () => {
    const node = new Node();
    node.use(Symbol('own'), function guard() {});
    pipe(node, Symbol(), {}, Symbol('method'));
    node.on(['__proto__', 'constructor', ''], () => {});
    const { nodes, edges } = graph(node);
    expect(nodes[0].middleware).toEqual([{ event: 'Symbol(own)', name: 'guard' }]);
    expect(edges.map(({ event }) => event)).toEqual(['__proto__', 'constructor', '', 'Symbol()']);
    expect(edges[3].method).toBe('Symbol(method)');
  });

  test("lists an event's edges in the order that they run, and those of onAny last", () => {
    const node = new Node();
    node.onAny(() => {}, { name: 'any' });
    node.on('x', () => {}, { name: 'b' });
    node.on('x', () => {}, { name: 'c' });
    node.on('x', () => {}, { name: 'a', before: 'b' });
    expect(graph(node).edges.map(({ name }) => name)).toEqual(['a', 'b', 'c', 'any']);
  });

  test('is a snapshot of the wiring as it stands', () => {
    const node = new Node();
    const timed = intercept(function timed() {});
    const edge = pipe(node, 'x', timed, () => {});
    const before = graph(node);
    edge.use(() => {}).unuse(timed);
    expect(before.edges[0].middleware).toEqual(['timed']);
    expect(graph(node).edges[0].middleware).toEqual(['anonymous']);
    edge.disconnect();
    expect(graph(node).edges).toEqual([]);
  });

  test('and both text formats take a chain of 50,000 nodes', () => {
    const described = graph(chain(50_000));
    expect(described.nodes).toHaveLength(50_000);
    expect(described.nodes.at(-1).label).toBe('stage 49999');
    expect(toMermaid(described).match(/ ==>/g)).toHaveLength(49_999);
    expect(toDot(described).match(/ -> /g)).toHaveLength(49_999);
  });

  test.each([[undefined], [null], ['node'], [{}], [[new Node()]]])('refuses %o', (value) => {
    expect(() => graph(new Node(), value)).toThrow(/^graph: each argument must be a node/);
  });
});

describe.each([
  ['toMermaid', toMermaid],
  ['toDot', toDot],
])('%s', (name, write) => {
  test('draws a stored graph as it draws the live one', () => {
    expect(write(storedGraph())).toBe(write(graph(sample())));
  });

  test('ignores fields that it does not know, and never writes a stored id', () => {
    const edited = JSON.parse(JSON.stringify(storedGraph()).replaceAll('"n1"', '"end\\"; x"'));
    for (const part of [edited, edited.nodes[0], edited.edges[0]]) part.later = true;
    expect(write(edited)).toBe(write(storedGraph()));
  });

  test.each([[undefined], [null], ['{}'], [new Node()], [{ nodes: [] }], [{ nodes: [null], edges: [] }]])(
    'refuses %o',
    (value) => {
      expect(() => write(value)).toThrow(`${name}: its argument must be the result of graph()`);
    },
  );

  test.each([
    ['nodes', 'id', 'n0', 'nodes[1].id'],
    ['nodes', 'label', undefined, 'nodes[1].label'],
    ['nodes', 'middleware', ['log'], 'nodes[1].middleware'],
    ['edges', 'event', {}, 'edges[1].event'],
    ['edges', 'middleware', null, 'edges[1].middleware'],
    ['edges', 'target', 'n9', '"n9"'],
  ])('says where a stored graph is damaged: %s, %s', (list, key, value, place) => {
    const damaged = storedGraph();
    damaged[list][1][key] = value;
    expect(() => write(damaged)).toThrow(
      expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT', message: expect.stringContaining(place) }),
    );
  });
});
