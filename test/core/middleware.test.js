import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { idle, intercept, Node, pipe, series } from '../../src/index';
import { deferred, errorsOf, expectCode, thrower, turns } from '../support/helpers.js';
import { ALL, describeVariants, pass, QUEUED } from '../support/variants.js';

describeVariants(ALL, ({ create, via }) => {
  /** A middleware behaves the same on an edge and on a node. */
  describe.each([
    ['on an edge', (middleware, listener) => create().on('a', ...middleware, ...via, listener)],
    [
      'on a node',
      (middleware, listener) =>
        create()
          .use(...middleware)
          .on('a', ...via, listener),
    ],
  ])('%s', (_place, wire) => {
    async function deliver(middleware, ...args) {
      const listener = vi.fn();
      wire(middleware, listener).emit('a', ...args);
      await idle();
      return listener.mock.calls;
    }

    test('next is the last declared parameter, whatever was emitted, and the rest get all', async () => {
      for (const args of [[], [1], [1, 2, 3]]) {
        const seen = [];
        const two = (data, next) => seen.push([data]) && next();
        const three = (first, second, next) => seen.push([first, second]) && next(null);
        expect(await deliver([two, three], ...args)).toStrictEqual([args]);
        expect(seen).toStrictEqual([[args[0]], [args[0], args[1]]]);
      }
    });

    test('with fewer than two parameters declared, next follows the arguments', async () => {
      const seen = [];
      const none = (...args) => seen.push(args.slice(0, -1)) && args.at(-1)();
      const one = (first, ...args) => seen.push([first, ...args.slice(0, -1)]) && args.at(-1)();
      expect(await deliver([none, one], 1, 2)).toEqual([[1, 2]]);
      expect(seen).toEqual([
        [1, 2],
        [1, 2],
      ]);
      expect(await deliver([(next) => next()])).toEqual([[]]);
    });

    test('next(null, ...args) replaces all the arguments', async () => {
      expect(await deliver([(value, next) => next(null, value + 1), pass], 1, 'more')).toEqual([[2]]);
      expect(await deliver([(_value, next) => next(undefined, undefined, 0)], 1)).toStrictEqual([
        [undefined, 0],
      ]);
    });

    test('never calling next drops the event, whatever is returned', async () => {
      for (const middleware of [() => {}, () => true, async () => {}]) {
        expect(await deliver([middleware], 1)).toEqual([]);
      }
    });

    test('next runs the rest now, and returns a promise', async () => {
      const seen = [];
      const around = (name) => (_value, next) => {
        seen.push(`${name} in`);
        seen.push(`${name} out ${next() instanceof Promise}`);
      };
      wire([around('one'), around('two')], () => seen.push('handler')).emit('a');
      await idle();
      expect(seen).toEqual(['one in', 'two in', 'handler', 'two out true', 'one out true']);
    });

    test('await next() resumes when the rest and the handler have finished', async () => {
      const seen = [];
      const held = deferred();
      const outer = async (_value, next) => {
        await next();
        seen.push('outer');
      };
      const ignoring = (_value, next) => void next();
      const inner = async (_value, next) => {
        await next();
        await turns(2);
        seen.push('inner');
      };
      wire([outer, ignoring, inner], () => held.promise.then(() => seen.push('handler'))).emit('a');
      await turns();
      held.resolve();
      await idle();
      expect(seen).toEqual(['handler', 'inner', 'outer']);
    });

    test('a next kept for later holds up nothing, and still delivers', async () => {
      let later;
      const listener = vi.fn();
      wire(
        [
          (_value, next) => {
            later = next;
          },
        ],
        listener,
      ).emit('a', 1);
      await idle();
      expect(listener).not.toHaveBeenCalled();
      await later(null, 2);
      expect(listener.mock.calls).toEqual([[2]]);
    });

    test('intercept may call next again, to split', async () => {
      const split = intercept((event, next) => Promise.all(event.args.map((each) => next(null, each))));
      expect(await deliver([split], 1, 2, 3)).toEqual([[1], [2], [3]]);
    });

    test('1,000 middleware fit on the stack', async () => {
      const many = Array(999).fill((value, next) => next(null, value + 1));
      expect(await deliver(many, 0)).toEqual([[999]]);
    });
  });

  test('sibling edges see neither new arguments nor a drop', async () => {
    const seen = [];
    const note = (value) => seen.push(value);
    const node = create()
      .on('a', (_value, next) => next(null, 'changed'), note)
      .on('a', () => {}, note);
    node.on('a', ...via, note).emit('a', 'original');
    await idle();
    expect(seen).toEqual(['changed', 'original']);
  });

  test('onAny middleware get the name first', async () => {
    const listener = vi.fn();
    const node = create().onAny((name, value, next) => name === 'b' && next(null, name, value + 1), listener);
    node.emit(['a', 'b'], 1);
    await idle();
    expect(listener.mock.calls).toEqual([['b', 2]]);
  });

  test('node middleware run once per event, around all its edges, listeners or not', async () => {
    const seen = [];
    const node = create().use(
      intercept(async ({ name }, next) => {
        seen.push(`${name} in`);
        await next();
        seen.push(`${name} out`);
      }),
    );
    node.on('a', ...via, () => turns(2).then(() => seen.push('slow'))).on('a', () => seen.push('quick'));
    node.onAny(() => seen.push('any')).emit('a');
    await idle();
    node.removeAllListeners().emit('b');
    await idle();
    expect(seen).toEqual(['a in', 'quick', 'any', 'slow', 'a out', 'b in', 'b out']);
  });
});

describe('misuse of next', () => {
  describeVariants(QUEUED, ({ create, via }) => {
    test.each([
      ['at once', (_value, next) => next() && next()],
      ['after awaiting it', (_value, next) => next().then(() => next())],
    ])('calling it again %s delivers once and reports ERR_NEXT_TWICE', async (_when, middleware) => {
      const listener = vi.fn();
      const node = create({ label: 'door' }).on('open', ...via, middleware, listener);
      const errors = errorsOf(node);
      node.emit('open');
      await idle();
      expect(listener).toHaveBeenCalledOnce();
      expect(errors.map((error) => error.code)).toEqual(['ERR_NEXT_TWICE']);
      expect(errors[0].message).toMatch(/door.*open.*intercept/);
    });

    test('anything but an error, null or undefined fails with ERR_NEXT_VALUE and is its cause', async () => {
      const values = [false, 0, '', NaN, 'route', { message: 'plain' }, Object.create(null), Symbol()];
      const listener = vi.fn();
      const node = create().on('a', ...via, (value, next) => next(value), listener);
      const errors = errorsOf(node);
      for (const value of values) node.emit('a', value);
      await idle();
      expect(errors.map(({ code, cause }) => [code, cause])).toEqual(
        values.map((each) => ['ERR_NEXT_VALUE', each]),
      );
      expect(listener).not.toHaveBeenCalled();
    });
  });

  test('an error from another realm passes untouched', () => {
    const node = new Node().on(
      'a',
      (error, next) => next(error),
      () => {},
    );
    for (const error of [runInNewContext('new TypeError("foreign")'), new DOMException('stopped')]) {
      let thrown;
      try {
        node.emitSync('a', error);
      } catch (caught) {
        thrown = caught;
      }
      expect(thrown).toBe(error);
    }
  });

  test('a late next does not deliver once a caller has taken the outcome', async () => {
    let later;
    const listener = vi.fn();
    const node = new Node().on(
      'a',
      (_value, next) => {
        later = next;
      },
      listener,
    );
    const errors = errorsOf(node);
    await series(node, 'a');
    await later();
    expect(listener).not.toHaveBeenCalled();
    expect(errors.map((error) => error.code)).toEqual(['ERR_NEXT_LATE']);
    expect(errors[0].message).toMatch(/return a promise/i);
  });
});

describe('use and unuse', () => {
  const append = (letter) => (text, next) => next(null, text + letter);

  function textsOf(node) {
    const seen = [];
    const note = (_name, text) => seen.push(text);
    node.onAny(note).emitSync(['a', 'b', 'c'], '');
    node.offAny(note);
    return seen;
  }

  test('middleware for one event and for all run in the order of use', () => {
    const node = new Node()
      .use(append(1))
      .use('a', append(2), append(3))
      .use(append(4))
      .use(['a', 'b'], append(5));
    expect(textsOf(node)).toEqual(['12345', '145', '14']);
  });

  test('unuse removes what use added for the same event, and no other', () => {
    const x = append('x');
    const node = new Node().use(x).use('a', x).use('b', x);
    expect(textsOf(node.unuse('c', x))).toEqual(['xx', 'xx', 'x']);
    expect(textsOf(node.unuse('a', x))).toEqual(['x', 'xx', 'x']);
    expect(textsOf(node.unuse(x).unuse(x))).toEqual(['', 'x', '']);
    expect(textsOf(node.unuse('b', x))).toEqual(['', '', '']);
  });

  test('a middleware that removes itself makes no other miss the event', () => {
    const leaving = (text, next) => node.unuse(leaving) && next(null, `${text}x`);
    const node = new Node().use(leaving, append('y'));
    expect(textsOf(node)).toEqual(['xy', 'y', 'y']);
  });

  test('a middleware that is removed while an event is on its way is skipped', () => {
    const [x, y] = [append('x'), append('y')];
    const seen = [];
    const node = new Node().use((_text, next) => node.unuse(x) && next(), x);
    const edge = pipe(
      node,
      'a',
      (_text, next) => edge.unuse(y) && next(),
      y,
      append('z'),
      (text) => seen.push(text),
    );
    node.emitSync('a', '');
    expect(seen).toEqual(['z']);
  });

  test('more than 1,000 on one delivery are refused at wiring, wherever the last is added', () => {
    const listener = vi.fn();
    const node = new Node().use(...Array(300).fill(pass)).use('a', ...Array(300).fill(pass));
    const edge = pipe(node, 'a', ...Array(400).fill(pass), listener);
    const drop = () => {};
    for (const add of [
      () => edge.use(drop),
      () => node.use(drop),
      () => node.use('a', drop),
      () => node.use(['b', 'a'], drop),
      () => node.on(['b', 'a'], ...Array(401).fill(pass), listener),
      () => node.onAny(...Array(401).fill(pass), listener),
      () => node.use('c', ...Array(701).fill(pass)),
    ]) {
      expectCode(add, 'ERR_CHAIN_TOO_LONG');
    }
    node.on('b', ...Array(700).fill(pass), listener).emitSync(['a', 'b']);
    expect(listener).toHaveBeenCalledTimes(2);
  });
});

describe('intercept', () => {
  function spy() {
    const events = [];
    return [events, intercept((event, next) => events.push(event) && next())];
  }

  test('gets the name, the arguments and the edge, and no edge on a node', () => {
    const [events, middleware] = spy();
    const node = new Node().use(middleware);
    const edge = pipe(
      node,
      'a',
      (_value, next) => next(null, 2, 3),
      middleware,
      () => {},
    );
    node.emitSync('a', 1);
    expect(events.map(({ name, args }) => [name, args])).toEqual([
      ['a', [1]],
      ['a', [2, 3]],
    ]);
    expect(events[0].edge).toBeUndefined();
    expect(events[1].edge).toBe(edge);
  });

  test.each([
    ['disconnect', (_node, edge) => edge.disconnect(), [false, true, false]],
    ["the edge's unuse", (_node, edge, middleware) => edge.unuse(middleware), [false, true, false]],
    ["the node's unuse", (node, _edge, middleware) => node.unuse(middleware), [true, false, false]],
  ])('%s aborts the signal of that place alone, read before or after', (_name, remove, aborted) => {
    for (const isReadBefore of [true, false]) {
      const [events, middleware] = spy();
      const node = new Node().use(middleware);
      const edge = pipe(node, 'a', middleware, () => {});
      node.on('a', middleware, () => {}).emitSync('a');
      const early = isReadBefore ? events.map((event) => event.signal) : undefined;
      remove(node, edge, middleware);
      expect((early ?? events.map((event) => event.signal)).map((signal) => signal.aborted)).toEqual(aborted);
    }
  });

  test('may call next again to retry, and only the last failure is reported', async () => {
    const [first, last] = [new Error('first'), new Error('last')];
    const again = intercept((_event, next) => next().catch(() => next()));
    const recovering = vi.fn().mockImplementationOnce(thrower(first));
    const node = new Node().on('a', again, recovering);
    const errors = errorsOf(node);
    node.on('a', again, vi.fn().mockRejectedValueOnce(first).mockRejectedValueOnce(last)).emit('a');
    await idle();
    expect(recovering).toHaveBeenCalledTimes(2);
    expect(errors).toEqual([last]);
  });

  test('each failure of a split is reported', async () => {
    const failures = [new Error('one'), new Error('two'), new Error('three')];
    const split = intercept((event, next) => Promise.all(event.args.map((each) => next(null, each))));
    const node = new Node().on('a', split, (error) => Promise.reject(error));
    const errors = errorsOf(node);
    node.emit('a', ...failures);
    await idle();
    expect(errors).toEqual(failures);
  });
});
