import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  batch,
  delay,
  filter,
  forward,
  idle,
  intercept,
  Node,
  parallel,
  pipe,
  retry,
  send,
  series,
  trace,
} from '../../src/index';

const failure = new Error('broken');
const ignore = () => {};
const fail = () => {
  throw failure;
};

/** Traces until the test ends. `story` gives each record in a few words. */
function record() {
  const records = [];
  const stop = trace((each) => records.push(each));
  onTestFinished(stop);
  const story = () =>
    records.map(({ type, event, reason, middleware }) =>
      [type, event, reason, middleware].filter(Boolean).join(' '),
    );
  return { records, stop, story };
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('a delivered event', () => {
  test('has one emit record at once, and then a deliver record for each edge', async () => {
    const node = new Node();
    const edges = [pipe(node, 'x', ignore), pipe(node, 'x', { run: ignore }, 'run')];
    const { records } = record();
    node.emit('x', 1, 2);
    expect(records).toEqual([{ type: 'emit', node, event: 'x', args: [1, 2], edge: undefined, duration: 0 }]);
    await idle();
    expect(records.map(({ type }) => type)).toEqual(['emit', 'deliver', 'deliver']);
    for (const [position, edge] of edges.entries()) {
      expect(records[position + 1].edge).toBe(edge);
      expect(records[position + 1].node).toBe(node);
    }
  });

  test.each([
    ['emit', 'microtask', (node) => node.emit('x')],
    ['emit', 'sync', (node) => node.emit(['x'])],
    ['emitSync', 'task', (node) => node.emitSync('x')],
    ['send', 'task', (node) => send(node, 'x')],
    ['series', 'task', (node) => series(node, 'x')],
    ['parallel', 'task', (node) => parallel(node, 'x')],
  ])('is traced under %s on a %s node', async (_, scheduler, start) => {
    const node = new Node({ scheduler }).on('x', ignore).onAny(ignore);
    const { story } = record();
    await start(node);
    await idle();
    expect(story()).toEqual(['emit x', 'deliver x', 'deliver x']);
  });

  test('is followed across a forward', async () => {
    const [a, b] = [new Node(), new Node().on('y', ignore)];
    forward(a, 'x', b, 'y');
    const { story } = record();
    a.emit('x');
    await idle();
    expect(story()).toEqual(['emit x', 'emit y', 'deliver x', 'deliver y']);
  });

  test('has the time of its middleware and its async handler, and the arguments as emitted', async () => {
    vi.useFakeTimers();
    const double = (value, next) => next(null, value * 2);
    const node = new Node().on('x', delay(30), double, () => new Promise((done) => setTimeout(done, 12)));
    const { records } = record();
    node.emit('x', 1);
    await vi.runAllTimersAsync();
    expect(records[1]).toMatchObject({ type: 'deliver', duration: 42, args: [1] });
  });
});

describe('a drop', () => {
  test('names the middleware that stopped the event', async () => {
    const node = new Node();
    const pass = (next) => next();
    const edge = pipe(node, 'x', pass, async function guard() {}, pass, fail);
    node.on('x', filter(Boolean), fail);
    node.on('x', () => {}, fail);
    const { records, story } = record();
    node.emit('x');
    await idle();
    expect(story().sort()).toEqual([
      'drop x middleware anonymous',
      'drop x middleware filter',
      'drop x middleware guard',
      'emit x',
    ]);
    expect(records.find(({ middleware }) => middleware === 'guard').edge).toBe(edge);
  });

  test("by a node's own middleware is one record with no edge", async () => {
    const node = new Node()
      .on('x', fail)
      .on('x', fail)
      .use(intercept(function gate() {}));
    const { records, story } = record();
    node.emit('x');
    await idle();
    expect(story()).toEqual(['emit x', 'drop x middleware gate']);
    expect(records[1].edge).toBeUndefined();
  });

  test('says when the event had no edge, with node middleware or without', async () => {
    const { story } = record();
    new Node().emit('x');
    new Node().use((next) => next()).emit('y');
    await idle();
    expect(story()).toEqual(['emit x', 'emit y', 'drop x no-edge', 'drop y no-edge']);
  });

  test('says when the edge went while the event was queued', async () => {
    const node = new Node().once('x', ignore);
    const { story } = record();
    node.emit(['x', 'x']);
    await idle();
    expect(story()).toEqual(['emit x', 'emit x', 'deliver x', 'drop x disconnected']);
  });

  test('says when the edge went while a middleware held the event', async () => {
    const node = new Node();
    const edge = pipe(node, 'x', delay(60_000), fail);
    const { story } = record();
    node.emitSync('x');
    edge.disconnect();
    await idle();
    expect(story()).toEqual(['emit x', 'drop x disconnected delay']);
  });

  test('is followed by a deliver if next is called later from a callback', () => {
    let proceed;
    const later = (next) => {
      proceed = next;
    };
    const { story } = record();
    new Node().on('x', later, ignore).emitSync('x');
    proceed();
    expect(story()).toEqual(['emit x', 'drop x middleware later', 'deliver x']);
  });

  test('stands for each event that batch merges into the last', async () => {
    const node = new Node().on('x', batch({ size: 3, ms: 60_000 }), ignore);
    const { records } = record();
    for (const value of [1, 2, 3]) node.emit('x', value);
    await idle();
    const outcomes = records.slice(3).map(({ args, type, middleware }) => `${args} ${middleware ?? type}`);
    expect(outcomes.sort()).toEqual(['1 batch', '2 batch', '3 deliver']);
  });
});

describe('a failure', () => {
  test.each([
    ['handler', [fail]],
    ['async handler', [async () => fail()]],
    ['middleware', [(next) => next(failure), ignore]],
  ])("of a %s is one record, which also stands for its report to 'error'", async (_, steps) => {
    const onError = vi.fn();
    const node = new Node().on('error', onError);
    const edge = pipe(node, 'x', ...steps);
    const { records, story } = record();
    node.emit('x');
    await idle();
    expect(story()).toEqual(['emit x', 'error x']);
    expect(records[1].error).toBe(failure);
    expect(records[1].edge).toBe(edge);
    expect(onError).toHaveBeenCalledOnce();
  });

  test('that goes to the caller through node middleware is one record', async () => {
    const node = new Node().on('x', fail).use((next) => next());
    const { story } = record();
    expect(() => node.emitSync('x')).toThrow(failure);
    await expect(series(node, 'x')).rejects.toBe(failure);
    expect(story()).toEqual(['emit x', 'error x', 'emit x', 'error x']);
  });

  test("of a node's own middleware has no edge", async () => {
    const node = new Node().on('x', ignore).on('error', ignore).use('x', fail);
    const { records } = record();
    node.emit('x');
    await idle();
    expect(records.slice(1)).toMatchObject([{ type: 'error', edge: undefined, error: failure }]);
  });

  test("of a node's own middleware is reported even after an edge has failed", async () => {
    const own = new Error('own');
    const node = new Node().on('x', fail).use((next) => next().catch(() => Promise.reject(own)));
    const { records } = record();
    await expect(series(node, 'x')).rejects.toBe(own);
    expect(records.slice(1).map(({ error }) => error)).toEqual([failure, own]);
  });

  test('of several edges under parallel is one record for each', async () => {
    const node = new Node()
      .on('x', fail)
      .on('x', fail)
      .use((next) => next());
    const { story } = record();
    await expect(parallel(node, 'x')).rejects.toThrow(AggregateError);
    expect(story()).toEqual(['emit x', 'error x', 'error x']);
  });

  test('of a batch is a record for each member, and one report', async () => {
    const onError = vi.fn();
    const node = new Node().on('x', batch({ size: 2, ms: 60_000 }), fail).on('error', onError);
    const { story } = record();
    node.emit(['x', 'x'], 1);
    await idle();
    expect(story()).toEqual(['emit x', 'emit x', 'error x', 'error x']);
    expect(onError).toHaveBeenCalledOnce();
  });

  test('that a middleware catches is a delivery if the handler ran, and otherwise a drop', async () => {
    const swallow = (next) => next().catch(ignore);
    const node = new Node().on('x', swallow, fail).on('y', swallow, fail, ignore);
    const { story } = record();
    node.emit(['x', 'y']);
    await idle();
    expect(story()).toEqual(['emit x', 'emit y', 'deliver x', 'drop y middleware fail']);
  });

  test('that a retry mends is a delivery', async () => {
    const node = new Node().on('x', retry({ times: 1 }), vi.fn().mockImplementationOnce(fail));
    const { story } = record();
    node.emit('x');
    await idle();
    expect(story()).toEqual(['emit x', 'deliver x']);
  });

  test('after the outcome is a record of its own', () => {
    let again;
    const keep = (next) => {
      again = next;
      next();
    };
    const { records } = record();
    new Node().on('x', keep, ignore).on('error', ignore).emitSync('x');
    again();
    expect(records.map(({ type, error }) => error?.code ?? type)).toEqual([
      'emit',
      'deliver',
      'ERR_NEXT_TWICE',
    ]);
  });
});

describe('a listener', () => {
  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
  ])('that %s breaks no delivery and no other listener, and is logged once', async (_, listener) => {
    const log = vi.spyOn(console, 'error').mockImplementation(ignore);
    const handler = vi.fn();
    const node = new Node().on('x', handler);
    onTestFinished(trace(listener));
    const { records } = record();
    node.emit('x');
    node.emitSync('x');
    await idle();
    expect(handler).toHaveBeenCalledTimes(2);
    expect(records).toHaveLength(4);
    expect(log.mock.calls).toEqual([[expect.stringContaining('trace listener'), failure]]);
  });

  test("that changes a record's list of arguments changes no delivery", async () => {
    const handler = vi.fn();
    const node = new Node().on('x', handler);
    onTestFinished(trace(({ args }) => args.shift()));
    node.emit('x', 1, 2);
    await idle();
    expect(handler.mock.calls).toEqual([[1, 2]]);
  });

  test('hears nothing of events queued before it, whether or not another was tracing', async () => {
    const node = new Node().on(['x', 'y'], ignore);
    node.emit('x');
    const first = record();
    node.emit('y');
    const second = record();
    await idle();
    expect([first.story(), second.story()]).toEqual([['emit y', 'deliver y'], []]);
  });

  test('hears nothing once stopped, and a second stop ends no other trace', async () => {
    const node = new Node().on('x', ignore);
    const first = record();
    node.emit('x');
    first.stop();
    const second = record();
    first.stop();
    node.emit('x');
    await idle();
    expect([first.story(), second.story()]).toEqual([['emit x'], ['emit x', 'deliver x']]);
  });

  test('that is added twice is stopped one at a time', () => {
    const listener = vi.fn();
    onTestFinished(trace(listener));
    trace(listener)();
    new Node().on('x', ignore).emitSync('x');
    expect(listener).toHaveBeenCalledTimes(2);
  });

  test('may emit, and those events are delivered but not traced', async () => {
    const seen = [];
    const log = new Node().on('record', (type) => seen.push(type));
    onTestFinished(trace(({ type }) => log.emit('record', type)));
    new Node().on('x', ignore).emit('x');
    await idle();
    expect(seen).toEqual(['emit', 'deliver']);
  });

  test('must be a function', () => {
    expect(() => trace({})).toThrow('trace: the listener must be a function, not an object.');
  });
});

test('once the last trace stops, delivery no longer reads the clock', () => {
  const node = new Node().on('x', filter(Boolean), ignore);
  const clock = vi.spyOn(performance, 'now');
  const { stop } = record();
  node.emitSync('x', 1);
  expect(clock).toHaveBeenCalled();
  stop();
  clock.mockClear();
  node.emitSync('x', 1);
  expect(clock).not.toHaveBeenCalled();
});
