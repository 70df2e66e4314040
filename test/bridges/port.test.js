import { EventEmitter } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bridge, feed, graph, idle, invoke, Node, send } from '../../src/index';
import { failures, gate, range, record, until, watch } from './helpers.js';

function channel() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return [port1, port2];
}

//   left ── 'job' ──▶ right
function pair(leftOptions, rightOptions) {
  const [leftPort, rightPort] = channel();
  const left = new Node(leftOptions);
  const right = new Node(rightOptions);
  const leftBridge = bridge(left, leftPort, { send: ['job'] });
  const rightBridge = bridge(right, rightPort, { receive: ['job'] });
  return { left, right, leftPort, rightPort, leftBridge, rightBridge };
}

/** Returns when all that was posted before, and what it set off at once, has crossed in both directions. */
async function crossing(port, otherPort) {
  for (const [from, to] of [
    [port, otherPort],
    [otherPort, port],
    [port, otherPort],
  ]) {
    await new Promise(setImmediate);
    const marker = Math.random();
    const arrived = new Promise((resolve) => to.on('message', (data) => data === marker && resolve()));
    from.postMessage(marker);
    await arrived;
  }
}

describe('events that travel in one message', () => {
  const bump = (job) => ++job.tries;
  const nest = (job) => range(1000).reduce((inner) => ({ inner }), job);
  const unnest = (outer) => range(1000).reduce(({ inner }) => inner, outer);
  it.each([
    ['is the argument', (job) => job, (job) => job],
    ['is a property', (job) => ({ job }), ({ job }) => job],
    ['is in an array', (job) => [0, job], ([, job]) => job],
    ['is a property of an array', (job) => Object.assign([], { job }), ({ job }) => job],
    ['is a key of a Map', (job) => new Map([[job, 0]]), (map) => [...map.keys()][0]],
    ['is a value of a Map', (job) => new Map([[0, job]]), (map) => map.get(0)],
    ['is in a Set', (job) => new Set([job]), (set) => [...set][0]],
    ['is the cause of an error', (cause) => new TypeError('failed', { cause }), ({ cause }) => cause],
    [
      'comes from a getter',
      (job) => Object.defineProperty({}, 'job', { enumerable: true, get: () => job }),
      ({ job }) => job,
    ],
    ['lies deep', nest, unnest],
  ])('each get their own copy of an object that %s', async (_, wrap, unwrap) => {
    const { left, right } = pair({}, { scheduler: 'sync' });
    const tries = [];
    right.on('job', (payload) => void tries.push(bump(unwrap(payload))));
    const job = { tries: 0 };
    job.self = job;
    for (const _ of range(3)) left.emit('job', wrap(job));
    await idle(left, right);
    expect(tries).toEqual([1, 1, 1]);
  });

  it('each get their own memory, though their Buffers come from one pool', async () => {
    const { left, right } = pair();
    const texts = [];
    right.on('job', (bytes) => {
      texts.push(Buffer.from(bytes).toString());
      structuredClone(bytes, { transfer: [bytes.buffer] });
    });
    const buffers = ['a', 'b', 'c'].map((text) => Buffer.from(text));
    expect(new Set(buffers.map(({ buffer }) => buffer)).size).toBeLessThan(3);
    for (const bytes of buffers) left.emit('job', bytes);
    await idle(left, right);
    expect(texts).toEqual(['a', 'b', 'c']);
  });

  it('keep what is shared inside one event, and memory that is meant to be shared', async () => {
    const { left, right } = pair();
    const isSame = [];
    right.on('job', (first, second, counter) => {
      isSame.push(first === second);
      counter[0]++;
    });
    const [job, counter] = [{}, new Int32Array(new SharedArrayBuffer(4))];
    for (const _ of range(3)) left.emit('job', job, job, counter);
    await idle(left, right);
    expect([isSame, counter[0]]).toEqual([[true, true, true], 3]);
  });

  it('are cloned once if they share nothing, with each getter read once', async () => {
    const { left, right, leftPort } = pair();
    const [posted, cloned] = [vi.spyOn(leftPort, 'postMessage'), vi.spyOn(globalThis, 'structuredClone')];
    onTestFinished(() => cloned.mockRestore());
    const seen = record(right, 'job');
    let reads = 0;
    for (const _ of range(200)) {
      const part = {};
      left.emit('job', {
        parts: [part, part],
        get id() {
          return reads++;
        },
      });
    }
    await idle(left, right);
    expect(seen.map(([{ id }]) => id)).toEqual(range(200));
    expect(posted.mock.calls.filter(([{ type }]) => type === 'events').length).toBeLessThan(50);
    expect(cloned).not.toHaveBeenCalled();
  });
});

describe('delivery', () => {
  it('takes a number in send or receive as its string', async () => {
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Node(), new Node()];
    const seen = [];
    right.onAny((...event) => void seen.push(event));
    bridge(left, leftPort, { send: [0, '0', 404, '500'] });
    bridge(right, rightPort, { receive: ['0', 404, 500] });
    for (const name of [0, '404', 500]) left.emit(name, 'x');
    await idle(left, right);
    expect(seen).toEqual(['0', '404', '500'].map((name) => [name, 'x']));
  });

  it.each(['task', 'microtask', 'sync'])('keeps order, in few messages, on %s nodes', async (scheduler) => {
    const { left, right, leftPort } = pair({ scheduler }, { scheduler });
    const posted = vi.spyOn(leftPort, 'postMessage');
    const seen = record(right, 'job');
    for (const number of range(5000)) left.emit('job', number);
    await idle(left, right);
    expect(seen.flat()).toEqual(range(5000));
    expect(posted.mock.calls.length).toBeLessThan(500);
  });

  it('carries all arguments as structured clones', async () => {
    const { left, right } = pair();
    const seen = record(right, 'job');
    const args = [undefined, null, 0, '', 10n, new Date(5), new Map([[1, 2]]), Uint8Array.of(7), undefined];
    left.emit('job', ...args);
    const others = [[], [], ['job'], [[1, 2]], [1, 2], [3, 4], []];
    for (const each of others) left.emit('job', ...each);
    await idle(left, right);
    expect(seen).toStrictEqual([args, ...others]);
  });

  it.each([
    ['queues', () => {}],
    ['drops', (port) => port.on('message', () => {})],
  ])('keeps events for a late peer, on a port that %s early messages', async (_, prepare) => {
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Node(), new Node()];
    prepare(rightPort);
    bridge(left, leftPort, { send: ['job'] });
    for (const number of range(3)) left.emit('job', number);
    const drained = watch(idle(left));
    await crossing(...channel());
    expect(drained.isDone).toBe(false);

    const seen = record(right, 'job');
    bridge(right, rightPort, { receive: ['job'] });
    await idle(left, right);
    expect(seen.flat()).toEqual([0, 1, 2]);
  });

  it('finishes its events on a port that delivers inside postMessage', async () => {
    const [leftPort, rightPort] = [new EventEmitter(), new EventEmitter()];
    leftPort.postMessage = (data) => rightPort.emit('message', data);
    rightPort.postMessage = (data) => leftPort.emit('message', data);
    const [left, right] = [new Node(), new Node({ capacity: 2 })];
    const seen = record(right, 'job');
    bridge(left, leftPort, { send: ['job'] });
    bridge(right, rightPort, { receive: ['job'] });
    for (const number of range(5)) left.emit('job', number);
    await idle(left, right);
    expect(seen.flat()).toEqual(range(5));
  });

  it('ignores names outside send and outside receive, and loses no room to them', async () => {
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Node(), new Node({ capacity: 1 })];
    const seen = [];
    right.onAny((event) => seen.push(event));
    bridge(left, leftPort, { send: ['unwanted', '__proto__'] });
    bridge(right, rightPort, { receive: ['unsent', '__proto__'] });
    left.emit(['unsent', 'unwanted', 'unwanted', '__proto__']);
    await idle(left, right);
    expect(seen).toEqual(['__proto__']);
  });

  //   a ◀──▶ b ◀──▶ c
  it('passes an event on through other bridges, and never back through its own', async () => {
    const [a, b, c] = [new Node(), new Node(), new Node()];
    const both = { send: ['chat'], receive: ['chat'] };
    const seen = [a, b, c].map((node) => record(node, 'chat'));
    for (const end of [a, c]) {
      const [near, far] = channel();
      bridge(b, near, both);
      bridge(end, far, both);
    }
    a.emit('chat', 'hello');
    await idle(a, b, c);
    expect(seen).toEqual([[['hello']], [['hello']], [['hello']]]);
  });

  it('runs node middleware on both sides, and keeps a failure on the side where it happened', async () => {
    const { left, right } = pair();
    const [here, there] = [failures(left), failures(right)];
    left.use('job', (number, next) => next(null, number + 1));
    right.use('job', (number, next) => next(null, number * 10));
    right.on('job', (number) => {
      throw new Error(`got ${number}`);
    });
    left.emit('job', 1);
    await idle(left, right);
    expect([here, there.map(({ error }) => error.message)]).toEqual([[], ['got 20']]);
  });

  it('is ordinary edges, which go when it closes', async () => {
    const { left, leftBridge } = pair();
    expect(JSON.stringify(graph(left))).toContain('bridge');
    expect(left.listenerCount('job')).toBe(1);
    await leftBridge.close();
    expect(left.listenerCount('job')).toBe(0);
  });

  it('works on a subclass that wraps its listeners', async () => {
    class Guarded extends Node {
      on(event, listener) {
        return super.on(event, (...args) => listener(...args));
      }
    }
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Guarded(), new Node()];
    const seen = record(right, 'job');
    const link = bridge(left, leftPort, { send: ['job'] });
    bridge(right, rightPort, { receive: ['job'] });
    left.emit('job', 1);
    await idle(left, right);
    await link.close();
    expect([seen, left.listenerCount('job')]).toEqual([[[1]], 0]);
  });

  it('leaves other traffic on the port untouched', async () => {
    const { left, right, leftPort, rightPort, rightBridge } = pair();
    const seen = record(right, 'job');
    const others = [];
    rightPort.on('message', (data) => data?.tickwire === undefined && others.push(data));
    const traffic = [null, 'text', ['job', [1]], { type: 'bye' }, { type: 'events', events: ['job', [1]] }];
    for (const data of traffic) leftPort.postMessage(data);
    await invoke(left, 'job', 2);
    await rightBridge.close();
    leftPort.postMessage('later');
    await until(() => others.length > traffic.length);
    expect(others).toEqual([...traffic, 'later']);
    expect(seen).toEqual([[2]]);
  });
});

describe('backpressure', () => {
  it.each([
    [4, 4],
    [5000, 1024],
  ])('holds a sender back when a receiver of capacity %i has %i unfinished', async (capacity, window) => {
    const { left, right, leftPort, rightPort } = pair({ capacity: 8 }, { capacity });
    const { entered, handler, open } = gate();
    right.on('job', handler);
    let produced = 0;
    const fed = feed(
      left,
      'job',
      (function* () {
        while (produced < 3000) yield produced++;
      })(),
    );
    await until(() => entered.length >= window);
    await crossing(leftPort, rightPort);
    expect(entered.length).toBe(window);
    expect(produced).toBeLessThanOrEqual(window + 8 + 1);
    open();
    await fed;
    await idle(left, right);
    expect(entered).toEqual(range(3000));
  });

  it('lets both sides flood each other at a capacity of 1', async () => {
    const nodes = [new Node({ capacity: 1 }), new Node({ capacity: 1 })];
    const [leftPort, rightPort] = channel();
    const seen = [record(nodes[0], 'pong'), record(nodes[1], 'ping')];
    bridge(nodes[0], leftPort, { send: ['ping'], receive: ['pong'] });
    bridge(nodes[1], rightPort, { send: ['pong'], receive: ['ping'] });
    await Promise.all([feed(nodes[0], 'ping', range(500)), feed(nodes[1], 'pong', range(500))]);
    await idle(...nodes);
    expect(seen.map((each) => each.flat())).toEqual([range(500), range(500)]);
  });

  it('lets a handler await its answer to each request at a capacity of 1', async () => {
    const [client, server] = [new Node({ capacity: 1 }), new Node({ capacity: 1 })];
    const [clientPort, serverPort] = channel();
    const answers = record(client, 'answer');
    server.on('ask', async (number) => {
      await null;
      await send(server, 'answer', number);
    });
    bridge(client, clientPort, { send: ['ask'], receive: ['answer'] });
    bridge(server, serverPort, { send: ['answer'], receive: ['ask'] });
    await feed(client, 'ask', range(300));
    await idle(client, server);
    expect(answers.flat()).toEqual(range(300));
  });

  it('neither takes from the capacity of the node nor adds to it', async () => {
    const { left, right } = pair({}, { capacity: 2 });
    const { entered, handler, open } = gate();
    right.on('job', handler);
    const fill = () => {
      right.emit(['local', 'local']);
      expect(() => right.emit('local')).toThrow(expect.objectContaining({ code: 'ERR_QUEUE_FULL' }));
    };
    left.emit(['job', 'job']);
    await until(() => entered.length === 2);
    fill();
    open();
    await idle(left, right);
    fill();
  });
});

describe('a payload that cannot cross', () => {
  it('fails alone when it cannot be cloned', async () => {
    const { left, right } = pair({}, { capacity: 16 });
    const [seen, failed] = [record(right, 'job'), failures(left)];
    const isBad = (number) => number % 7 === 0;
    for (const number of range(100)) left.emit('job', number, isBad(number) ? () => {} : null);
    await idle(left, right);
    expect(seen.map(([number]) => number)).toEqual(range(100).filter((number) => !isBad(number)));
    expect(failed.map(({ error, args }) => [error.name, args[0]])).toEqual(
      range(100)
        .filter(isBad)
        .map((number) => ['DataCloneError', number]),
    );
  });

  it('fails aloud when the other side cannot read it, and gives its room back', async () => {
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Node(), new Node({ capacity: 1 })];
    const [seen, failed] = [record(right, 'job'), failures(left)];
    const faulty = new EventTarget();
    faulty.postMessage = (data) => rightPort.postMessage(data);
    rightPort.on('message', (data) => {
      const type = data.events?.includes('unreadable') ? 'messageerror' : 'message';
      faulty.dispatchEvent(new MessageEvent(type, { data }));
    });
    bridge(left, leftPort, { send: ['job'] });
    bridge(right, faulty, { receive: ['job'] });
    for (const text of ['first', 'unreadable', 'last']) left.emit('job', text);
    await idle(left, right);
    expect(seen.flat()).toEqual(['first', 'last']);
    expect(failed).toMatchObject([{ code: 'ERR_CLOSED', args: ['unreadable'] }]);
  });
});

describe('closing', () => {
  it('fails what is unsent: waiting for the peer, queued, or waiting for room', async () => {
    const left = new Node({ capacity: 2 });
    const failed = failures(left);
    const link = bridge(left, channel()[0], { send: ['job'] });
    left.emitSync('job', 0);
    const sent = range(4).map((number) => send(left, 'job', number + 1));
    await link.close();
    await Promise.all(sent);
    await idle(left);
    expect(failed.map(({ code }) => code)).toEqual(Array(5).fill('ERR_CLOSED'));
    expect(failed.map(({ args }) => args[0]).sort()).toEqual(range(5));
    expect(left.listenerCount('job')).toBe(0);
  });

  it('waits for admitted events, admits no more, and fails the rest at their sender', async () => {
    const { left, right, leftPort, rightPort, rightBridge } = pair({}, { capacity: 2 });
    const { entered, handler, open } = gate();
    const failed = failures(left);
    right.on('job', handler);
    for (const number of range(5)) left.emit('job', number);
    await until(() => entered.length === 2);
    const closed = watch(rightBridge.close());
    await crossing(leftPort, rightPort);
    expect(closed.isDone).toBe(false);
    open();
    await Promise.all([closed.promise, rightBridge.close(), idle(left)]);
    expect(entered).toEqual([0, 1]);
    expect(failed.map(({ code, args }) => `${code} ${args}`)).toEqual(
      [2, 3, 4].map((n) => `ERR_CLOSED ${n}`),
    );
  });

  it('waits for the whole batch when a handler on a sync node closes the bridge', async () => {
    const { left, right, leftPort, rightPort, rightBridge } = pair({}, { scheduler: 'sync' });
    const { entered, handler, open } = gate();
    let closed;
    right.on('job', (number) => {
      if (number > 0) return handler(number);
      closed = watch(rightBridge.close());
    });
    left.emitSync('job', 0);
    left.emitSync('job', 1);
    await until(() => entered.length === 1);
    await crossing(leftPort, rightPort);
    expect(closed.isDone).toBe(false);
    open();
    await closed.promise;
  });

  it.each([
    ['delivers a posted event if the peer stays', false, [[1], [2]], []],
    ['reports a posted event if the peer closes too', true, [[1]], ['ERR_CLOSED']],
  ])('%s', async (_, closesToo, arrived, codes) => {
    const { left, right, leftBridge, rightBridge } = pair();
    const [seen, failed] = [record(right, 'job'), failures(left)];
    await invoke(left, 'job', 1);
    left.emitSync('job', 2);
    await null;
    await Promise.all([leftBridge.close(), closesToo && rightBridge.close()]);
    await idle(left, right);
    expect([seen, failed.map(({ code }) => code)]).toEqual([arrived, codes]);
  });

  it('fails an event whose getter closes the bridge while it is cloned', async () => {
    const { left, leftBridge } = pair();
    const failed = failures(left);
    left.emit('job', {
      get last() {
        leftBridge.close();
        return true;
      },
    });
    await idle(left);
    await leftBridge.close();
    expect(failed.map(({ code }) => code)).toEqual(['ERR_CLOSED']);
  });

  it('does not hang on a peer that died without a sign', async () => {
    const { left, leftBridge, rightPort } = pair();
    await invoke(left, 'job', 1);
    rightPort.removeAllListeners('message');
    const outcome = invoke(left, 'job', 2).catch((error) => error);
    await null;
    await leftBridge.close();
    expect(await outcome).toMatchObject({ code: 'ERR_CLOSED', message: expect.stringContaining('may not') });
  });

  it.each([
    ['closes its bridge', ({ rightBridge }) => rightBridge.close()],
    ['closes its port', ({ rightPort }) => rightPort.close()],
  ])('fails each later event once the peer %s', async (_, leave) => {
    const ends = pair();
    await invoke(ends.left, 'job', 1);
    await leave(ends);
    for (const number of range(2)) {
      await expect(invoke(ends.left, 'job', number)).rejects.toMatchObject({ code: 'ERR_CLOSED' });
    }
    await ends.leftBridge.close();
    expect(ends.left.emit('job', 3)).toBe(false);
  });

  it('frees the port for a new pair of bridges', async () => {
    const { left, right, leftPort, rightPort, leftBridge, rightBridge } = pair();
    const seen = record(right, 'job');
    await invoke(left, 'job', 1);
    await Promise.all([leftBridge.close(), rightBridge.close()]);
    expect(leftPort.listenerCount('message') + rightPort.listenerCount('message')).toBe(0);
    bridge(left, leftPort, { send: ['job'] });
    bridge(right, rightPort, { receive: ['job'] });
    await invoke(left, 'job', 2);
    await idle(right);
    expect(seen.flat()).toEqual([1, 2]);
  });

  it.each([
    ['meets its successor', true, 'arrived'],
    ['fails if it has no successor', false, 'ERR_CLOSED'],
  ])('finding a bridge that closed before the two met, %s', async (_, hasSuccessor, expected) => {
    const [leftPort, rightPort] = channel();
    const [left, right] = [new Node(), new Node()];
    await bridge(left, leftPort, { receive: ['ready'] }).close();
    if (hasSuccessor) bridge(left, leftPort, { receive: ['ready'] });
    bridge(right, rightPort, { send: ['ready'] });
    const outcome = await invoke(right, 'ready').then(
      () => 'arrived',
      ({ code }) => code,
    );
    expect(outcome).toBe(expected);
  });
});

describe('arguments', () => {
  it.each([
    ['no node', (_, port) => bridge({}, port, {})],
    ['no port', (node) => bridge(node, null, { send: ['job'] })],
    ['half a port', (node) => bridge(node, { postMessage() {}, on() {} }, { send: ['job'] })],
    ['no options', (node, port) => bridge(node, port)],
    ['a misspelt option', (node, port) => bridge(node, port, { send: ['job'], recieve: [] })],
    ['a name for a list', (node, port) => bridge(node, port, { send: 'job' })],
    ['a symbol', (node, port) => bridge(node, port, { send: ['job'], receive: [Symbol('job')] })],
    ['sending failures', (node, port) => bridge(node, port, { send: ['job', 'error'] })],
    ['a port in use', (node, port) => bridge(new Node(), port, {}) && bridge(node, port, { send: ['job'] })],
  ])('refuses %s, and changes nothing', (_, call) => {
    const node = new Node();
    expect(() => call(node, channel()[0])).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT' }));
    expect(node.eventNames()).toEqual([]);
  });
});
