import { describe, expect, test, vi } from 'vitest';
import { idle, Node } from '../../src/index';
import {
  deferred,
  errorsOf,
  expectCode,
  isPending,
  manualScheduler,
  thrower,
  turns,
} from '../support/helpers.js';
import { ALL, describeVariants, QUEUED } from '../support/variants.js';

describe('idle', () => {
  test('resolves when nothing was ever emitted', async () => {
    expect(await isPending(Promise.all([idle(), idle(new Node())]))).toBe(false);
  });

  test('waits for a manual scheduler, for thousands of callers at once', async () => {
    const scheduler = manualScheduler();
    const node = new Node({ scheduler });
    node.emit('a');
    const waits = Array.from({ length: 5000 }, (_, position) => (position % 2 ? idle() : idle(node)));
    expect(await isPending(Promise.race(waits))).toBe(true);
    scheduler.flush();
    expect(await isPending(Promise.all(waits))).toBe(false);
  });

  describeVariants(ALL, ({ create, via }) => {
    test.each([
      ['a handler', (node, wait) => node.on('a', ...via, wait)],
      [
        'the second of two async handlers',
        (node, wait) => node.on('a', async () => {}).on('a', ...via, wait),
      ],
      [
        'a handler that its middleware ignores',
        (node, wait) => node.on('a', (_v, next) => void next(), wait),
      ],
      [
        'a middleware after its next',
        (node, wait) =>
          node.on(
            'a',
            (_v, next) => next().then(wait),
            () => {},
          ),
      ],
      ['a node middleware', (node, wait) => node.use(wait)],
      ['an onAny listener', (node, wait) => node.onAny(...via, wait)],
      [
        'a handler whose edge is gone',
        (node, wait) => node.on('a', ...via, () => node.removeAllListeners() && wait()),
      ],
      ['an error listener', (node, wait) => node.on('error', wait).on('a', ...via, () => Promise.reject())],
    ])('waits for the promise of %s', async (_name, wire) => {
      for (const method of ['emit', 'emitSync']) {
        const held = deferred();
        const node = wire(create(), () => held.promise);
        node[method]('a');
        const waits = [idle(), idle(node)];
        const wasPending = await isPending(Promise.race(waits));
        held.resolve();
        await Promise.all(waits);
        expect(wasPending).toBe(true);
      }
    });

    test('given nodes, does not wait for others', async () => {
      const held = deferred();
      const busy = create().on('a', ...via, () => held.promise);
      const quick = create().on('a', ...via, async () => {});
      busy.emit('a');
      quick.emit('a');
      const pending = [await isPending(idle(quick)), await isPending(idle(quick, busy))];
      held.resolve();
      await idle();
      expect(pending).toEqual([false, true]);
    });

    test('waits until its nodes are idle at the same time', async () => {
      let count = 0;
      const nodes = [create(), create()];
      for (const [position, node] of nodes.entries()) {
        node.on('a', ...via, async () => {
          await turns(1);
          if (++count < 6) nodes[1 - position].emit('a');
        });
      }
      nodes[0].emit('a');
      await idle(...nodes);
      expect(count).toBe(6);
    });

    test('called from a handler, waits for the rest of that event', async () => {
      let wait;
      const held = deferred();
      const node = create().on('a', ...via, () => {
        wait = idle(node);
      });
      node.on('a', ...via, () => held.promise).emit('a');
      await turns();
      const wasPending = await isPending(wait);
      held.resolve();
      await wait;
      expect(wasPending).toBe(true);
    });
  });
});

describe('capacity', () => {
  test('is 5,000,000 by default', () => {
    const scheduler = manualScheduler();
    const node = new Node({ scheduler }).on('a', () => {});
    for (let count = 0; count < 5_000_000; count++) node.emit('a');
    expectCode(() => node.emit('a'), 'ERR_QUEUE_FULL');
    expect(scheduler.flush()).toBe(5_000_000);
  });

  test("never refuses a 'sync' node's emit", async () => {
    const listener = vi.fn(async () => {});
    const node = new Node({ scheduler: 'sync', capacity: 1 }).on('a', listener);
    node.emit(['a', 'a', 'a']);
    expect(listener).toHaveBeenCalledTimes(3);
    await idle();
  });

  describeVariants(QUEUED, ({ create, via }) => {
    test('emit on a full node throws, keeps what was queued, and leaves other nodes alone', async () => {
      const seen = [];
      const [node, neighbour] = [create({ capacity: 2, label: 'inbox' }), create({ capacity: 1 })];
      for (const each of [node, neighbour]) each.on('mail', ...via, (value) => seen.push(value));
      node.emit('mail', 1);
      node.emit('mail', 2);
      expect(expectCode(() => node.emit('mail', 3), 'ERR_QUEUE_FULL').message).toMatch(/inbox.*mail.*send/);
      expectCode(() => node.emit('unheard'), 'ERR_QUEUE_FULL');
      neighbour.emit('mail', 4);
      node.emitSync('mail', 0);
      await idle();
      node.emit('mail', 5);
      await idle();
      expect(seen).toEqual([0, 1, 2, 4, 5]);
    });

    test('an array of names is accepted whole or not at all', async () => {
      const listener = vi.fn();
      const node = create({ capacity: 3 }).on(['a', 'b'], ...via, listener);
      node.emit('a', 1);
      expectCode(() => node.emit(['a', 'b', 'a'], 2), 'ERR_QUEUE_FULL');
      node.emit(['a', 'b'], 3);
      await idle();
      expect(listener.mock.calls).toEqual([[1], [3], [3]]);
    });

    test.each(['emit', 'emitSync'])(
      'an unfinished %s takes one place, whatever its edges',
      async (method) => {
        const held = deferred();
        const node = create({ capacity: 2 })
          .on('a', ...via, () => held.promise)
          .on('a', () => held.promise);
        node[method]('a');
        await turns();
        node.emit('a');
        await turns();
        try {
          expectCode(() => node.emit('a'), 'ERR_QUEUE_FULL');
        } finally {
          held.resolve();
        }
        await idle();
        expect(node.emit(['a', 'a'])).toBe(true);
        await idle();
      },
    );

    test('every ending gives back exactly one place', async () => {
      const node = create({ capacity: 1 });
      errorsOf(node);
      node.on('throws', ...via, thrower(1)).on('rejects', ...via, () => Promise.reject(1));
      node
        .on(
          'dropped',
          () => {},
          () => {},
        )
        .on(
          'late',
          (_value, next) => void setImmediate(next),
          async () => {},
        );
      for (const name of ['throws', 'rejects', 'dropped', 'late', 'unheard', 'throws']) {
        node.emit(name);
        expectCode(() => node.emit(name), 'ERR_QUEUE_FULL');
        await turns();
      }
    });

    test.each([
      ['a handler', (step) => [step]],
      ['an async handler', (step) => [async () => step()]],
      [
        'a handler behind a middleware that waits first',
        (step) => [
          async (_value, next) => {
            await null;
            await next();
          },
          step,
        ],
      ],
      ['a handler behind await next()', (step) => [async (_value, next) => void (await next()), step]],
    ])('%s can emit its own event for ever at a capacity of 1', async (_name, chain) => {
      let count = 0;
      const node = create({ capacity: 1 });
      const errors = errorsOf(node);
      node.on('a', ...via, ...chain(() => void (++count < 200 && node.emit('a')))).emit('a');
      await idle();
      expect([count, errors]).toEqual([200, []]);
    });

    test("a handler's second emit at a capacity of 1 fails, and its first is kept", async () => {
      const listener = vi.fn();
      const node = create({ capacity: 1 }).on('b', listener);
      const errors = errorsOf(node);
      node.on('a', ...via, () => node.emit('b', 1) && node.emit('b', 2)).emit('a');
      await idle();
      expect(listener.mock.calls).toEqual([[1]]);
      expect(errors.map((error) => error.code)).toEqual(['ERR_QUEUE_FULL']);
    });
  });
});
