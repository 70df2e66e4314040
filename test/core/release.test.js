import { expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

test('what is delivered, disconnected or out of reach can be collected', () => {
  const logged = runProgram(
    async ({ Node, from, idle, pipe, unpipe }, log) => {
      const { signal } = new AbortController();
      const pass = (_value, next) => next();
      const source = new EventTarget();
      const kept = [signal, source];
      // Each hands an object to a node that stays alive.
      const cases = {
        'a control that is still wired': (node, object) => pipe(node, 'a', object, 'toString'),
        'an argument': (node, object) => node.emit('a', object),
        'one of several arguments': (node, object) => node.emit('a', 1, object),
        'an argument in a long queue': (node, object) =>
          Array.from({ length: 5000 }, () => node.emit('a', object)),
        'an unheard argument': (node, object) => node.emit('b', object),
        'an argument behind middleware': (node, object) =>
          node
            .use(pass)
            .on('a', pass, async () => {})
            .emit('a', object),
        'a failure': (node, object) =>
          node
            .on('error', () => {})
            .on('a', (value) => Promise.reject(value))
            .emit('a', object),
        'a listener after off': (node, object) =>
          node
            .on('a', object)
            .on('a', () => {})
            .off('a', object),
        'a listener after offAny': (node, object) => node.onAny(object).offAny(object),
        'a spent once listener': (node, object) => node.once('a', object, { signal }).emit('a'),
        'a target after unpipe': (node, object) =>
          pipe(node, 'a', object, 'call', { signal }) && unpipe(node, 'a', object),
        'a middleware after unuse': (node, object) => node.use(pass).use('a', object).unuse('a', object),
        'a node that has emitted': (_node, object) => new Node().on('a', object).emit('a'),
        'a node made by from': (_node, object) =>
          Object.assign(from(source), { object }).on('a', pass).off('a', pass),
      };
      function start([name, use]) {
        const node = new Node().on('a', () => {});
        const object = () => {};
        kept.push(node);
        use(node, object);
        return [name, new WeakRef(object)];
      }
      const references = Object.entries(cases).map(start);
      await idle();
      await new Promise((resolve) => setTimeout(resolve, 0));
      globalThis.gc();
      for (const [name, reference] of references) if (reference.deref()) log(name);
      globalThis.kept = kept;
    },
    { flags: ['--expose-gc'] },
  );
  expect(logged).toEqual(['a control that is still wired']);
});

test('100,000 one-off names leave nothing behind', () => {
  const logged = runProgram(
    async ({ Node, idle, pipe }, log) => {
      const node = new Node();
      const listener = () => {};
      const uses = [
        (name) => node.once(name, listener).emit(name),
        (name) => node.on(name, listener).off(name, listener),
        (name) => pipe(node, name, listener).disconnect(),
        (name) => node.use(name, listener).unuse(name, listener),
        (name) => node.emit(name) || node.emitSync(name) || node.listenerCount(name),
      ];
      // A symbol can be held weakly, so this counts the names themselves and not bytes.
      const references = Array.from({ length: 100_000 }, (_, position) => {
        const name = Symbol();
        uses[position % uses.length](name);
        return new WeakRef(name);
      });
      await idle();
      await new Promise((resolve) => setTimeout(resolve, 0));
      globalThis.gc();
      log([references.filter((reference) => reference.deref()).length, node.eventNames()]);
    },
    { flags: ['--expose-gc'] },
  );
  expect(logged).toEqual([[0, []]]);
});

test('an event that emits itself runs in a heap too small to keep anything for each', () => {
  const logged = runProgram(
    async ({ Node, idle }, log) => {
      const wait = async (_left, next) => void (await next());
      for (const [total, middleware] of [
        [3_000_000, []],
        [150_000, [wait]],
      ]) {
        let count = 0;
        const node = new Node();
        node.on('a', ...middleware, () => void (++count < total && node.emit('a', { count }))).emit('a');
        await idle();
        log(count);
      }
    },
    { flags: ['--max-old-space-size=48'] },
  );
  expect(logged).toEqual([3_000_000, 150_000]);
});
