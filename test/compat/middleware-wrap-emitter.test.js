import { EventEmitter } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import Emitter from '../../src/compat/middleware-wrap-emitter';
import { idle } from '../../src/index';
import { expectRefusal, thrower } from '../support/helpers.js';
import { AWKWARD_NAMES, escapedFrom, isIdle, nextTask } from './support.js';

const boom = new Error('boom');
const pass = (_context, next) => next();

/** The context that a chain of these steps gets for this payload. */
function contextOf(payload, ...steps) {
  const last = vi.fn();
  new Emitter().on('x', ...steps, last).emit('x', payload);
  return last.mock.calls[0][0];
}

/** What a chain of these steps emits as `'error'`. Nothing may reach the host. */
async function errorsOf(...steps) {
  const errors = [];
  const app = new Emitter().on('x', ...steps);
  app.emitter.on('error', (error) => errors.push(error));
  const escaped = await escapedFrom(() => {
    app.emit('x');
    expect(errors).toEqual([]);
    return idle(app.node);
  });
  expect(escaped).toEqual([]);
  return errors;
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

describe('the wrapped emitter', () => {
  test('is the one given or a new one, and events pass both ways', () => {
    const [emitter, step, listener] = [new EventEmitter(), vi.fn(), vi.fn()];
    const app = new Emitter({}, emitter).on('in', step);
    emitter.on('out', listener).emit('in', { id: 1 });
    app.emit('out', 2).emit('out');
    expect(app.emitter).toBe(emitter);
    expect(new Emitter().emitter).toBeInstanceOf(EventEmitter);
    expect([step.mock.calls[0][0].req, listener.mock.calls]).toEqual([{ id: 1 }, [[2], []]]);
  });

  test('a host with no EventEmitter gets one made of a node', () => {
    vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    const step = vi.fn();
    const app = new Emitter().on('x', step).emit('x').off('x', step).emit('x');
    expect(app.emitter).not.toBeInstanceOf(EventEmitter);
    expect([step.mock.calls.length, app.eventNames()]).toEqual([1, []]);
  });

  test('its other methods are forwarded, inherited ones too', () => {
    class Socket extends EventEmitter {
      self(value) {
        return [this, value];
      }
    }
    const app = new Emitter({}, new Socket()).on('x', pass);
    app.setMaxListeners(3);
    expect(app.self(1)).toEqual([app.emitter, 1]);
    expect([app.emitter.getMaxListeners(), app.eventNames()]).toEqual([3, ['x']]);
  });

  test('each chain counts as a listener', () => {
    const app = new Emitter().on('x', pass).on('x', pass, pass);
    app.addListener('x', () => {});
    expect(app.listenerCount('x')).toBe(3);
    expect(app.listenerCount('x', app.listeners('x')[2])).toBe(1);
    for (const listener of app.listeners('x')) app.removeListener('x', listener);
    expect(app.emitter.listenerCount('x')).toBe(0);
  });

  test.each([
    ['the adapter', (app) => app.removeAllListeners()],
    ['the adapter, by name', (app) => app.removeAllListeners('x')],
    ['the emitter itself', (app) => app.emitter.removeAllListeners('x')],
  ])('after clearing through %s, only new chains run', (_, clear) => {
    const [old, fresh] = [vi.fn(), vi.fn()];
    const app = new Emitter().on('x', old);
    clear(app);
    app.emit('x').on('x', fresh).emit('x');
    expect([old.mock.calls.length, fresh.mock.calls.length]).toEqual([0, 1]);
  });

  test('a bad emitter or step is refused', () => {
    const app = new Emitter();
    expectRefusal(() => new Emitter({}, {}));
    for (const step of ['text', null, new Map()]) expectRefusal(() => app.on('x', pass, step));
    expect(app.listenerCount('x')).toBe(0);
  });
});

describe('wiring', () => {
  test('on, once and emit take a name or an array, and return the instance', () => {
    const log = [];
    const app = new Emitter();
    expect(app.on(['a', 'b'], ({ event }) => log.push(event.name))).toBe(app);
    expect(app.once(['a', 'b'], ({ event }) => log.push(event.name.toUpperCase()), pass)).toBe(app);
    expect(app.emit('b').emit(['a', 'b', 'a'])).toBe(app);
    expect(log.join('')).toBe('bBaAba');
  });

  test('off removes a chain by its steps, by one of them, or all chains', () => {
    const [a, b, c] = [vi.fn(pass), vi.fn(pass), vi.fn(pass)];
    const app = new Emitter().on('x', a).on('x', a, b).on(['x', 'y'], pass, c);
    const counts = () => {
      for (const step of [a, b, c]) step.mockClear();
      app.emit('x');
      return [a, b, c].map((step) => step.mock.calls.length);
    };
    expect(app.off('x', a)).toBe(app);
    expect(counts()).toEqual([1, 1, 1]);
    app.off(['x', 'y'], c);
    expect(counts()).toEqual([1, 1, 0]);
    expect(app.off('x').eventNames()).toEqual([]);
  });

  test('a chain that is removed during an emit still gets that one', () => {
    const seen = [];
    const app = new Emitter().on('x', () => app.removeAllListeners('x'));
    app.on('x', ({ req }) => seen.push(req.turn));
    app.emit('x', { turn: 1 }).emit('x', { turn: 2 });
    expect(seen).toEqual([1]);
  });

  test('a chain that removes itself does not make the next be skipped', () => {
    const [leaving, last] = [vi.fn(() => void app.off('x', leaving)), vi.fn()];
    const app = new Emitter().on('x', leaving).on('x', last);
    app.emit('x').emit('x');
    expect([leaving.mock.calls.length, last.mock.calls.length]).toEqual([1, 2]);
  });

  test.each(AWKWARD_NAMES)('%s is a name like any other', (name) => {
    const step = vi.fn();
    new Emitter().emit(name).on(name, step).emit(name);
    expect(step.mock.calls.map(([{ event }]) => event.name)).toEqual([name]);
  });
});

describe('steps', () => {
  test('run in onion order from inside emit, and next gives the result of the step after', async () => {
    const log = [];
    const around = (label) => async (_context, next) => {
      log.push(label);
      log.push(await next());
      return label.toUpperCase();
    };
    const app = new Emitter().on('x', around('a'), around('b'), around('c')).emit('x');
    expect(log).toEqual(['a', 'b', 'c']);
    await idle(app.node);
    expect(log.slice(3)).toEqual([undefined, 'C', 'B']);
  });

  test('one that does not call next ends the chain, and a second next runs nothing', () => {
    const [middle, last] = [vi.fn(), vi.fn()];
    new Emitter().on('x', (_context, next) => [next(), next()], middle, last).emit('x');
    expect([middle.mock.calls.length, last.mock.calls.length]).toEqual([1, 0]);
  });

  test('next makes its promise with the global Promise of that moment', async () => {
    class Typed extends Promise {
      catchOnly(Class, handle) {
        return this.catch((error) => (error instanceof Class ? handle(error) : Promise.reject(error)));
      }
    }
    const [handle, onError] = [vi.fn(), vi.fn()];
    const app = new Emitter().on('error', onError);
    app.on('x', (_context, next) => next().catchOnly(Error, handle), thrower(boom));
    vi.stubGlobal('Promise', Typed);
    app.emit('x');
    vi.unstubAllGlobals();
    await idle(app.node);
    expect([handle.mock.calls, onError.mock.calls]).toEqual([[[boom]], []]);
  });

  test('idle waits for a step that the one before did not wait for', async () => {
    let resolve;
    const app = new Emitter().on(
      'x',
      (_context, next) => void next(),
      () => new Promise((given) => (resolve = given)),
    );
    expect(await isIdle(app.emit('x').node)).toBe(false);
    resolve();
    expect(await isIdle(app.node)).toBe(true);
  });

  test('20,000 synchronous steps, or chains, run inside emit', async () => {
    let count = 0;
    const step = (_context, next) => [count++, next()][1];
    const app = new Emitter().on('steps', ...Array(20_000).fill(step));
    for (let added = 0; added < 20_000; added++) app.on('chains', step);
    app.emit(['steps', 'chains']);
    expect(count).toBe(40_000);
    await idle(app.node);
  });
});

describe('the context', () => {
  test("req has the payload's fields over those of plain objects, wherever they stand", () => {
    const { req } = contextOf({ a: 'payload' }, { a: 1, b: 1, c: 1 }, pass, { b: 2 });
    expect(req).toStrictEqual({ a: 'payload', b: 2, c: 1 });
  });

  test('ctx shows the same as req and res, and neither it nor event is enumerable', () => {
    const { req, res, event } = contextOf({ a: 1 });
    expect(res).toStrictEqual({});
    req.ctx.b = 2;
    res.c = 3;
    expect([req, req.ctx, res, res.ctx]).toStrictEqual([{ a: 1, b: 2 }, { a: 1, b: 2 }, { c: 3 }, { c: 3 }]);
    expect([event.name, req.event.name, res.event.name]).toEqual(['x', 'x', 'x']);
  });

  test('a payload field called ctx or event is kept', () => {
    const { req, event } = contextOf({ ctx: 1, event: 'click' });
    expect([req, event]).toEqual([{ ctx: 1, event: 'click' }, { name: 'x' }]);
  });

  test('an Error payload arrives as error', () => {
    const { req, error } = contextOf(boom);
    expect([error, req.error, Object.keys(req)]).toEqual([boom, boom, []]);
    expect(contextOf({})).not.toHaveProperty('error');
  });

  test('nothing carries over between emits, into the payload or into the plain objects', () => {
    const [seen, payload] = [[], { a: 1 }];
    const app = new Emitter().on('x', { tags: { list: [] } }, ({ req, res }) => {
      seen.push(structuredClone([req, res]));
      req.tags.list.push('used');
      req.touched = res.touched = true;
    });
    app.emit('x', payload).emit('x');
    expect(seen).toEqual([
      [{ a: 1, tags: { list: [] } }, {}],
      [{ tags: { list: [] } }, {}],
    ]);
    expect(payload).toEqual({ a: 1 });
  });

  test('a __proto__ key changes no prototype', () => {
    const hostile = () =>
      JSON.parse('{"__proto__": {"isAdmin": true}, "inner": {"__proto__": {"isAdmin": true}}}');
    for (const { req } of [contextOf(hostile()), contextOf(undefined, hostile())]) {
      expect([req.isAdmin, req.inner.isAdmin, {}.isAdmin]).toEqual([undefined, undefined, undefined]);
    }
  });

  test('null, cyclic, Date and Map values arrive whole', () => {
    const fields = { nothing: null, date: new Date(0), map: new Map([[1, 2]]), ring: {} };
    fields.ring.ring = fields.ring;
    for (const { req } of [contextOf(fields), contextOf(undefined, fields)]) {
      expect(req).toStrictEqual(fields);
      expect(req.ring.ring).toBe(req.ring);
    }
  });

  test.each([null, undefined, 'text', 3])('a payload of %j has no fields', (payload) => {
    expect(contextOf(payload).req).toStrictEqual({});
  });
});

describe('failures', () => {
  test.each([
    ['a throw in the first step', [thrower(boom)]],
    ['a rejection behind a returned next', [pass, pass, () => Promise.reject(boom)]],
    ['one behind an awaited next', [async (_context, next) => void (await next()), thrower(boom)]],
    ['one behind an ignored next', [(_context, next) => void next(), thrower(boom)]],
    ['one that an async step ignored', [(_context, next) => next() && nextTask(), thrower(boom)]],
  ])('%s is emitted as error once, after emit has returned', async (_, steps) => {
    expect(await errorsOf(...steps)).toEqual([boom]);
  });

  test('one behind a next that came from a timer is emitted too', async () => {
    const app = new Emitter().on('x', (_context, next) => void setImmediate(next), thrower(boom));
    expect(await new Promise((resolve) => app.emit('x').emitter.on('error', resolve))).toBe(boom);
  });

  test.each([
    [
      'try and await',
      async (_context, next) => {
        try {
          await next();
        } catch {}
      },
    ],
    ['a catch that is not returned', (_context, next) => void next().catch(() => {})],
    [
      'coming back to the promise',
      async (_context, next) => {
        const rest = next();
        await nextTask();
        await rest.catch(() => {});
      },
    ],
  ])('a step catches one by %s', async (_, step) => {
    expect(await errorsOf(step, pass, thrower(boom))).toEqual([]);
  });

  test("an 'error' chain gets it as error, and the other chains still run", async () => {
    const [onError, other] = [vi.fn(), vi.fn()];
    const app = new Emitter().on('error', onError).on('x', thrower('text')).on('x', other);
    await idle(app.emit('x').node);
    expect([onError.mock.calls.map(([{ error }]) => error), other.mock.calls.length]).toEqual([['text'], 1]);
  });

  test("with no 'error' listener it is uncaught", async () => {
    expect(await escapedFrom(() => void new Emitter().on('x', thrower(boom)).emit('x'))).toEqual([boom]);
  });

  test("a failing 'error' chain runs once, and its failure is uncaught", async () => {
    const second = new Error('second');
    const onError = vi.fn(thrower(second));
    const app = new Emitter().on('error', onError).on('x', thrower(boom));
    expect(await escapedFrom(() => void app.emit('x'))).toEqual([second]);
    expect(onError).toHaveBeenCalledOnce();
  });
});
