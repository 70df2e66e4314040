import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from 'vitest';
import { batch, debounce, delay, idle, limit, Node, rate, tap } from '../../src/index';
import { manualScheduler, thrower } from '../support/helpers.js';
import { describeVariants, QUEUED } from '../support/variants.js';

const storage = new AsyncLocalStorage();

describeVariants(QUEUED, ({ create, via }) => {
  test.each([
    ['with context, each handler sees its own', true, ['first', 'second', undefined]],
    ['without context, no handler sees any', false, [undefined, undefined, undefined]],
  ])('of two requests in one slice, %s', async (_name, context, expected) => {
    const seen = { sync: [], async: [], error: [], nested: [] };
    const note = (where) => () => void seen[where].push(storage.getStore());
    const node = create({ context }).on('error', note('error')).on('b', note('nested'));
    node
      .on('a', ...via, note('sync'))
      .on('a', ...via, thrower(1))
      .on('a', () => node.emit('b'));
    node.on('a', ...via, () => Promise.resolve().then(note('async')));
    storage.run('first', () => node.emit('a'));
    storage.run('second', () => node.emit(['a']));
    node.emit('a');
    await idle();
    expect(seen).toEqual({ sync: expected, async: expected, error: expected, nested: expected });
  });

  test("a node without context does not see its neighbour's, and emitSync keeps the caller's", async () => {
    const seen = [];
    const [carrying, plain] = [true, false].map((context) =>
      create({ context }).on('a', ...via, () => seen.push(storage.getStore())),
    );
    storage.run('request', () => carrying.emit('a') && plain.emit('a') && plain.emitSync('a'));
    await idle();
    expect(seen).toEqual(['request', 'request', undefined]);
  });
});

test("flush does not lend its caller's context, and enterWith does not outlive it", () => {
  const scheduler = manualScheduler();
  const seen = [];
  const node = new Node({ scheduler }).on('a', () => {
    seen.push(storage.getStore());
    storage.enterWith('entered');
  });
  node.emit(['a', 'a']);
  storage.run('flusher', () => {
    scheduler.flush(1);
    scheduler.flush(1);
    seen.push(storage.getStore());
  });
  expect(seen).toEqual([undefined, undefined, 'flusher']);
});

test.each([
  ['delay', () => delay(1)],
  ['debounce', () => debounce(1)],
  ['batch', () => batch({ ms: 1 })],
  ['limit', () => limit()],
  ['rate', () => rate({ count: 1, ms: 1 })],
])('a context that a tap enters is kept across a later %s', async (name, hold) => {
  for (const context of [false, true]) {
    const seen = [];
    const enter = tap((value) => storage.enterWith(value));
    const node = new Node({ context }).on('a', enter, hold(), async () => void seen.push(storage.getStore()));
    for (const value of ['first', 'second']) node.emit('a', value);
    await idle(node);
    expect(seen).toEqual(['debounce', 'batch'].includes(name) ? ['second'] : ['first', 'second']);
  }
});
