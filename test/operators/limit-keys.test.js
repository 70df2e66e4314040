import { describe, expect, test, vi } from 'vitest';
import { idle, limit, Node, pipe } from '../../src/index';
import {
  blocker,
  errorsOf,
  expectRefusal,
  range,
  recorder,
  thrower,
  turns,
  withCode,
} from '../support/helpers.js';
import { outcomesOf } from '../support/watching.js';

const failure = new Error('failed');
const letter = (name) => name[0];
const digit = (name) => Number(name[1]);

async function start(options, values) {
  const slow = blocker();
  const node = new Node().on('x', limit(options), slow);
  const [errors, outcomes] = [errorsOf(node), outcomesOf(node)];
  for (const value of values) node.emit('x', value);
  await turns();
  async function finish() {
    slow.open();
    await idle(node);
    return slow.values;
  }
  return { node, slow, errors, outcomes, finish };
}

describe('key', () => {
  test('gives each key its own places and line', async () => {
    const { slow, finish } = await start({ concurrency: 2, key: letter }, [
      'a1',
      'a2',
      'b1',
      'b2',
      'b3',
      'a3',
      'c1',
    ]);
    expect(slow.values).toEqual(['a1', 'a2', 'b1', 'b2', 'c1']);
    slow.finish();
    await turns();
    expect(slow.values.slice(5)).toEqual(['a3']);
    expect((await finish()).slice(6)).toEqual(['b3']);
  });

  test('is compared as in a Map', async () => {
    const object = {};
    const distinct = [1, '1', object, {}, Number.NaN, undefined, null, 0, '__proto__'];
    const { slow, finish } = await start({ key: (value) => value }, [
      ...distinct,
      object,
      Number.NaN,
      undefined,
      -0,
    ]);
    expect(slow.values).toEqual(distinct);
    expect(await finish()).toHaveLength(13);
  });

  test.each([
    ['error', ['a1', 'b1', 'a2', 'b2'], [withCode('ERR_QUEUE_FULL')]],
    ['drop-newest', ['a1', 'b1', 'a2', 'b2'], []],
    ['drop-oldest', ['a1', 'b1', 'a3', 'b2'], []],
  ])("gives each key its own capacity, with the overflow '%s'", async (overflow, values, expected) => {
    const { errors, finish } = await start({ key: letter, capacity: 1, overflow }, [
      'a1',
      'b1',
      'b2',
      'a2',
      'a3',
    ]);
    expect([await finish(), errors]).toEqual([values, expected]);
  });

  test('keeps the place of a busy key while many others come and go', async () => {
    const [slow, shared] = [blocker(), limit({ key: (value) => value })];
    const node = new Node().on('slow', shared, slow).on('quick', shared, recorder());
    node.emit('slow', 'busy');
    for (const value of range(100)) node.emit('quick', value % 7);
    node.emit('slow', 'busy');
    await turns();
    expect(slow.values).toEqual(['busy']);
    slow.open();
    await idle(node);
    expect(slow.values).toEqual(['busy', 'busy']);
  });
});

describe('priority', () => {
  test('lets the higher leave first, keeps ties in order, and displaces nothing that runs', async () => {
    const { finish } = await start({ priority: digit }, ['a0', 'b1', 'c5', 'd1', 'e9', 'f5']);
    expect(await finish()).toEqual(['a0', 'e9', 'c5', 'f5', 'b1', 'd1']);
  });

  test('orders 20,000 waiting events as a stable sort does', async () => {
    const ranks = [-Infinity, -1.5, Infinity, ...range(98)];
    const rank = (value) => ranks[(value * 7919) % ranks.length];
    const { node, finish } = await start({ priority: rank }, []);
    for (const value of range(20_001)) node.emitSync('x', value);
    const sorted = range(20_001)
      .slice(1)
      .sort((a, b) => Number(rank(b) > rank(a)) - Number(rank(b) < rank(a)));
    expect(await finish()).toEqual([0, ...sorted]);
  });

  test('works within each key', async () => {
    const { finish } = await start({ key: letter, priority: digit }, ['a0', 'b0', 'a1', 'b7', 'a2', 'b8']);
    const values = await finish();
    const under = (key) => values.filter((name) => letter(name) === key);
    expect([under('a'), under('b')]).toEqual([
      ['a0', 'a2', 'a1'],
      ['b0', 'b8', 'b7'],
    ]);
  });

  test("has no say in which event 'drop-oldest' drops", async () => {
    const options = { priority: digit, capacity: 2, overflow: 'drop-oldest' };
    const { outcomes, finish } = await start(options, ['a0', 'b9', 'c1', 'd2']);
    expect(outcomes).toEqual(['drop b9 middleware limit']);
    expect(await finish()).toEqual(['a0', 'd2', 'c1']);
  });

  test('keeps its order when the events of another edge leave the line', async () => {
    const [node, slow, shared] = [new Node(), blocker(), limit({ priority: (value) => value })];
    const leaving = pipe(node.on('kept', shared, slow), 'left', shared, slow);
    for (const value of range(30)) node.emitSync(value % 10 === 0 ? 'kept' : 'left', value);
    leaving.disconnect();
    slow.open();
    await idle(node);
    expect(slow.values).toEqual([0, 20, 10]);
  });

  test.each([Number.NaN, undefined, '1'])('of %s fails that event alone', async (rank) => {
    const { errors, finish } = await start({ priority: (value) => value }, [1, rank, 2]);
    expect([await finish(), errors]).toEqual([[1, 2], [withCode('ERR_INVALID_ARGUMENT')]]);
  });
});

describe.each(['key', 'priority'])('%s', (option) => {
  test('is called once for an event, with all its arguments', async () => {
    const callback = vi.fn(() => 1);
    const node = new Node().on('x', limit({ [option]: callback }), async () => {});
    for (const value of [1, 2]) node.emitSync('x', value, 'more');
    await idle(node);
    expect(callback.mock.calls).toEqual([
      [1, 'more'],
      [2, 'more'],
    ]);
  });

  test('that throws fails its event, and takes no place', async () => {
    const callback = vi.fn(() => 1).mockImplementationOnce(thrower(failure));
    const { errors, finish } = await start({ [option]: callback }, [1, 2]);
    expect([await finish(), errors]).toEqual([[2], [failure]]);
  });

  test.each(['host', 1, null])('is refused if it is %j', (value) => {
    expectRefusal(() => limit({ [option]: value }));
  });
});
